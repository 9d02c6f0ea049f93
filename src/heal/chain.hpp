// Putting a face's trims head to tail, in space.
#pragma once

#include <span>
#include <vector>

#include "heal/limits.hpp"

namespace tenon::heal {

/// The two ends of a piece of a loop, as the loop is said to run.
struct Ends {
  Vec3 start, end;
  bool may_turn = true;
};

/// Which pieces to turn round so that, in the order given, the gaps between them add up to the least. A piece is
/// left as it is where that costs no more than `slack`.
std::vector<bool> best_turns(std::span<const Ends> pieces, double slack);

struct Link {
  std::size_t piece;
  bool turned;
};

/// The loops that pieces in no particular order form, each going on with the nearest end. Within `slack`, the order
/// and direction given are kept.
std::vector<std::vector<Link>> link_up(std::span<const Ends> pieces, double slack);

/// The loops that the trims form: in order, each one turned the right way, and without those that are mere points.
/// A gap too wide to bridge is filled with a trim that is straight in the parameter plane.
std::vector<TrimLoop> chain(TrimLoop trims, const DraftFace& face, const Limits& limits, Report& report);

}  // namespace tenon::heal
