#include "comparison/raw_mesh.hpp"

#include <algorithm>
#include <map>

#include "base/disjoint_sets.hpp"
#include "geom/flaw.hpp"
#include "model/point_numbers.hpp"

namespace tenon::comparison {
namespace {

using Triangle = TriangleMesh::Triangle;

bool is_plain(const Draft& draft) {
  const auto has_triangles = [](const FacetSet& set) {
    std::uint32_t next = 0;
    const auto is_there = [&](std::uint32_t corner) {
      return corner < set.points.size() && is_bounded(set.points[corner]);
    };
    return std::ranges::all_of(set.ends, [&](std::uint32_t end) { return end == (next += 3); }) &&
           next <= set.corners.size() && std::ranges::all_of(set.corners, is_there);
  };
  const auto is_straight = [](const Wire& wire) {
    return std::ranges::all_of(wire.arcs, [](const Arc& arc) { return std::holds_alternative<Line>(arc.curve); });
  };
  return draft.faces.empty() && std::ranges::all_of(draft.facets, has_triangles) &&
         std::ranges::all_of(draft.wires, is_straight);
}

struct Side {
  std::uint64_t edge;
  std::uint32_t triangle;
  int sense;
};

/// Whether each triangle is in a piece that runs along every edge as often one way as the other. Pieces are first
/// joined only where two triangles meet, so that a sheet does not open a solid that it touches. Those that are then
/// open, but have no free edge, are joined at every edge, which closes solids that touch each other.
std::vector<bool> closed_triangles(const std::vector<Triangle>& triangles) {
  std::vector<Side> sides, crowded;
  sides.reserve(3 * triangles.size());
  for (std::uint32_t i = 0; i < triangles.size(); ++i) {
    for (int k = 0; k < 3; ++k) {
      const std::uint64_t from = triangles[i][k], to = triangles[i][(k + 1) % 3];
      if (from != to) sides.push_back({std::min(from, to) << 32 | std::max(from, to), i, from < to ? 1 : -1});
    }
  }
  std::ranges::sort(sides, {}, &Side::edge);
  DisjointSets<Triangle> pieces(triangles.size());
  const auto piece_of = [&](std::uint32_t triangle) { return pieces.root(Id<Triangle>(triangle)).index; };
  const auto join = [&](const Side& a, const Side& b) {
    pieces.join(Id<Triangle>(a.triangle), Id<Triangle>(b.triangle));
  };
  for (auto run = sides.begin(); run != sides.end();) {
    const auto end = std::find_if(run, sides.end(), [&](const Side& side) { return side.edge != run->edge; });
    if (end - run == 2 && run[0].sense != run[1].sense) {
      join(run[0], run[1]);
    } else {
      crowded.insert(crowded.end(), run, end);
    }
    run = end;
  }
  const auto open_pieces = [&] {
    std::map<std::pair<std::uint64_t, std::uint32_t>, int> balances;
    for (const Side& side : crowded) balances[{side.edge, piece_of(side.triangle)}] += side.sense;
    std::vector<bool> open(triangles.size());
    for (const auto& [key, balance] : balances) open[key.second] = open[key.second] || balance != 0;
    return open;
  };
  std::vector<bool> open = open_pieces();
  std::erase_if(crowded, [&](const Side& side) { return !open[piece_of(side.triangle)]; });
  std::vector<bool> is_sheet(triangles.size());
  for (std::size_t i = 0; i < crowded.size(); ++i) {
    const auto shares = [&](std::size_t j) { return j < crowded.size() && crowded[j].edge == crowded[i].edge; };
    if (!shares(i - 1) && !shares(i + 1)) is_sheet[piece_of(crowded[i].triangle)] = true;
  }
  std::vector<Side> rest;
  std::ranges::copy_if(crowded, std::back_inserter(rest),
                       [&](const Side& side) { return !is_sheet[piece_of(side.triangle)]; });
  for (std::size_t i = 1; i < rest.size(); ++i) {
    if (rest[i - 1].edge == rest[i].edge) join(rest[i - 1], rest[i]);
  }
  open = open_pieces();
  std::vector<bool> closed(triangles.size());
  for (std::uint32_t i = 0; i < closed.size(); ++i) closed[i] = !open[piece_of(i)];
  return closed;
}

/// A patch for each run of one colour in each set.
void add_body(const Draft& draft, const std::vector<Triangle>& triangles, const std::vector<bool>& closed, bool solid,
              TriangleMesh& mesh) {
  const auto first_patch = static_cast<std::uint32_t>(mesh.patches.size());
  std::size_t next = 0;
  for (const FacetSet& set : draft.facets) {
    const std::size_t earlier_patches = mesh.patches.size();
    for (std::size_t i = 0; i < set.ends.size(); ++i, ++next) {
      if (closed[next] != solid) continue;
      const std::optional<Color> color = set.colors.empty() ? set.attributes.color : set.colors[i];
      if (mesh.patches.size() == earlier_patches || mesh.patches.back().attributes.color != color) {
        mesh.patches.push_back({static_cast<std::uint32_t>(mesh.triangles.size()), 0, set.attributes});
        mesh.patches.back().attributes.color = color;
      }
      mesh.triangles.push_back(triangles[next]);
      ++mesh.patches.back().count;
    }
  }
  const auto count = static_cast<std::uint32_t>(mesh.patches.size()) - first_patch;
  if (count > 0) mesh.bodies.push_back({first_patch, count, solid});
}

}  // namespace

std::optional<TriangleMesh> raw_mesh(const Draft& draft) {
  if (!is_plain(draft)) return std::nullopt;
  TriangleMesh mesh;
  PointNumbers numbers;
  std::vector<Triangle> triangles;
  for (const FacetSet& set : draft.facets) {
    for (const std::uint32_t end : set.ends) {
      Triangle& triangle = triangles.emplace_back();
      for (int k = 0; k < 3; ++k) triangle[k] = numbers.number_of(set.points[set.corners[end - 3 + k]]);
    }
  }
  mesh.points = std::move(numbers).points();
  const std::vector<bool> closed = closed_triangles(triangles);
  for (const bool solid : {true, false}) add_body(draft, triangles, closed, solid, mesh);
  for (const Wire& wire : draft.wires) {
    if (wire.arcs.empty()) continue;
    mesh.polylines.push_back({{wire.arcs.front().start()}, wire.attributes});
    for (const Arc& arc : wire.arcs) mesh.polylines.back().corners.push_back(arc.end());
  }
  for (const Point& point : draft.points) mesh.polylines.push_back({{point.position}, point.attributes});
  return mesh;
}

}  // namespace tenon::comparison
