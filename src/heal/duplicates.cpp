#include "heal/duplicates.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/parallel.hpp"
#include "model/face_integral.hpp"

namespace tenon::heal {
namespace {

/// The edges that a face shares with others, sorted.
std::vector<Id<Edge>> shared_edges(const Brep& brep, Id<Face> face, const EdgeUses& uses) {
  std::vector<Id<Edge>> edges;
  for (const Loop& loop : brep.faces[face].loops) {
    for (const Coedge& coedge : loop) {
      const std::span<const EdgeUse> all = uses[coedge.edge];
      const bool own = brep.edges[coedge.edge].is_pole() || (all.size() == 2 && all[0].face == all[1].face);
      if (!own) edges.push_back(coedge.edge);
    }
  }
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

/// Area and centroid tell apart faces with the same edges.
struct Signature {
  Id<Face> face;
  FaceIntegral integral;

  bool matches(const Signature& other, double tolerance) const {
    const FaceIntegral &a = integral, &b = other.integral;
    return std::abs(a.area - b.area) <= 1e-4 * a.area &&
           distance(a.area_moment / a.area, b.area_moment / b.area) <= tolerance;
  }
};

/// The sets of two or more faces, each ascending, that share the same edges with others.
std::vector<std::vector<Id<Face>>> faces_alike(const Brep& brep, const EdgeUses& uses) {
  std::vector<std::pair<std::vector<Id<Edge>>, Id<Face>>> keyed(brep.faces.size());
  parallel_for(keyed.size(), [&](std::size_t i) { keyed[i] = {shared_edges(brep, Id<Face>(i), uses), Id<Face>(i)}; });
  std::ranges::sort(keyed);
  std::vector<std::vector<Id<Face>>> sets;
  for (std::size_t i = 1; i < keyed.size(); ++i) {
    if (keyed[i].first != keyed[i - 1].first) continue;
    if (sets.empty() || sets.back().back() != keyed[i - 1].second) sets.push_back({keyed[i - 1].second});
    sets.back().push_back(keyed[i].second);
  }
  return sets;
}

/// For each face, the first one that it lies on: itself, for most.
Table<Face, Id<Face>> find_originals(const Brep& brep, const EdgeUses& uses, double tolerance) {
  Table<Face, Id<Face>> originals;
  for (const Id<Face> face : brep.faces.ids()) originals.add(face);
  const std::vector<std::vector<Id<Face>>> sets = faces_alike(brep, uses);
  parallel_for(sets.size(), [&](std::size_t set) {
    const std::vector<Id<Face>>& faces = sets[set];
    const Face& first = brep.faces[faces[0]];
    const Vec3 origin = point_at(first.surface, brep.uv_at(first.loops[0][0], 0));
    std::vector<Signature> signatures(faces.size()), distinct;
    parallel_for(faces.size(), [&](std::size_t i) {
      signatures[i] = {faces[i], integrate_face(brep, brep.faces[faces[i]], origin, 1e-7)};
    });
    for (const Signature& own : signatures) {
      const auto same = std::ranges::find_if(distinct, [&](const Signature& s) { return s.matches(own, tolerance); });
      if (same != distinct.end()) {
        originals[own.face] = same->face;
      } else {
        distinct.push_back(own);
      }
    }
  });
  return originals;
}

}  // namespace

std::vector<const ReadyFace*> find_duplicates(const Sheetwork& sheets, const Limits& limits, Report& report) {
  const Brep& brep = sheets.brep;
  const EdgeUses uses(brep);
  const Table<Face, Id<Face>> originals = find_originals(brep, uses, limits.point);
  Table<Face, int> copies(brep.faces.size());
  for (const Id<Face> original : originals) ++copies[original];

  const auto is_single = [&](const EdgeUse& use) { return copies[originals[use.face]] == 1; };
  const auto is_touching_wall = [&](Id<Face> face) {
    const std::vector<Id<Edge>> edges = shared_edges(brep, face, uses);
    return std::ranges::all_of(edges, [&](Id<Edge> edge) { return uses[edge].size() % 2 == 0; }) &&
           std::ranges::any_of(edges, [&](Id<Edge> edge) { return std::ranges::any_of(uses[edge], is_single); });
  };
  const auto is_own_solid = [&](Id<Face> face) {  // as a whole sphere is, in a group of its own
    const int group = sheets.origins[face]->draft.group, other = sheets.origins[originals[face]]->draft.group;
    return group != other && std::min(group, other) >= 0 && shared_edges(brep, face, uses).empty();
  };
  std::vector<const ReadyFace*> duplicates;
  for (const Id<Face> face : brep.faces.ids()) {
    if (originals[face] == face || is_touching_wall(face) || is_own_solid(face)) continue;
    duplicates.push_back(sheets.origins[face]);
    warn(report, "face-duplicate", brep.faces[face].attributes.source,
         fmt::format("left out a face that repeats {}", brep.faces[originals[face]].attributes.source.label()));
  }
  return duplicates;
}

}  // namespace tenon::heal
