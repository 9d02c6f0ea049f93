#include "facets/outline.hpp"

#include <utility>

namespace tenon::facets {
namespace {

class Tracer {
 public:
  Tracer(const Skin& shell, std::span<const Index> faces, std::size_t face_count)
      : shell_(shell), faces_(faces), borders_at_(shell.points.size()), chain_of_(shell.side_count(), kNone) {
    bulk_resize(outlines_.of_face, face_count);
    bulk_reserve(outlines_.chains, 3 * face_count / 2);
    for (Index side = 0; side < shell.side_count(); ++side) {
      if (!is_border(side)) continue;
      ++borders_at_[shell.from(side)];
      if (shell.mates[side] == kNone) ++borders_at_[shell.to(side)];
    }
  }

  Outlines trace() && {
    for (Index side = 0; side < shell_.side_count(); ++side) {
      if (chain_of_[side] == kNone && is_border(side)) add_ring(side);
    }
    return std::move(outlines_);
  }

 private:
  Index face_beyond(Index side) const { return shell_.mates[side] == kNone ? kNone : faces_[shell_.mates[side] / 3]; }
  bool is_border(Index side) const { return face_beyond(side) != faces_[side / 3]; }
  bool starts_at_meeting(Index side) const { return borders_at_[shell_.from(side)] != 2; }

  Index next_border(Index side) const {
    for (side = next(side); !is_border(side);) side = next(shell_.mates[side]);
    return side;
  }

  void add_ring(Index first) {
    sides_.assign(1, first);
    for (Index side = next_border(first); side != first; side = next_border(side)) sides_.push_back(side);
    const auto is_start = [&](Index side) { return starts_at_meeting(side); };
    auto start = std::ranges::find_if(sides_, is_start);
    if (start == sides_.end()) {
      // The furthest point in a skew direction is a true corner, and the same for the faces on both sides.
      start = std::ranges::min_element(sides_, {}, [&](Index side) {
        return std::pair(dot(shell_.points[shell_.from(side)], {0.4817, 0.6073, 0.6318}), shell_.from(side));
      });
    }
    std::ranges::rotate(sides_, start);
    Ring& ring = outlines_.of_face[faces_[first / 3]].emplace_back();
    ring.reserve(3);
    for (auto begin = sides_.begin(), end = begin; begin != sides_.end(); begin = end) {
      end = std::find_if(begin + 1, sides_.end(), is_start);
      ring.push_back(use_of({begin, end}));
    }
  }

  ChainUse use_of(std::span<const Index> sides) {
    const Index mate = shell_.mates[sides[0]];
    const bool known = mate != kNone && chain_of_[mate] != kNone;
    const Index index = known ? chain_of_[mate] : static_cast<Index>(outlines_.chains.size());
    for (const Index side : sides) chain_of_[side] = index;
    if (known) return {index, true};
    Chain chain{{}, faces_[sides[0] / 3], face_beyond(sides[0]), !starts_at_meeting(sides[0])};
    chain.points.reserve(sides.size() + 1);
    chain.points.push_back(shell_.from(sides[0]));
    for (const Index side : sides) chain.points.push_back(shell_.to(side));
    outlines_.chains.push_back(std::move(chain));
    return {index, false};
  }

  const Skin& shell_;
  std::span<const Index> faces_;
  std::vector<Index> borders_at_;  ///< For each point.
  std::vector<Index> chain_of_;    ///< For each side.
  std::vector<Index> sides_;
  Outlines outlines_;
};

/// A stretch that is shorter than a hundred tolerances must be straighter.
constexpr double kSlope = 0.01;

}  // namespace

Outlines find_outlines(const Skin& shell, std::span<const Index> face_of_triangle, std::size_t face_count) {
  return Tracer(shell, face_of_triangle, face_count).trace();
}

// Douglas and Peucker's division, between the corners that their neighbours alone give away.
std::vector<Index> find_bends(const Skin& shell, std::span<const Index> points, double tolerance) {
  const auto excess = [&](Index from, Index middle, Index to) {
    const Vec3 &a = shell.points[points[from]], &b = shell.points[points[to]];
    const double slack = shell.slack[points[middle]] + std::max(shell.slack[points[from]], shell.slack[points[to]]);
    return distance_to_segment(shell.points[points[middle]], a, b) -
           std::min(tolerance + slack, kSlope * distance(a, b));
  };
  std::vector<Index> bends{0}, ahead{static_cast<Index>(points.size() - 1)};
  for (Index i = ahead[0] - 1; i > 0; --i) {
    if (excess(i - 1, i, i + 1) > 0) ahead.push_back(i);
  }
  // Along a long wave each division cuts off a single crest, so once that has gone on for a while it halves instead.
  constexpr std::size_t kMostPasses = 64, kShort = 64;
  for (std::size_t looks = 0; !ahead.empty();) {
    const Index span = ahead.back() - bends.back();
    looks += span;
    std::pair<double, Index> worst{0, kNone};
    for (Index i = bends.back() + 1; i < ahead.back(); ++i)
      worst = std::max(worst, {excess(bends.back(), i, ahead.back()), i});
    if (worst.second != kNone) {
      ahead.push_back(looks > kMostPasses * points.size() && span > kShort ? bends.back() + span / 2 : worst.second);
    } else {
      bends.push_back(ahead.back());
      ahead.pop_back();
    }
  }
  return bends;
}

Vec3 area_vector(const Skin& shell, const Outlines& outlines, const Ring& ring) {
  const Vec3& anchor = shell.points[outlines.chains[ring[0].chain].points[0]];
  Vec3 sum;
  for (const auto& [chain, reversed] : ring) {
    const std::vector<Index>& points = outlines.chains[chain].points;
    for (std::size_t i = 1; i < points.size(); ++i) {
      sum += cross(shell.points[points[i - 1]] - anchor, shell.points[points[i]] - anchor) * (reversed ? -1 : 1);
    }
  }
  return sum;
}

void put_outer_first(const Skin& shell, const Outlines& outlines, const Vec3& normal, std::vector<Ring>& rings) {
  if (rings.size() < 2) return;
  std::vector<double> areas(rings.size());
  std::ranges::transform(rings, areas.begin(),
                         [&](const Ring& ring) { return dot(area_vector(shell, outlines, ring), normal); });
  std::swap(rings[0], rings[std::ranges::max_element(areas) - areas.begin()]);
}

}  // namespace tenon::facets
