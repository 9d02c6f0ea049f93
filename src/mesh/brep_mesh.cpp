#include "mesh/brep_mesh.hpp"

#include <algorithm>
#include <tuple>

#include "base/groups.hpp"
#include "base/parallel_gather.hpp"
#include "mesh/edge_division.hpp"

namespace tenon::mesh {
namespace {

/// Each round of halving brings a segment four times nearer to its curve.
constexpr int kHalvingRounds = 6;
constexpr std::size_t kVerticesInTask = 512;

/// A closed edge needs three segments to enclose anything, and of the edges between two vertices only one may be a
/// single segment: a straight one, if there is one.
Table<Edge, int> fewest_segments(const Brep& brep) {
  Table<Edge, int> fewest(brep.edges.size(), 1);
  const auto low_end = [&](std::size_t i) {
    return std::min(brep.edges[Id<Edge>(i)].start, brep.edges[Id<Edge>(i)].end).index;
  };
  const Groups by_low_end(parallel_map(brep.edges.size(), low_end), static_cast<std::uint32_t>(brep.vertices.size()));
  parallel_blocks(by_low_end.size(), kVerticesInTask, [&](std::uint32_t begin, std::uint32_t end) {
    std::vector<std::tuple<Id<Vertex>, bool, Id<Edge>>> links;
    for (std::uint32_t vertex = begin; vertex < end; ++vertex) {
      links.clear();
      for (const std::uint32_t index : by_low_end[vertex]) {
        const Id<Edge> id(index);
        const Edge& edge = brep.edges[id];
        if (edge.start == edge.end) {
          fewest[id] = 3;
        } else if (!edge.is_pole()) {
          links.emplace_back(std::max(edge.start, edge.end), !std::holds_alternative<Line>(brep.curves[edge.curve]),
                             id);
        }
      }
      std::ranges::sort(links);
      for (std::size_t i = 1; i < links.size(); ++i) {
        const auto& [high, curved, id] = links[i];
        if (high == std::get<0>(links[i - 1])) fewest[id] = 2;
      }
    }
  });
  return fewest;
}

/// The faces are not meshed yet.
FaceMeshes divide_edges(const Brep& brep, const EdgeUses& uses, const Table<Face, Gauge>& gauges,
                        const Limits& limits) {
  const Table<Edge, int> fewest = fewest_segments(brep);
  Table<Edge, Division> divisions(brep.edges.size());
  parallel_for(brep.edges.size(), [&](std::size_t index) {
    const Id<Edge> id(index);
    const Edge& edge = brep.edges[id];
    if (edge.is_pole()) {
      // These are all one point. They let each triangle at the pole stand upright in the parameter plane.
      divisions[id].parameters = divide_evenly(edge.range, static_cast<int>(std::ceil(kTurn / limits.angle)));
      return;
    }
    std::vector<Flank> flanks;
    for (const EdgeUse& use : uses[id]) {
      const Coedge& coedge = coedge_at(brep, use);
      const Gauge& gauge = gauges[use.face];
      if (gauge.is_flat() || gauge.is_astray()) continue;
      flanks.push_back({&gauge, &brep.curves[coedge.pcurve], coedge.reversed});
    }
    divisions[id] = divide_curve(brep.curves[edge.curve], edge.range, flanks, limits, fewest[id]);
  });
  FaceMeshes meshes{Divisions(brep.edges.size()), Table<Face, FaceMesh>(brep.faces.size())};
  for (const Id<Edge> id : brep.edges.ids()) {
    meshes.divisions[id] = std::move(divisions[id].parameters);
    if (!divisions[id].complete) meshes.unfollowed.push_back(id);
  }
  return meshes;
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
  std::ranges::reverse(segments);  // So that no insertion moves a segment that is still to come.
  for (const Station& segment : segments) {
    std::vector<double>& parameters = meshes.divisions[segment.edge];
    const auto start = parameters.begin() + segment.index;
    parameters.insert(start + 1, (start[0] + start[1]) / 2);
    for (const EdgeUse& use : uses[segment.edge]) changed.push_back(use.face);
  }
  sort_without_repeats(changed);
  return changed;
}

}  // namespace

FaceMeshes mesh_faces(const Brep& brep, const Limits& limits) {
  const EdgeUses uses(brep);
  Table<Face, Gauge> gauges(brep.faces.size());
  std::vector<Id<Face>> waiting;
  for (const Id<Face> face : brep.faces.ids()) waiting.push_back(face);
  parallel_for(waiting.size(),
               [&](std::size_t i) { gauges[waiting[i]] = Gauge(brep, brep.faces[waiting[i]], limits); });

  FaceMeshes meshes = divide_edges(brep, uses, gauges, limits);
  for (int round = 0; !waiting.empty(); ++round) {
    parallel_for(waiting.size(), [&](std::size_t i) {
      const Id<Face> face = waiting[i];
      meshes.faces[face] = mesh_face(brep, brep.faces[face], gauges[face], meshes.divisions, round < kHalvingRounds);
    });
    waiting = halve(waiting, uses, meshes);
  }
  return meshes;
}

}  // namespace tenon::mesh
