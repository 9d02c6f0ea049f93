#include "facets/flat_shell.hpp"

#include <utility>

#include "facets/outline.hpp"
#include "geom/transform.hpp"

namespace tenon::facets {
namespace {

constexpr std::size_t kShapesInTask = 1024;

/// The point near `given` at which the planes meet, or `given` itself unless that is within `reach` and a better fit.
/// Rounding puts a corner off the planes of its faces, and other programs want no gap there.
Vec3 meeting_point(const Vec3& given, std::span<const Flat* const> planes, double reach) {
  const auto gap_at = [&](const Vec3& point) {
    double gap = 0;
    for (const Flat* flat : planes) gap = std::max(gap, std::abs(dot(point - flat->center, flat->normal)));
    return gap;
  };
  const double gap = gap_at(given);
  if (gap <= 1e-8 * reach) return given;
  Transform spread = scaling(1e-6);  // Damped least squares, which does not move along a line that the planes share.
  for (const Flat* flat : planes) {
    const Vec3& n = flat->normal;
    spread = {spread.x + n * n.x, spread.y + n * n.y, spread.z + n * n.z};
  }
  const Transform solver = inverse(spread);
  Vec3 point = given;
  for (int step = 0; step < 2; ++step) {
    Vec3 pull;
    for (const Flat* flat : planes) pull += flat->normal * dot(flat->center - point, flat->normal);
    point += solver.vector(pull);
  }
  return distance(point, given) <= reach && gap_at(point) < gap / 2 ? point : given;
}

class Builder {
 public:
  Builder(const Skin& shell, const Flats& flats, Brep& brep)
      : shell_(shell),
        flats_(flats),
        brep_(brep),
        outlines_(find_outlines(shell, flats.of_triangle, flats.all.size())),
        vertices_(shell.points.size()) {
    straighten();
    add_vertices();
    add_edges();
  }

  Shell add_faces(const Looks& looks, const Attributes& body) {
    std::vector<std::size_t> first_pcurves{0};  // For each flat.
    for (const std::vector<Ring>& rings : outlines_.of_face) {
      std::size_t end = first_pcurves.back();
      for (const Ring& ring : rings) {
        for (const ChainUse& use : ring) end += first_edges_[use.chain + 1] - first_edges_[use.chain];
      }
      first_pcurves.push_back(end);
    }
    const std::size_t first_face = brep_.faces.extend(flats_.all.size());
    const std::size_t first_curve = brep_.curves.extend(first_pcurves.back());
    parallel_blocks(flats_.all.size(), kShapesInTask, [&](Index begin, Index end) {
      for (Index flat = begin; flat < end; ++flat) {
        Face& face = brep_.faces[Id<Face>(first_face + flat)];
        shape_face(flat, first_curve + first_pcurves[flat], face);
        face.attributes = looks.of_face(flats_.all[flat].look, body);
      }
    });
    Shell shell{parallel_map(flats_.all.size(), [&](std::size_t flat) { return Id<Face>(first_face + flat); })};
    for (const Id<Face> face : shell.faces) widen_tolerances(brep_.faces[face]);
    return shell;
  }

 private:
  /// Drops the points within straight stretches, unless that would leave a ring with fewer than three.
  void straighten() {
    std::vector<std::vector<Index>> straight(outlines_.chains.size());  // Empty for a chain that stays as it is.
    for (std::size_t i = 0; i < straight.size(); ++i) {
      const std::vector<Index>& points = outlines_.chains[i].points;
      if (points.size() == 2) continue;
      for (const Index bend : find_bends(shell_, points, flats_.tolerance)) straight[i].push_back(points[bend]);
    }
    for (const std::vector<Ring>& rings : outlines_.of_face) {
      for (const Ring& ring : rings) {
        std::size_t sides = 0;
        for (const ChainUse& use : ring) sides += std::max<std::size_t>(straight[use.chain].size(), 2) - 1;
        if (sides >= 3) continue;
        for (const ChainUse& use : ring) straight[use.chain].clear();
      }
    }
    for (std::size_t i = 0; i < straight.size(); ++i) {
      if (!straight[i].empty()) outlines_.chains[i].points = std::move(straight[i]);
    }
  }

  void add_vertices() {
    std::vector<double> reach(shell_.points.size(), kInfinity);
    for (const Chain& chain : outlines_.chains) {
      for (std::size_t i = 1; i < chain.points.size(); ++i) {
        const Index from = chain.points[i - 1], to = chain.points[i];
        const double share = distance(shell_.points[from], shell_.points[to]) / 20;
        for (const Index end : {from, to})
          reach[end] = std::min({reach[end], share, flats_.tolerance + shell_.slack[end]});
      }
    }
    std::vector<Index> kept;
    for (Index point = 0; point < reach.size(); ++point) {
      if (reach[point] != kInfinity) kept.push_back(point);
    }
    const Groups sides_from(shell_.corners, static_cast<Index>(shell_.points.size()));
    const std::size_t first = brep_.vertices.extend(kept.size());
    parallel_blocks(kept.size(), kShapesInTask, [&](Index begin, Index end) {
      std::vector<const Flat*> planes;
      for (Index i = begin; i < end; ++i) {
        const Index point = kept[i];
        planes.clear();
        for (const Index side : sides_from[point]) planes.push_back(&flats_.all[flats_.of_triangle[side / 3]]);
        std::ranges::sort(planes);
        planes.erase(std::unique(planes.begin(), planes.end()), planes.end());
        vertices_[point] = Id<Vertex>(first + i);
        brep_.vertices[vertices_[point]] = {meeting_point(shell_.points[point], planes, reach[point])};
      }
    });
  }

  void add_edges() {
    const std::size_t first = brep_.edges.size();
    first_edges_.assign(1, first);
    for (const Chain& chain : outlines_.chains) first_edges_.push_back(first_edges_.back() + chain.points.size() - 1);
    const std::size_t count = first_edges_.back() - first;
    brep_.edges.extend(count);
    brep_.curves.make_room(3 * count);  // for the pcurves too
    const std::size_t first_curve = brep_.curves.extend(count);
    parallel_blocks(outlines_.chains.size(), kShapesInTask, [&](Index begin, Index end) {
      for (std::size_t edge = first_edges_[begin];
           const Chain& chain : std::span(outlines_.chains).subspan(begin, end - begin)) {
        for (std::size_t i = 1; i < chain.points.size(); ++i, ++edge) {
          const Id<Vertex> from = vertices_[chain.points[i - 1]], to = vertices_[chain.points[i]];
          Arc arc = segment(brep_.vertices[from].point, brep_.vertices[to].point);
          const Id<Curve> curve(first_curve + edge - first);
          brep_.curves[curve] = std::move(arc.curve);
          brep_.edges[Id<Edge>(edge)] = {.curve = curve, .range = arc.range, .start = from, .end = to};
        }
      }
    });
  }

  /// Its pcurves go into the table from `pcurve` on.
  void shape_face(Index flat, std::size_t pcurve, Face& face) {
    std::vector<Ring> rings = std::move(outlines_.of_face[flat]);
    const Vec3& normal = flats_.all[flat].normal;
    put_outer_first(shell_, outlines_, normal, rings);
    const Frame frame = Frame::along(flats_.all[flat].center, normal);
    face.surface = Plane{frame};
    const auto project = [&](Id<Vertex> id) { return as_vec3(as_uv(frame.local_point(brep_.vertices[id].point))); };
    for (const Ring& ring : rings) {
      Loop& loop = face.loops.emplace_back();
      loop.reserve(ring.size());
      for (const auto& [chain, reversed] : ring) {
        const std::size_t count = first_edges_[chain + 1] - first_edges_[chain];
        for (std::size_t i = 0; i < count; ++i) {
          loop.push_back(
              {Id<Edge>(first_edges_[chain] + (reversed ? count - 1 - i : i)), reversed, Id<Curve>(pcurve++)});
          const Edge& edge = brep_.edges[loop.back().edge];
          const Vec3 start = project(edge.start);
          brep_.curves[loop.back().pcurve] = Line{start, project(edge.end) - start};
        }
      }
    }
  }

  /// To the distance from the face's plane.
  void widen_tolerances(const Face& face) {
    const Frame& frame = std::get<Plane>(face.surface).frame;
    for (const Loop& loop : face.loops) {
      for (const Coedge& use : loop) {
        Edge& edge = brep_.edges[use.edge];
        for (const Id<Vertex> id : {edge.start, edge.end}) {
          Vertex& vertex = brep_.vertices[id];
          const double gap = std::abs(frame.local_point(vertex.point).z);
          vertex.tolerance = std::max(vertex.tolerance, gap);
          edge.tolerance = std::max(edge.tolerance, gap);
        }
      }
    }
  }

  const Skin& shell_;
  const Flats& flats_;
  Brep& brep_;
  Outlines outlines_;
  std::vector<Id<Vertex>> vertices_;      ///< For each point.
  std::vector<std::size_t> first_edges_;  ///< For each chain, and then the end.
};

}  // namespace

Shell add_flat_shell(const Skin& shell, const Flats& flats, const Looks& looks, const Attributes& body, Brep& brep) {
  return Builder(shell, flats, brep).add_faces(looks, body);
}

}  // namespace tenon::facets
