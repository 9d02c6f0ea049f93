#include "glb/read.hpp"

#include <fmt/core.h>
#include <tiny_gltf.h>

#include <algorithm>
#include <ranges>

#include "base/text.hpp"
#include "geom/transform.hpp"
#include "glb/container.hpp"
#include "glb/geometry.hpp"
#include "glb/meshes.hpp"

namespace tenon::glb {
namespace {

/// tinygltf indexes a buffer with an image's offset unchecked. No image is wanted, so their list is hidden from it.
tinygltf::Model parse(std::string_view content, const std::vector<std::string_view>& image_keys,
                      std::string_view file_name) {
  std::string copy(image_keys.empty() ? std::string_view() : content);
  for (const std::string_view key : image_keys) copy.replace(key.data() - content.data(), key.size(), key.size(), '_');
  if (!copy.empty()) content = copy;

  tinygltf::TinyGLTF parser;
  parser.SetFsCallbacks({[](const std::string&, void*) { return false; },
                         [](const std::string& path, void*) { return std::string(path); },
                         [](std::vector<unsigned char>*, std::string*, const std::string&, void*) { return false; },
                         nullptr, nullptr});
  parser.SetImageLoader([](tinygltf::Image*, int, std::string*, std::string*, int, int, const unsigned char*, int,
                           void*) { return true; },
                        nullptr);
  tinygltf::Model gltf;
  std::string fault, warning;
  try {
    const auto size =
        static_cast<unsigned>(std::min<std::size_t>(content.size(), std::numeric_limits<unsigned>::max()));
    if (parser.LoadBinaryFromMemory(&gltf, &fault, &warning, reinterpret_cast<const unsigned char*>(content.data()),
                                    size))
      return gltf;
  } catch (const std::logic_error&) {
    fault = "a buffer is empty";
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& other) {
    fault = other.what();
  }
  if (fault.starts_with("File not found"))
    fault = "it keeps a buffer in another file, and tenon reads only what a GLB holds";
  throw Error(fmt::format("{}: cannot read its JSON: {}", file_name,
                          to_utf8(fault.substr(0, std::min<std::size_t>(fault.find('\n'), 300)))));
}

/// Those that only change how things look can be ignored.
void check_extensions(const tinygltf::Model& gltf, std::string_view file_name) {
  for (const std::string_view name : gltf.extensionsRequired) {
    const auto mentions = [&](std::string_view word) { return name.find(word) != std::string_view::npos; };
    if (mentions("_materials_") || mentions("_texture_") || mentions("_lights_") || name == "KHR_mesh_quantization")
      continue;
    throw Error(fmt::format("{}: it needs the glTF extension {}, which tenon does not read", file_name, to_utf8(name)));
  }
}

Transform placement_of(const tinygltf::Node& node, double millimetres_per_unit) {
  const auto vector_at = [](const std::vector<double>& list, std::size_t i) {
    return Vec3{list[i], list[i + 1], list[i + 2]};
  };
  Transform map;
  if (node.rotation.size() == 4) {
    const double size = std::hypot(length(vector_at(node.rotation, 0)), node.rotation[3]), w = node.rotation[3] / size;
    const Vec3 axis = vector_at(node.rotation, 0) / size;
    for (Vec3* v : {&map.x, &map.y, &map.z}) *v += 2 * cross(axis, cross(axis, *v) + *v * w);
  }
  if (node.scale.size() == 3) map = {map.x * node.scale[0], map.y * node.scale[1], map.z * node.scale[2], {}};
  if (node.translation.size() == 3) map.origin = vector_at(node.translation, 0);
  if (const auto& m = node.matrix; m.size() == 16)
    map = {vector_at(m, 0), vector_at(m, 4), vector_at(m, 8), vector_at(m, 12)};
  map.origin = map.origin * millimetres_per_unit;
  return map;
}

class SceneReader {
 public:
  SceneReader(const tinygltf::Model& gltf, std::string_view file_name, double millimetres_per_unit, ReadBudget& budget,
              Report& report)
      : gltf_(gltf),
        file_name_(file_name),
        millimetres_per_unit_(millimetres_per_unit),
        budget_(budget),
        report_(report),
        meshes_(gltf, millimetres_per_unit, budget, report),
        mesh_parts_(gltf.meshes.size()),
        node_parts_(gltf.nodes.size()) {}

  Model read() && {
    const std::vector<int> tops = top_nodes(), order = parents_first(tops);
    for (const int node : std::views::reverse(order)) node_parts_[node] = part_of(gltf_.nodes[node], node);
    Part root{.instances = instances_of(tops)};
    for (Instance& top : root.instances) top.placement = inverse(kUpright) * top.placement;
    if (root.instances.size() == 1 && is_identity(root.instances[0].placement)) {
      model_.parts[model_.root()].attributes.name = root.instances[0].attributes.name;
    } else {
      model_.parts.add(std::move(root));
    }
    return std::move(model_);
  }

 private:
  static bool is_identity(const Transform& map) {
    const Transform one;
    return map.origin == Vec3{} && distance(map.x, one.x) + distance(map.y, one.y) + distance(map.z, one.z) < 1e-14;
  }

  bool is_visible(int node) const {
    const Transform map = placement_of(gltf_.nodes[node], millimetres_per_unit_);
    return std::isnormal(map.determinant()) && is_finite(map.origin);
  }

  std::vector<int> top_nodes() const {
    const int scene = std::max(gltf_.defaultScene, 0);
    if (scene >= std::ssize(gltf_.scenes))
      throw Error(fmt::format("{}: it has no scene {} to show", file_name_, scene));
    return gltf_.scenes[scene].nodes;
  }

  std::vector<int> parents_first(const std::vector<int>& tops) const {
    std::vector<int> order;
    std::vector<std::uint32_t> depths(gltf_.nodes.size());
    const auto meet = [&](int node, std::uint32_t depth) {
      if (node < 0 || node >= std::ssize(depths))
        throw Error(fmt::format("{}: N{}: there is no such node", file_name_, node));
      if (depths[node] > 0)
        throw Error(fmt::format("{}: N{}: the node is inside itself, or has two parents", file_name_, node));
      budget_.require(&ReadLimits::nesting, depths[node] = depth);
      if (is_visible(node)) return order.push_back(node);
      warn(report_, "glb-node-collapsed", {'N', static_cast<std::uint32_t>(node)},
           "the node has no size, or no finite place, and is left out");
    };
    for (const int node : tops) meet(node, 1);
    for (std::size_t next = 0; next < order.size();) {
      const int parent = order[next++];
      for (const int child : gltf_.nodes[parent].children) meet(child, depths[parent] + 1);
    }
    return order;
  }

  std::vector<Instance> instances_of(const std::vector<int>& nodes) const {
    std::vector<Instance> instances;
    for (const int index : nodes) {
      const tinygltf::Node& node = gltf_.nodes[index];
      if (node_parts_[index])
        instances.push_back({node_parts_[index], placement_of(node, millimetres_per_unit_), {to_utf8(node.name)}});
    }
    return instances;
  }

  Id<Part> mesh_part(int mesh, const Source& node) {
    if (mesh < 0) return {};
    if (mesh >= std::ssize(mesh_parts_)) {
      fail(report_, "glb-primitive-lost", node, "the node's mesh is not in the file");
      return {};
    }
    if (!mesh_parts_[mesh]) {
      mesh_parts_[mesh] = model_.parts.add(
          {.shape = meshes_.read(mesh), .attributes = {.source = {'M', static_cast<std::uint32_t>(mesh)}}});
    }
    return mesh_parts_[mesh];
  }

  /// None if there is no mesh in the node or below it.
  Id<Part> part_of(const tinygltf::Node& node, std::uint32_t index) {
    if (node.extensions.contains("EXT_mesh_gpu_instancing")) {
      fail(report_, "glb-primitive-lost", {'N', index}, "the copies that EXT_mesh_gpu_instancing makes are left out");
    }
    const Id<Part> own = mesh_part(node.mesh, {'N', index});
    std::vector<Instance> instances = instances_of(node.children);
    if (instances.empty()) return own;
    if (own) instances.insert(instances.begin(), {own});
    std::string key;
    for (const Instance& instance : instances) {
      key.append(reinterpret_cast<const char*>(&instance.placement), sizeof instance.placement);
      key += fmt::format("{} {} {}", instance.part.index, instance.attributes.name.size(), instance.attributes.name);
    }
    Id<Part>& known = groups_[std::move(key)];
    if (!known) known = model_.parts.add({.instances = std::move(instances)});
    return known;
  }

  const tinygltf::Model& gltf_;
  std::string_view file_name_;
  double millimetres_per_unit_;
  const ReadBudget& budget_;
  Report& report_;
  MeshReader meshes_;
  Model model_;
  std::vector<Id<Part>> mesh_parts_, node_parts_;
  std::map<std::string, Id<Part>> groups_;  ///< By all that they place.
};

}  // namespace

bool recognizes(std::string_view content) {
  // The version is a small number. Words that follow the signature are an STL file's title.
  return content.starts_with("glTF") && (content.size() < 8 || content[5] == 0);
}

Model read(std::string_view content, std::string_view file_name, std::optional<double> millimetres_per_unit,
           const ReadLimits& limits, Report& report) {
  ReadBudget budget(limits, file_name);
  const std::vector<std::string_view> image_keys = check_container(content, file_name, budget);
  const tinygltf::Model gltf = parse(content, image_keys, file_name);
  check_extensions(gltf, file_name);
  const double unit = millimetres_per_unit.value_or(1 / kMetresPerMillimetre);
  Model model = SceneReader(gltf, file_name, unit, budget, report).read();
  model.provenance = {
      .format = "GLB 2.0", .unit = "m", .millimetres_per_unit = unit, .system = to_utf8(gltf.asset.generator)};
  const auto count = [&](std::string type, std::string name, std::size_t number, bool kept) {
    if (number > 0 && !kept) warn(report, "glb-not-read", {}, fmt::format("its {} ({}) are left out", type, number));
    if (number > 0) model.provenance.entities.push_back({std::move(type), std::move(name), number, kept ? 0 : number});
  };
  count("nodes", "node", gltf.nodes.size(), true);
  count("meshes", "mesh", gltf.meshes.size(), true);
  count("materials", "material", gltf.materials.size(), true);
  count("textures", "texture", gltf.textures.size(), false);
  count("skins", "skin", gltf.skins.size(), false);
  count("animations", "animation", gltf.animations.size(), false);
  count("other scenes", "scene", gltf.scenes.size() - 1, false);
  return model;
}

}  // namespace tenon::glb
