#include "glb/meshes.hpp"

#include <fmt/core.h>
#include <tiny_gltf.h>

#include <algorithm>
#include <cstring>
#include <numeric>
#include <utility>

#include "base/text.hpp"

namespace tenon::glb {
namespace {

/// What is wrong with one primitive.
struct Fault {
  std::string_view text;
};

void require(bool holds, std::string_view fault) {
  if (!holds) throw Fault{fault};
}

template <class Item>
const Item& item_of(const std::vector<Item>& list, int index) {
  require(index >= 0 && index < std::ssize(list), "it refers to something that the file does not have");
  return list[index];
}

template <class Number>
double number_at(const unsigned char* bytes, bool normalized) {
  Number number;
  std::memcpy(&number, bytes, sizeof number);
  if (!normalized || !std::is_integral_v<Number>) return number;
  return std::max(number / static_cast<double>(std::numeric_limits<Number>::max()), -1.0);
}

auto decoder_for(int component_type) {
  switch (component_type) {
    case TINYGLTF_COMPONENT_TYPE_BYTE:
      return number_at<std::int8_t>;
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE:
      return number_at<std::uint8_t>;
    case TINYGLTF_COMPONENT_TYPE_SHORT:
      return number_at<std::int16_t>;
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT:
      return number_at<std::uint16_t>;
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT:
      return number_at<std::uint32_t>;
    case TINYGLTF_COMPONENT_TYPE_FLOAT:
      return number_at<float>;
    default:
      throw Fault{"its numbers are of no known type"};
  }
}

/// The elements of an accessor, which are decoded as they are asked for.
class Elements {
 public:
  Elements(const tinygltf::Model& gltf, int index, int least_width, int most_width) {
    const tinygltf::Accessor& accessor = item_of(gltf.accessors, index);
    require(!accessor.sparse.isSparse, "it has a sparse accessor, which tenon does not read");
    const tinygltf::BufferView& view = item_of(gltf.bufferViews, accessor.bufferView);
    const std::vector<unsigned char>& buffer = item_of(gltf.buffers, view.buffer).data;
    decode_ = decoder_for(accessor.componentType);
    const int width = tinygltf::GetNumComponentsInType(accessor.type);
    require(width >= least_width && width <= most_width, "an accessor has the wrong number of components");
    number_size_ = tinygltf::GetComponentSizeInBytes(accessor.componentType);
    const std::size_t element = number_size_ * width;
    stride_ = view.byteStride > 0 ? view.byteStride : element;
    require(view.byteOffset <= buffer.size() && view.byteLength <= buffer.size() - view.byteOffset &&
                element <= view.byteLength && accessor.byteOffset <= view.byteLength - element &&
                accessor.count <= (view.byteLength - element - accessor.byteOffset) / stride_ + 1,
            "an accessor reaches past the end of its buffer");
    start_ = buffer.data() + view.byteOffset + accessor.byteOffset;
    count_ = accessor.count;
    normalized_ = accessor.normalized;
  }

  std::size_t count() const { return count_; }
  double number(std::size_t i, std::size_t component = 0) const {
    return decode_(start_ + i * stride_ + component * number_size_, normalized_);
  }
  Vec3 vector(std::size_t i) const { return {number(i, 0), number(i, 1), number(i, 2)}; }

 private:
  double (*decode_)(const unsigned char*, bool) = nullptr;
  const unsigned char* start_ = nullptr;
  std::size_t count_ = 0, stride_ = 0, number_size_ = 0;
  bool normalized_ = false;
};

/// glTF's channels are linear.
Color color_of(const std::array<double, 4>& linear) {
  const auto srgb = [](double value) {
    const double channel = value > 0 ? std::min(value, 1.0) : 0;
    return std::round(1e9 * (channel <= 0.0031308 ? 12.92 * channel : 1.055 * std::pow(channel, 1 / 2.4) - 0.055)) /
           1e9;
  };
  return {srgb(linear[0]), srgb(linear[1]), srgb(linear[2]), linear[3] > 0 ? std::min(linear[3], 1.0) : 0};
}

std::array<double, 4> base_color_of(const tinygltf::Model& gltf, const tinygltf::Primitive& primitive) {
  if (primitive.material < 0) return {1, 1, 1, 1};
  const tinygltf::Material& material = item_of(gltf.materials, primitive.material);
  const std::vector<double>& factor = material.pbrMetallicRoughness.baseColorFactor;
  require(factor.size() == 4, "its colour does not have four channels");
  return {factor[0], factor[1], factor[2], material.alphaMode == "BLEND" ? factor[3] : 1};
}

std::vector<std::uint32_t> triangles_of(int mode, std::vector<std::uint32_t> indices) {
  if (mode == TINYGLTF_MODE_TRIANGLES) {
    require(indices.size() % 3 == 0, "its corners do not make whole triangles");
    return indices;
  }
  require(mode == TINYGLTF_MODE_TRIANGLE_STRIP || mode == TINYGLTF_MODE_TRIANGLE_FAN, "it is of no known kind");
  std::vector<std::uint32_t> corners;
  for (std::size_t i = 2; i < indices.size(); ++i) {
    const std::size_t odd = mode == TINYGLTF_MODE_TRIANGLE_STRIP ? i % 2 : 0;
    const std::size_t first = mode == TINYGLTF_MODE_TRIANGLE_STRIP ? i - 2 : 0;
    corners.insert(corners.end(), {indices[first], indices[i - 1 + odd], indices[i - odd]});
  }
  return corners;
}

/// Segments that follow on each other make one wire.
void add_wires(int mode, const std::vector<Vec3>& points, std::vector<std::uint32_t> indices,
               const Attributes& attributes, std::vector<Wire>& wires) {
  if (mode == TINYGLTF_MODE_LINE_LOOP && !indices.empty()) indices.push_back(indices.front());
  const std::size_t step = mode == TINYGLTF_MODE_LINE ? 2 : 1;
  for (std::size_t i = 0; i + 1 < indices.size(); i += step) {
    if (i == 0 || indices[i] != indices[i + 1 - step]) wires.push_back({.attributes = attributes});
    wires.back().arcs.push_back(segment(points[indices[i]], points[indices[i + 1]]));
  }
}

/// A triangle takes the mean of its corners' colours. `vertices` has the element for each of the set's points.
void paint(const Elements& colors, const std::vector<std::uint32_t>& vertices, const std::array<double, 4>& base,
           FacetSet& set) {
  for (std::size_t i = 0; i < set.corners.size(); i += 3) {
    const auto at = [&](std::size_t corner) { return colors.vector(vertices[set.corners[i + corner]]); };
    const Vec3 mean = (at(0) + at(1) + at(2)) / 3;
    set.colors.push_back(color_of({base[0] * mean.x, base[1] * mean.y, base[2] * mean.z, base[3]}));
  }
}

}  // namespace

MeshReader::MeshReader(const tinygltf::Model& gltf, double millimetres_per_unit, ReadBudget& budget, Report& report)
    : gltf_(gltf), millimetres_per_unit_(millimetres_per_unit), budget_(budget), report_(report) {
  for (const tinygltf::Buffer& buffer : gltf.buffers) free_elements_ += buffer.data.size();
}

Draft MeshReader::read(std::size_t mesh) {
  const Attributes attributes{.name = to_utf8(gltf_.meshes[mesh].name),
                              .source = {'M', static_cast<std::uint32_t>(mesh)}};
  Draft draft;
  for (const tinygltf::Primitive& primitive : gltf_.meshes[mesh].primitives) {
    budget_.repeat_name(attributes.name.size());
    try {
      add(primitive, attributes, draft);
    } catch (const Fault& fault) {
      fail(report_, "glb-primitive-lost", attributes.source, fmt::format("a primitive is left out: {}", fault.text));
    }
  }
  return draft;
}

/// Many primitives may use one accessor. Each element that the buffers have no byte for costs the memory that it takes.
void MeshReader::count_elements(std::uint64_t count, int mode) {
  constexpr std::uint64_t kCornerBytes = 16, kPointOrSegmentBytes = 256;
  const std::uint64_t paid = std::min(count, free_elements_);
  free_elements_ -= paid;
  const std::uint64_t corners = mode == TINYGLTF_MODE_TRIANGLES ? 1 : 3;
  budget_.repeat_bytes((count - paid) *
                       (mode < TINYGLTF_MODE_TRIANGLES ? kPointOrSegmentBytes : corners * kCornerBytes));
}

/// Returns the vertices that the indices use, ascending, and makes the indices refer to that list.
std::vector<std::uint32_t> MeshReader::renumber(std::vector<std::uint32_t>& indices, std::size_t vertex_count) {
  constexpr std::uint32_t kUnused = ~std::uint32_t{0};
  if (numbers_.size() < vertex_count) numbers_.resize(vertex_count, kUnused);
  std::vector<std::uint32_t> used;
  for (const std::uint32_t index : indices) {
    if (std::exchange(numbers_[index], 0) == kUnused) used.push_back(index);
  }
  std::ranges::sort(used);
  for (std::uint32_t i = 0; i < used.size(); ++i) numbers_[used[i]] = i;
  for (std::uint32_t& index : indices) index = numbers_[index];
  for (const std::uint32_t vertex : used) numbers_[vertex] = kUnused;
  return used;
}

void MeshReader::add(const tinygltf::Primitive& primitive, Attributes attributes, Draft& draft) {
  const auto position = primitive.attributes.find("POSITION");
  require(position != primitive.attributes.end(), "it has no positions");
  const Elements positions(gltf_, position->second, 3, 4);
  const bool is_indexed = primitive.indices >= 0;
  const Elements listed = is_indexed ? Elements(gltf_, primitive.indices, 1, 1) : positions;
  const std::size_t count = listed.count();
  count_elements(count, primitive.mode);
  budget_.repeat_name(attributes.name.size(), count);

  std::vector<std::uint32_t> indices(count);
  std::iota(indices.begin(), indices.end(), 0U);
  for (std::size_t i = 0; is_indexed && i < count; ++i) {
    const double index = listed.number(i);
    require(index >= 0 && index < static_cast<double>(positions.count()), "an index is that of no position");
    indices[i] = static_cast<std::uint32_t>(index);
  }
  const std::vector<std::uint32_t> vertices = renumber(indices, positions.count());
  std::vector<Vec3> points;
  points.reserve(vertices.size());
  for (const std::uint32_t vertex : vertices) {
    points.push_back(positions.vector(vertex) * millimetres_per_unit_);
    require(is_finite(points.back()), "a position is not finite");
  }

  if (primitive.material >= 0) attributes.color = color_of(base_color_of(gltf_, primitive));

  if (primitive.mode == TINYGLTF_MODE_POINTS) {
    for (const std::uint32_t index : indices) draft.points.push_back({points[index], attributes});
  } else if (primitive.mode >= TINYGLTF_MODE_LINE && primitive.mode <= TINYGLTF_MODE_LINE_STRIP) {
    add_wires(primitive.mode, points, std::move(indices), attributes, draft.wires);
  } else {
    FacetSet set{.points = std::move(points),
                 .corners = triangles_of(primitive.mode, std::move(indices)),
                 .attributes = std::move(attributes)};
    for (std::uint32_t end = 3; end <= set.corners.size(); end += 3) set.ends.push_back(end);
    if (const auto found = primitive.attributes.find("COLOR_0"); found != primitive.attributes.end()) {
      const Elements colors(gltf_, found->second, 3, 4);
      require(colors.count() == positions.count(), "it has not one colour for each position");
      paint(colors, vertices, base_color_of(gltf_, primitive), set);
    }
    draft.facets.push_back(std::move(set));
  }
}

}  // namespace tenon::glb
