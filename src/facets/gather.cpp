#include "facets/gather.hpp"

#include <fmt/core.h>

#include <utility>

#include "facets/triangulate.hpp"
#include "model/point_numbers.hpp"
#include "model/used_values.hpp"

namespace tenon::facets {
namespace {

static_assert(kNone == kNoNumber);

/// Products of several coordinates must not overflow.
bool is_usable(const Vec3& point) { return squared_length(point) < 1e60; }

/// A set, and where it stands among the points and the polygons of all the sets.
struct PlacedSet {
  FacetSet set;
  std::size_t first_point = 0, point_count = 0, first_polygon = 0;
  Index look = 0;
  std::vector<Index> looks{};  ///< Of the first polygons, if they have colours; the others have `look`.
};

/// What was amiss with some polygons.
struct Tally {
  std::vector<std::size_t> invalid;  ///< The set of each one that was left out.
  double warp = 0;
  Index empty = 0, crossed = 0, tangled = 0, warped = 0;

  void add(const Tally& more) {
    invalid.insert(invalid.end(), more.invalid.begin(), more.invalid.end());
    warp = std::max(warp, more.warp);
    empty += more.empty;
    crossed += more.crossed;
    tangled += more.tangled;
    warped += more.warped;
  }
};

void report_faults(const Tally& tally, std::span<const PlacedSet> sets, Report& report) {
  for_each_run(std::span(tally.invalid), std::identity(), [&](std::span<const std::size_t> run) {
    fail(report, "facets-lost", sets[run[0]].set.attributes.source,
         fmt::format("left out {} polygons with a corner that is missing or not a finite point", run.size()));
  });
  if (tally.empty > 0) {
    inform(report, "facets-empty", {}, fmt::format("left out {} polygons that have no area", tally.empty));
  }
  if (tally.crossed > 0) warn(report, "facets-crossed", {}, fmt::format("{} polygons cross themselves", tally.crossed));
  if (tally.tangled > 0) {
    fail(report, "facets-tangled", {},
         fmt::format("{} polygons are too tangled to fill, and were cut as fans", tally.tangled));
  }
  if (tally.warped == 0) return;
  inform(
      report, "facets-warped", {},
      fmt::format("cut {} polygons into triangles, since they are up to {:.3g} mm from flat", tally.warped, tally.warp),
      tally.warp);
}

class Gatherer {
 public:
  Gatherer(std::vector<FacetSet> sets, const Rounding& rounding, Looks& looks) {
    for (FacetSet& set : sets) add_set(std::move(set), looks);
    weld_points();
    tolerance_ = rounding.tolerance(box_of(skin_.points));
  }

  Skin finish(Report& report) && {
    bulk_reserve(skin_.corners, 3 * triangles_);
    bulk_reserve(skin_.origins, triangles_);
    Tally tally;
    parallel_blocks_in_order(polygons_, kItemsInTask, [&](std::size_t begin, std::size_t end) -> Turn {
      return [&, piece = cut_up(begin, end)] {
        skin_.corners.insert(skin_.corners.end(), piece.skin.corners.begin(), piece.skin.corners.end());
        skin_.origins.insert(skin_.origins.end(), piece.skin.origins.begin(), piece.skin.origins.end());
        tally.add(piece.tally);
      };
    });
    report_faults(tally, sets_, report);
    bulk_resize(skin_.slack, skin_.points.size());
    return std::move(skin_);
  }

 private:
  /// The triangles of some polygons.
  struct Piece {
    Skin skin;
    Tally tally;
  };

  void add_set(FacetSet given, Looks& looks) {
    const std::size_t point_count = given.points.size();
    PlacedSet& placed = sets_.emplace_back(PlacedSet{std::move(given), points_, point_count, polygons_});
    const FacetSet& set = placed.set;
    points_ += point_count;
    polygons_ += set.ends.size();
    triangles_ += set.corners.size() - std::min(set.corners.size(), 2 * set.ends.size());
    looks.start_set(set.attributes);
    placed.look = looks.look_of({});
    for (std::size_t i = 0; i < std::min(set.colors.size(), set.ends.size()); ++i) {
      if (i == 0 || set.colors[i] != set.colors[i - 1]) placed.look = looks.look_of(set.colors[i]);
      placed.looks.push_back(placed.look);
    }
  }

  void weld_points() {
    std::vector<std::uint8_t> wanted(points_);
    std::vector<Vec3>& points = skin_.points;
    for (PlacedSet& placed : sets_) {
      mark_used(placed.set.corners, std::span(wanted).subspan(placed.first_point, placed.point_count));
      std::vector<Vec3> own = std::move(placed.set.points);
      if (own.size() == points_) {
        points = std::move(own);
      } else {
        points.reserve(points_);
        points.insert(points.end(), own.begin(), own.end());
      }
    }
    parallel_blocks(points_, kItemsInTask, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        if (!is_usable(points[i])) wanted[i] = 0;
      }
    });
    numbers_ = weld_equal(points, wanted);
  }

  Piece cut_up(std::size_t begin, std::size_t end) const {
    Piece piece;
    piece.skin.corners.reserve(3 * (end - begin));
    piece.skin.origins.reserve(end - begin);
    std::vector<Index> polygon;
    auto placed = std::ranges::upper_bound(sets_, begin, {}, &PlacedSet::first_polygon) - 1;
    for (std::size_t number = begin; number < end; ++number) {
      while (number - placed->first_polygon == placed->set.ends.size()) ++placed;
      const std::size_t own = number - placed->first_polygon;
      if (take_corners(*placed, own, polygon)) {
        const Index look = own < placed->looks.size() ? placed->looks[own] : placed->look;
        add_polygon(polygon, {.polygon = static_cast<Index>(number), .look = look}, piece);
      } else {
        piece.tally.invalid.push_back(placed - sets_.begin());
      }
    }
    return piece;
  }

  /// Fills `polygon`, without corners that repeat the one before.
  bool take_corners(const PlacedSet& placed, std::size_t which, std::vector<Index>& polygon) const {
    const FacetSet& set = placed.set;
    polygon.clear();
    if (set.ends[which] > set.corners.size()) return false;
    for (std::size_t i = which == 0 ? 0 : set.ends[which - 1]; i < set.ends[which]; ++i) {
      const Index number = set.corners[i] < placed.point_count ? numbers_[placed.first_point + set.corners[i]] : kNone;
      if (number == kNone) return false;
      if (polygon.empty() || polygon.back() != number) polygon.push_back(number);
    }
    if (polygon.size() > 1 && polygon.back() == polygon.front()) polygon.pop_back();
    return true;
  }

  void add_polygon(std::span<const Index> polygon, const Origin& origin, Piece& piece) const {
    Tally& tally = piece.tally;
    if (polygon.size() == 3) return piece.skin.add_triangle(polygon[0], polygon[1], polygon[2], origin);
    if (polygon.size() < 3) {
      ++tally.empty;
      return;
    }
    const Cut cut = triangulate(skin_.points, polygon, tolerance_, origin, piece.skin);
    tally.crossed += cut.crossed ? 1 : 0;
    tally.tangled += cut.tangled ? 1 : 0;
    if (cut.warp <= tolerance_) return;
    ++tally.warped;
    tally.warp = std::max(tally.warp, cut.warp);
  }

  std::vector<PlacedSet> sets_;
  std::size_t points_ = 0, polygons_ = 0, triangles_ = 0;  ///< Of all the sets; the last is an estimate.
  std::vector<Index> numbers_;                             ///< In the skin, for each of their points.
  double tolerance_ = 0;
  Skin skin_;
};

}  // namespace

Skin gather(std::vector<FacetSet> sets, const Rounding& rounding, Looks& looks, Report& report) {
  return Gatherer(std::move(sets), rounding, looks).finish(report);
}

}  // namespace tenon::facets
