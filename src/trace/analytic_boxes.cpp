#include "base/overloaded.hpp"
#include "trace/analytic.hpp"
#include "trace/bvh.hpp"

namespace tenon::trace {
namespace {

constexpr int kMaxDepth = 6;
/// Two boxes must be this much smaller together than the one that they replace.
constexpr double kLeastGain = 0.9;

/// An interval of angles, and the sweep of a cos + b sin over it.
class Sweep {
 public:
  explicit Sweep(Interval angles)
      : first_{std::cos(angles.min), std::sin(angles.min)},
        last_{std::cos(angles.max), std::sin(angles.max)},
        middle_{std::cos(angles.middle()), std::sin(angles.middle())},
        least_cosine_(angles.width() < kTurn ? dot(first_, middle_) : -1) {}

  Interval of(Uv weights) const {
    Interval values;
    values.add(dot(weights, first_));
    values.add(dot(weights, last_));
    const double peak = length(weights), toward = dot(weights, middle_);
    if (toward >= least_cosine_ * peak) values.add(peak);
    if (-toward >= least_cosine_ * peak) values.add(-peak);
    return values;
  }

 private:
  Uv first_, last_, middle_;
  double least_cosine_;
};

/// The tight box of a surface of revolution. profile(a, b) is the range of a * radius + b * height over v.
template <class Profile>
Box turned_box(const Frame& frame, Interval angles, const Profile& profile) {
  const Sweep sweep(angles);
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    const Interval radial = sweep.of({frame.x[axis], frame.y[axis]});
    const Interval low = profile(radial.min, frame.z[axis]), high = profile(radial.max, frame.z[axis]);
    box.min[axis] = frame.origin[axis] + std::min(low.min, high.min);
    box.max[axis] = frame.origin[axis] + std::max(low.max, high.max);
  }
  return box;
}

Box box_over(const Cone& cone, const UvBox& box) {
  return turned_box(cone.frame, box.u, [&](double a, double b) {
    Interval values;
    for (const double v : {box.v.min, box.v.max}) values.add(a * (cone.radius + cone.slope * v) + b * v);
    return values;
  });
}

Box box_over(const Torus& torus, const UvBox& box) {
  const Sweep tube(box.v);
  return turned_box(torus.frame, box.u, [&](double a, double b) {
    const Interval values = tube.of(Uv{a, b} * torus.minor);
    return Interval{values.min + a * torus.major, values.max + a * torus.major};
  });
}

Box box_over(const Surface& surface, const UvBox& box) {
  return std::visit(Overloaded{[&](const Cylinder& own) {
                                 return box_over(Cone{own.frame, own.radius, 0}, box);
                               },
                               [&](const Cone& own) { return box_over(own, box); },
                               [&](const Sphere& own) {
                                 return box_over(Torus{own.frame, 0, own.radius}, box);
                               },
                               [&](const Torus& own) { return box_over(own, box); },
                               [&](const auto& /*plane*/) {
                                 Box corners;
                                 for (const int i : {0, 1, 2, 3}) corners.add(point_at(surface, box.at(i & 1, i >> 1)));
                                 return corners;
                               }},
                    surface);
}

struct Tiling {
  const Surface& surface;
  const TrimmedFace& face;
  double box_cost;
  std::vector<Box> boxes;

  /// Adds the cheaper of the tile's own box and those of its halves, and returns the cost.
  double cover(const UvBox& tile, int depth) {
    if (depth > 0 && face.region.cover(tile) == FaceRegion::Cover::outside) return 0;
    const Box own = box_over(surface, tile).padded(face.reach);
    const double own_cost = half_area(own) + box_cost;
    if (depth < kMaxDepth && own_cost > 4 * box_cost) {
      const SurfacePoint middle = evaluate(surface, tile.at(0.5, 0.5));
      const int axis = length(middle.du) * tile.u.width() >= length(middle.dv) * tile.v.width() ? 0 : 1;
      const auto [first, second] = halves_of(tile, axis);
      const std::size_t mark = boxes.size();
      const double first_cost = cover(first, depth + 1), split_cost = first_cost + cover(second, depth + 1);
      if (split_cost < kLeastGain * own_cost) return split_cost;
      boxes.resize(mark);
    }
    boxes.push_back(own);
    return own_cost;
  }
};

}  // namespace

std::vector<Box> analytic_boxes(const Surface& surface, const TrimmedFace& face, double box_cost) {
  Tiling tiling{surface, face, box_cost};
  if (face.region.box().u.width() > 0) tiling.cover(face.region.box(), 0);
  return std::move(tiling.boxes);
}

}  // namespace tenon::trace
