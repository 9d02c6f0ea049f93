#include "iges/read/boundaries.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "iges/read/curves.hpp"
#include "iges/read/edge_cuts.hpp"

namespace tenon::iges {
namespace {

/// The pointers of one version of a boundary; a negative one is a curve that the boundary runs against.
using Pointers = std::vector<int>;

struct Versions {
  Pointers spatial, flat;
  bool flat_preferred = false;
};

Versions read_curve_on_surface(Parameters in) {
  in.skip(2);
  Versions versions;
  if (const int flat = in.integer()) versions.flat = {std::abs(flat)};
  if (const int spatial = in.integer()) versions.spatial = {std::abs(spatial)};
  versions.flat_preferred = in.integer() == 1;
  return versions;
}

/// Type 141. A version that some of the pieces lack is dropped, unless both are.
Versions read_piecewise_boundary(Parameters in) {
  in.skip();
  Versions versions{.flat_preferred = in.integer() == 2};
  in.skip();
  bool whole_in_space = true, whole_in_plane = true;
  for (std::size_t piece = in.count(3); piece > 0; --piece) {
    const int spatial = std::abs(in.integer());
    const bool against = in.integer() == 2;
    if (spatial != 0) versions.spatial.push_back(against ? -spatial : spatial);
    const std::size_t flats = in.count();
    for (std::size_t i = 0; i < flats; ++i) versions.flat.push_back(std::abs(in.integer()));
    whole_in_space &= spatial != 0;
    whole_in_plane &= flats > 0;
  }
  if (!whole_in_plane && whole_in_space) versions.flat.clear();
  return versions;
}

template <class Read>
TrimLoop read_pieces(const Record& owner, const Pointers& pointers, const Read& read) {
  TrimLoop loop;
  for (const int pointer : pointers) {
    TrimLoop pieces = read(owner.follow(std::abs(pointer)));
    if (pointer < 0) reverse(pieces);
    if (loop.empty()) {
      loop = std::move(pieces);
    } else {
      std::ranges::move(pieces, std::back_inserter(loop));
    }
  }
  return loop;
}

bool is_flat(const Curve& curve) {
  if (const auto* line = std::get_if<Line>(&curve)) return line->origin.z == 0 && line->direction.z == 0;
  const auto* spline = std::get_if<NurbsCurve>(&curve);
  return spline != nullptr && std::ranges::all_of(spline->points, [](const Vec4& point) { return point.z == 0; });
}

}  // namespace

Boundary read_boundary(const Record& record, const Transform& map, const IgesCurves& options, Report& report) {
  const bool twofold = record.type() == 141 || record.type() == 142;
  const Versions versions = !twofold               ? Versions{.spatial = {record.number()}}
                            : record.type() == 141 ? read_piecewise_boundary(record.parameters())
                                                   : read_curve_on_surface(record.parameters());
  const Transform placed = twofold ? map * record.matrix() : map;
  Boundary boundary{record, {}, {}, versions.flat_preferred};
  std::optional<BadEntity> fault;
  try {
    boundary.spatial =
        read_pieces(record, versions.spatial, [&](const Record& curve) { return read_curve(curve, placed, report); });
  } catch (const BadEntity& bad) {
    fault = bad;
  }
  try {
    boundary.flat =
        read_pieces(record, versions.flat, [&](const Record& curve) { return read_flat_curve(curve, report); });
  } catch (const BadEntity& bad) {
    fault = fault.value_or(bad);
  }
  if (boundary.spatial.empty() && boundary.flat.empty())
    throw fault.value_or(BadEntity(record.number(), "has no curve"));
  if (fault) {
    warn(report, "iges-trim-replaced", record.source(),
         fmt::format("only the boundary's {} curve is used: {}", boundary.flat.empty() ? "3D" : "2D",
                     explain(record, *fault)));
  }
  cut_into_edges(boundary.spatial, Space::model, record, options, report);
  cut_into_edges(boundary.flat, Space::parameters, record, options, report);
  return boundary;
}

Record surface_under(const Record& boundary) {
  Parameters in = boundary.parameters();
  in.skip(boundary.type() == 141 ? 2 : 1);
  return boundary.follow(in.integer());
}

TrimLoop read_flat_curve(const Record& record, Report& report) {
  TrimLoop pieces = read_curve(record, {}, report);
  for (Trim& piece : pieces) {
    if (!is_flat(piece.arc.curve)) piece.arc = transformed(piece.arc, Transform{.z = {}});
  }
  return pieces;
}

}  // namespace tenon::iges
