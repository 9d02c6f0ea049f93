#include "trace/analytic.hpp"

#include "base/overloaded.hpp"
#include "trace/polynomial.hpp"

namespace tenon::trace {
namespace {

/// atan2 to 4e-11. That is far less than any face's reach, and the angle only serves to classify a root.
double angle_of(double x, double y) {
  constexpr auto part = [](int i) {
    return Polynomial<4>{kArcTangent[i], kArcTangent[i + 1], kArcTangent[i + 2], kArcTangent[i + 3]};
  };
  static constexpr Polynomial<4> kLow = part(0), kMiddle = part(4), kHigh = part(8);
  // Measured from the diagonal of the quadrant, which needs no branch.
  const double sum = std::abs(y) + std::abs(x);
  if (sum == 0) return 0;
  const double z = (std::abs(y) - std::abs(x)) / sum, z2 = z * z, z8 = (z2 * z2) * (z2 * z2);
  const double from_diagonal = z * (value_at(kLow, z2) + z8 * (value_at(kMiddle, z2) + z8 * value_at(kHigh, z2)));
  return std::copysign(kPi / 2 - std::copysign(kPi / 4 - from_diagonal, x), y);
}

/// The least of angle + a whole number of turns that is not below `least`.
double first_turn(double angle, double least) { return angle + kTurn * std::ceil((least - angle) * (1 / kTurn)); }

/// The line in a surface's own frame, and where its roots go.
class Solver {
 public:
  Solver(const Frame& frame, const TrimmedFace& face, Probe& probe)
      : frame_(frame),
        face_(face),
        probe_(probe),
        origin_(frame.local_point(probe.origin())),
        direction_(frame.local_vector(probe.direction())) {}

  void plane() {
    const double per_cosine = 1 / direction_.z, t = -origin_.z * per_cosine;
    if (!within_part(t)) return note_parallel(std::abs(origin_.z) - std::abs(direction_.z) * probe_.half_length);
    const double reach = face_.reach * std::abs(per_cosine);
    probe_.add(face_, t, frame_.z, direction_.z < 0 ? 1 : -1, face_.region.locate(as_uv(at(t)), {reach, reach}));
  }

  /// A cylinder is a cone without slope. Roots are counted from t = `from`, and are most accurate near it.
  void cone(double radius, double slope, double from = 0) {
    const Uv start = as_uv(at(from)), step = as_uv(direction_);
    const double start_radius = radius + slope * at(from).z, growth = slope * direction_.z;
    const double a = dot(step, step) - growth * growth, b = dot(start, step) - start_radius * growth;
    const double c = dot(start, start) - start_radius * start_radius;
    // b * b - a * c by Lagrange's identity, which does not cancel on a thin cylinder or near the apex.
    const Uv spread = step * start_radius - start * growth;
    const double discriminant = dot(spread, spread) - cross(start, step) * cross(start, step);
    if (discriminant <= 0) return;
    const double q = -(b + std::copysign(std::sqrt(discriminant), b));
    const int first_sign = std::signbit(b) ? -1 : 1;
    const double level = slope == 0 ? 1 : 1 / std::sqrt(1 + slope * slope);
    for (const auto& [t, sign] : {std::pair{from + q / a, first_sign}, std::pair{from + c / q, -first_sign}}) {
      const Vec3 point = at(t);
      const double distance = radius + slope * point.z;
      if (!within_part(t) || distance <= 0) continue;
      const double per_distance = 1 / distance;
      const Vec3 normal = Vec3{point.x * per_distance, point.y * per_distance, -slope} * level;
      const double reach = reach_along_surface(normal);
      if (!face_.region.box().v.padded(reach).contains(point.z)) continue;
      const Uv uv{angle_of(point.x, point.y), point.z};
      add(t, normal, sign, locate_in_any_u_turn(uv, {reach * per_distance, reach * level}));
    }
  }

  void cylinder(double radius) {
    const Uv drift = as_uv(direction_) * probe_.half_length;
    if (dot(drift, drift) <= face_.reach * face_.reach) note_parallel(std::abs(length(as_uv(origin_)) - radius));
    cone(radius, 0);
  }

  void cone(const Cone& own) {
    const double apex = own.apex_height();
    if (!(std::abs(apex - origin_.z) <= probe_.half_length)) return cone(own.radius, own.slope);
    cone(own.radius, own.slope, dot(Vec3{0, 0, apex} - origin_, direction_));
    tip(apex, apex, {1, -own.slope}, probe_.rounding);
  }

  void sphere(double radius) {
    const double middle = -dot(origin_, direction_), squared_half = radius * radius - squared_length(at(middle));
    if (squared_half <= 0) return;
    for (const int sign : {1, -1}) add_on_tube(0, radius, middle - sign * std::sqrt(squared_half), sign);
  }

  /// Finds the roots within `range`, at least.
  void torus(double major, double minor, Interval range) {
    constexpr double kRoom = 1.01;  // so that no root is at an end of the range
    const double middle = -dot(origin_, direction_), outer = kRoom * (std::max(major, 0.0) + minor);
    const double half = std::sqrt(std::max(0.0, outer * outer - squared_length(at(middle))));
    const double level = -origin_.z / direction_.z, half_slab = kRoom * minor / std::abs(direction_.z);
    range = {std::max({range.min, middle - half, level - half_slab}),
             std::min({range.max, middle + half, level + half_slab})};
    if (!(range.min < range.max)) return;

    for_each_root(torus_quartic(major, minor, at(range.min), direction_ * range.width()), [&](double x, bool falling) {
      // The apple and the lemon share one quartic, and the ball through their poles parts them.
      const double t = range.min + x * range.width();
      if (major <= minor && (squared_length(at(t)) < minor * minor - major * major) != (major < 0)) return;
      add_on_tube(major, minor, t, falling == (major > 0) ? 1 : -1);
    });
  }

  /// At a pointed pole two roots meet, and rounding may lose both. So a line that passes within `slack` of one gets
  /// a root there. `normal` is that of the surface beside it, away from the axis and along it.
  void tip(double v, double height, Uv normal, double slack) {
    const Vec3 offset = Vec3{0, 0, height} - origin_;
    if (squared_length(cross(offset, direction_)) > slack * slack) return;
    if (!face_.region.box().v.padded(face_.region.box().v.width() / 100).contains(v)) return;
    const Vec3 axis{0, 0, std::copysign(1.0, normal.v)};
    const bool pierces = std::abs(direction_.z) * length(normal) > std::abs(normal.u);
    const int sign = dot(axis, direction_) < 0 ? 1 : -1;
    add(dot(offset, direction_), axis, pierces ? sign : 0, {.near_boundary = true});
  }

 private:
  Vec3 at(double t) const { return origin_ + direction_ * t; }
  bool within_part(double t) const { return std::abs(t) <= probe_.half_length; }

  /// A line that runs along the surface has no root, but may slip through the step between two such faces.
  void note_parallel(double clearance) { probe_.in_doubt |= clearance <= face_.reach; }

  /// How far the root moves when the line moves by the face's reach.
  double reach_along_surface(const Vec3& normal) const { return face_.reach / std::abs(dot(normal, direction_)); }

  void add(double t, const Vec3& normal, int sign, FaceRegion::Location location) {
    constexpr double kNoiseCosine = 1e-7;  // about the square root of the rounding
    if (!location.inside && !location.near_boundary) return;
    const bool grazes = std::abs(dot(normal, direction_)) < kNoiseCosine;
    location.near_boundary |= grazes;
    probe_.add(face_, t, frame_.vector(normal), grazes ? 0 : sign, location);
  }

  void add_on_tube(double major, double minor, double t, int sign) {
    const Vec3 point = at(t);
    const double distance = length(as_uv(point));
    const Uv outward = distance > 0 ? as_uv(point) * (1 / distance) : Uv{1, 0};
    const Vec3 normal = normalized(as_vec3(outward * (distance - major)) + Vec3{0, 0, point.z});
    const double reach = reach_along_surface(normal), reach_v = std::min(reach / minor, kPi);
    const Interval range = face_.region.box().v.padded(reach_v);
    FaceRegion::Location location;
    Uv uv{angle_of(point.x, point.y), first_turn(angle_of(distance - major, point.z), range.min)};
    for (; uv.v <= range.max; uv.v += kTurn) location = locate_in_any_u_turn(uv, {reach / distance, reach_v}, location);
    add(t, normal, sign, location);
  }

  FaceRegion::Location locate_in_any_u_turn(Uv uv, Uv reach, FaceRegion::Location found = {}) const {
    reach.u = std::min(reach.u, kPi);
    const Interval range = face_.region.box().u.padded(reach.u);
    for (uv.u = first_turn(uv.u, range.min); uv.u <= range.max; uv.u += kTurn) {
      const FaceRegion::Location location = face_.region.locate(uv, reach);
      found = {found.inside || location.inside, found.near_boundary || location.near_boundary};
    }
    return found;
  }

  const Frame& frame_;
  const TrimmedFace& face_;
  Probe& probe_;
  Vec3 origin_, direction_;
};

/// The stretch of the probe's line that is inside the box.
Interval clip(const Probe& probe, const Box& box) {
  Interval range{-probe.half_length, probe.half_length};
#pragma GCC unroll 3
  for (int axis = 0; axis < 3; ++axis) {
    const double slope = 1 / probe.direction()[axis];
    const double a = (box.min[axis] - probe.origin()[axis]) * slope, b = (box.max[axis] - probe.origin()[axis]) * slope;
    range = {std::max(range.min, std::min(a, b)), std::min(range.max, std::max(a, b))};
  }
  return range;
}

void intersect_torus(const Torus& torus, const Box& box, const TrimmedFace& face, Probe& probe) {
  Solver solver(torus.frame, face, probe);
  if (std::abs(torus.major) <= probe.rounding) return solver.sphere(torus.minor);
  solver.torus(torus.major, torus.minor, clip(probe, box));
  if (torus.is_ring()) return;
  constexpr double kDoubleRootError = 1e-7;
  const double height = std::sqrt(torus.minor * torus.minor - torus.major * torus.major);
  for (const double z : {-height, height}) {
    const double v = nearest_turn(angle_of(-torus.major, z), face.region.box().v.middle(), kTurn);
    solver.tip(v, z, {-torus.major, z}, kDoubleRootError * torus.minor);
  }
}

}  // namespace

AnalyticFace::AnalyticFace(const Surface& surface, const TrimmedFace& face, const PartScale& scale,
                           std::vector<Box>& boxes)
    : surface_(surface) {
  std::visit(Overloaded{[](NurbsSurface&) {}, [&](auto& own) { own.frame.origin -= scale.center; }}, surface_);
  // A plane costs least to try, and a torus most.
  const double weight = std::holds_alternative<Plane>(surface) ? 4 : std::holds_alternative<Torus>(surface) ? 0.5 : 2;
  boxes = analytic_boxes(surface_, face, weight * scale.box_cost);
  for (const Box& box : boxes) box_.add(box);
  box_ = box_.padded(box_.diagonal() / 50);  // a grazing line's root can be far beyond the edge that it is near to
}

void AnalyticFace::intersect(const TrimmedFace& face, Probe& probe) const {
  std::visit(Overloaded{[&](const Plane& own) { Solver(own.frame, face, probe).plane(); },
                        [&](const Cylinder& own) { Solver(own.frame, face, probe).cylinder(own.radius); },
                        [&](const Cone& own) { Solver(own.frame, face, probe).cone(own); },
                        [&](const Sphere& own) { Solver(own.frame, face, probe).sphere(own.radius); },
                        [&](const Torus& own) { intersect_torus(own, box_, face, probe); }, [](const NurbsSurface&) {}},
             surface_);
}

LaneSet AnalyticFace::intersect(const TrimmedFace& face, LaneSet lanes, BeamProbe& probe) const {
  const BeamKernels& kernels = *probe.kernels->beam;
  if (const auto* plane = std::get_if<Plane>(&surface_)) {
    kernels.plane(probe.beam, lanes, plane->frame, face.reach, probe.roots);
    probe.take_roots(face, true);
    return probe.roots.unsure;
  }
  const auto* cylinder = std::get_if<Cylinder>(&surface_);
  if (cylinder == nullptr && !std::holds_alternative<Cone>(surface_)) return lanes;
  const Cone cone = cylinder != nullptr ? Cone{cylinder->frame, cylinder->radius, 0} : std::get<Cone>(surface_);
  LaneSet unsure = 0;
  for (const int side : {1, -1}) {
    kernels.cone(probe.beam, lanes & ~unsure, cone, face, side, probe.roots);
    probe.take_roots(face, true);
    unsure |= probe.roots.unsure;
  }
  return unsure;
}

}  // namespace tenon::trace
