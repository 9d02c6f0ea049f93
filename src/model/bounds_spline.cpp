#include "model/bounds_spline.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

namespace tenon {
namespace {

/// Of the spline's size.
constexpr double kPrecision = 1e-11;
/// A level ridge that runs across the parameters needs ever more patches, so after this many the precision is eased
/// tenfold, until none is left. A patch of a high degree counts as several.
constexpr std::size_t kPatchesBeforeEasing = 4000, kMostEasings = 12, kControlsInAPatch = 64;

/// A control point's height multiplied by its weight.
struct Height {
  double weighted, weight;

  double value() const { return weighted / weight; }
};

/// The height over a Bézier patch, or over a side or a corner of one, where the degree is zero.
struct Patch {
  std::array<int, 2> degree;
  UvBox box;
  std::vector<Height> net;  ///< u runs fastest.
  Interval heights;

  /// The control point that is `along` steps along `axis` and `across` steps along the other.
  std::size_t index(int axis, int along, int across) const {
    return axis == 0 ? across * (degree[0] + 1) + along : along * (degree[0] + 1) + across;
  }
};

Patch side_of(const Patch& patch, int axis, bool high) {
  Patch side{patch.degree, patch.box};
  side.degree[axis] = 0;
  side.box[axis].min = side.box[axis].max = patch.box[axis].at(high ? 1 : 0);
  for (int across = 0; across <= patch.degree[1 - axis]; ++across) {
    side.net.push_back(patch.net[patch.index(axis, high ? patch.degree[axis] : 0, across)]);
  }
  return side;
}

/// By de Casteljau's algorithm.
std::array<Patch, 2> halves(const Patch& patch, int axis) {
  Patch low = patch, high = patch;
  low.box[axis].max = high.box[axis].min = patch.box[axis].middle();
  for (int across = 0; across <= patch.degree[1 - axis]; ++across) {
    for (int level = 1; level <= patch.degree[axis]; ++level) {
      for (int i = 0; i + level <= patch.degree[axis]; ++i) {
        Height& here = high.net[patch.index(axis, i, across)];
        const Height& next = high.net[patch.index(axis, i + 1, across)];
        here = {(here.weighted + next.weighted) / 2, (here.weight + next.weight) / 2};
      }
      low.net[patch.index(axis, level, across)] = high.net[patch.index(axis, 0, across)];
    }
  }
  return {std::move(low), std::move(high)};
}

struct Slopes {
  Interval rise;        ///< Its signs hold those of the derivative.
  double steepest = 0;  ///< The largest step between neighbouring control points.
};

/// The derivative of h = N / W has the sign of N' - h W', and h lies within the heights of the control points.
Slopes slopes_along(const Patch& patch, int axis) {
  Slopes slopes;
  for (int across = 0; across <= patch.degree[1 - axis]; ++across) {
    for (int i = 0; i < patch.degree[axis]; ++i) {
      const Height &a = patch.net[patch.index(axis, i, across)], &b = patch.net[patch.index(axis, i + 1, across)];
      for (const double height : {patch.heights.min, patch.heights.max}) {
        slopes.rise.add((b.weighted - a.weighted - height * (b.weight - a.weight)) / std::max(a.weight, b.weight));
      }
      slopes.steepest = std::max(slopes.steepest, std::abs(b.value() - a.value()));
    }
  }
  return slopes;
}

/// Heights are counted from the first control point, so that they keep their digits far from the origin.
class Climb {
 public:
  Climb(std::span<const Vec4> points, const Vec3& direction, double floor, const std::function<bool(Uv)>& allowed)
      : anchor_(points[0].point()),
        direction_(direction),
        floor_(floor),
        best_(floor - dot(direction, anchor_)),
        slack_(kPrecision * length(direction) * hull_box(points).diagonal()),
        allowed_(allowed) {}

  /// The patch whose first control point is points[0], in rows `stride` apart.
  void add(const Vec4* points, std::size_t stride, std::array<int, 2> degree, const UvBox& box) {
    Patch patch{degree, box};
    patch.net.reserve(static_cast<std::size_t>(degree[0] + 1) * (degree[1] + 1));
    for (int j = 0; j <= degree[1]; ++j) {
      for (const Vec4& p : std::span(points + j * stride, degree[0] + 1)) {
        patch.net.push_back({dot(direction_, p.xyz() - anchor_ * p.w), p.w});
      }
    }
    push(std::move(patch));
  }

  double summit() {
    std::size_t patches = 0, easings = 0;
    while (!heap_.empty() && heap_.front().heights.max > best_ + slack_ && easings < kMostEasings) {
      patches += (heap_.front().net.size() + kControlsInAPatch - 1) / kControlsInAPatch;
      if (patches >= kPatchesBeforeEasing) {
        patches = 0;
        ++easings;
        slack_ *= 10;
      }
      std::ranges::pop_heap(heap_, {}, top_of);
      const Patch patch = std::move(heap_.back());
      heap_.pop_back();
      try_corners(patch);
      narrow(patch);
    }
    return found_ ? best_ + dot(direction_, anchor_) : floor_;
  }

 private:
  static double top_of(const Patch& patch) { return patch.heights.max; }

  void push(Patch patch) {
    patch.heights = {};
    for (const Height& height : patch.net) patch.heights.add(height.value());
    if (!(patch.heights.max > best_ + slack_)) return;
    heap_.push_back(std::move(patch));
    std::ranges::push_heap(heap_, {}, top_of);
  }

  void try_corners(const Patch& patch) {
    for (int j = 0; j <= std::min(patch.degree[1], 1); ++j) {
      for (int i = 0; i <= std::min(patch.degree[0], 1); ++i) {
        const double height = patch.net[patch.index(0, i * patch.degree[0], j * patch.degree[1])].value();
        if (height > best_ && allowed_(patch.box.at(i, j))) {
          best_ = height;
          found_ = true;
        }
      }
    }
  }

  /// Where the height only rises along an axis, a maximum can only be on the high side.
  void narrow(const Patch& patch) {
    const std::array<Slopes, 2> slopes = {slopes_along(patch, 0), slopes_along(patch, 1)};
    for (int axis = 0; axis < 2; ++axis) {
      if (patch.degree[axis] == 0) continue;
      const double level = slack_ / patch.degree[axis];
      if (slopes[axis].rise.min >= -level) return push(side_of(patch, axis, true));
      if (slopes[axis].rise.max <= level) return push(side_of(patch, axis, false));
    }
    if (patch.heights.width() <= slack_) return;
    for (Patch& half : halves(patch, slopes[0].steepest > slopes[1].steepest ? 0 : 1)) push(std::move(half));
  }

  Vec3 anchor_, direction_;
  double floor_, best_, slack_;
  bool found_ = false;
  const std::function<bool(Uv)>& allowed_;
  std::vector<Patch> heap_;
};

Interval span_of(const Knots& bezier, int first_point) {
  return {bezier.values[first_point + bezier.degree], bezier.values[first_point + bezier.degree + 1]};
}

/// The parameters at which control point `index` has any weight.
void add_support(const Knots& knots, int index, Interval& range) {
  range.add(knots.values[index]);
  range.add(knots.values[index + knots.degree + 1]);
}

bool is_above(const Vec4& point, const Vec3& direction, double floor) {
  return dot(direction, point.xyz()) > floor * point.w;
}

}  // namespace

double spline_reach(const NurbsCurve& curve, const Vec3& direction, double floor) {
  Interval high;  // elsewhere, no control point is above the floor
  for (int i = 0; i < curve.knots.count(); ++i) {
    if (is_above(curve.points[i], direction, floor)) add_support(curve.knots, i, high);
  }
  if (!(high.width() > 0)) return floor;
  const std::function<bool(Uv)> everywhere = [](Uv) { return true; };
  Climb climb(curve.points, direction, floor, everywhere);
  const NurbsCurve bezier = bezier_form(restricted(curve, high));
  for (int i = 0; i + 1 < bezier.knots.count(); i += bezier.knots.degree) {
    climb.add(&bezier.points[i], 0, {bezier.knots.degree, 0}, {span_of(bezier.knots, i), {0, 0}});
  }
  return climb.summit();
}

double spline_reach(const NurbsSurface& surface, const std::function<bool(Uv)>& in_face, const Vec3& direction,
                    double floor) {
  UvBox high;
  for (int j = 0; j < surface.v.count(); ++j) {
    for (int i = 0; i < surface.u.count(); ++i) {
      if (!is_above(surface.at(i, j), direction, floor)) continue;
      add_support(surface.u, i, high.u);
      add_support(surface.v, j, high.v);
    }
  }
  if (high.u.width() <= 0 || high.v.width() <= 0) return floor;
  Climb climb(surface.points, direction, floor, in_face);
  const NurbsSurface bezier = bezier_form(restricted(surface, high));
  for (int j = 0; j + 1 < bezier.v.count(); j += bezier.v.degree) {
    for (int i = 0; i + 1 < bezier.u.count(); i += bezier.u.degree) {
      climb.add(&bezier.at(i, j), bezier.u.count(), {bezier.u.degree, bezier.v.degree},
                {span_of(bezier.u, i), span_of(bezier.v, j)});
    }
  }
  return climb.summit();
}

}  // namespace tenon
