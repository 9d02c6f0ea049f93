#include "3dm/read_mesh.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "3dm/mesh_layout.hpp"
#include "model/mean_color.hpp"
#include "model/mesh_output.hpp"

namespace tenon::rhino {
namespace {

using namespace opennurbs;

template <class Value>
std::vector<Value> values_in(const std::string& bytes) {
  std::vector<Value> values(bytes.size() / sizeof(Value));
  if (!values.empty()) std::memcpy(values.data(), bytes.data(), bytes.size());
  return values;
}

void skip_optional_chunk(Decoder& in) {
  if (in.byte() != 0) in.chunk(Code::anonymous);
}

/// Each has four corners, and a triangle repeats its last.
FacetSet read_polygons(Decoder& in, std::size_t count, std::size_t point_count) {
  const int width = in.integer();
  in.require(width == 1 || width == 2 || width == 4, "its indices have an unknown size");
  in.require(4 * count * width <= in.left(), "a count is more than its chunk has room for");
  in.budget().add_entities(count);
  // Compressed points may take next to no room, so those that no polygon can use count as repeated.
  const std::size_t usable = std::min(4 * count, std::size_t{1} << (8 * width));
  in.budget().repeat_bytes((point_count - std::min(point_count, usable)) * sizeof(Vec3));
  FacetSet set;
  set.ends.reserve(count);
  set.corners.reserve(3 * count);
  for (std::size_t i = 0; i < count; ++i) {
    for (int k = 0; k < 4; ++k) {
      const auto corner = static_cast<std::uint32_t>(in.bits(width));
      in.require(corner < point_count, "a face has a corner that does not exist");
      if (k < 3 || corner != set.corners.back()) set.corners.push_back(corner);
    }
    set.ends.push_back(static_cast<std::uint32_t>(set.corners.size()));
  }
  return set;
}

/// What follows the colours, in the layouts that have points in double precision. There may still be none.
std::vector<Vec3> read_precise_points(Decoder& in, std::size_t count) {
  in.raw(kTextureBytes);
  in.skip_buffer();           // parameters on a surface
  in.chunk(Code::anonymous);  // the mapping of textures
  in.raw(kTopologyBytes);
  skip_optional_chunk(in);  // groups of faces
  if (in.byte() == 0) return {};
  Decoder precise = in.chunk(Code::anonymous);
  precise.long_version();
  return precise.bits(4) == count ? values_in<Vec3>(precise.buffer(count * sizeof(Vec3))) : std::vector<Vec3>();
}

/// A set has a colour for each polygon or for none, so there may be two.
std::array<FacetSet, 2> painted(const FacetSet& all, const std::vector<std::uint32_t>& colors) {
  std::array<FacetSet, 2> sets;
  const auto has_color = [&](std::uint32_t corner) { return unpacked_color(colors[corner]).has_value(); };
  const auto color_at = [&](std::uint32_t corner) { return *unpacked_color(colors[corner]); };
  for (std::size_t i = 0, start = 0; i < all.ends.size(); start = all.ends[i++]) {
    const auto corners = std::span(all.corners).first(all.ends[i]).subspan(start);
    const bool colored = std::ranges::all_of(corners, has_color);
    FacetSet& set = sets[colored ? 1 : 0];
    if (set.ends.empty()) set.points = all.points;
    set.corners.insert(set.corners.end(), corners.begin(), corners.end());
    set.ends.push_back(static_cast<std::uint32_t>(set.corners.size()));
    if (colored) set.colors.push_back(mean_color(corners, color_at));
  }
  return sets;
}

}  // namespace

void add_mesh(Decoder in, double scale, const Attributes& attributes, Draft& draft) {
  const int minor = in.version(kMeshVersion);
  const std::size_t point_count = in.bits(4), polygon_count = in.bits(4);
  if (point_count == 0 && polygon_count == 0) return in.finish();
  in.raw(kDomainBytes + kBoundsBytes + sizeof(Closure));
  for (int i = 0; i < kOptionalChunks; ++i) skip_optional_chunk(in);
  FacetSet set = read_polygons(in, polygon_count, point_count);
  const auto rough_points = values_in<Float3>(in.buffer(point_count * sizeof(Float3)));
  in.require(!rough_points.empty(), "it has no points");
  for (int i = 0; i < kBuffersBeforeColors; ++i) in.skip_buffer();
  const auto colors = values_in<std::uint32_t>(in.buffer(point_count * sizeof(std::uint32_t)));
  if (minor >= kFirstPreciseMinor) set.points = read_precise_points(in, point_count);
  in.finish();

  if (set.points.empty()) {
    for (const auto& [x, y, z] : rough_points) set.points.push_back({x, y, z});
  }
  for (Vec3& point : set.points) point = point * scale;
  for (FacetSet& own : colors.empty() ? std::array{std::move(set), FacetSet{}} : painted(set, colors)) {
    own.attributes = attributes;
    if (!own.ends.empty()) draft.facets.push_back(std::move(own));
  }
}

}  // namespace tenon::rhino
