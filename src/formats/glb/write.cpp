#include "glb/write.hpp"

#include <fmt/core.h>
#include <tiny_gltf.h>

#include <sstream>

#include "glb/container.hpp"
#include "glb/geometry.hpp"
#include "glb/node.hpp"

namespace tenon::glb {
namespace {

/// With more, the nodes alone are sure to overflow the file.
constexpr double kMostPlacements = 2e8;

double linear(double srgb) {
  const double channel = Interval{0, 1}.clamp(srgb);
  return channel <= 0.04045 ? channel / 12.92 : std::pow((channel + 0.055) / 1.055, 2.4);
}

int add(auto& list, auto item) {
  list.push_back(std::move(item));
  return static_cast<int>(list.size()) - 1;
}

/// glTF's nodes form a tree, so each placement has its own; they are written out without being stored. A part's arrays
/// are stored once, and its meshes once for each colour that it inherits.
class Builder {
 public:
  explicit Builder(const Model& model) : model_(model), stored_(model.parts.size()), nodes_below_(model.parts.size()) {
    gltf_.asset.version = "2.0";
    gltf_.asset.generator = "tenon";
    std::vector<std::vector<Piece>> pieces(model.parts.size());
    parallel_for(pieces.size(), [&](std::size_t i) {
      if (const TriangleMesh* mesh = mesh_of(model.parts[Id<Part>(i)])) pieces[i] = pieces_of(*mesh);
    });
    for (const Id<Part> id : model.parts.ids()) {
      for (Piece& piece : pieces[id.index]) stored_[id].push_back(store(std::move(piece)));
    }
    for (const Id<Part> id : model.parts.ids()) {
      nodes_below_[id] = is_alone(id) ? 0 : stored_[id].size();
      for (const Instance& instance : model.parts[id].instances) nodes_below_[id] += node_count(instance);
    }
    gltf_.scenes.emplace_back().nodes = {0};
    gltf_.defaultScene = 0;
  }

  /// Gives the JSON member that lists the nodes, and a comma, a little at a time.
  void list_nodes(const std::function<void(std::string_view)>& take) {
    std::uint64_t index = 0;
    take(R"("nodes":[)");
    for_each_occurrence(model_, [&](const Occurrence& occurrence) {
      const std::string text = nodes_of(occurrence, index);
      take(std::string_view(text).substr(occurrence.path.empty() ? 1 : 0));
    });
    take("],");
  }

  /// All but the nodes and the buffer. It has its meshes once the nodes have been listed.
  const tinygltf::Model& gltf() const { return gltf_; }
  /// End to end, they are the buffer.
  const std::vector<std::string_view>& arrays() const { return arrays_; }
  std::size_t buffer_bytes() const { return buffer_bytes_; }

 private:
  struct Stored {
    Piece piece;
    std::vector<tinygltf::Primitive> primitives;
    std::map<std::vector<int>, int> mesh_by_materials;
  };

  template <class Element>
  int add_accessor(const Batch& batch, std::vector<Element> Arrays::*array) {
    constexpr bool kIndices = std::is_integral_v<Element>;
    tinygltf::BufferView view;
    view.buffer = 0;
    view.byteOffset = buffer_bytes_;

    view.target = kIndices ? TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER : TINYGLTF_TARGET_ARRAY_BUFFER;
    for (const Arrays& run : batch.runs) {
      arrays_.emplace_back(reinterpret_cast<const char*>((run.*array).data()), (run.*array).size() * sizeof(Element));
      view.byteLength += arrays_.back().size();
    }
    buffer_bytes_ += view.byteLength;

    tinygltf::Accessor accessor;
    accessor.bufferView = add(gltf_.bufferViews, view);
    accessor.count = view.byteLength / sizeof(Element);
    accessor.componentType = kIndices ? TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT : TINYGLTF_COMPONENT_TYPE_FLOAT;
    accessor.type = kIndices ? TINYGLTF_TYPE_SCALAR : TINYGLTF_TYPE_VEC3;
    return add(gltf_.accessors, accessor);
  }

  Stored store(Piece piece) {
    std::vector<tinygltf::Primitive> primitives;
    for (const Batch& batch : piece.batches) {
      tinygltf::Primitive& primitive = primitives.emplace_back();
      primitive.mode =
          std::array{TINYGLTF_MODE_POINTS, TINYGLTF_MODE_LINE, TINYGLTF_MODE_TRIANGLES}[static_cast<int>(batch.kind)];
      primitive.indices = add_accessor(batch, &Arrays::indices);
      if (!batch.runs.front().normals.empty()) primitive.attributes["NORMAL"] = add_accessor(batch, &Arrays::normals);
      primitive.attributes["POSITION"] = add_accessor(batch, &Arrays::positions);
      Box box;
      for (const Arrays& run : batch.runs) box.add(run.box);
      gltf_.accessors.back().minValues = {box.min.x, box.min.y, box.min.z};
      gltf_.accessors.back().maxValues = {box.max.x, box.max.y, box.max.z};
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

  /// Whether the part's own node can hold its mesh.
  bool is_alone(Id<Part> part) const { return stored_[part].size() == 1 && stored_[part][0].piece.origin == Vec3{}; }

  /// The nodes that stand for the placement, and those of its part's pieces. `index` counts them.
  std::string nodes_of(const Occurrence& occurrence, std::uint64_t& index) {
    const Part& part = model_.parts[occurrence.part];
    const Instance* instance = occurrence.path.empty() ? nullptr : occurrence.path.back();
    Node node{instance != nullptr ? name_of(model_, *instance) : part.attributes.name};
    std::string text;
    for (bool first = true; const Pose& pose : poses_of(instance != nullptr ? instance->placement : kUpright)) {
      if (!std::exchange(first, false)) {
        node.children = {index};
        append_node(std::exchange(node, {}), text);
      }
      node.pose = pose;
      ++index;
    }
    std::string holders;
    for (Stored& stored : stored_[occurrence.part]) {
      if (is_alone(occurrence.part)) {
        node.mesh = mesh_for(stored, occurrence);
      } else {
        append_node({stored.piece.name, {.translation = stored.piece.origin}, mesh_for(stored, occurrence)}, holders);
        node.children.push_back(index++);
      }
    }
    for (std::uint64_t next = index; const Instance& child : part.instances) {
      node.children.push_back(std::exchange(next, next + node_count(child)));
    }
    append_node(node, text);
    return text + holders;
  }

  std::uint64_t node_count(const Instance& instance) const {
    return poses_of(instance.placement).size() + nodes_below_[instance.part];
  }

  const Model& model_;
  tinygltf::Model gltf_;
  Table<Part, std::vector<Stored>> stored_;
  Palette palette_;
  std::map<std::pair<std::size_t, bool>, int> materials_;
  Table<Part, std::uint64_t> nodes_below_;
  std::vector<std::string_view> arrays_;
  std::size_t buffer_bytes_ = 0;
};

}  // namespace

void write(const Model& model, OutputFile& file, Report& /*report*/) {
  if (const double placements = mesh_totals(model).placements; placements > kMostPlacements) {
    throw Error(fmt::format("{}: {:.3g} placements are too many for GLB, which needs a node for each; 3MF does not",
                            file.path().string(), placements));
  }
  Builder builder(model);
  std::size_t node_bytes = 0;
  builder.list_nodes([&](std::string_view text) { node_bytes += text.size(); });
  std::ostringstream json;
  tinygltf::TinyGLTF().WriteGltfSceneToStream(&builder.gltf(), json, false, false);

  // tinygltf would hold the nodes and the buffer whole, so they go just inside its JSON's first brace.
  const std::size_t buffer_bytes = builder.buffer_bytes();
  std::string opening = buffer_bytes == 0 ? "{" : fmt::format(R"({{"buffers":[{{"byteLength":{}}}],)", buffer_bytes);
  const std::string_view rest = json.view().substr(1, json.view().rfind('}'));
  while ((opening.size() + node_bytes + rest.size()) % 4 != 0) opening += ' ';
  const std::size_t json_bytes = opening.size() + node_bytes + rest.size();
  const std::size_t file_bytes =
      kHeaderBytes + kChunkHeaderBytes + json_bytes + (buffer_bytes == 0 ? 0 : kChunkHeaderBytes + buffer_bytes);
  if (file_bytes > std::numeric_limits<std::uint32_t>::max()) {
    throw Error(fmt::format("{}: the mesh is too large for GLB, which holds 4 GiB", file.path().string()));
  }

  const auto write_word = [&](std::size_t value) { file.write(raw_bytes(static_cast<std::uint32_t>(value))); };
  file.write("glTF");
  for (const std::size_t word : {kVersion, file_bytes, json_bytes}) write_word(word);
  file.write("JSON" + opening);
  builder.list_nodes([&](std::string_view text) { file.write(text); });
  file.write(rest);
  if (buffer_bytes == 0) return;
  write_word(buffer_bytes);
  file.write(raw_bytes(std::array{'B', 'I', 'N', '\0'}));
  for (const std::string_view array : builder.arrays()) file.write(array);
}

}  // namespace tenon::glb
