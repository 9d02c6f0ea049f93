#include "vrml/read/layout.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "base/disjoint_sets.hpp"
#include "geom/box_tree.hpp"
#include "geom/transform.hpp"
#include "vrml/read/rim.hpp"

namespace tenon::vrml {
namespace {

/// Of the tree's diagonal. Far more than the rounding in a file, so that corners that are meant to meet mostly fall in
/// one cell. Sets that close together share many, and one is enough.
constexpr double kCell = 1e-4;

/// The corners of shared items that may be tried as copies, in the whole model. A placement counts for several.
constexpr double kMostCopied = 2e6, kPlacementCost = 16;

/// Of voids with solids, for each spot.
constexpr std::size_t kMostOverlaps = 100;

constexpr std::size_t kNowhere = ~std::size_t{0};

/// What is known of the items, from the leaves up.
struct Survey {
  const Table<Item>& items;
  Table<Item, int> uses{items.size(), 0};
  Table<Item, bool> is_open{items.size(), false};      ///< Shared, and with polygons that do not close within it.
  Table<Item, std::optional<Rim>> rims{items.size()};  ///< Of a set by itself, and to the last digit.
  double allowance = kMostCopied;
};

class Planner {
 public:
  Planner(Survey& survey, Id<Item> top)
      : survey_(survey), lattice_{survey.items[top].box.center(), kCell * survey.items[top].box.diagonal()} {
    add_spot(nullptr, top, 0, {});
  }

  /// Returns whether any polygons are left open.
  bool plan() {
    find_seals();
    DisjointSets<Spot> clusters(spots_.size());
    join_open_sets(clusters);
    join_voids(clusters);
    for (const std::size_t set : sets_) {
      std::size_t& home = spots_[clusters.root(Id<Spot>(set)).index].home;
      while (spots_[home].end <= set) home = spots_[home].parent;
    }
    for (const std::size_t set : sets_) spots_[set].home = spots_[clusters.root(Id<Spot>(set)).index].home;
    return is_open_;
  }

  /// Not if all its polygons are in one part anyway, which is how the largest files are.
  bool needs_plan() const {
    std::size_t sets = 0;
    bool has_parts = false;
    for (std::size_t i = 1; i < spots_.size(); ++i) {
      if (is_shared(i) && !spots_[i].is_instance) return true;
      sets += facets_of(spots_[i]) != nullptr ? 1 : 0;
      has_parts |= is_subassembly(survey_.items[spots_[i].item], *spots_[i].link);
    }
    return sets > 1 && has_parts;
  }

  std::vector<Spot> take() { return std::move(spots_); }

 private:
  /// Sums over a spot and those below it, in the top's coordinates.
  struct Facts {
    Transform placement;
    Rim rim{};
    int open_sets = 0;
    bool is_sealed = false;       ///< A closed set, or the lowest group in which some open ones close.
    std::size_t seal = kNowhere;  ///< The nearest spot at or above it that is sealed.
  };

  const FacetSet* facets_of(const Spot& spot) const {
    return spot.is_instance ? nullptr : std::get_if<FacetSet>(&survey_.items[spot.item].content);
  }
  Box box_of(std::size_t spot) const {
    return transformed(survey_.items[spots_[spot].item].box, facts_[spot].placement);
  }
  bool is_shared(std::size_t spot) const { return spot > 0 && survey_.uses[spots_[spot].item] > 1; }

  bool may_copy(Id<Item> id) {
    const Item& item = survey_.items[id];
    const double cost = item.corners + kPlacementCost * static_cast<double>(item.placements);
    if (!survey_.is_open[id] || cost > survey_.allowance) return false;
    survey_.allowance -= cost;
    return true;
  }

  void add_spot(const Link* link, Id<Item> item, std::size_t parent, const Transform& placement) {
    const std::size_t spot = spots_.size();
    spots_.push_back({link, item, parent, 0, spot});
    facts_.push_back({placement});
    spots_[spot].is_instance = is_shared(spot) && !may_copy(item);
    if (const auto* group = std::get_if<Group>(&survey_.items[item].content); group && !spots_[spot].is_instance) {
      for (const Link& held : *group) add_spot(&held, held.item, spot, placement * held.placement);
    }
    spots_[spot].end = spots_.size();
  }

  void measure_set(const FacetSet& facets, Id<Item> item, Facts& facts) {
    std::optional<Rim>& own = survey_.rims[item];
    if (!own) own = rim_of(facets, {}, {facets.points[0]});
    facts.is_sealed = own->edges == 0;
    facts.rim = facts.is_sealed ? Rim{0, own->volume} : rim_of(facets, facts.placement, lattice_);
    facts.open_sets = facts.rim.edges != 0 ? 1 : 0;
  }

  void find_seals() {
    for (std::size_t i = spots_.size(); i-- > 0;) {
      Facts& facts = facts_[i];
      if (const FacetSet* facets = facets_of(spots_[i])) measure_set(*facets, spots_[i].item, facts);
      facts.is_sealed |= facts.open_sets > 1 && facts.rim.edges == 0;
      if (facts.is_sealed || i == 0) continue;
      Facts& above = facts_[spots_[i].parent];
      above.rim = {above.rim.edges + facts.rim.edges, above.rim.volume + facts.rim.volume};
      above.open_sets += facts.open_sets;
    }
    for (std::size_t i = 0; i < spots_.size(); i = spots_[i].is_instance ? spots_[i].end : i + 1) {
      const std::size_t outer = i == 0 ? kNowhere : facts_[spots_[i].parent].seal;
      facts_[i].seal = facts_[i].is_sealed ? i : outer;
      if (is_shared(i) && outer == kNowhere) spots_[i].is_instance = true;  // a copy would close nothing
      if (facets_of(spots_[i]) != nullptr) sets_.push_back(i);
      is_open_ |= facts_[i].seal == kNowhere &&
                  (spots_[i].is_instance ? survey_.is_open[spots_[i].item] : facets_of(spots_[i]) != nullptr);
    }
  }

  /// Sets under one seal stay together. Any others do if they have a corner in common.
  void join_open_sets(DisjointSets<Spot>& clusters) const {
    std::vector<std::pair<std::uint64_t, Id<Spot>>> corners;
    for (const std::size_t set : sets_) {
      if (facts_[set].seal != kNowhere) {
        clusters.join(Id<Spot>(set), Id<Spot>(facts_[set].seal));
        continue;
      }
      for (const Vec3& point : facets_of(spots_[set])->points) {
        corners.emplace_back(lattice_.key_of(facts_[set].placement.point(point)), Id<Spot>(set));
      }
    }
    std::ranges::sort(corners);
    for (std::size_t i = 1; i < corners.size(); ++i) {
      if (corners[i].first == corners[i - 1].first) clusters.join(corners[i].second, corners[i - 1].second);
    }
  }

  /// A closed surface that faces inward may be a void in any that faces outward and is around it.
  void join_voids(DisjointSets<Spot>& clusters) const {
    std::vector<std::size_t> voids, solids;
    for (std::size_t i = 0; i < spots_.size(); ++i) {
      if (facts_[i].seal == i) (facts_[i].rim.volume < 0 ? voids : solids).push_back(i);
    }
    if (voids.empty() || solids.empty()) return;
    std::vector<Box> boxes;
    boxes.reserve(solids.size());
    for (const std::size_t solid : solids) boxes.push_back(box_of(solid));
    const BoxTree tree(boxes);
    std::size_t looks = 0;
    for (const std::size_t hollow : voids) {
      tree.for_each_overlap(box_of(hollow), [&](std::size_t i) {
        clusters.join(Id<Spot>(hollow), Id<Spot>(solids[i]));
        ++looks;
      });
      if (looks <= kMostOverlaps * spots_.size()) continue;
      // In such a heap, all stay together.
      for (const std::size_t other : voids) clusters.join(Id<Spot>(hollow), Id<Spot>(other));
      for (const std::size_t other : solids) clusters.join(Id<Spot>(hollow), Id<Spot>(other));
      return;
    }
  }

  Survey& survey_;
  Lattice lattice_;
  std::vector<Spot> spots_;
  std::vector<Facts> facts_;
  std::vector<std::size_t> sets_;  ///< The spots that have polygons.
  bool is_open_ = false;
};

}  // namespace

Layouts lay_out(const Table<Item>& items, Id<Item> root) {
  Survey survey{items};
  survey.uses[root] = 1;
  for (std::size_t i = root.index + 1; i-- > 0;) {
    const auto* group = std::get_if<Group>(&items[Id<Item>(i)].content);
    if (group == nullptr || survey.uses[Id<Item>(i)] == 0) continue;
    for (const Link& link : *group) ++survey.uses[link.item];
  }
  Layouts layouts{Table<Item, std::vector<Spot>>(items.size()), Table<Item, bool>(items.size())};
  Table<Item, bool> has_spot(items.size());
  for (const Id<Item> id : items.ids()) {
    if (id != root && survey.uses[id] < 2) continue;
    Planner planner(survey, id);
    if (id != root || planner.needs_plan()) survey.is_open[id] = planner.plan();
    layouts.trees[id] = planner.take();
    for (const Spot& spot : layouts.trees[id]) {
      if (spot.is_instance) continue;
      layouts.is_copied[spot.item] = static_cast<bool>(has_spot[spot.item]);
      has_spot[spot.item] = true;
    }
  }
  return layouts;
}

}  // namespace tenon::vrml
