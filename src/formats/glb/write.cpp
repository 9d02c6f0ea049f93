#include "glb/write.hpp"

#include <fmt/core.h>
#include <tiny_gltf.h>

#include <sstream>

#include "glb/geometry.hpp"
#include "glb/pose.hpp"

namespace tenon::glb {
namespace {

/// A node takes about a kilobyte while it is being written.
constexpr double kMostPlacements = 1e7;

/// tenon has z up, and glTF y.
constexpr Transform kUpright{{1, 0, 0}, {0, 0, -1}, {0, 1, 0}, {}};

double linear(double srgb) {
  const double channel = Interval{0, 1}.clamp(srgb);
  return channel <= 0.04045 ? channel / 12.92 : std::pow((channel + 0.055) / 1.055, 2.4);
}

int add(auto& list, auto item) {
  list.push_back(std::move(item));
  return static_cast<int>(list.size()) - 1;
}

/// glTF's nodes form a tree, so each placement has its own. A part's arrays are stored once, and its meshes once for
/// each colour that it inherits.
class Builder {
 public:
  explicit Builder(const Model& model) : model_(model), stored_(model.parts.size()) {
    gltf_.asset.version = "2.0";
    gltf_.asset.generator = "tenon";
    gltf_.buffers.emplace_back();
    for (const Id<Part> id : model.parts.ids()) {
      const TriangleMesh* mesh = mesh_of(model.parts[id]);
      if (mesh == nullptr) continue;
      for (Piece& piece : pieces_of(*mesh)) stored_[id].push_back(store(std::move(piece)));
    }
    for_each_occurrence(model, [this](const Occurrence& occurrence) { place(occurrence); });
    if (gltf_.accessors.empty()) gltf_.buffers.clear();
    gltf_.scenes.emplace_back().nodes = {0};
    gltf_.defaultScene = 0;
  }

  const tinygltf::Model& gltf() const { return gltf_; }

 private:
  struct Stored {
    Piece piece;  // Without its arrays.
    std::vector<tinygltf::Primitive> primitives;
    std::map<std::vector<int>, int> mesh_by_materials;
  };

  template <class Element>
  int add_accessor(const std::vector<Element>& elements) {
    constexpr bool kIndices = std::is_integral_v<Element>;
    std::vector<unsigned char>& buffer = gltf_.buffers[0].data;
    tinygltf::BufferView view;
    view.buffer = 0;
    view.byteOffset = buffer.size();
    view.byteLength = elements.size() * sizeof(Element);
    view.target = kIndices ? TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER : TINYGLTF_TARGET_ARRAY_BUFFER;
    const auto* bytes = reinterpret_cast<const unsigned char*>(elements.data());
    buffer.insert(buffer.end(), bytes, bytes + view.byteLength);

    tinygltf::Accessor accessor;
    accessor.bufferView = add(gltf_.bufferViews, view);
    accessor.count = elements.size();
    accessor.componentType = kIndices ? TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT : TINYGLTF_COMPONENT_TYPE_FLOAT;
    accessor.type = kIndices ? TINYGLTF_TYPE_SCALAR : TINYGLTF_TYPE_VEC3;
    return add(gltf_.accessors, accessor);
  }

  Stored store(Piece piece) {
    std::vector<tinygltf::Primitive> primitives;
    for (Batch& batch : piece.batches) {
      tinygltf::Primitive& primitive = primitives.emplace_back();
      primitive.mode =
          std::array{TINYGLTF_MODE_POINTS, TINYGLTF_MODE_LINE, TINYGLTF_MODE_TRIANGLES}[static_cast<int>(batch.kind)];
      primitive.indices = add_accessor(batch.indices);
      if (!batch.normals.empty()) primitive.attributes["NORMAL"] = add_accessor(batch.normals);
      primitive.attributes["POSITION"] = add_accessor(batch.positions);
      Box box;
      for (const auto& [x, y, z] : batch.positions) box.add(Vec3{x, y, z});
      gltf_.accessors.back().minValues = {box.min.x, box.min.y, box.min.z};
      gltf_.accessors.back().maxValues = {box.max.x, box.max.y, box.max.z};
      batch = {batch.kind, batch.color};
    }
    return {std::move(piece), std::move(primitives)};
  }

  int material_for(const Color& color, bool solid) {
    const auto [entry, added] = materials_.try_emplace({palette_.index_of(color), solid});
    if (!added) return entry->second;
    tinygltf::Material material;
    material.pbrMetallicRoughness.baseColorFactor = {linear(color.red), linear(color.green), linear(color.blue),
                                                     Interval{0, 1}.clamp(color.opacity)};
    material.pbrMetallicRoughness.metallicFactor = 0;
    material.pbrMetallicRoughness.roughnessFactor = 0.5;
    material.doubleSided = !solid;
    if (color.opacity < 1) material.alphaMode = "BLEND";
    return entry->second = add(gltf_.materials, material);
  }

  int mesh_for(Stored& stored, const Occurrence& occurrence) {
    std::vector<int> materials;
    materials.reserve(stored.primitives.size());
    for (const Batch& batch : stored.piece.batches) {
      materials.push_back(
          material_for(batch.color.value_or(occurrence.color.value_or(kPlainColor)), stored.piece.solid));
    }
    const auto [entry, added] = stored.mesh_by_materials.try_emplace(materials);
    if (!added) return entry->second;
    tinygltf::Mesh mesh;
    mesh.name = stored.piece.name.empty() ? model_.parts[occurrence.part].attributes.name : stored.piece.name;
    mesh.primitives = stored.primitives;
    for (std::size_t i = 0; i < materials.size(); ++i) mesh.primitives[i].material = materials[i];
    return entry->second = add(gltf_.meshes, std::move(mesh));
  }

  /// Returns the node that has the map's inner coordinates.
  int add_node(int parent, std::string name, const Transform& map) {
    for (const Pose& pose : poses_of(map)) {
      tinygltf::Node node;
      node.name = std::exchange(name, {});
      const Vec3 shift = pose.translation * kMetresPerMillimetre;
      node.translation = {shift.x, shift.y, shift.z};
      if (pose.rotation != Pose{}.rotation) node.rotation.assign(pose.rotation.begin(), pose.rotation.end());
      if (distance(pose.scale, Pose{}.scale) > 1e-12) node.scale = {pose.scale.x, pose.scale.y, pose.scale.z};
      const int index = add(gltf_.nodes, std::move(node));
      if (parent >= 0) gltf_.nodes[parent].children.push_back(index);
      parent = index;
    }
    return parent;
  }

  void place(const Occurrence& occurrence) {
    const auto& path = occurrence.path;
    ancestors_.resize(path.size());
    const int node = path.empty() ? add_node(-1, model_.parts[occurrence.part].attributes.name, kUpright)
                                  : add_node(ancestors_.back(), name_of(model_, *path.back()), path.back()->placement);
    ancestors_.push_back(node);
    std::vector<Stored>& pieces = stored_[occurrence.part];
    for (Stored& stored : pieces) {
      const Piece& piece = stored.piece;
      const bool alone = pieces.size() == 1 && piece.origin == Vec3{};
      const int holder = alone ? node : add_node(node, piece.name, {.origin = piece.origin});
      gltf_.nodes[holder].mesh = mesh_for(stored, occurrence);
    }
  }

  const Model& model_;
  tinygltf::Model gltf_;
  Table<Part, std::vector<Stored>> stored_;
  Palette palette_;
  std::map<std::pair<std::size_t, bool>, int> materials_;
  std::vector<int> ancestors_;  // The nodes along the path that is being visited.
};

}  // namespace

void write(const Model& model, OutputFile& file, Report& /*report*/) {
  if (const double placements = mesh_totals(model).placements; placements > kMostPlacements) {
    throw Error(fmt::format("{}: {:.3g} placements are too many for GLB, which needs a node for each; 3MF does not",
                            file.path().string(), placements));
  }
  std::ostringstream bytes;
  const bool written = tinygltf::TinyGLTF().WriteGltfSceneToStream(&Builder(model).gltf(), bytes, false, true);
  if (!written || bytes.view().size() > std::numeric_limits<std::uint32_t>::max()) {
    throw Error(fmt::format("{}: the mesh is too large for GLB, which holds 4 GiB", file.path().string()));
  }
  file.write(bytes.view());
}

}  // namespace tenon::glb
