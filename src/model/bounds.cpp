#include "model/bounds.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <queue>
#include <utility>
#include <vector>

#include "base/overloaded.hpp"
#include "base/parallel.hpp"
#include "geom/box_round.hpp"
#include "geom/endless.hpp"
#include "geom/transform.hpp"
#include "model/bounds_extent.hpp"
#include "model/face_tiles.hpp"
#include "model/primitive.hpp"

namespace tenon {
namespace {

/// `parts` holds the boxes of the earlier parts. It is kAllSpace if the result may be endless.
Box tree_box(const CsgTree& tree, const Table<Part, Box>& parts) {
  std::vector<Box> boxes;
  for (const CsgNode& node : tree.nodes) {
    const auto placed = [&](const Box& box) { return is_endless(box) ? box : transformed(box, node.placement); };
    boxes.push_back(std::visit(
        Overloaded{
            [&](const csg::Primitive& own) { return fault_of(own) ? Box{} : hull_box(own, node.placement); },
            [&](Id<Part> part) { return placed(parts[part]); },
            [&](const csg::Boolean& own) { return placed(hull_box(own.operation, boxes[own.left], boxes[own.right])); },
            [&](const csg::Component& own) { return placed(boxes[own.operand]); }},
        node.solid));
  }
  return boxes.back();
}

/// Each part's box leaves out the shapes that may be endless.
Table<Part, Box> hull_boxes(const Model& model) {
  Table<Part, Box> boxes(model.parts.size()), as_operands(model.parts.size());
  const Table<Part, Box> of_breps = brep_hull_boxes(model);
  for (const Id<Part> id : model.parts.ids()) {
    const Part& part = model.parts[id];
    Box own = of_breps[id];
    if (const auto* tree = std::get_if<CsgTree>(&part.shape)) own = tree_box(*tree, as_operands);
    if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape)) {
      for (const Vec3& point : mesh->points) own.add(point);
    }
    bool endless = is_endless(own);
    if (!endless) boxes[id] = own;
    for (const Instance& instance : part.instances) {
      boxes[id].add(transformed(boxes[instance.part], instance.placement));
      endless |= is_endless(as_operands[instance.part]);
    }
    as_operands[id] = endless ? kAllSpace : boxes[id];
  }
  return boxes;
}

/// A part's own shape, ready for questions.
struct OwnShape {
  bool has_faces = false;
  std::vector<Extent> extents;  ///< One for each body, where there are bodies; none for a Boolean.
  std::vector<Box> boxes;
};

OwnShape own_shape(const Model& model, Id<Part> id, const TreeReach& tree_reach) {
  OwnShape shape;
  const Part& part = model.parts[id];
  const Brep* brep = part.boundary();
  if (brep == nullptr && std::holds_alternative<CsgTree>(part.shape)) {
    const Box box = box_from_reach([&](const Vec3& direction) { return tree_reach(id, direction, -kInfinity); });
    return box.empty() ? shape : OwnShape{true, {}, {box}};
  }
  if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape)) {
    shape = {!mesh->triangles.empty(), {Extent(mesh->points)}};
  } else if (brep != nullptr && brep->bodies.empty()) {
    shape = {false, {Extent(*brep)}};
  } else if (brep != nullptr) {
    shape = {true, std::vector(brep->bodies.size(), Extent(std::vector<Vec3>{}))};
  }
  shape.boxes.resize(shape.extents.size());
  parallel_for(shape.extents.size(), [&](std::size_t i) {
    if (brep != nullptr && shape.has_faces) shape.extents[i] = Extent(*brep, faces_of(brep->bodies[Id<Body>(i)]));
    shape.boxes[i] = shape.extents[i].tight_box();
  });
  return shape;
}

/// Finds each part's box from the bottom up. The reach of a placed part is that of its definition in another
/// direction, which its own box bounds; so only the few instances near the outside are opened.
///
/// A small tree can turn a round part in billions of ways that all reach alike. So the work is bounded by the size of
/// the model, and after that a box is only sure to hold its part.
class AssemblyBounds {
 public:
  AssemblyBounds(const Model& model, const TreeReach& tree_reach)
      : model_(model),
        tree_reach_(tree_reach),
        shapes_(model.parts.size()),
        has_faces_(model.parts.size()),
        boxes_(model.parts.size()) {
    for (const Part& part : model.parts) work_left_ += kWorkForInstance * static_cast<double>(part.instances.size());
    parallel_for(model.parts.size(),
                 [&](std::size_t i) { shapes_[Id<Part>(i)] = own_shape(model, Id<Part>(i), tree_reach); });
    for (const Id<Part> part : model.parts.ids()) {
      const auto places_faces = [&](const Instance& instance) { return has_faces_[instance.part]; };
      has_faces_[part] = shapes_[part].has_faces || std::ranges::any_of(model.parts[part].instances, places_faces);
      boxes_[part].whole = box_from_reach([&](const Vec3& direction) { return reach(part, direction); });
      if (std::holds_alternative<TriangleMesh>(model.parts[part].shape) || !shapes_[part].has_faces) continue;
      for (const Box& box : shapes_[part].boxes) boxes_[part].bodies.add(box);
    }
  }

  Table<Part, PartBoxes> take() { return std::move(boxes_); }

 private:
  /// A placed part that reaches offset + its own reach in `direction`, which is at most `bound`.
  struct Candidate {
    double bound;
    Id<Part> part;
    Vec3 direction;
    double offset;

    bool operator<(const Candidate& other) const { return bound < other.bound; }
  };

  /// In such a direction a tight box tells the reach.
  static bool is_axial(const Vec3& d) { return (d.x == 0) + (d.y == 0) + (d.z == 0) >= 2; }

  double reach(Id<Part> top, const Vec3& direction) {
    double best = -kInfinity;
    std::priority_queue<Candidate> candidates;
    candidates.push({kInfinity, top, direction, 0});
    // Of the placements that turn a part alike, the one with the largest offset hides the rest.
    std::map<std::pair<Id<Part>, std::array<double, 3>>, double> opened;
    while (!candidates.empty() && candidates.top().bound > best) {
      const Candidate next = candidates.top();
      if (next.part != top) {
        if (work_left_ <= 0) return next.bound;
        work_left_ -= kWorkToOpen + static_cast<double>(model_.parts[next.part].instances.size());
      }
      candidates.pop();
      const Vec3& d = next.direction;
      double& furthest = opened.try_emplace({next.part, {d.x, d.y, d.z}}, -kInfinity).first->second;
      if (next.offset <= furthest) continue;
      furthest = next.offset;
      best = std::max(best, next.offset + own_reach(next.part, d, best - next.offset));
      for (const Instance& instance : model_.parts[next.part].instances) {
        if (has_faces_[instance.part] != has_faces_[top]) continue;
        const Transform& map = instance.placement;
        Candidate child{
            0, instance.part, {dot(d, map.x), dot(d, map.y), dot(d, map.z)}, next.offset + dot(d, map.origin)};
        child.bound = child.offset + reach_of(boxes_[child.part].whole, child.direction);
        if (is_axial(child.direction)) best = std::max(best, child.bound);
        if (child.bound > best) candidates.push(child);
      }
    }
    return best;
  }

  double own_reach(Id<Part> part, const Vec3& direction, double floor) const {
    const OwnShape& shape = shapes_[part];
    if (shape.has_faces != static_cast<bool>(has_faces_[part])) return floor;
    for (std::size_t i = 0; i < shape.boxes.size(); ++i) {
      const double bound = reach_of(shape.boxes[i], direction);
      if (bound <= floor) continue;
      if (is_axial(direction)) {
        floor = bound;
      } else {
        floor = shape.extents.empty() ? tree_reach_(part, direction, floor) : shape.extents[i].reach(direction, floor);
      }
    }
    return floor;
  }

  /// In looks at an instance.
  static constexpr double kWorkToOpen = 32, kWorkForInstance = 2e3, kWorkForModel = 1e6;

  const Model& model_;
  const TreeReach& tree_reach_;
  Table<Part, OwnShape> shapes_;
  Table<Part, bool> has_faces_;  ///< Its own, or those of the parts that it places.
  Table<Part, PartBoxes> boxes_;
  double work_left_ = kWorkForModel;
};

}  // namespace

Box hull_box(const Brep& brep, const Face& face) {
  Box box;
  for (const Loop& loop : face.loops) {
    for (const Coedge& use : loop) {
      const Edge& edge = brep.edges[use.edge];
      if (!edge.is_pole()) box.add(hull_box(brep.curves[edge.curve], edge.range).padded(edge.tolerance));
      const Vertex& corner = brep.vertices[brep.start_of(use)];
      box.add(Box{corner.point, corner.point}.padded(corner.tolerance));
    }
  }
  if (!can_bulge(face.surface)) return box;
  if (const std::optional<UvBox> used = used_domain(brep, face))
    box.add(hull_box(to_nurbs(face.surface, *used).points));
  return box;
}

Box hull_box(const Brep& brep) {
  constexpr std::size_t kFacesInTask = 128;
  Box box = box_round(brep.faces.size(), kFacesInTask,
                      [&](std::size_t i) { return hull_box(brep, brep.faces[Id<Face>(i)]); });

  for (const Wire& wire : brep.wires) {
    for (const Arc& arc : wire.arcs) box.add(hull_box(arc.curve, arc.range));
  }
  for (const Point& point : brep.points) box.add(point.position);
  return box;
}

Table<Part, Box> brep_hull_boxes(const Model& model) {
  Table<Part, Box> boxes(model.parts.size());
  parallel_for(boxes.size(), [&](std::size_t i) {
    if (const Brep* brep = model.parts[Id<Part>(i)].brep()) boxes[Id<Part>(i)] = hull_box(*brep);
  });
  return boxes;
}

Box hull_box(const Model& model) { return model.parts.empty() ? Box{} : hull_boxes(model)[model.root()]; }

Box tight_box(const Brep& brep, std::span<const Id<Face>> faces) { return Extent(brep, faces).tight_box(); }

Table<Part, PartBoxes> tight_boxes(const Model& model, const TreeReach& tree_reach) {
  if (tree_reach) return AssemblyBounds(model, tree_reach).take();
  const Table<Part, Box> hulls = hull_boxes(model);
  const TreeReach hull_reach = [&](Id<Part> part, const Vec3& direction, double floor) {
    return std::max(floor, reach_of(hulls[part], direction));
  };
  return AssemblyBounds(model, hull_reach).take();
}

Box tight_box(const Model& model) { return model.parts.empty() ? Box{} : tight_boxes(model)[model.root()].whole; }

}  // namespace tenon
