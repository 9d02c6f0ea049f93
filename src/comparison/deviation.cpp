#include "comparison/deviation.hpp"

#include "comparison/scatter.hpp"
#include "comparison/seeker.hpp"

namespace tenon::comparison {
namespace {

/// The nearest point of one face or wire.
class Landing final : public Search {
 public:
  Landing(const Spot& from, const Vec3& step) : item_(from.item) {
    target = from.point + step;
    reach = length(step);
    wires = from.wire;
  }

  void offer(const Spot& offered) override {
    const double gap = distance(offered.point, target);
    if (offered.item != item_ || gap > reach) return;
    spot = offered;
    reach = gap;
  }

  std::optional<Spot> spot;

 private:
  std::uint32_t item_;
};

}  // namespace

Deviation deviation_at(const Subject& own, const PlacedSpot& at, const Subject& other, double tolerance, int side) {
  Seeker seeker(other, other.root());
  const Foot foot = seeker.find(query_of(own, at, tolerance));
  return {side, own.place_of(at), foot.at.site != nullptr ? std::optional(other.place_of(foot.at)) : std::nullopt,
          foot.distance, foot.allowed};
}

// A pattern search, since the summit is mostly on a ridge between two faces of the other model.
PlacedSpot climbed(const Subject& own, PlacedSpot at, const Subject& other, double tolerance) {
  constexpr std::size_t kMostTries = 160, kTriesAtOneStep = 8;
  Seeker seeker(other, other.root());
  double height = seeker.find(query_of(own, at, tolerance)).distance;
  if (height == kInfinity) return at;
  const Shape& shape = *own[at.site->part].shape;
  double step = std::max(height * at.site->shrink, own[at.site->part].size / 16);
  for (std::size_t i = 0, failures = 0; i < kMostTries && step * at.site->stretch > 1e-3 * height; ++i) {
    Landing landing(at.spot, on_unit_sphere(i / 2) * (i % 2 == 0 ? step : -step));
    shape.search(landing);
    if (landing.spot) {
      const PlacedSpot next{at.site, *landing.spot};
      Query query = query_of(own, next, tolerance);
      query.enough = height;
      if (const Foot foot = seeker.find(query); foot.distance > height && !foot.covers()) {
        height = foot.distance;
        at = next;
        failures = 0;
        continue;
      }
    }
    if (++failures % kTriesAtOneStep == 0) step /= 3;
  }
  return at;
}

}  // namespace tenon::comparison
