#include "tenon/topology.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "api/access.hpp"

namespace tenon {
namespace {

using Kind = Element::Kind;

double tolerance_of(const Brep& brep, const Face& face) {
  double widest = 0;
  for (const Loop& loop : face.loops) {
    for (const Coedge& use : loop) widest = std::max(widest, brep.edges[use.edge].tolerance);
  }
  return widest;
}

bool is_creased(const Knots& knots) {
  for (int i = knots.degree + 1; i + knots.degree <= knots.count(); ++i) {
    if (knots.values[i] == knots.values[i + knots.degree - 1]) return true;
  }
  return false;
}

/// Adds parts to a census, each with a weight.
class Counter {
 public:
  Census total;

  void add(const Part& part, std::uint64_t weight) {
    weight_ = weight;
    count(total.parts);
    if (const Brep* brep = part.boundary()) {
      add(*brep);
    } else if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape)) {
      count(total.triangles, mesh->triangles.size());
      count(total.shells, mesh->bodies.size());
      count(total.solids, std::ranges::count(mesh->bodies, true, &TriangleMesh::Body::solid));
    } else if (std::holds_alternative<CsgTree>(part.shape)) {
      count(total.booleans);
    }
  }

 private:
  void count(std::uint64_t& sum, std::uint64_t more = 1) const {
    std::uint64_t product = 0;
    if (__builtin_mul_overflow(more, weight_, &product) || __builtin_add_overflow(sum, product, &sum)) {
      sum = std::numeric_limits<std::uint64_t>::max();
    }
  }

  void add(const Curve& curve) {
    count(*std::array{&total.lines, &total.ellipses, &total.spline_curves}[curve.index()]);
    const auto* spline = std::get_if<NurbsCurve>(&curve);
    if (spline != nullptr && is_creased(spline->knots)) count(total.creased_curves);
  }

  void add(const Face& face) {
    Census& t = total;
    count(
        *std::array{&t.planes, &t.cylinders, &t.cones, &t.spheres, &t.tori, &t.spline_surfaces}[face.surface.index()]);
    const auto* spline = std::get_if<NurbsSurface>(&face.surface);
    if (spline != nullptr && (is_creased(spline->u) || is_creased(spline->v))) count(t.creased_surfaces);
    count(t.loops, face.loops.size());
  }

  void add(const Brep& brep) {
    count(total.faces, brep.faces.size());
    count(total.edges, brep.edges.size());
    count(total.vertices, brep.vertices.size());
    count(total.wires, brep.wires.size());
    count(total.points, brep.points.size());
    for (const Body& body : brep.bodies) {
      count(total.shells, body.shells.size());
      if (body.solid) count(total.solids);
    }
    for (const Face& face : brep.faces) add(face);
    for (const Wire& wire : brep.wires) {
      count(total.wire_curves, wire.arcs.size());
      for (const Arc& arc : wire.arcs) add(arc.curve);
    }
    const EdgeUses uses(brep);
    for (const Id<Edge> id : brep.edges.ids()) {
      const Edge& edge = brep.edges[id];
      if (edge.is_pole()) {
        count(total.poles);
        continue;
      }
      add(brep.curves[edge.curve]);
      if (edge.smooth) count(total.smooth_edges);
      if (uses[id].size() == 1) count(total.free_edges);
      if (uses[id].size() == 2 && uses[id][0].face == uses[id][1].face) count(total.seams);
    }
  }

  std::uint64_t weight_ = 1;
};

}  // namespace

std::string_view to_string(Kind kind) { return kind == Kind::face ? "face" : kind == Kind::edge ? "edge" : "vertex"; }

std::vector<Element> elements(const Document& document, Kind kind) {
  const Model& model = DocumentAccess::model(document);
  std::vector<Element> all;
  for (const Id<Part> part : model.parts.ids()) {
    const Brep* brep = model.parts[part].boundary();
    if (brep == nullptr) continue;
    std::size_t index = 0;
    const auto add = [&](const Source& source, double gap) {
      all.push_back({kind, part.index, index++, source.label(), gap});
    };
    if (kind == Kind::vertex) {
      for (const Vertex& vertex : brep->vertices) add({}, vertex.tolerance);
    } else if (kind == Kind::edge) {
      for (const Edge& edge : brep->edges) add(edge.source, edge.tolerance);
    } else {
      for (const Face& face : brep->faces) add(face.attributes.source, tolerance_of(*brep, face));
    }
  }
  return all;
}

ToleranceStatistics tolerance_statistics(std::span<const Element> elements) {
  if (elements.empty()) return {};
  ToleranceStatistics all{elements.size(), kInfinity};
  for (const Element& element : elements) {
    all.least = std::min(all.least, element.tolerance);
    all.greatest = std::max(all.greatest, element.tolerance);
    all.mean += element.tolerance / static_cast<double>(all.count);
  }
  return all;
}

Census census(const Document& document, Counting counting) {
  const Model& model = DocumentAccess::model(document);
  const auto placements = placement_counts(model);
  Counter counter;
  for (const Id<Part> part : model.parts.ids()) {
    if (placements[part] > 0) counter.add(model.parts[part], counting == Counting::placed ? placements[part] : 1);
  }
  return counter.total;
}

}  // namespace tenon
