#include "page/targets.hpp"

#include <algorithm>
#include <set>

#include "base/disjoint_sets.hpp"
#include "geom/transform.hpp"

namespace tenon::page {
namespace {

/// A sliver shows only by its outline. But one entity may be a whole mesh of faces, which would be nothing but outline.
constexpr std::size_t kMostOutlinedEdges = 2000;

/// By the entity that they belong to.
using EdgeLists = std::map<Target*, std::set<Id<Edge>>>;

/// A target for each entity that the diagnostics name. They stand in one array, so their addresses are in a fixed
/// order.
class Targets {
 public:
  explicit Targets(const Report& report) {
    for (const Diagnostic& diagnostic : report) {
      if (!diagnostic.entity.empty()) indices_.try_emplace(mention_in(diagnostic), indices_.size());
    }
    targets_.resize(indices_.size());
  }

  Target* find(const Source& source, bool chain = false) {
    if (source.prefix == 0) return nullptr;
    const auto found = indices_.find({source.label(), chain});
    return found == indices_.end() ? nullptr : &targets_[found->second];
  }

  std::map<Mention, Target> those_found() && {
    std::map<Mention, Target> found;
    for (const auto& [mention, index] : indices_) {
      Target& target = targets_[index];
      if (!target.pieces.empty() || !target.nodes.empty()) found.emplace(mention, std::move(target));
    }
    return found;
  }

 private:
  std::map<Mention, std::size_t> indices_;
  std::vector<Target> targets_;
};

/// Adds what one drawn part holds of the targets.
class PartSearch {
 public:
  PartSearch(const DrawnPart& part, Targets& targets, Geometry& geometry)
      : part_(part), targets_(targets), geometry_(geometry) {}

  void search(const Part& exact) {
    const TriangleMesh& mesh = *part_.mesh;
    for (const TriangleMesh::Body& body : mesh.bodies) add_triangles(body.attributes.source, part_.triangles_of(body));
    for (std::size_t i = 0; i < mesh.patches.size(); ++i) {
      add_triangles(mesh.patches[i].attributes.source, part_.patches[i]);
    }
    for (const TriangleMesh::Polyline& line : mesh.polylines) {
      if (Target* target = targets_.find(line.attributes.source)) add_strokes(line.corners, {}, strokes_[target]);
    }
    if (const Brep* brep = exact.boundary()) {
      trace(*brep, named_edges(*brep));
      trace(*brep, named_chains(*brep));
    }
    if (const auto* tree = std::get_if<CsgTree>(&exact.shape)) {
      for (const CsgNode& node : tree->nodes) {
        if (!covered_.contains(targets_.find(node.attributes.source))) {
          add_triangles(node.attributes.source, part_.triangles);
        }
      }
    }
    for (const auto& [target, strokes] : strokes_) {
      const Run lines = geometry_.add_lines(strokes, part_.origin(), part_.placements.count);
      if (lines.count > 0) target->pieces.push_back({{}, lines, part_.placements});
    }
  }

 private:
  void add_triangles(const Source& source, Run run) {
    Target* target = targets_.find(source);
    if (target == nullptr || run.count == 0) return;
    covered_.insert(target);
    if (!target->pieces.empty() && target->pieces.back().placements == part_.placements) {
      Run& last = target->pieces.back().triangles;
      if (last.first <= run.first && run.first <= last.end()) {
        last.count = std::max(last.end(), run.end()) - last.first;
        return;
      }
    }
    target->pieces.push_back({run, {}, part_.placements});
  }

  /// An entity's own edges, or the outlines of its faces.
  EdgeLists named_edges(const Brep& brep) {
    EdgeLists lists;
    for (const Face& face : brep.faces) {
      Target* target = targets_.find(face.attributes.source);
      if (target == nullptr) continue;
      for (const Loop& loop : face.loops) {
        for (const Coedge& use : loop) lists[target].insert(use.edge);
      }
    }
    std::erase_if(lists, [](const auto& list) { return list.second.size() > kMostOutlinedEdges; });
    for (const Id<Edge> id : brep.edges.ids()) {
      if (Target* target = targets_.find(brep.edges[id].source)) lists[target].insert(id);
    }
    return lists;
  }

  /// A free edge goes by its own entity, or else by its face's.
  EdgeLists named_chains(const Brep& brep) {
    const std::vector<Id<Edge>> open = free_edges(brep);
    if (open.empty()) return {};
    DisjointSets<Vertex> joined(brep.vertices.size());
    for (const Id<Edge> id : open) joined.join(brep.edges[id].start, brep.edges[id].end);
    const EdgeUses uses(brep);
    std::map<Id<Vertex>, std::set<Target*>> naming;
    for (const Id<Edge> id : open) {
      const Edge& edge = brep.edges[id];
      const Source& source = edge.source.prefix != 0 ? edge.source : brep.faces[uses[id][0].face].attributes.source;
      if (Target* target = targets_.find(source, true)) naming[joined.root(edge.start)].insert(target);
    }
    EdgeLists lists;
    for (const Id<Edge> id : open) {
      const auto found = naming.find(joined.root(brep.edges[id].start));
      if (found == naming.end()) continue;
      for (Target* target : found->second) lists[target].insert(id);
    }
    return lists;
  }

  void trace(const Brep& brep, const EdgeLists& lists) {
    for (const auto& [target, edges] : lists) {
      for (const Id<Edge> id : edges) add_strokes(corners_of(brep, brep.edges[id]), {}, strokes_[target]);
    }
  }

  std::vector<Vec3> corners_of(const Brep& brep, const Edge& edge) const {
    std::vector<Vec3> corners;
    if (edge.is_pole()) return corners;
    const Curve& curve = brep.curves[edge.curve];
    const double sag = std::max(part_.mesh->chord, 1e-5 * part_.box.diagonal());
    for (const double t : flatten(curve, edge.range, sag, 0.3)) corners.push_back(point_at(curve, t));
    return corners;
  }

  const DrawnPart& part_;
  Targets& targets_;
  Geometry& geometry_;
  std::map<Target*, std::vector<Stroke>> strokes_;
  std::set<const Target*> covered_;  // Those that have triangles of this part.
};

/// Parts and instances, for the entities that are nothing smaller.
void add_nodes(const Model& model, const DrawnFile& drawn, Targets& targets) {
  std::vector<std::uint32_t> drawn_before{0};  // How many nodes before each have something to show.
  for (const Node& node : drawn.nodes) {
    drawn_before.push_back(drawn_before.back() + (drawn.parts[node.part].mesh != nullptr ? 1 : 0));
  }
  for (std::uint32_t index = 0; index < drawn.nodes.size(); ++index) {
    const Node& node = drawn.nodes[index];
    if (drawn_before[node.end] == drawn_before[index]) continue;
    const auto add = [&](const Attributes& attributes) {
      Target* target = targets.find(attributes.source);
      if (target != nullptr && target->pieces.empty()) target->nodes.push_back(index);
    };
    add(model.parts[node.part].attributes);
    if (node.instance != nullptr) add(node.instance->attributes);
  }
}

/// The patch of each face: a mesh lists them body by body.
Table<Face, std::uint32_t> patches_of_faces(const Brep& brep) {
  Table<Face, std::uint32_t> patches(brep.faces.size());
  std::uint32_t next = 0;
  for (const Body& body : brep.bodies) {
    for (const Id<Face> face : faces_of(body)) patches[face] = next++;
  }
  return patches;
}

Piece patch_at(const DrawnFile& file, const DrawnPart& part, std::uint32_t index, const Vec3& point) {
  const TriangleMesh::Patch& patch = part.mesh->patches[index];
  Box box;
  for (const TriangleMesh::Triangle& corners : std::span(part.mesh->triangles).subspan(patch.first, patch.count)) {
    for (const std::uint32_t corner : corners) box.add(part.mesh->points[corner]);
  }
  box = box.padded(part.mesh->chord + 1e-3 * box.diagonal());
  for (std::uint32_t i = 0; i < part.nodes.size(); ++i) {
    if (box.contains(inverse(file.nodes[part.nodes[i]].placement).point(point))) {
      return {part.patches[index], {}, {part.placements.first + i, 1}};
    }
  }
  return {};
}

}  // namespace

Mention mention_in(const Diagnostic& diagnostic) { return {diagnostic.entity, diagnostic.code == "free-edges"}; }

std::map<Mention, Target> targets_of(const File& file, const DrawnFile& drawn, Geometry& geometry) {
  Targets targets(file.report);
  for (const Id<Part> id : drawn.parts.ids()) {
    if (drawn.parts[id].mesh != nullptr) PartSearch(drawn.parts[id], targets, geometry).search(file.exact->parts[id]);
  }
  add_nodes(*file.exact, drawn, targets);
  return std::move(targets).those_found();
}

std::vector<Piece> faces_of_spots(const Content& content, std::span<const DrawnFile> files) {
  std::map<const Brep*, Table<Face, std::uint32_t>> patches;
  const auto face_of = [&](const Spot& spot) -> Piece {
    const DrawnFile& file = files[spot.file];
    if (!spot.face || spot.part.index >= file.parts.size() || file.parts[spot.part].mesh == nullptr) return {};
    const Brep* brep = content.files[spot.file].exact->parts[spot.part].boundary();
    if (brep == nullptr || spot.face.index >= brep->faces.size()) return {};
    if (!patches.contains(brep)) patches[brep] = patches_of_faces(*brep);
    return patch_at(file, file.parts[spot.part], patches[brep][spot.face], spot.on_face);
  };
  std::vector<Piece> pieces(content.spots.size());
  std::ranges::transform(content.spots, pieces.begin(), face_of);
  return pieces;
}

}  // namespace tenon::page
