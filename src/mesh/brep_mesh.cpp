#include "mesh/brep_mesh.hpp"

#include <algorithm>
#include <utility>

#include "base/parallel.hpp"
#include "mesh/edge_division.hpp"

namespace tenon::mesh {
namespace {

/// Each round of halving brings a segment four times nearer to its curve.
constexpr int kHalvingRounds = 6;

using EdgeUses = Table<Edge, std::vector<EdgeUse>>;

/// A closed edge needs three segments to enclose anything, and of the edges between two vertices only one may be a
/// single segment: a straight one, if there is one.
Table<Edge, int> fewest_segments(const Brep& brep) {
  Table<Edge, int> fewest(brep.edges.size(), 1);
  std::vector<std::tuple<Id<Vertex>, Id<Vertex>, bool, Id<Edge>>> links;
  for (const Id<Edge> id : brep.edges.ids()) {
    const Edge& edge = brep.edges[id];
    if (edge.start == edge.end) {
      fewest[id] = 3;
    } else if (!edge.is_pole()) {
      const bool curved = !std::holds_alternative<Line>(brep.curves[edge.curve]);
      links.emplace_back(std::min(edge.start, edge.end), std::max(edge.start, edge.end), curved, id);
    }
  }
  std::ranges::sort(links);
  for (std::size_t i = 1; i < links.size(); ++i) {
    const auto& [low, high, curved, id] = links[i];
    if (low == std::get<0>(links[i - 1]) && high == std::get<1>(links[i - 1])) fewest[id] = 2;
  }
  return fewest;
}

Divisions divide_edges(const Brep& brep, const EdgeUses& uses, const Table<Face, Gauge>& gauges, const Limits& limits) {
  const Table<Edge, int> fewest = fewest_segments(brep);
  Divisions divisions(brep.edges.size());
  parallel_for(brep.edges.size(), [&](std::size_t index) {
    const Id<Edge> id(index);
    const Edge& edge = brep.edges[id];
    if (edge.is_pole()) {
      // These are all one point. They let each triangle at the pole stand upright in the parameter plane.
      divisions[id] = divide_evenly(edge.range, static_cast<int>(std::ceil(kTurn / limits.angle)));
      return;
    }
    std::vector<Flank> flanks;
    for (const EdgeUse& use : uses[id]) {
      const Coedge& coedge = coedge_at(brep, use);
      if (!gauges[use.face].is_flat())
        flanks.push_back({&gauges[use.face], &brep.curves[coedge.pcurve], coedge.reversed});
    }
    divisions[id] = divide_curve(brep.curves[edge.curve], edge.range, flanks, limits, fewest[id]);
  });
  return divisions;
}

template <class T>
void sort_without_repeats(std::vector<T>& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// Halves the segments that `faces` ask for, and returns the faces that must be meshed again.
std::vector<Id<Face>> halve(const std::vector<Id<Face>>& faces, const EdgeUses& uses, FaceMeshes& meshes) {
  std::vector<Station> segments;
  for (const Id<Face> face : faces) {
    segments.insert(segments.end(), meshes.faces[face].to_halve.begin(), meshes.faces[face].to_halve.end());
  }
  sort_without_repeats(segments);
  std::vector<Id<Face>> changed;
  for (auto segment = segments.rbegin(); segment != segments.rend(); ++segment) {
    std::vector<double>& parameters = meshes.divisions[segment->edge];
    const auto start = parameters.begin() + segment->index;
    parameters.insert(start + 1, (start[0] + start[1]) / 2);
    for (const EdgeUse& use : uses[segment->edge]) changed.push_back(use.face);
  }
  sort_without_repeats(changed);
  return changed;
}

class Assembler {
 public:
  Assembler(const Brep& brep, const FaceMeshes& meshes) : brep_(brep), meshes_(meshes), first_(brep.edges.size()) {
    std::size_t points = brep.vertices.size(), triangles = 0, normals = 0;
    for (const std::vector<double>& parameters : meshes.divisions) points += parameters.size() - 2;
    for (const FaceMesh& face : meshes.faces) {
      points += face.inner_points.size();
      triangles += face.triangles.size();
      normals += face.normals.size();
    }
    mesh_.points.reserve(points);
    mesh_.normals.reserve(normals);
    mesh_.triangles.reserve(triangles);
    mesh_.corner_normals.reserve(triangles);
  }

  TriangleMesh run() && {
    for (const Vertex& vertex : brep_.vertices) mesh_.points.push_back(vertex.point);
    for (const Id<Edge> id : brep_.edges.ids()) add_edge(id);
    for (const Body& body : brep_.bodies) {
      const auto first = static_cast<std::uint32_t>(mesh_.patches.size());
      for (const Shell& shell : body.shells) {
        for (const Id<Face> face : shell.faces) add_face(face);
      }
      const auto count = static_cast<std::uint32_t>(mesh_.patches.size() - first);
      mesh_.bodies.push_back({first, count, body.solid, body.attributes});
    }
    return std::move(mesh_);
  }

 private:
  void add_edge(Id<Edge> id) {
    const Edge& edge = brep_.edges[id];
    if (edge.is_pole()) return;
    first_[id] = static_cast<std::uint32_t>(mesh_.points.size());
    const std::vector<double>& parameters = meshes_.divisions[id];
    for (std::size_t i = 1; i + 1 < parameters.size(); ++i) {
      mesh_.points.push_back(point_at(brep_.curves[edge.curve], parameters[i]));
    }
  }

  std::uint32_t point_of(const Station& station) const {
    const Edge& edge = brep_.edges[station.edge];
    if (station.index + 1 == meshes_.divisions[station.edge].size()) return edge.end.index;
    return station.index == 0 || edge.is_pole() ? edge.start.index : first_[station.edge] + station.index - 1;
  }

  void add_face(Id<Face> id) {
    const FaceMesh& face = meshes_.faces[id];
    std::vector<std::uint32_t> points;
    points.reserve(face.boundary.size() + face.inner_points.size());
    for (const Station& station : face.boundary) points.push_back(point_of(station));
    for (const Vec3& point : face.inner_points) {
      points.push_back(static_cast<std::uint32_t>(mesh_.points.size()));
      mesh_.points.push_back(point);
    }
    const auto first = static_cast<std::uint32_t>(mesh_.triangles.size());
    const auto base = static_cast<std::uint32_t>(mesh_.normals.size());
    mesh_.normals.insert(mesh_.normals.end(), face.normals.begin(), face.normals.end());
    for (std::size_t i = 0; i < face.triangles.size(); ++i) {
      const auto &corners = face.triangles[i], &normals = face.corner_normals[i];
      const std::uint32_t a = points[corners[0]], b = points[corners[1]], c = points[corners[2]];
      if (a == b || b == c || c == a) continue;  // Its other two sides cancel, so nothing opens.
      mesh_.triangles.push_back({a, b, c});
      mesh_.corner_normals.push_back({base + normals[0], base + normals[1], base + normals[2]});
    }
    mesh_.patches.push_back(
        {first, static_cast<std::uint32_t>(mesh_.triangles.size() - first), brep_.faces[id].attributes});
  }

  const Brep& brep_;
  const FaceMeshes& meshes_;
  Table<Edge, std::uint32_t> first_;  // The point after the edge's start.
  TriangleMesh mesh_;
};

}  // namespace

FaceMeshes mesh_faces(const Brep& brep, const Limits& limits) {
  const EdgeUses uses = edge_uses(brep);
  Table<Face, Gauge> gauges(brep.faces.size());
  std::vector<Id<Face>> waiting;
  for (const Id<Face> face : brep.faces.ids()) waiting.push_back(face);
  parallel_for(waiting.size(),
               [&](std::size_t i) { gauges[waiting[i]] = Gauge(brep, brep.faces[waiting[i]], limits); });

  FaceMeshes meshes{divide_edges(brep, uses, gauges, limits), Table<Face, FaceMesh>(brep.faces.size())};
  for (int round = 0; !waiting.empty(); ++round) {
    parallel_for(waiting.size(), [&](std::size_t i) {
      const Id<Face> face = waiting[i];
      meshes.faces[face] = mesh_face(brep, brep.faces[face], gauges[face], meshes.divisions, round < kHalvingRounds);
    });
    waiting = halve(waiting, uses, meshes);
  }
  return meshes;
}

TriangleMesh assemble(const Brep& brep, const FaceMeshes& meshes) { return Assembler(brep, meshes).run(); }

}  // namespace tenon::mesh
