// Nearest points in an assembly, which is walked from the top and never flattened.
#pragma once

#include <deque>
#include <functional>

#include "comparison/subject.hpp"

namespace tenon::comparison {

struct Foot {
  PlacedSpot at;  ///< Its site is null if nothing was found, and otherwise lasts until the seeker's next search.
  double distance = kInfinity;
  /// The tolerance and the play of both points. Some foot was within its own allowance if, and only if, this one is.
  double allowed = 0;

  bool covers() const { return distance <= allowed; }
};

/// The point whose foot is wanted.
struct Query {
  Vec3 point;
  bool wire = false, faceted = false;
  std::array<double, 2> allowed{};  ///< The tolerance and its own play: against an exact foot, and against a facet.

  /// A search may end at any foot within `enough`, and at any that covers the point within `enough_if_covered`.
  double enough = 0, enough_if_covered = 0;
  double limit = kInfinity;  ///< Nothing further off is wanted, unless it covers the point.
  const std::function<bool(const PlacedSpot&)>* accept = nullptr;  ///< If given, other feet are passed over.
};

Query query_of(const Subject& owner, const PlacedSpot& at, double tolerance);

/// It starts each search from the last foot, so give neighbouring points to one seeker, in one thread.
class Seeker final : Search {
 public:
  /// It searches `top` and all that this places. Both must outlive it.
  Seeker(const Subject& subject, const Site& top) : subject_(subject), top_(top) {}

  Foot find(const Query& query);

 private:
  void offer(const Spot& spot) override;
  void enter(const Site& site);
  void search_tree();

  const Subject& subject_;
  const Site& top_;
  std::deque<Site> sites_;
  std::vector<std::pair<double, const Site*>> waiting_;  ///< Each with its least distance.
  const Query* query_ = nullptr;
  const Site* site_ = nullptr;
  Foot best_;
  bool covered_ = false;
  double world_reach_ = 0;
};

}  // namespace tenon::comparison
