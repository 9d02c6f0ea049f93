// Flats grow from the largest triangles, whose planes are the surest. The plane is that of all the triangles so far,
// not of the last, so a gently curved surface cannot creep into one face.
#include "facets/planes.hpp"

#include <bit>
#include <utility>

namespace tenon::facets {
namespace {

/// The cosine of 10 degrees. A facet that is smaller than the tolerance has only its normal to tell it apart.
constexpr double kLeastAgreement = 0.985;
/// A triangle that was refused is tried again this often, as the plane becomes surer.
constexpr int kRetries = 3;

class Grower {
 public:
  Grower(const Skin& shell, const Looks& looks, Merging merging, Flats& flats)
      : shell_(shell), looks_(looks), merging_(merging), flats_(flats) {}

  void grow(Index seed) {
    seed_ = seed;
    anchor_ = shell_.corner(seed, 0);
    area_vector_ = moment_ = {};
    flat_ = {.center = anchor_, .normal = {0, 0, 1}, .look = shell_.origins[seed].look};
    waiting_.clear();
    add(seed);
    for (int retry = 0; retry <= kRetries; ++retry) {
      const double before = flat_.area;
      std::size_t refused = 0;
      for (std::size_t i = 0; i < waiting_.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows
        const Index triangle = waiting_[i];
        if (flats_.of_triangle[triangle] != kNone) continue;
        if (fits(triangle)) {
          add(triangle);
        } else {
          waiting_[refused++] = triangle;
        }
      }
      waiting_.resize(refused);
      if (flat_.area == before) break;
    }
    flats_.all.push_back(flat_);
  }

 private:
  bool fits(Index triangle) const {
    for (Index side = 3 * triangle; side < 3 * triangle + 3; ++side) {
      const Index point = shell_.from(side);
      const double height = dot(shell_.points[point] - flat_.center, flat_.normal);
      if (std::abs(height) > flats_.tolerance + std::min(most_slack_, std::max<double>(shell_.slack[point], slack_)))
        return false;
    }
    const Vec3 normal = shell_.area_vector(triangle);
    return dot(normal, flat_.normal) >= kLeastAgreement * length(normal);
  }

  bool may_join(Index triangle) const {
    const Origin &own = shell_.origins[triangle], &first = shell_.origins[seed_];
    return merging_ == Merging::within_polygons ? own.polygon == first.polygon : looks_.alike(own.look, first.look);
  }

  void add(Index triangle) {
    flats_.of_triangle[triangle] = static_cast<Index>(flats_.all.size());
    if (triangle == seed_) slack_ = 0;
    const Vec3 normal = shell_.area_vector(triangle);
    const double area = length(normal) / 2;
    for (Index side = 3 * triangle; side < 3 * triangle + 3; ++side) {
      moment_ += (shell_.points[shell_.from(side)] - anchor_) * (area / 3);
      if (triangle == seed_) slack_ = std::max<double>(slack_, shell_.slack[shell_.from(side)]);
      const Index mate = shell_.mates[side];
      if (mate != kNone && flats_.of_triangle[mate / 3] == kNone && may_join(mate / 3)) waiting_.push_back(mate / 3);
    }
    area_vector_ += normal;
    flat_.area += area;
    if (!(flat_.area > 0)) return;
    flat_.normal = normalized(area_vector_);
    flat_.center = anchor_ + moment_ / flat_.area;
  }

  const Skin& shell_;
  const Looks& looks_;
  Merging merging_;
  Flats& flats_;
  /// Half of what still counts as a narrow gap. A wider crack leaves facets, which have no gap at all.
  double most_slack_ = 5e-4 * box_of(shell_.points).diagonal();
  Index seed_ = 0;
  Flat flat_;
  double slack_ = 0;  ///< Of the seed, whose plane is no better than its corners.
  Vec3 anchor_, area_vector_, moment_;
  std::vector<Index> waiting_;
};

/// Roughly from the largest to the smallest, in linear time.
Groups by_size(const Skin& shell) {
  constexpr Index kRanks = 48;
  const auto rank_of = [&](Index triangle) {
    return static_cast<Index>(std::bit_cast<std::uint64_t>(squared_length(shell.area_vector(triangle))) >> 52);
  };
  std::vector<Index> ranks = parallel_map(shell.triangle_count(), rank_of);
  Index largest = 0;
  for (const Index rank : ranks) largest = std::max(largest, rank);
  for (Index& rank : ranks) rank = std::min(largest - rank, kRanks - 1);
  return {ranks, kRanks};
}

void put_in_order(Flats& flats) {
  std::vector<Index> positions(flats.all.size(), kNone);
  std::vector<Flat> ordered;
  bulk_reserve(ordered, flats.all.size());
  for (Index& flat : flats.of_triangle) {
    if (positions[flat] == kNone) {
      positions[flat] = static_cast<Index>(ordered.size());
      ordered.push_back(flats.all[flat]);
    }
    flat = positions[flat];
  }
  flats.all = std::move(ordered);
}

}  // namespace

Flats find_flats(const Skin& shell, const Looks& looks, double tolerance, Merging merging, std::uint64_t most) {
  Flats flats{{}, bulk_vector(shell.triangle_count(), kNone), tolerance};
  flats.all.reserve(std::min<std::uint64_t>(shell.triangle_count() - 1, most) + 1);
  Grower grower(shell, looks, merging, flats);
  const Groups seeds = by_size(shell);
  for (Index rank = 0; rank < seeds.size(); ++rank) {
    for (const Index seed : seeds[rank]) {
      if (flats.of_triangle[seed] == kNone) grower.grow(seed);
      if (flats.all.size() > most) return flats;
    }
  }
  put_in_order(flats);
  return flats;
}

}  // namespace tenon::facets
