#include "facets/pairing.hpp"

#include <fmt/core.h>

#include <array>
#include <tuple>

#include "base/parallel_gather.hpp"
#include "facets/patches.hpp"

namespace tenon::facets {
namespace {

/// Triangles that leave an edge at angles this close lie on each other.
constexpr double kSameAngle = 2e-3;

/// Sides along one edge that have the same apex are of triangles with the same corners.
bool is_copy(const Skin& skin, Index side, Index other) { return skin.apex(side) == skin.apex(other); }

void mark_copies(Skin& skin, const Looks& looks, std::span<Index> sides) {
  std::ranges::sort(sides, {}, [&](Index side) { return std::pair(skin.apex(side), side); });
  const auto apex = [&](Index side) { return skin.apex(side); };
  for_each_run(sides, apex, [&](std::span<const Index> copies) {
    const auto rises = [&](Index side) { return skin.from(side) < skin.to(side); };
    std::array<Index, 2> last_set{kNone, kNone};  // For each direction.
    for (const Index side : copies) {
      Origin& origin = skin.origins[side / 3];
      const Index set = looks.set_of(origin.look);
      origin.repeated = std::exchange(last_set[rises(side)], set) == set;
    }
    for (const Index side : copies) skin.origins[side / 3].doubled = last_set[!rises(side)] != kNone;
  });
}

/// Whether the triangles of two sides along one edge lie on each other.
bool is_fold(const Skin& skin, Index side, Index other) {
  const Vec3& start = skin.points[skin.from(side)];
  const Vec3 run = skin.points[skin.to(side)] - start;
  const Vec3 a = cross(run, skin.points[skin.apex(side)] - start),
             b = cross(run, skin.points[skin.apex(other)] - start);
  return dot(a, b) > 0 && length(cross(a, b)) < kSameAngle * dot(a, b);
}

/// A fold is a knife edge, or a triangle that has flipped over, unless it is the rim of a two-sided sheet: then the
/// patches on its two sides are different, and equally large. `folds` has the two sides of each in turn.
void pair_folds(Skin& skin, std::span<const Index> folds) {
  const Patches patches = find_patches(skin);
  std::vector<double> areas(patches.count);
  for (Index triangle = 0; triangle < skin.triangle_count(); ++triangle) {
    areas[patches.of_triangle[triangle]] += length(skin.area_vector(triangle));
  }
  for (std::size_t i = 0; i < folds.size(); i += 2) {
    const Index front = patches.of_triangle[folds[i] / 3], back = patches.of_triangle[folds[i + 1] / 3];
    if (front == back || std::abs(areas[front] - areas[back]) > 1e-6 * areas[front]) skin.mate(folds[i], folds[i + 1]);
  }
}

/// A triangle leaving an edge, like a page from the spine of a book.
struct Page {
  Index side;
  double angle;
  bool opens;      ///< Its material lies towards greater angles.
  Index leaf = 0;  ///< The same for pages that lie on each other.
  Index patch = 0, set = 0;
};

class Binder {
 public:
  Binder(Skin& skin, const Looks& looks, std::span<const Index> free_sides)
      : skin_(skin), looks_(looks), patches_(find_patches(skin)), is_open_(patches_.count) {
    for (const Index side : free_sides) is_open_[patches_.of_triangle[side / 3]] = true;
  }

  /// The surest pairs come first: two pages of one patch, then pages that close within their set, then those that can
  /// belong to a solid, and last all that are left.
  void pair_off(std::span<const Index> sides) {
    std::vector<Page> pages = pages_of(sides);
    for_each_group(pages, &Page::patch, [&](std::span<Page> own) {
      if (own.size() == 2) pair_across_material(own);
    });
    std::vector<Page> closed = pages;
    std::erase_if(closed, [&](const Page& page) { return is_open_[page.patch]; });
    for_each_group(closed, &Page::set, [&](std::span<Page> own) {
      if (2 * static_cast<std::size_t>(std::ranges::count(own, true, &Page::opens)) == own.size()) {
        pair_across_material(own);
      }
    });
    for (std::vector<Page>* group : {&closed, &pages}) {
      drop_paired(*group);
      if (group->size() == 3) pair_round_partition(*group);
      pair_across_material(*group);
    }
    drop_paired(pages);
    if (pages.size() == 2) pair(pages[0], pages[1]);
  }

 private:
  /// In the order of their angles. No material fits between pages that lie on each other, so those that close come
  /// before those that open; and the earlier of two copies is the inner one at each of their edges.
  std::vector<Page> pages_of(std::span<const Index> sides) const {
    const auto [low, high] = skin_.ends(sides[0]);
    const Frame frame = Frame::along(skin_.points[low], skin_.points[high] - skin_.points[low], {0.31, 0.57, 0.76});
    std::vector<Page> pages;
    for (const Index side : sides) {
      const Vec3 apex = frame.local_point(skin_.points[skin_.apex(side)]);
      pages.push_back({.side = side,
                       .angle = std::atan2(apex.y, apex.x),
                       .opens = (skin_.from(side) == high) != patches_.against[side / 3],
                       .patch = patches_.of_triangle[side / 3],
                       .set = looks_.set_of(skin_.origins[side / 3].look)});
    }
    std::ranges::sort(pages, {}, &Page::angle);
    for (std::size_t i = 1; i < pages.size(); ++i) {
      pages[i].leaf = pages[i - 1].leaf + (pages[i].angle - pages[i - 1].angle > kSameAngle ? 1 : 0);
    }
    std::ranges::sort(pages, {}, [](const Page& page) {
      return std::tuple(page.leaf, page.opens, page.opens ? ~page.side : page.side);
    });
    return pages;
  }

  bool is_paired(const Page& page) const { return skin_.mates[page.side] != kNone; }

  void drop_paired(std::vector<Page>& pages) const {
    std::erase_if(pages, [&](const Page& page) { return is_paired(page); });
  }

  /// Visits the unpaired pages that have the same key, in the order of their angles.
  void for_each_group(std::vector<Page> pages, Index Page::*key, const auto& visit) {
    drop_paired(pages);
    std::ranges::stable_sort(pages, {}, key);
    const auto key_of = [key](const Page& page) { return page.*key; };
    for_each_run(std::span(pages), key_of, visit);
  }

  bool pair(const Page& a, const Page& b) {
    if (a.leaf == b.leaf) return false;
    skin_.mate(a.side, b.side);
    return true;
  }

  /// Pages that open and close match as brackets do, round the edge.
  void pair_across_material(std::span<const Page> pages) {
    std::vector<const Page*> waiting;
    for (const bool first_turn : {true, false}) {
      for (const Page& page : pages) {
        if (is_paired(page)) continue;
        if (page.opens && first_turn) waiting.push_back(&page);
        if (!page.opens && !waiting.empty() && pair(*waiting.back(), page)) waiting.pop_back();
      }
    }
  }

  /// Of three distinct pages, the two with empty space between them are the skin, and the third is a wall inside it.
  void pair_round_partition(std::span<const Page> pages) {
    if (pages[2].leaf != pages[0].leaf + 2) return;
    for (std::size_t i = 0; i < 3; ++i) {
      if (!pages[i].opens && pages[(i + 1) % 3].opens) pair(pages[i], pages[(i + 1) % 3]);
    }
  }

  Skin& skin_;
  const Looks& looks_;
  Patches patches_;            ///< As the edges with two sides join them.
  std::vector<bool> is_open_;  ///< For each patch, whether it has an edge with nothing on the other side.
};

/// `crowded` has the sides of each edge in a row.
void pair_crowded(Skin& skin, const Looks& looks, std::span<const Index> free, std::span<Index> crowded,
                  Report& report) {
  Binder binder(skin, looks, free);
  std::size_t edges = 0;
  for_each_edge(skin, crowded, [&](std::span<const Index> sides) {
    binder.pair_off(sides);
    ++edges;
  });
  inform(report, "facets-edge-shared", {},
         fmt::format("more than two facets meet along {} edges; they were paired off into separate shells", edges));
}

}  // namespace

void pair_sides(Skin& skin, std::vector<Index> by_edge, const Looks& looks, Report& report) {
  skin.mates = bulk_vector(skin.side_count(), kNone);
  const std::vector<std::span<Index>> stretches = stretches_of_edges(skin, by_edge);
  const auto pair_plain_edges = [&](std::size_t i, std::vector<Index>& others) {
    for_each_edge(skin, stretches[i], [&](std::span<const Index> sides) {
      if (sides.size() == 2 && !is_copy(skin, sides[0], sides[1]) && !is_fold(skin, sides[0], sides[1])) {
        skin.mate(sides[0], sides[1]);
      } else {
        others.insert(others.end(), sides.begin(), sides.end());
      }
    });
  };
  std::vector<Index> others = parallel_gather<Index>(stretches.size(), 1, pair_plain_edges), free, folds, crowded;
  for_each_edge(skin, others, [&](std::span<Index> sides) {
    if (sides.size() == 1) return free.push_back(sides[0]);
    if (sides.size() > 2 || is_copy(skin, sides[0], sides[1])) {
      mark_copies(skin, looks, sides);
      if (sides.size() > 2) crowded.insert(crowded.end(), sides.begin(), sides.end());
    } else {
      folds.insert(folds.end(), sides.begin(), sides.end());
    }
  });
  if (!crowded.empty()) pair_crowded(skin, looks, free, crowded, report);
  if (!folds.empty()) pair_folds(skin, folds);
}

}  // namespace tenon::facets
