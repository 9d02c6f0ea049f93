#include <algorithm>
#include <unordered_map>
#include <utility>

#include "iges/write/apart.hpp"
#include "iges/write/bodies.hpp"
#include "iges/write/curves.hpp"
#include "iges/write/pcurves.hpp"
#include "iges/write/surfaces.hpp"
#include "model/inheritance.hpp"

namespace tenon::iges::out {
namespace {

/// What an item of a loop (508) refers to.
enum LoopItem { kEdge = 0, kVertex = 1 };

constexpr Entry topology_entry(int type, int form = 1) {
  return {.type = type, .form = form, .hierarchy = Hierarchy::own};
}

/// Receivers start a whole ellipse on its major axis whatever the file says, which would part it from its vertex. So
/// it becomes two edges.
std::vector<Interval> written_ranges(const Brep& brep, const Edge& edge) {
  const Ellipse* conic = whole_conic(brep, edge);
  return halved_if(conic != nullptr && !conic->is_circle(), edge.range);
}

/// Writes one shell with its own lists of vertices (502) and edges (504), whose items are numbered from 1.
class ShellWriter {
 public:
  ShellWriter(Entities& entities, const Brep& brep, const Shell& shell, bool analytic)
      : entities_(entities), brep_(brep), shell_(shell), analytic_(analytic) {
    for (const Id<Face> face : shell.faces) {
      for (const Loop& loop : brep.faces[face].loops) {
        for (const Coedge& use : loop) list_edge(use.edge);
      }
    }
    vertex_list_ = entities.add(topology_entry(502), Parameters(points_.size(), points_));
    Parameters edges(edges_.size());
    for (const ListedEdge& edge : edges_) edges.add(edge.curve, vertex_list_, edge.start, vertex_list_, edge.end);
    edge_list_ = entities.add(topology_entry(504), edges);
  }

  /// 514.
  Entity shell_entity(Styles& styles, const Attributes& outer, bool closed) {
    Parameters faces(shell_.faces.size());
    const auto make = [&](std::size_t i, Entities& own, Styles& /*styles*/) {
      return face_entity(own, brep_.faces[shell_.faces[i]]);
    };
    make_all({shell_.faces.size(), make}, entities_, styles, [&](std::size_t i, Entity entity) {
      const Face& face = brep_.faces[shell_.faces[i]];
      faces.add(styles.add(std::move(entity), inheriting(face.attributes, outer), Dependence::physical),
                !face.reversed);
    });
    return {topology_entry(514, closed ? 1 : 2), faces};
  }

 private:
  struct ListedEdge {
    Pointer curve;
    std::size_t start, end;
  };

  std::size_t list_point(const Vec3& point) {
    points_.push_back(point);
    return points_.size();
  }

  std::size_t list_vertex(Id<Vertex> id) {
    std::size_t& number = vertex_numbers_[id.index];
    if (number == 0) number = list_point(brep_.vertices[id].point);
    return number;
  }

  void list_edge(Id<Edge> id) {
    const Edge& edge = brep_.edges[id];
    std::size_t start = list_vertex(edge.start);
    if (edge.is_pole() || !first_pieces_.try_emplace(id.index, edges_.size() + 1).second) return;
    for (const Interval range : written_ranges(brep_, edge)) {
      const Arc piece{brep_.curves[edge.curve], range};
      const std::size_t end = range.max == edge.range.max ? list_vertex(edge.end) : list_point(piece.end());
      edges_.push_back({add_curve(entities_, piece), start, end});
      start = end;
    }
  }

  /// 510.
  Entity face_entity(Entities& entities, const Face& face) const {
    const WrittenSurface surface = add_brep_surface(entities, brep_, face, analytic_);
    const bool first_loop_is_outer = true;
    Parameters parameters(surface.pointer, face.loops.size(), first_loop_is_outer);
    for (const Loop& loop : face.loops) parameters.add(add_loop(entities, face, loop, surface));
    return {topology_entry(510), parameters};
  }

  /// 508.
  Pointer add_loop(Entities& entities, const Face& face, const Loop& loop, const WrittenSurface& surface) const {
    const auto reach = [&](Pointer list) { return &entities == &entities_ ? list : list.outside(); };
    Parameters items;
    std::size_t count = 0;
    for (const Coedge& use : loop) {
      const Edge& edge = brep_.edges[use.edge];
      const std::vector<Interval> ranges = written_ranges(brep_, edge);
      for (std::size_t step = 0; step < ranges.size(); ++step, ++count) {
        const std::size_t piece = use.reversed ? ranges.size() - 1 - step : step;
        if (edge.is_pole()) {
          items.add(kVertex, reach(vertex_list_), vertex_numbers_.at(edge.start.index), true);
        } else {
          items.add(kEdge, reach(edge_list_), first_pieces_.at(use.edge.index) + piece, !use.reversed);
        }
        items.add(add_pcurves(entities, face, use, ranges[piece], surface));
      }
    }
    return entities.add(topology_entry(508), Parameters(count, items));
  }

  /// The end of a loop's item: a list of no parameter curve or of one, which runs the way the loop does.
  Parameters add_pcurves(Entities& entities, const Face& face, const Coedge& use, Interval range,
                         const WrittenSurface& surface) const {
    if (!surface.parameters) return Parameters(0);
    const Arc pcurve = transformed(written_pcurve(brep_, face, use, range), *surface.parameters);
    const auto* line = std::get_if<Line>(&pcurve.curve);
    const bool isoparametric = line != nullptr && (line->direction.x == 0 || line->direction.y == 0);
    return Parameters(1, isoparametric, add_curve(entities, use.reversed ? reversed(pcurve) : pcurve, Use::parametric));
  }

  Entities& entities_;
  const Brep& brep_;
  const Shell& shell_;
  bool analytic_;
  std::vector<Vec3> points_;
  std::vector<ListedEdge> edges_;
  std::unordered_map<std::uint32_t, std::size_t> vertex_numbers_, first_pieces_;
  Pointer vertex_list_, edge_list_;
};

}  // namespace

Entity brep_entity(Entities& entities, Styles& styles, const Brep& brep, const Body& body, const Attributes& outer,
                   bool analytic) {
  const auto shell_entity = [&](const Shell& shell) {
    return ShellWriter(entities, brep, shell, analytic).shell_entity(styles, outer, body.solid);
  };
  if (!body.solid) return shell_entity(body.shells[0]);

  Parameters shells;
  for (const Shell& shell : body.shells) {
    const bool faces_point_outward = true;
    shells.add(styles.add(shell_entity(shell), {}, Dependence::physical), faces_point_outward);
    if (&shell == &body.shells.front()) shells.add(body.shells.size() - 1);
  }
  return {topology_entry(186, 0), shells};
}

}  // namespace tenon::iges::out
