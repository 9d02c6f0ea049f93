#include "glb/meshes.hpp"

#include <fmt/core.h>
#include <tiny_gltf.h>

#include <cstring>
#include <numeric>

#include "base/limits.hpp"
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

}  // namespace

MeshReader::MeshReader(const tinygltf::Model& gltf, std::string_view file_name, double millimetres_per_unit,
                       const ReadLimits& limits, Report& report)
    : gltf_(gltf),
      file_name_(file_name),
      millimetres_per_unit_(millimetres_per_unit),
      limits_(limits),
      report_(report) {
  for (const tinygltf::Buffer& buffer : gltf.buffers) stored_bytes_ += buffer.data.size();
}

Draft MeshReader::read(std::size_t mesh) {
  const Attributes attributes{.name = to_utf8(gltf_.meshes[mesh].name),
                              .source = {'M', static_cast<std::uint32_t>(mesh)}};
  Draft draft;
  for (const tinygltf::Primitive& primitive : gltf_.meshes[mesh].primitives) {
    try {
      add(primitive, attributes, draft);
    } catch (const Fault& fault) {
      fail(report_, "glb-primitive-lost", attributes.source, fmt::format("a primitive is left out: {}", fault.text));
    }
  }
  return draft;
}

/// All the components of the accessor's elements, which have `width` each.
std::vector<double> MeshReader::numbers(int index, int least_width, int& width) {
  const tinygltf::Accessor& accessor = item_of(gltf_.accessors, index);
  require(!accessor.sparse.isSparse, "it has a sparse accessor, which tenon does not read");
  const tinygltf::BufferView& view = item_of(gltf_.bufferViews, accessor.bufferView);
  const std::vector<unsigned char>& buffer = item_of(gltf_.buffers, view.buffer).data;
  const auto decode = decoder_for(accessor.componentType);
  width = tinygltf::GetNumComponentsInType(accessor.type);
  require(width >= least_width && width <= 4, "an accessor has the wrong number of components");
  const std::size_t size = tinygltf::GetComponentSizeInBytes(accessor.componentType), element = size * width;
  const std::size_t stride = view.byteStride > 0 ? view.byteStride : element;
  require(view.byteOffset <= buffer.size() && view.byteLength <= buffer.size() - view.byteOffset &&
              element <= view.byteLength && accessor.byteOffset <= view.byteLength - element &&
              accessor.count <= (view.byteLength - element - accessor.byteOffset) / stride + 1,
          "an accessor reaches past the end of its buffer");
  elements_read_ += accessor.count;  // many primitives may use one accessor
  require_within(limits_, &ReadLimits::expansion, elements_read_ - std::min(elements_read_, stored_bytes_), file_name_);

  std::vector<double> all;
  all.reserve(accessor.count * width);
  const unsigned char* start = buffer.data() + view.byteOffset + accessor.byteOffset;
  for (std::size_t i = 0; i < accessor.count; ++i) {
    for (int k = 0; k < width; ++k) all.push_back(decode(start + i * stride + k * size, accessor.normalized));
  }
  return all;
}

void MeshReader::add(const tinygltf::Primitive& primitive, Attributes attributes, Draft& draft) {
  const auto position = primitive.attributes.find("POSITION");
  require(position != primitive.attributes.end(), "it has no positions");
  int width = 0;
  const std::vector<double> coordinates = numbers(position->second, 3, width);
  std::vector<Vec3> points;
  for (std::size_t i = 0; i < coordinates.size(); i += width) {
    points.push_back(Vec3{coordinates[i], coordinates[i + 1], coordinates[i + 2]} * millimetres_per_unit_);
    require(is_finite(points.back()), "a position is not finite");
  }
  std::vector<std::uint32_t> indices(primitive.indices < 0 ? points.size() : 0);
  std::iota(indices.begin(), indices.end(), 0);
  for (const double index : primitive.indices < 0 ? std::vector<double>() : numbers(primitive.indices, 1, width)) {
    require(index >= 0 && index < static_cast<double>(points.size()), "an index is that of no position");
    indices.push_back(static_cast<std::uint32_t>(index));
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
    paint(primitive, set);
    draft.facets.push_back(std::move(set));
  }
}

/// A triangle takes the mean of its corners' colours.
void MeshReader::paint(const tinygltf::Primitive& primitive, FacetSet& set) {
  const auto colors = primitive.attributes.find("COLOR_0");
  if (colors == primitive.attributes.end()) return;
  int width = 0;
  const std::vector<double> channels = numbers(colors->second, 3, width);
  require(channels.size() == set.points.size() * width, "it has not one colour for each position");
  const std::array<double, 4> base = base_color_of(gltf_, primitive);
  for (std::size_t i = 0; i < set.corners.size(); i += 3) {
    std::array<double, 4> mean = base;
    for (std::size_t k = 0; k < 3; ++k) {
      const auto at = [&](std::size_t corner) { return channels[std::size_t{set.corners[i + corner]} * width + k]; };
      mean[k] *= (at(0) + at(1) + at(2)) / 3;
    }
    set.colors.push_back(color_of(mean));
  }
}

}  // namespace tenon::glb
