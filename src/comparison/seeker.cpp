#include "comparison/seeker.hpp"

#include <algorithm>
#include <utility>

namespace tenon::comparison {
namespace {

/// A tree that places millions of parts on one spot cannot be searched to the end.
constexpr std::size_t kMostVisits = 1 << 16, kMostKeptSites = 1 << 10;

}  // namespace

Query query_of(const Subject& owner, const PlacedSpot& at, double tolerance) {
  const auto allowed = [&](bool facets) {
    return tolerance + owner.play(*at.site, at.spot, Subject::Role::sample, facets);
  };
  return {at.point(), at.spot.wire, owner.is_faceted(at.spot), {allowed(false), allowed(true)}};
}

Foot Seeker::find(const Query& query) {
  PlacedSpot last = std::exchange(best_, {.allowed = query.allowed[0]}).at;
  if (sites_.size() > kMostKeptSites) {
    sites_.clear();
    last = {};
  }
  query_ = &query;
  wires = query.wire;
  covered_ = false;
  world_reach_ = std::max(query.limit, query.allowed[1] + subject_.most_play());
  if (last.site != nullptr && last.spot.wire == wires) {
    enter(*last.site);
    subject_[last.site->part].shape->search_near(*this, last.spot);
  }
  search_tree();
  return best_;
}

void Seeker::enter(const Site& site) {
  site_ = &site;
  target = site.to_part.point(query_->point);
  reach = world_reach_ * site.shrink;
}

void Seeker::search_tree() {
  const auto further = [](const auto& a, const auto& b) { return a.first > b.first; };
  waiting_.assign(1, {0, &top_});
  for (std::size_t visits = 0; !waiting_.empty() && visits < kMostVisits; ++visits) {
    const auto [least, site] = waiting_.back();
    waiting_.pop_back();
    const Subject::Prepared& part = subject_[site->part];
    if (least > world_reach_ || !part.known_point[wires ? 1 : 0]) continue;
    enter(*site);
    if (part.shape) part.shape->search(*this);

    // No instance that is further off than a known point of another can hold the nearest point.
    const std::vector<Instance>& instances = subject_.model().parts[site->part].instances;
    const std::size_t first = waiting_.size();
    const double cover = (query_->allowed[1] + subject_.most_play()) * site->shrink;
    double bound = reach;
    part.instances.search(target, bound, [&, parent = site](std::size_t i) {
      const Site& child = sites_.emplace_back(subject_.site_of(instances[i], *parent));
      const Subject::Prepared& placed = subject_[child.part];
      waiting_.emplace_back(std::sqrt(squared_distance(placed.box, child.to_part.point(query_->point))) / child.shrink,
                            &child);
      if (const std::optional<Vec3>& known = placed.known_point[wires ? 1 : 0]) {
        bound =
            std::min(bound, std::max(cover, distance(child.to_world.point(*known), query_->point) * parent->shrink));
      }
    });
    std::stable_sort(waiting_.begin() + static_cast<std::ptrdiff_t>(first), waiting_.end(), further);
  }
}

void Seeker::offer(const Spot& spot) {
  const PlacedSpot at{site_, spot};
  const double gap = distance(at.point(), query_->point);
  if (!(gap <= world_reach_) || (query_->accept != nullptr && !(*query_->accept)(at))) return;
  const bool facets = query_->faceted || subject_.is_faceted(spot);
  const double allowed = query_->allowed[facets ? 1 : 0] + subject_.play(*site_, spot, Subject::Role::foot, facets);
  if (gap < best_.distance) best_ = {at, gap, covered_ ? std::max(allowed, best_.allowed) : allowed};
  if (gap <= allowed) {
    covered_ = true;
    best_.allowed = std::max(best_.allowed, allowed);
  }
  if (best_.distance <= (covered_ ? std::max(query_->enough, query_->enough_if_covered) : query_->enough)) {
    world_reach_ = -1;
  } else {
    world_reach_ = covered_ ? best_.distance : std::max(best_.distance, query_->allowed[1] + subject_.most_play());
  }
  reach = world_reach_ * site_->shrink;
}

}  // namespace tenon::comparison
