#include "sat/write/cut_face.hpp"

#include <map>
#include <utility>

#include "mesh/polygon.hpp"

namespace tenon::sat::out {
namespace {

/// The start of each coedge in turn.
std::vector<mesh::Corner> corners_of(const Brep& brep, const Face& face) {
  const auto place = [&](const Coedge& use) {
    return frame_of(face.surface)->local_point(brep.vertices[brep.start_of(use)].point);
  };
  Box box;
  for (const Loop& loop : face.loops) {
    for (const Coedge& use : loop) box.add(place(use));
  }
  std::vector<mesh::Corner> corners;
  for (const Loop& loop : face.loops) {
    const int first = static_cast<int>(corners.size());
    for (const Coedge& use : loop) {
      const auto at = mesh::GridPoint::near(as_uv(place(use) - box.min) * (mesh::kGridSize / box.diagonal()));
      corners.push_back({at, static_cast<int>(corners.size()) + 1, brep.start_of(use).index});
    }
    corners.back().next = first;
  }
  return corners;
}

}  // namespace

std::vector<Face> cut_into_triangles(Brep& brep, const Face& face) {
  const std::vector<mesh::Corner> corners = corners_of(brep, face);
  const mesh::Filling filling = mesh::fill_polygons(corners, {});
  if (!filling.splices.empty() || !filling.tangled.empty()) return {};

  const mesh::Triangulation& grid = filling.triangulation;
  std::vector<Id<Vertex>> vertices(grid.node_count());
  for (std::size_t i = 0; i < corners.size(); ++i) vertices[filling.nodes[i]] = Id<Vertex>(corners[i].point);
  std::map<std::pair<Id<Vertex>, Id<Vertex>>, Coedge> coedges;
  for (const Loop& loop : face.loops) {
    for (const Coedge& use : loop) coedges[{brep.start_of(use), brep.end_of(use)}] = use;
  }
  const auto coedge_of = [&](int from, int to) {
    const Id<Vertex> start = vertices[from], end = vertices[to];
    if (const auto known = coedges.find({start, end}); known != coedges.end()) return known->second;
    const Arc line = segment(brep.vertices[start].point, brep.vertices[end].point);
    const Id<Edge> edge = brep.edges.add({brep.curves.add(line.curve), line.range, start, end});
    coedges[{end, start}] = {edge, true};
    return Coedge{edge};
  };

  std::vector<Face> triangles;
  for (int triangle = 0; triangle < grid.triangle_count(); ++triangle) {
    if (grid.winding(triangle) <= 0) continue;
    const auto [a, b, c] = grid.corners(triangle);
    triangles.push_back(
        {face.surface, {{coedge_of(a, b), coedge_of(b, c), coedge_of(c, a)}}, face.reversed, face.attributes});
  }
  return triangles;
}

}  // namespace tenon::sat::out
