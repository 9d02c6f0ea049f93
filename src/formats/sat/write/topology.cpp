#include "sat/write/topology.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "base/parallel.hpp"
#include "geom/closest.hpp"
#include "sat/write/conics.hpp"
#include "sat/write/corners.hpp"

namespace tenon::sat::out {
namespace {

constexpr std::size_t kEdgesInTask = 64;

/// Copies the entries of a table that one body uses.
template <class T>
class Copier {
 public:
  Copier(const Table<T>& from, Table<T>& to) : from_(from), to_(to) {}

  /// `relink` is called on a copy when it is made.
  template <class Relink>
  Id<T> operator()(Id<T> id, const Relink& relink) {
    if (!id) return id;
    Id<T>& copy = copies_[id.index];
    if (!copy) relink(to_[copy = to_.add(from_[id])]);
    return copy;
  }
  Id<T> operator()(Id<T> id) {
    return (*this)(id, [](T&) {});
  }

 private:
  const Table<T>& from_;
  Table<T>& to_;
  std::unordered_map<std::uint32_t, Id<T>> copies_;
};

Brep copy_of_faces(const Brep& brep) {
  Brep own{.vertices = brep.vertices, .bodies = brep.bodies};
  side_by_side({[&] { own.faces = brep.faces; }, [&] { own.edges = brep.edges; }, [&] { own.curves = brep.curves; }});
  return own;
}

Brep body_alone(const Brep& brep, Body body) {
  if (brep.bodies.size() == 1) return copy_of_faces(brep);
  Brep own;
  Copier copy_curve(brep.curves, own.curves);
  Copier copy_vertex(brep.vertices, own.vertices);
  Copier copy_edge(brep.edges, own.edges);
  const auto relink = [&](Edge& edge) {
    edge.curve = copy_curve(edge.curve);
    edge.start = copy_vertex(edge.start);
    edge.end = copy_vertex(edge.end);
  };
  for (Shell& shell : body.shells) {
    for (Id<Face>& face : shell.faces) {
      face = own.faces.add(brep.faces[face]);
      for (Loop& loop : own.faces[face].loops) {
        for (Coedge& use : loop) use = {copy_edge(use.edge, relink), use.reversed, copy_curve(use.pcurve)};
      }
    }
  }
  own.bodies.add(std::move(body));
  return own;
}

/// The coedges of a face in one row.
struct Uses {
  static constexpr std::size_t kNone = ~std::size_t{0};
  std::vector<Coedge> all;
  std::vector<std::size_t> next;
  std::vector<std::size_t> twin;  ///< The other side of a seam.

  explicit Uses(const Face& face) {
    for (const Loop& loop : face.loops) {
      for (std::size_t i = 1; i <= loop.size(); ++i) next.push_back(all.size() + i % loop.size());
      all.insert(all.end(), loop.begin(), loop.end());
    }
    twin.assign(all.size(), kNone);
    std::unordered_map<std::uint32_t, std::size_t> first_uses;
    for (std::size_t i = 0; i < all.size(); ++i) {
      const std::size_t first = first_uses.try_emplace(all[i].edge.index, i).first->second;
      if (all[first].reversed == all[i].reversed || twin[first] != kNone) continue;
      twin[first] = i;
      twin[i] = first;
    }
  }
};

/// A loop that comes to a seam steps over it, and goes on where the other side of the seam ends.
void remove_seams(Face& face) {
  const Uses uses(face);
  face.loops.clear();
  std::vector<bool> taken(uses.all.size());
  for (std::size_t first = 0; first < taken.size(); ++first) {
    if (taken[first] || uses.twin[first] != Uses::kNone) continue;
    Loop& loop = face.loops.emplace_back();
    for (std::size_t i = first; !taken[i];) {
      taken[i] = true;
      loop.push_back(uses.all[i]);
      for (i = uses.next[i]; uses.twin[i] != Uses::kNone;) i = uses.next[uses.twin[i]];
    }
  }
}

/// Healing continues a closed spline past its seam, so that it overlaps itself. This cuts it back to one turn.
void cut_to_seam(const Brep& brep, Face& face, NurbsSurface& spline) {
  const Uses uses(face);
  for (std::size_t i = 0; i < uses.all.size(); ++i) {
    if (uses.twin[i] == Uses::kNone) continue;
    const Uv low = brep.uv_at(uses.all[i], 0.5), high = brep.uv_at(uses.all[uses.twin[i]], 0.5);
    UvBox box = spline.domain();
    const int axis = box.u.fraction(high.u) - box.u.fraction(low.u) > 0.5 ? 0 : 1;
    const Interval turn{low[axis], high[axis]};
    if (turn.width() < box[axis].width() / 2 || turn.width() > 0.999 * box[axis].width()) continue;
    if (uv_box(brep, face)[axis].width() > (1 + 1e-9) * turn.width()) return;
    box[axis] = turn;
    spline = restricted(spline, box);
    return;
  }
}

void remove_poles(const Brep& brep, Face& face) {
  const auto is_pole = [&](const Coedge& use) { return brep.edges[use.edge].is_pole(); };
  const bool has_tips = std::holds_alternative<Cone>(face.surface) || std::holds_alternative<Torus>(face.surface);
  for (Loop& loop : face.loops) {
    if (has_tips && std::ranges::all_of(loop, is_pole)) {
      loop = {{loop.front().edge}};
    } else {
      std::erase_if(loop, is_pole);
    }
  }
  std::erase_if(face.loops, [](const Loop& loop) { return loop.empty(); });
}

/// An edge's own tolerance includes the error of its pcurves, and gaps that sewing has since closed.
bool leaves_surface(const Brep& brep, const Surface& surface, const Coedge& use) {
  const Edge& edge = brep.edges[use.edge];
  const Curve& curve = brep.curves[edge.curve];
  const std::vector<double> breaks = smooth_breaks(curve, edge.range);
  const int parts = std::max(6, 32 / static_cast<int>(breaks.size() - 1));
  return std::ranges::any_of(subdivided(breaks, parts), [&](double t) {
    const Uv seed = as_uv(point_at(brep.curves[use.pcurve], t));
    return closest_point_near(surface, point_at(curve, t), seed).distance > kResolution;
  });
}

/// The ends of a tolerant edge are tolerant, and so is a vertex that a curve misses.
void settle_vertices(Brep& brep, const Table<Edge, bool>& used) {
  Table<Vertex, double> gaps(brep.vertices.size());
  for (const Id<Edge> id : brep.edges.ids()) {
    const Edge& edge = brep.edges[id];
    if (!used[id] || edge.is_pole()) continue;
    for (const auto& [end, t] : {std::pair{edge.start, edge.range.min}, std::pair{edge.end, edge.range.max}}) {
      const Vertex& vertex = brep.vertices[end];
      const double gap = distance(point_at(brep.curves[edge.curve], t), vertex.point);
      if (gap > kResolution || edge.tolerance > 0)
        gaps[end] = std::max({gaps[end], gap, vertex.tolerance, kResolution});
    }
  }
  for (const Id<Vertex> id : brep.vertices.ids()) brep.vertices[id].tolerance = gaps[id];
}

void settle_tolerances(Brep& brep) {
  const EdgeUses uses(brep);
  parallel_blocks(brep.edges.size(), kEdgesInTask, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      Edge& edge = brep.edges[Id<Edge>(i)];
      const auto leaves = [&](const EdgeUse& use) {
        return leaves_surface(brep, brep.faces[use.face].surface, coedge_at(brep, use));
      };
      if (edge.is_pole() || edge.tolerance <= kResolution || std::ranges::none_of(uses[Id<Edge>(i)], leaves))
        edge.tolerance = 0;
    }
  });
  Table<Edge, bool> used(brep.edges.size());
  for (const Id<Edge> id : brep.edges.ids()) used[id] = !uses[id].empty();
  settle_vertices(brep, used);
}

/// Whether the edge is written without pcurves, so that its parameters may change.
bool is_plain(const Brep& brep, const Edge& edge, std::span<const EdgeUse> uses) {
  const auto is_on_spline = [&](const EdgeUse& use) { return frame_of(brep.faces[use.face].surface) == nullptr; };
  return !edge.is_pole() && edge.tolerance == 0 && !uses.empty() && std::ranges::none_of(uses, is_on_spline);
}

/// Files often give as a spline the ellipse in which a plane cuts a cylinder or a cone.
void restore_ellipses(Brep& brep) {
  const EdgeUses uses(brep);
  for (const Id<Edge> id : brep.edges.ids()) {
    Edge& edge = brep.edges[id];
    const auto* spline = is_plain(brep, edge, uses[id]) ? std::get_if<NurbsCurve>(&brep.curves[edge.curve]) : nullptr;
    const std::optional<Arc> arc = spline != nullptr ? as_ellipse(*spline, edge.range, kResolution / 8) : std::nullopt;
    if (!arc) continue;
    edge.curve = brep.curves.add(arc->curve);
    edge.range = arc->range;
  }
}

/// Joins the pieces into which a seam or a pole had cut a plain edge.
void rejoin_edges(Brep& brep) {
  struct Meeting {
    int edges = 0;
    Id<Edge> arriving, leaving;
  };
  Table<Vertex, Meeting> meetings(brep.vertices.size());
  const EdgeUses uses(brep);
  for (const Id<Edge> id : brep.edges.ids()) {
    if (uses[id].empty()) continue;
    const Edge& edge = brep.edges[id];
    ++meetings[edge.start].edges;
    ++meetings[edge.end].edges;
    if (is_plain(brep, edge, uses[id])) meetings[edge.start].leaving = meetings[edge.end].arriving = id;
  }
  Table<Edge, Id<Edge>> sequels(brep.edges.size());
  Table<Edge, bool> absorbed(brep.edges.size());
  for (const auto& [count, arriving, leaving] : meetings) {
    if (count != 2 || !arriving || !leaving || uses[arriving].size() != uses[leaving].size()) continue;
    const Edge &before = brep.edges[arriving], &after = brep.edges[leaving];
    if (before.curve != after.curve || before.range.max != after.range.min) continue;
    sequels[arriving] = leaving;
    absorbed[leaving] = true;
  }
  for (const Id<Edge> id : brep.edges.ids()) {
    for (Id<Edge> piece = sequels[id]; piece && !absorbed[id]; piece = sequels[piece]) {
      brep.edges[id].range.max = brep.edges[piece].range.max;
      brep.edges[id].end = brep.edges[piece].end;
    }
  }
  for (Face& face : brep.faces) {
    for (Loop& loop : face.loops) std::erase_if(loop, [&](const Coedge& use) -> bool { return absorbed[use.edge]; });
  }
}

}  // namespace

Brep acis_topology(const Brep& brep, const Body& body) {
  Brep own = body_alone(brep, body);
  for (Face& face : own.faces) {
    if (auto* spline = std::get_if<NurbsSurface>(&face.surface)) cut_to_seam(own, face, *spline);
    if (period_of(face.surface, 0) > 0) remove_seams(face);
    remove_poles(own, face);
  }
  split_at_corners(own);
  settle_tolerances(own);
  rejoin_edges(own);
  restore_ellipses(own);
  return own;
}

Brep acis_topology(const Wire& wire) {
  Brep own;
  Id<Vertex> reached;
  for (Arc& piece : smooth_pieces(wire)) {
    if (!reached) reached = own.vertices.add({piece.start()});
    const Id<Vertex> start = std::exchange(reached, own.vertices.add({piece.end()}));
    own.edges.add({own.curves.add(std::move(piece.curve)), piece.range, start, reached});
  }
  const Id<Vertex> first(0);
  if (reached && distance(own.vertices[first].point, own.vertices[reached].point) <= kResolution) {
    own.edges[Id<Edge>(own.edges.size() - 1)].end = first;
  }
  settle_vertices(own, Table<Edge, bool>(own.edges.size(), true));
  return own;
}

}  // namespace tenon::sat::out
