// The inner loops for beams. kernels.cpp includes this once for each instruction set, so it has no guard.
//
// They follow analytic.cpp and spline.cpp, but solve only the plain case, and mark any other ray as unsure. They avoid
// fused multiply-add, so every instruction set gives the same bits.

HWY_BEFORE_NAMESPACE();
namespace tenon::trace::HWY_NAMESPACE::beam {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, 8>;
using Reals = hn::Vec<Tag>;
using Truths = hn::Mask<Tag>;
constexpr std::size_t kStep = hn::MaxLanes(Tag());

HWY_INLINE Reals all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Reals load(const Lanes& from, std::size_t at) { return hn::Load(Tag(), &from[at]); }
HWY_INLINE void store(Reals value, Lanes& to, std::size_t at) { hn::Store(value, Tag(), &to[at]); }
HWY_INLINE Truths both(Truths a, Truths b) { return hn::And(a, b); }
HWY_INLINE Truths either(Truths a, Truths b) { return hn::Or(a, b); }
HWY_INLINE Truths except(Truths a, Truths b) { return hn::AndNot(b, a); }
HWY_INLINE bool none(Truths truths) { return hn::AllFalse(Tag(), truths); }

HWY_INLINE LaneSet as_set(Truths truths, std::size_t at) {
  std::uint8_t bits[8];
  hn::StoreMaskBits(Tag(), truths, bits);
  return LaneSet{bits[0]} << at;
}

HWY_INLINE Truths chosen(LaneSet lanes, std::size_t at) {
  const std::uint8_t bits[8] = {static_cast<std::uint8_t>((lanes >> at) & first_lanes(kStep))};
  return hn::LoadMaskBits(Tag(), bits);
}

/// Calls step(at) for each vector that holds one of the lanes.
template <class Step>
HWY_INLINE void for_each_vector(LaneSet lanes, const Step& step) {
  while (lanes != 0) {
    const std::size_t at = std::countr_zero(lanes) / kStep * kStep;
    step(at);
    lanes &= ~(first_lanes(kStep) << at);
  }
}

struct Vectors {
  Reals x, y, z;
};

HWY_INLINE Vectors all(const Vec3& v) { return {all(v.x), all(v.y), all(v.z)}; }
HWY_INLINE Vectors load(const VectorLanes& from, std::size_t at) {
  return {load(from.x, at), load(from.y, at), load(from.z, at)};
}
HWY_INLINE void store(const Vectors& v, VectorLanes& to, std::size_t at) {
  store(v.x, to.x, at);
  store(v.y, to.y, at);
  store(v.z, to.z, at);
}
HWY_INLINE Vectors operator+(const Vectors& a, const Vectors& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
HWY_INLINE Vectors operator-(const Vectors& a, const Vectors& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
HWY_INLINE Vectors operator*(const Vectors& a, Reals b) { return {a.x * b, a.y * b, a.z * b}; }
HWY_INLINE Reals dot(const Vectors& a, const Vectors& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
HWY_INLINE Vectors along(const Vec3& x, const Vec3& y, const Vec3& z, const Vectors& v) {
  return {dot(all(x), v), dot(all(y), v), dot(all(z), v)};
}
HWY_INLINE Vectors combined(const Vec3& x, const Vec3& y, const Vec3& z, const Vectors& v) {
  return all(x) * v.x + all(y) * v.y + all(z) * v.z;
}

HWY_INLINE double least(Reals values) { return hn::GetLane(hn::MinOfLanes(Tag(), values)); }
HWY_INLINE double greatest(Reals values) { return hn::GetLane(hn::MaxOfLanes(Tag(), values)); }

/// The least and greatest of some lanes of several vectors.
struct Range {
  Reals low, high;

  HWY_INLINE Range() : low(all(kInfinity)), high(all(-kInfinity)) {}

  HWY_INLINE void add(Truths lanes, Reals least_value, Reals greatest_value) {
    low = hn::IfThenElse(lanes, hn::Min(low, least_value), low);
    high = hn::IfThenElse(lanes, hn::Max(high, greatest_value), high);
  }
  HWY_INLINE Interval interval() const { return {least(low), greatest(high)}; }
};

struct VectorRange {
  Range x, y, z;

  HWY_INLINE VectorRange() : x(), y(), z() {}  // an implicit one would not be compiled for the instruction set

  HWY_INLINE void add(Truths lanes, const Vectors& v) {
    x.add(lanes, v.x, v.x), y.add(lanes, v.y, v.y), z.add(lanes, v.z, v.z);
  }
  HWY_INLINE Box box() const {
    return {{least(x.low), least(y.low), least(z.low)}, {greatest(x.high), greatest(y.high), greatest(z.high)}};
  }
};

HWY_INLINE Reals finite_reciprocal(Reals value) {
  const Reals tiny = all(1e-100);
  return all(1) / hn::IfThenElse(hn::Abs(value) < tiny, tiny, value);
}

inline LaneSet normalize(RayLanes& rays) {
  LaneSet plain = 0;
  for (std::size_t at = 0; at < kBeamSize; at += kStep) {
    const Vectors origin = load(rays.origin, at), direction = load(rays.direction, at);
    const Reals squared = dot(direction, direction);
    store(direction * (all(1) / hn::Sqrt(squared)), rays.direction, at);
    const Truths sized = both(squared > all(1e-200), squared + dot(origin, origin) < all(1e200));
    plain |= as_set(both(sized, load(rays.t_min, at) <= load(rays.t_max, at)), at);
  }
  return plain;
}

inline void aim(const BeamEntry& entry, const Vec3& center, double half_length, Beam& beam) {
  const Transform& map = entry.into_part;
  VectorRange origin_range, direction_range;
  for_each_vector(entry.lanes, [&](std::size_t at) HWY_ATTR {
    const Vectors offset = combined(map.x, map.y, map.z, load(entry.rays.origin, at)) + all(map.origin) - all(center);
    const Vectors step = combined(map.x, map.y, map.z, load(entry.rays.direction, at));
    const Reals stretch = hn::Sqrt(dot(step, step)), scale = all(1) / stretch;
    const Vectors direction = step * scale;
    const Reals start = hn::Neg(dot(offset, direction));
    const Vectors origin = offset + direction * start;
    store(origin, beam.origin, at);
    store(direction, beam.direction, at);
    store({finite_reciprocal(direction.x), finite_reciprocal(direction.y), finite_reciprocal(direction.z)}, beam.slope,
          at);
    store(start, beam.start, at);
    store(scale, beam.scale, at);
    store(hn::Max(load(entry.rays.t_min, at) * stretch - start, all(-2 * half_length)), beam.t_min, at);
    store(hn::Min(load(entry.rays.t_max, at) * stretch - start, all(2 * half_length)), beam.t_max, at);
    origin_range.add(chosen(entry.lanes, at), origin);
    direction_range.add(chosen(entry.lanes, at), direction);
  });
  const Box origins = origin_range.box(), directions = direction_range.box();
  beam.axis_origin = origins.center();
  beam.axis_direction = normalized(directions.center());
  for (int axis = 0; axis < 3; ++axis) {
    const double own = beam.axis_direction[axis];
    beam.spread[axis] = (origins.max[axis] - origins.min[axis]) / 2 +
                        half_length * std::max(directions.max[axis] - own, own - directions.min[axis]);
  }
}

inline LaneSet meet_box(const Beam& beam, LaneSet lanes, const Box& box) {
  LaneSet met = 0;
  for_each_vector(lanes, [&](std::size_t at) HWY_ATTR {
    const Vectors origin = load(beam.origin, at), slope = load(beam.slope, at);
    const Vectors low = all(box.min) - origin, high = all(box.max) - origin;
    Reals entry = load(beam.t_min, at), exit = load(beam.t_max, at);
    const auto clip = [&](Reals a, Reals b) HWY_ATTR {
      entry = hn::Max(entry, hn::Min(a, b));
      exit = hn::Min(exit, hn::Max(a, b));
    };
    clip(low.x * slope.x, high.x * slope.x);
    clip(low.y * slope.y, high.y * slope.y);
    clip(low.z * slope.z, high.z * slope.z);
    met |= as_set(entry <= exit, at);
  });
  return met & lanes;
}

/// Fills BeamRoots a vector at a time.
class Harvest {
 public:
  HWY_INLINE Harvest(const Beam& beam, LaneSet lanes, BeamRoots& roots) : beam_(beam), lanes_(lanes), roots_(roots) {
    roots.found = roots.unsure = 0;
  }

  HWY_INLINE void doubt(Truths unsure, std::size_t at) { roots_.unsure |= as_set(unsure, at) & lanes_; }

  /// Those of the candidates that are wanted, sure, and within their rays' ranges.
  HWY_INLINE Truths wanted(Truths candidates, Reals t, std::size_t at) const {
    return both(both(candidates, chosen(lanes_ & ~roots_.unsure, at)),
                both(load(beam_.t_min, at) <= t, t <= load(beam_.t_max, at)));
  }

  HWY_INLINE void add(Truths found, std::size_t at, Reals t, Reals u, Reals v, Reals reach_u, Reals reach_v,
                      const Vectors& normal) {
    roots_.found |= as_set(found, at);
    store(t, roots_.t, at);
    store(u, roots_.u, at);
    store(v, roots_.v, at);
    store(reach_u, roots_.reach_u, at);
    store(reach_v, roots_.reach_v, at);
    store(normal, roots_.normal, at);
    u_.add(found, u - reach_u, u + reach_u);
    v_.add(found, v - reach_v, v + reach_v);
  }

  HWY_INLINE void finish(LaneSet against) {
    roots_.against = against;
    if (roots_.found != 0) roots_.box = {u_.interval(), v_.interval()};
  }

 private:
  const Beam& beam_;
  LaneSet lanes_;
  BeamRoots& roots_;
  Range u_, v_;
};

/// A ray that meets a surface more flatly than this is unsure.
constexpr double kLeastCosine = 1e-3;

inline void plane(const Beam& beam, LaneSet lanes, const Frame& frame, double reach, BeamRoots& roots) {
  Harvest harvest(beam, lanes, roots);
  LaneSet against = 0;
  for_each_vector(lanes, [&](std::size_t at) HWY_ATTR {
    const Vectors origin = load(beam.origin, at) - all(frame.origin), direction = load(beam.direction, at);
    const Reals cosine = dot(all(frame.z), direction), per_cosine = all(1) / cosine;
    const Reals t = hn::Neg(dot(all(frame.z), origin)) * per_cosine, own_reach = all(reach) * hn::Abs(per_cosine);
    const Truths steep = hn::Abs(cosine) > all(kLeastCosine);
    const Vectors point = origin + direction * t;
    harvest.doubt(hn::Not(steep), at);
    harvest.add(harvest.wanted(steep, t, at), at, t, dot(all(frame.x), point), dot(all(frame.y), point), own_reach,
                own_reach, all(frame.z));
    against |= as_set(cosine < all(0), at);
  });
  harvest.finish(against);
}

HWY_INLINE Reals angle_of(Reals x, Reals y) {
  const Reals z = (hn::Abs(y) - hn::Abs(x)) / (hn::Abs(y) + hn::Abs(x)), z2 = z * z;
  Reals sum = all(0);
#pragma GCC unroll 12
  for (std::size_t i = kArcTangent.size(); i-- > 0;) sum = sum * z2 + all(kArcTangent[i]);
  return hn::CopySign(all(kPi / 2) - hn::CopySign(all(kPi / 4) - z * sum, x), y);
}

inline void cone(const Beam& beam, LaneSet lanes, const Cone& cone, const TrimmedFace& face, int side,
                 BeamRoots& roots) {
  Harvest harvest(beam, lanes, roots);
  const Frame& frame = cone.frame;
  const UvBox& box = face.region.box();
  const Reals slope = all(cone.slope), level = all(1 / std::sqrt(1 + cone.slope * cone.slope)), reach = all(face.reach);
  for_each_vector(lanes, [&](std::size_t at) HWY_ATTR {
    const Vectors start = along(frame.x, frame.y, frame.z, load(beam.origin, at) - all(frame.origin));
    const Vectors step = along(frame.x, frame.y, frame.z, load(beam.direction, at));
    const Reals radius = all(cone.radius) + slope * start.z, growth = slope * step.z;
    const Reals a = step.x * step.x + step.y * step.y - growth * growth;
    const Reals b = start.x * step.x + start.y * step.y - radius * growth;
    const Reals spread_x = step.x * radius - start.x * growth, spread_y = step.y * radius - start.y * growth;
    const Reals turn = start.x * step.y - start.y * step.x;
    const Reals discriminant = spread_x * spread_x + spread_y * spread_y - turn * turn;
    // Along the surface's straight lines, or by its apex.
    harvest.doubt(either(hn::Abs(a) < all(kLeastCosine), hn::Abs(discriminant) < reach * reach), at);
    const Reals t = (all(-side) * hn::Sqrt(hn::Abs(discriminant)) - b) / a;
    const Vectors point = start + step * t;
    const Reals distance = all(cone.radius) + slope * point.z;
    Truths found = harvest.wanted(both(discriminant > all(0), distance > all(0)), t, at);
    if (none(found)) return;

    const Reals per_distance = all(1) / distance;
    const Vectors normal = Vectors{point.x * per_distance, point.y * per_distance, hn::Neg(slope)} * level;
    const Reals cosine = hn::Abs(dot(normal, step)), reach_v = reach / cosine, reach_u = reach_v * per_distance;
    const Reals angle = angle_of(point.x, point.y);
    const Reals u = angle + all(kTurn) * hn::Ceil((all(box.u.min) - reach_u - angle) * all(1 / kTurn));
    const Truths unsure = both(found, either(cosine < all(kLeastCosine), u + all(kTurn) <= all(box.u.max) + reach_u));
    harvest.doubt(unsure, at);
    const Truths beside = either(u > all(box.u.max) + reach_u,
                                 either(point.z + reach_v<all(box.v.min), point.z - reach_v> all(box.v.max)));
    found = except(found, either(unsure, beside));
    harvest.add(found, at, t, u, point.z, reach_u, reach_v * level, combined(frame.x, frame.y, frame.z, normal));
  });
  harvest.finish(side > 0 ? lanes : 0);
}

struct Homogeneous {
  Reals x, y, z, w;

  HWY_INLINE void add(const Homogeneous& other, Reals weight) {
    x += other.x * weight, y += other.y * weight, z += other.z * weight, w += other.w * weight;
  }
};

HWY_INLINE Homogeneous all(const Vec4& v) { return {all(v.x), all(v.y), all(v.z), all(v.w)}; }

struct PatchPoints {
  Homogeneous point, du, dv;
};

/// The Bernstein polynomials of degree count - 1 at t, and their derivatives.
HWY_INLINE void bernstein(int count, Reals t, Reals* values, Reals* slopes) {
  const Reals rest = all(1) - t;
  values[0] = all(1);
#pragma GCC unroll 3
  for (int degree = 1; degree < count; ++degree) {
    Reals previous = all(0);
#pragma GCC unroll 3
    for (int i = 0; i < degree; ++i) {
      const Reals value = values[i];
      if (degree + 1 == count) slopes[i] = all(degree) * (previous - value);
      values[i] = t * previous + rest * value;
      previous = value;
    }
    slopes[degree] = all(degree) * previous;
    values[degree] = t * previous;
  }
}

/// `kOrder` is the net's size each way, or zero for any size.
template <int kOrder>
HWY_INLINE PatchPoints evaluate(Net net, Reals u, Reals v) {
  const int count_u = kOrder ? kOrder : net.count_u, count_v = kOrder ? kOrder : net.count_v;
  constexpr int kRoom = kOrder ? kOrder : kMaxDegree + 1;
  Reals values_u[kRoom], slopes_u[kRoom], values_v[kRoom], slopes_v[kRoom];
  bernstein(count_u, u, values_u, slopes_u);
  bernstein(count_v, v, values_v, slopes_v);
  const Homogeneous zero{all(0), all(0), all(0), all(0)};
  PatchPoints at{zero, zero, zero};
  for (int j = 0; j < count_v; ++j) {
    Homogeneous row = zero, row_du = zero;
#pragma GCC unroll 4
    for (int i = 0; i < count_u; ++i) {
      const Homogeneous control = all(net.points[j * count_u + i]);
      row.add(control, values_u[i]);
      row_du.add(control, slopes_u[i]);
    }
    at.point.add(row, values_v[j]);
    at.du.add(row_du, values_v[j]);
    at.dv.add(row, slopes_v[j]);
  }
  return at;
}

/// A plane through each ray, as a function of a point of the image: coordinate - offset * w - slope * z.
struct RayPlanes {
  Reals offset, slope;

  HWY_INLINE Reals at(Reals coordinate, const Homogeneous& p) const { return coordinate - offset * p.w - slope * p.z; }
  /// How far the last two terms can change a coordinate that lies within these bounds.
  HWY_INLINE Reals sway(const Vec4& min, const Vec4& max) const {
    return hn::Abs(offset) * all(std::max(max.w, -min.w)) + hn::Abs(slope) * all(std::max(max.z, -min.z));
  }
  /// How far a coordinate's range lies to one side of the plane; negative if the plane is within it.
  HWY_INLINE Reals clearance(double min, double max, const NetBounds& net) const {
    const Reals light = offset * all(net.min.w), heavy = offset * all(net.max.w);
    return hn::Max(all(min) - hn::Max(light, heavy), hn::Min(light, heavy) - all(max)) -
           hn::Abs(slope) * all(std::max(net.max.z, -net.min.z));
  }
};

HWY_INLINE Truths has_at_most_one_root(const NetBounds& net, const RayPlanes& f, const RayPlanes& g) {
  const Reals f_by_u = all(net.min_du.x) - f.sway(net.min_du, net.max_du),
              g_by_v = all(net.min_dv.y) - g.sway(net.min_dv, net.max_dv);
  const Reals f_by_v = all(std::max(net.max_dv.x, -net.min_dv.x)) + f.sway(net.min_dv, net.max_dv);
  const Reals g_by_u = all(std::max(net.max_du.y, -net.min_du.y)) + g.sway(net.min_du, net.max_du);
  return both(f_by_u > all(0), f_by_u * g_by_v > f_by_v * g_by_u);
}

/// Newton's method, for a vector of rays. Each keeps the values of the step at which it settles, so that its result
/// does not depend on how many share the vector.
struct Newton {
  Reals u, v;
  Truths settled = hn::FirstN(Tag(), 0);
  Reals depth = all(0), weight = all(0);
  Vectors du{depth, depth, depth}, dv = du;  ///< Of f, g and the depth, times the weight.

  template <int kOrder>
  HWY_INLINE void run(Net net, const RayPlanes& f, const RayPlanes& g, Truths active) {
    constexpr int kMaxSteps = 6;
    constexpr double kLastStep = 1e-7, kTrusted = 0.75;  // as in spline.cpp
    for (int i = 0; i < kMaxSteps && !none(active); ++i) {
      const auto [point, by_u, by_v] = evaluate<kOrder>(net, u, v);
      const Reals f0 = f.at(point.x, point), fu = f.at(by_u.x, by_u), fv = f.at(by_v.x, by_v);
      const Reals g0 = g.at(point.y, point), gu = g.at(by_u.y, by_u), gv = g.at(by_v.y, by_v);
      const Reals determinant = fu * gv - fv * gu, per_determinant = all(1) / determinant;
      const Reals step_u = (fv * g0 - gv * f0) * per_determinant, step_v = (gu * f0 - fu * g0) * per_determinant;
      u = hn::IfThenElse(active, u + step_u, u);
      v = hn::IfThenElse(active, v + step_v, v);
      active = both(active,
                    both(determinant > all(0), hn::Max(hn::Abs(u - all(0.5)), hn::Abs(v - all(0.5))) <= all(kTrusted)));
      const Truths last = both(active, hn::Max(hn::Abs(step_u), hn::Abs(step_v)) <= all(kLastStep));
      if (none(last)) continue;
      const Reals w = point.w + by_u.w * step_u + by_v.w * step_v,
                  z = (point.z + by_u.z * step_u + by_v.z * step_v) / w;
      const auto keep = [&](Reals& kept, Reals value) HWY_ATTR { kept = hn::IfThenElse(last, value, kept); };
      keep(depth, z), keep(weight, w);
      keep(du.x, fu), keep(du.y, gu), keep(du.z, by_u.z - z * by_u.w);
      keep(dv.x, fv), keep(dv.y, gv), keep(dv.z, by_v.z - z * by_v.w);
      settled = either(settled, last);
      active = except(active, last);
    }
  }
};

template <int kOrder>
HWY_INLINE void solve_patch(const Beam& beam, LaneSet lanes, const SeenPatch& patch, BeamRoots& roots) {
  constexpr double kTilt = 1.5;  // more than a ray's slope to the axis can add to a distance
  Harvest harvest(beam, lanes, roots);
  const NetBounds& net = patch.bounds;
  const Reals size_f = all(kTilt * length(patch.f)), size_g = all(kTilt * length(patch.g)), margin = all(patch.margin);
  for_each_vector(lanes, [&](std::size_t at) HWY_ATTR {
    const Vectors start = along(patch.f, patch.g, patch.axis, load(beam.origin, at) - all(patch.origin));
    const Vectors step = along(patch.f, patch.g, patch.axis, load(beam.direction, at));
    const Reals per_depth = all(1) / step.z, slope_f = step.x * per_depth, slope_g = step.y * per_depth;
    const RayPlanes f{start.x - slope_f * start.z, slope_f}, g{start.y - slope_g * start.z, slope_g};
    const Truths clear = either(f.clearance(net.min.x, net.max.x, net) > margin * size_f,
                                g.clearance(net.min.y, net.max.y, net) > margin * size_g);
    const Truths near = except(chosen(lanes, at), clear);
    if (none(near)) return;

    const Reals weight = all((net.min.w + net.max.w) / 2);
    Newton newton{(f.offset * weight - all(net.min.x)) * all(1 / (net.max.x - net.min.x)),
                  (g.offset * weight - all(net.min.y)) * all(1 / (net.max.y - net.min.y))};
    newton.run<kOrder>(patch.image, f, g, both(near, has_at_most_one_root(net, f, g)));
    const Vectors &du = newton.du, &dv = newton.dv;
    const Vectors across{du.y * dv.z - du.z * dv.y, du.z * dv.x - du.x * dv.z, du.x * dv.y - du.y * dv.x};
    // How far (u, v) moves when the ray moves by one.
    const Reals scale = hn::Abs(newton.weight / across.z);
    const Reals drift_u = (hn::Abs(dv.y) * size_f + hn::Abs(dv.x) * size_g) * scale,
                drift_v = (hn::Abs(du.y) * size_f + hn::Abs(du.x) * size_g) * scale;
    const auto within = [&](Reals slack) HWY_ATTR {
      return both(hn::Abs(newton.u - all(0.5)) <= all(0.5) + slack * drift_u,
                  hn::Abs(newton.v - all(0.5)) <= all(0.5) + slack * drift_v);
    };
    const Truths inside = both(newton.settled, within(all(-patch.rounding))),
                 outside = except(newton.settled, within(margin));
    harvest.doubt(except(near, either(inside, outside)), at);

    const Reals t = (newton.depth - start.z) * per_depth;
    const Truths found = harvest.wanted(inside, t, at);
    if (none(found)) return;
    const Vectors normal = combined(patch.f, patch.g, patch.axis,
                                    {across.x, across.y, across.z - across.x * slope_f - across.y * slope_g});
    const Reals width_u = all(patch.box.u.width()), width_v = all(patch.box.v.width());
    harvest.add(found, at, t, all(patch.box.u.min) + newton.u * width_u, all(patch.box.v.min) + newton.v * width_v,
                drift_u * width_u * all(patch.reach), drift_v * width_v * all(patch.reach),
                normal * (all(-patch.sign) / hn::Sqrt(dot(normal, normal))));
  });
  harvest.finish(patch.sign > 0 ? lanes : 0);
}

inline void patch(const Beam& beam, LaneSet lanes, const SeenPatch& patch, BeamRoots& roots) {
  const bool bicubic = patch.image.count_u == 4 && patch.image.count_v == 4;
  bicubic ? solve_patch<4>(beam, lanes, patch, roots) : solve_patch<0>(beam, lanes, patch, roots);
}

constexpr BeamKernels kKernels{normalize, aim, meet_box, plane, cone, patch};

}  // namespace tenon::trace::HWY_NAMESPACE::beam
HWY_AFTER_NAMESPACE();
