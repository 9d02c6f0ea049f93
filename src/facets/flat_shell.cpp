#include "facets/flat_shell.hpp"

#include <utility>

#include "facets/outline.hpp"
#include "geom/transform.hpp"

namespace tenon::facets {
namespace {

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
    for (const Chain& chain : outlines_.chains) add_edges(chain);
  }

  Id<Face> add_face(Index flat, Attributes attributes) {
    std::vector<Ring>& rings = outlines_.of_face[flat];
    const Vec3& normal = flats_.all[flat].normal;
    put_outer_first(shell_, outlines_, normal, rings);
    const Frame frame = Frame::along(flats_.all[flat].center, normal);
    Face face{Plane{frame}, {}, false, std::move(attributes)};
    for (const Ring& ring : rings) face.loops.push_back(loop_of(ring, frame));
    return brep_.faces.add(std::move(face));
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
    const Groups sides_from(shell_.corners, static_cast<Index>(shell_.points.size()));
    std::vector<const Flat*> planes;
    for (Index point = 0; point < reach.size(); ++point) {
      if (reach[point] == kInfinity) continue;
      planes.clear();
      for (const Index side : sides_from[point]) planes.push_back(&flats_.all[flats_.of_triangle[side / 3]]);
      std::ranges::sort(planes);
      planes.erase(std::unique(planes.begin(), planes.end()), planes.end());
      vertices_[point] = brep_.vertices.add({meeting_point(shell_.points[point], planes, reach[point])});
    }
  }

  void add_edges(const Chain& chain) {
    first_edges_.push_back(brep_.edges.size());
    for (std::size_t i = 1; i < chain.points.size(); ++i) {
      const Id<Vertex> start = vertices_[chain.points[i - 1]], end = vertices_[chain.points[i]];
      Arc arc = segment(brep_.vertices[start].point, brep_.vertices[end].point);
      brep_.edges.add(
          {.curve = brep_.curves.add(std::move(arc.curve)), .range = arc.range, .start = start, .end = end});
    }
  }

  Loop loop_of(const Ring& ring, const Frame& frame) {
    Loop loop;
    loop.reserve(ring.size());
    for (const auto& [chain, reversed] : ring) {
      const std::size_t count = outlines_.chains[chain].points.size() - 1;
      for (std::size_t i = 0; i < count; ++i) {
        const Id<Edge> edge(first_edges_[chain] + (reversed ? count - 1 - i : i));
        loop.push_back({edge, reversed, add_pcurve(brep_.edges[edge], frame)});
      }
    }
    return loop;
  }

  /// It also widens the tolerances to the distance from the plane.
  Id<Curve> add_pcurve(Edge& edge, const Frame& frame) {
    const auto project = [&](Id<Vertex> id) {
      Vertex& vertex = brep_.vertices[id];
      const Vec3 local = frame.local_point(vertex.point);
      vertex.tolerance = std::max(vertex.tolerance, std::abs(local.z));
      edge.tolerance = std::max(edge.tolerance, std::abs(local.z));
      return as_vec3(as_uv(local));
    };
    const Vec3 start = project(edge.start);
    return brep_.curves.add(Line{start, project(edge.end) - start});
  }

  const Skin& shell_;
  const Flats& flats_;
  Brep& brep_;
  Outlines outlines_;
  std::vector<Id<Vertex>> vertices_;      ///< For each point.
  std::vector<std::size_t> first_edges_;  ///< For each chain.
};

}  // namespace

Shell add_flat_shell(const Skin& shell, const Flats& flats, const Looks& looks, const Attributes& body, Brep& brep) {
  Builder builder(shell, flats, brep);
  Shell built;
  for (Index flat = 0; flat < flats.all.size(); ++flat) {
    built.faces.push_back(builder.add_face(flat, looks.of_face(flats.all[flat].look, body)));
  }
  return built;
}

}  // namespace tenon::facets
