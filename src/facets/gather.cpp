#include "facets/gather.hpp"

#include <fmt/core.h>

#include <utility>

#include "facets/triangulate.hpp"
#include "model/point_numbers.hpp"

namespace tenon::facets {
namespace {

/// Products of several coordinates must not overflow.
bool is_usable(const Vec3& point) { return squared_length(point) < 1e60; }

class Gatherer {
 public:
  Gatherer(double tolerance, Looks& looks, Report& report) : tolerance_(tolerance), looks_(looks), report_(report) {}

  void reserve(std::size_t triangles) {
    skin_.corners.reserve(3 * triangles);
    skin_.origins.reserve(triangles);
  }

  void add(const FacetSet& set) {
    looks_.start_set(set.attributes);
    numbers_of_set_.assign(set.points.size(), kNone);
    std::size_t start = 0, invalid = 0;
    Index look = looks_.look_of({});
    for (std::size_t i = 0; i < set.ends.size(); start = set.ends[i++]) {
      if (i < set.colors.size() && (i == 0 || set.colors[i] != set.colors[i - 1])) look = looks_.look_of(set.colors[i]);
      if (take_corners(set, start, set.ends[i])) {
        add_polygon({.polygon = polygons_++, .look = look});
      } else {
        ++invalid;
      }
    }
    if (invalid == 0) return;
    fail(report_, "facets-lost", set.attributes.source,
         fmt::format("left out {} polygons with a corner that is missing or not a finite point", invalid));
  }

  Skin finish() && {
    skin_.points = std::move(numbers_).points();
    skin_.slack.resize(skin_.points.size());
    if (empty_ > 0) inform(report_, "facets-empty", {}, fmt::format("left out {} polygons that have no area", empty_));
    if (crossed_ > 0) warn(report_, "facets-crossed", {}, fmt::format("{} polygons cross themselves", crossed_));
    if (tangled_ > 0) {
      fail(report_, "facets-tangled", {},
           fmt::format("{} polygons are too tangled to fill, and were cut as fans", tangled_));
    }
    if (warped_ > 0) {
      inform(report_, "facets-warped", {},
             fmt::format("cut {} polygons into triangles, since they are up to {:.3g} mm from flat", warped_, warp_),
             warp_);
    }
    return std::move(skin_);
  }

 private:
  /// Fills `polygon_`, without corners that repeat the one before.
  bool take_corners(const FacetSet& set, std::size_t start, std::size_t end) {
    polygon_.clear();
    if (end > set.corners.size()) return false;
    for (std::size_t i = start; i < end; ++i) {
      const Index own = set.corners[i];
      if (own >= set.points.size()) return false;
      Index& number = numbers_of_set_[own];
      if (number == kNone) {
        if (!is_usable(set.points[own])) return false;
        if (own + 16 < set.points.size()) numbers_.expect(set.points[own + 16]);
        number = numbers_.number_of(set.points[own]);
      }
      if (polygon_.empty() || polygon_.back() != number) polygon_.push_back(number);
    }
    if (polygon_.size() > 1 && polygon_.back() == polygon_.front()) polygon_.pop_back();
    return true;
  }

  void add_polygon(const Origin& origin) {
    if (polygon_.size() == 3) return skin_.add_triangle(polygon_[0], polygon_[1], polygon_[2], origin);
    if (polygon_.size() < 3) {
      ++empty_;
      return;
    }
    const Cut cut = triangulate(numbers_.points(), polygon_, tolerance_, origin, skin_);
    crossed_ += cut.crossed ? 1 : 0;
    tangled_ += cut.tangled ? 1 : 0;
    if (cut.warp <= tolerance_) return;
    ++warped_;
    warp_ = std::max(warp_, cut.warp);
  }

  double tolerance_;
  Looks& looks_;
  Report& report_;
  Skin skin_;
  PointNumbers numbers_;
  std::vector<Index> numbers_of_set_, polygon_;
  double warp_ = 0;
  Index polygons_ = 0, empty_ = 0, crossed_ = 0, tangled_ = 0, warped_ = 0;
};

}  // namespace

Skin gather(std::vector<FacetSet> sets, const Rounding& rounding, Looks& looks, Report& report) {
  Box box;
  std::size_t triangles = 0;
  for (const FacetSet& set : sets) {
    triangles += set.corners.size() - std::min(set.corners.size(), 2 * set.ends.size());
    std::vector<std::uint8_t> is_used(set.points.size());
    for (const Index corner : set.corners) {
      if (corner < is_used.size()) is_used[corner] = 1;
    }
    for (std::size_t i = 0; i < is_used.size(); ++i) {
      if (is_used[i] != 0 && is_usable(set.points[i])) box.add(set.points[i]);
    }
  }
  Gatherer gatherer(rounding.tolerance(box), looks, report);
  gatherer.reserve(triangles);
  for (FacetSet& set : sets) gatherer.add(std::exchange(set, {}));
  return std::move(gatherer).finish();
}

}  // namespace tenon::facets
