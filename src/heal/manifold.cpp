#include "heal/manifold.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

#include "base/disjoint_sets.hpp"

namespace tenon::heal {
namespace {

/// Faces that leave an edge at angles this close lie on each other.
constexpr double kSameAngle = 2e-3;
/// Choosing a pair costs the square of the faces at an edge, so those beyond this many are paired with their
/// neighbours.
constexpr std::size_t kMostPages = 64;

/// A face leaving an edge, like a page from the spine of a book.
struct Page {
  EdgeUse use;
  double angle;
  bool faces_forward;  ///< Its normal, as the file gives it, points towards greater angles.
};

/// In the order of their angles about the edge.
std::vector<Page> pages_of(const Brep& brep, const Edge& edge, std::span<const EdgeUse> uses) {
  const double t = edge.range.middle();
  const Frame frame = Frame::along({}, evaluate(brep.curves[edge.curve], t).derivative, {0.31, 0.57, 0.76});
  std::vector<Page> pages;
  for (const EdgeUse& use : uses) {
    const Face& face = brep.faces[use.face];
    const Coedge& coedge = coedge_at(brep, use);
    const Vec3 normal = normal_at(face.surface, as_uv(point_at(brep.curves[coedge.pcurve], t)));
    const Vec3 inward = frame.local_vector(cross(normal, coedge.reversed ? -frame.z : frame.z));
    pages.push_back({use, is_finite(inward) ? std::atan2(inward.y, inward.x) : 0, coedge.reversed == face.reversed});
  }
  std::ranges::stable_sort(pages, {}, &Page::angle);
  // Of two faces on each other, the one that comes first is taken to lie a hair behind its own normal. That is the
  // same order at each of their edges, and it gives each to the right solid if the file's normals point outward.
  for (std::size_t i = 1; i < pages.size(); ++i) {
    if (pages[i].angle - pages[i - 1].angle > kSameAngle) continue;
    const bool in_order = pages[i - 1].use.face < pages[i].use.face;
    if (pages[in_order ? i - 1 : i].faces_forward != in_order) std::swap(pages[i - 1], pages[i]);
  }
  return pages;
}

/// The angle from page i to the next.
double wedge_after(const std::vector<Page>& pages, std::size_t i) {
  return i + 1 < pages.size() ? pages[i + 1].angle - pages[i].angle : pages[0].angle + kTurn - pages[i].angle;
}

using Pair = std::pair<std::size_t, std::size_t>;

/// Two pages that are already parts of one surface, and its only two here.
std::optional<Pair> pair_by_surface(const std::vector<Page>& pages, DisjointSets<Face>& surfaces) {
  for (std::size_t i = 0; i < pages.size(); ++i) {
    std::vector<std::size_t> kin;
    for (std::size_t k = 0; k < pages.size(); ++k) {
      if (surfaces.root(pages[k].use.face) == surfaces.root(pages[i].use.face)) kin.push_back(k);
    }
    if (kin.size() == 2) return Pair{kin[0], kin[1]};
  }
  return std::nullopt;
}

/// Two pages with material between them. Round the edge, material and space take turns.
Pair pair_by_angle(const std::vector<Page>& pages) {
  const std::size_t count = pages.size();
  const auto pair_at = [&](std::size_t i) { return Pair{i % count, (i + 1) % count}; };
  if (count % 2 == 1) {  // a fin or a partition: the skin is the pair that is most nearly flat
    Pair flattest{0, 1};
    const auto bend = [&](Pair p) {
      const Page &a = pages[p.first], &b = pages[p.second];
      return std::tuple(std::round(std::abs(b.angle - a.angle - kPi) / kSameAngle),
                        a.use.face.index + b.use.face.index);
    };
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t k = i + 1; k < count; ++k) {
        if (bend({i, k}) < bend(flattest)) flattest = {i, k};
      }
    }
    return flattest;
  }
  for (std::size_t i = 0; i < count; ++i) {
    if (std::abs(wedge_after(pages, i)) <= kSameAngle)
      return pair_at(i + 1);  // no material fits between faces that touch
  }
  return pair_at(pages[0].faces_forward ? 1 : 0);
}

Pair next_pair(const std::vector<Page>& pages, DisjointSets<Face>& surfaces) {
  if (pages.size() > kMostPages) return {pages.size() - 2, pages.size() - 1};
  const std::optional<Pair> kin = pair_by_surface(pages, surfaces);
  return kin ? *kin : pair_by_angle(pages);
}

}  // namespace

void separate_shells(Brep& brep, Report& report) {
  const EdgeUses uses(brep);
  DisjointSets<Face> surfaces(brep.faces.size());
  for (const Id<Edge> id : brep.edges.ids()) {
    if (uses[id].size() == 2) surfaces.join(uses[id][0].face, uses[id][1].face);
  }
  for (const Id<Edge> id : brep.edges.ids()) {  // not those that are added meanwhile
    if (uses[id].size() <= 2) continue;
    const Edge edge = brep.edges[id];
    inform(report, "edge-shared", edge.source,
           fmt::format("{} faces meet along this edge; they were paired off into separate shells", uses[id].size()));
    for (std::vector<Page> pages = pages_of(brep, edge, uses[id]); pages.size() > 2;) {
      const auto [a, b] = next_pair(pages, surfaces);
      surfaces.join(pages[a].use.face, pages[b].use.face);
      const Id<Edge> copy = brep.edges.add(edge);
      for (const std::size_t i : {std::max(a, b), std::min(a, b)}) {
        const EdgeUse& use = pages[i].use;
        brep.faces[use.face].loops[use.loop][use.position].edge = copy;
        pages.erase(pages.begin() + static_cast<std::ptrdiff_t>(i));
      }
      if (pages.size() == 2) surfaces.join(pages[0].use.face, pages[1].use.face);
    }
  }
}

}  // namespace tenon::heal
