// A line against one rational Bézier patch.
//
// The line is where two planes meet (Abert, Geimer and Müller 2006), and the patch's distances from them, times its
// weight, are two polynomials f and g whose coefficients are those of the control points. The planes are chosen to
// contain the patch's two directions, so that on a flat patch f is nearly u and g nearly v. Then the coefficients tell
// whether there can be no root, or at most one, which Newton's method finds; in any other case the patch is halved.
#include "trace/spline.hpp"

namespace tenon::trace {
namespace {

constexpr int kMaxDepth = 96;
/// Only a line that lies along the surface needs more pieces of one patch than this.
constexpr int kMaxPieces = 1024;
constexpr int kMaxNewtonSteps = 8;
/// After a step this small, the error is about its square.
constexpr double kLastStep = 1e-7;
/// How far beyond a piece Newton's method is trusted, as a fraction of it.
constexpr double kOvershoot = 0.25;

/// Two planes through the line, by their normals in the probe's frame, which need not be unit vectors. In a projected
/// net, x is f, y is g, z is t times the weight, and w is the weight.
struct Planes {
  Uv f, g;
  Uv sizes{length(f), length(g)};

  /// Whether the hull is wholly on one side of a plane, and further from it than `margin`.
  bool separate(const NetBounds& net, double margin) const {
    return std::max(net.min.x, -net.max.x) > margin * sizes.u || std::max(net.min.y, -net.max.y) > margin * sizes.v;
  }
};

/// If every Jacobian that the net's steps allow has a positive diagonal and determinant, (f, g) is one to one.
bool has_at_most_one_root(const NetBounds& net) {
  const double f_by_v = std::max(net.max_dv.x, -net.min_dv.x), g_by_u = std::max(net.max_du.y, -net.min_du.y);
  return net.min_du.x > 0 && net.min_du.x * net.min_dv.y > f_by_v * g_by_u;
}

/// A vector as seen along the line.
Uv seen(const Vec3& vector, const Probe& probe) { return {dot(vector, probe.frame.x), dot(vector, probe.frame.y)}; }

Projection projection_along(const Vec3& x, const Vec3& y, const Vec3& z, const Vec3& origin) {
  return {{x.x, y.x, z.x, 0},
          {x.y, y.y, z.y, 0},
          {x.z, y.z, z.z, 0},
          {-dot(x, origin), -dot(y, origin), -dot(z, origin), 1}};
}

class Search {
 public:
  Search(const TrimmedFace& face, bool trimmed, int net_size, Probe& probe)
      : face_(face), probe_(probe), trimmed_(trimmed), margin_(trimmed ? face.reach : probe.rounding) {
    const std::size_t room = (2 * kMaxDepth + 1) * net_size;  // an image, and two halves for each depth
    if (probe.nets.size() < room) probe.nets.resize(room);
  }

  /// The piece's two directions are given as seen along the line.
  void visit(Net net, Uv along_u, Uv along_v, const UvBox& box, int depth) {
    const double facing = std::copysign(1.0, cross(along_u, along_v));
    const Planes planes{Uv{along_v.v, -along_v.u} * facing, Uv{-along_u.v, along_u.u} * facing};
    NetBounds bounds;
    const Net image = project(net, planes, bounds);
    if (planes.separate(bounds, margin_)) return;
    if (has_at_most_one_root(bounds) && solve(image, planes, bounds, box, facing < 0 ? 1 : -1)) return;
    if (misses(planes, bounds)) return;
    subdivide(net, box, depth);
  }

 private:
  void visit(Net net, const UvBox& box, int depth) {
    const Corners corners(net);
    visit(net, seen(corners.along_u, probe_), seen(corners.along_v, probe_), box, depth);
  }

  Net project(Net net, const Planes& planes, NetBounds& bounds) const {
    const Frame& frame = probe_.frame;
    const Vec3 f = frame.x * planes.f.u + frame.y * planes.f.v, g = frame.x * planes.g.u + frame.y * planes.g.v;
    probe_.kernels->project(net, projection_along(f, g, frame.z, frame.origin), probe_.nets.data(), bounds);
    return {probe_.nets.data(), net.count_u, net.count_v};
  }

  /// Whether the hull shows that there is no root. A line that misses it narrowly may be passing through a gap.
  bool misses(const Planes& planes, const NetBounds& bounds) const {
    if (!planes.separate(bounds, probe_.rounding)) return false;
    probe_.in_doubt |= !planes.separate(bounds, margin_);
    return true;
  }

  /// Newton's method. It returns false unless it settles on a root, in the piece or just beside it.
  bool solve(Net image, const Planes& planes, const NetBounds& bounds, const UvBox& box, int sign) const {
    constexpr Interval kTrusted{-kOvershoot, 1 + kOvershoot};
    Uv uv{bounds.min.x / (bounds.min.x - bounds.max.x), bounds.min.y / (bounds.min.y - bounds.max.y)};
    NetPoint at;
    for (int i = 0; i < kMaxNewtonSteps; ++i) {
      if (!kTrusted.contains(uv.u) || !kTrusted.contains(uv.v)) return false;
      probe_.kernels->evaluate(image, uv, at);
      const double determinant = at.du.x * at.dv.y - at.dv.x * at.du.y;
      if (!(determinant > 0)) return false;
      const Uv step = Uv{at.dv.x * at.point.y - at.dv.y * at.point.x, at.du.y * at.point.x - at.du.x * at.point.y} *
                      (1 / determinant);
      uv = uv + step;
      const double residual = std::max(std::abs(at.point.x) * planes.sizes.v, std::abs(at.point.y) * planes.sizes.u);
      const bool at_noise = residual <= probe_.rounding / 1024 * planes.sizes.u * planes.sizes.v * at.point.w;
      if (at_noise || std::max(std::abs(step.u), std::abs(step.v)) <= kLastStep) {
        at.point += at.du * step.u + at.dv * step.v;
        add_root(at, planes, uv, box, sign);
        return true;
      }
    }
    return false;
  }

  /// `uv` is the root as a fraction of the piece.
  void add_root(const NetPoint& at, const Planes& planes, Uv uv, const UvBox& box, int sign) const {
    const double t = at.point.z / at.point.w;
    const Vec3 weights = cross({at.du.x, at.du.y, at.du.z - t * at.du.w}, {at.dv.x, at.dv.y, at.dv.z - t * at.dv.w});
    // How far uv moves when the line moves by one.
    const Uv drift = Uv{std::abs(at.dv.y) * planes.sizes.u + std::abs(at.dv.x) * planes.sizes.v,
                        std::abs(at.du.y) * planes.sizes.u + std::abs(at.du.x) * planes.sizes.v} *
                     std::abs(at.point.w / weights.z);
    const auto within = [&](double margin) {
      return std::abs(uv.u - 0.5) <= 0.5 + margin * drift.u && std::abs(uv.v - 0.5) <= 0.5 + margin * drift.v;
    };
    if (!within(margin_)) return;

    FaceRegion::Location location =
        locate(box.at(uv.u, uv.v), Uv{drift.u * box.u.width(), drift.v * box.v.width()} * face_.reach);
    if (!within(-probe_.rounding)) {  // on the border or beyond it, so the next piece may have it too
      location.inside &= within(probe_.rounding);
      location.near_boundary |= location.inside;
    }
    const Vec3 along_line = as_vec3(planes.f * weights.x + planes.g * weights.y) + Vec3{0, 0, weights.z};
    probe_.add(face_, t, probe_.frame.vector(along_line) * (-sign / length(along_line)), sign, location);
  }

  FaceRegion::Location locate(Uv uv, Uv reach) const {
    return trimmed_ ? face_.region.locate(uv, reach) : FaceRegion::Location{.inside = true};
  }

  void subdivide(Net net, const UvBox& box, int depth) {
    // Seen edge on, both planes lie along the piece. These two lie along and across it.
    const Corners corners(net);
    const Uv along_u = seen(corners.along_u, probe_), along_v = seen(corners.along_v, probe_);
    const Uv longer = dot(along_u, along_u) > dot(along_v, along_v) ? along_u : along_v;
    const double longer_size = length(longer);
    const Uv along = longer_size > 0 ? longer * (1 / longer_size) : Uv{1, 0};
    const Planes planes{along, {-along.v, along.u}, {1, 1}};
    NetBounds bounds;
    project(net, planes, bounds);
    if (misses(planes, bounds)) return;

    constexpr double kPointSize = 64, kLineWidth = 4;  // in roundings
    constexpr double kGrazingCosine = 1e-3;
    const Vec3 normal = cross(corners.along_u, corners.along_v);
    const bool grazing = std::abs(dot(normal, probe_.direction())) <= kGrazingCosine * length(normal);
    const Vec4 size = (bounds.max - bounds.min) * (1 / (probe_.rounding * bounds.min.w));
    const bool is_point = std::max(size.x, size.y) <= kPointSize;
    if (is_point || (grazing && size.y <= kLineWidth) || depth == kMaxDepth || ++pieces_ > kMaxPieces) {
      return add_unresolved(net, normalized(normal), box, is_point && !grazing);
    }

    const auto longest_step = [](const Vec4& min, const Vec4& max) { return std::max({max.x, max.y, -min.x, -min.y}); };
    const int axis = longest_step(bounds.min_dv, bounds.max_dv) * (net.count_v - 1) >
                     longest_step(bounds.min_du, bounds.max_du) * (net.count_u - 1);
    Vec4 *first = &probe_.nets[(2 * depth + 1) * net.size()], *second = first + net.size();
    split_net(net, axis, first, second);
    const auto [first_box, second_box] = halves_of(box, axis);
    visit({first, net.count_u, net.count_v}, first_box, depth + 1);
    visit({second, net.count_u, net.count_v}, second_box, depth + 1);
  }

  /// The line goes through a pole, where it `crosses`, or lies in the surface, where only the edges can tell.
  void add_unresolved(Net net, const Vec3& normal, const UvBox& box, bool crosses) const {
    FaceRegion::Location location = locate(box.at(0.5, 0.5), {box.u.width(), box.v.width()});
    location.near_boundary |= location.inside;
    probe_.in_doubt |= location.near_boundary;
    probe_.grazed |= location.near_boundary && !crosses;
    if (!crosses && !location.inside) return;
    NetPoint middle;
    probe_.kernels->evaluate(net, {0.5, 0.5}, middle);
    const int sign = dot(normal, probe_.direction()) < 0 ? 1 : -1;
    probe_.add(face_, probe_.frame.local_point(middle.point.point()).z, normal, crosses ? sign : 0, location);
  }

  const TrimmedFace& face_;
  Probe& probe_;
  bool trimmed_;
  double margin_;  ///< A root that the line would have if it moved this far still matters.
  int pieces_ = 0;
};

}  // namespace

std::optional<SplineFace::Sighting> SplineFace::sight(std::size_t index, const TrimmedFace& face,
                                                      const Probe& probe) const {
  const Patch& patch = patches_[index];
  const double margin = patch.trimmed ? face.reach : probe.rounding;
  // The envelope looks like a hexagon, and the line misses it if it passes outside any pair of opposite sides.
  constexpr auto vector = Envelope::vector;
  const Uv center = seen(vector(patch.envelope.center) - probe.origin(), probe);
  const Uv a = seen(vector(patch.envelope.along_u), probe), b = seen(vector(patch.envelope.along_v), probe);
  const Uv c = seen(vector(patch.envelope.across), probe);
  const double ab = std::abs(cross(a, b)), bc = std::abs(cross(b, c)), ca = std::abs(cross(c, a));
  const auto beyond = [&](Uv side, double width) {
    return std::abs(cross(center, side)) - width - margin * (std::abs(side.u) + std::abs(side.v));
  };
  if (std::max({beyond(a, ab + ca), beyond(b, ab + bc), beyond(c, bc + ca)}) > 0) return std::nullopt;

  const Net net = net_of(index);
  for (int i = 0; i < net.size(); i += 2) __builtin_prefetch(net.points + i);
  return Sighting{this, &face, index, a, b};
}

LaneSet SplineFace::intersect(std::size_t index, const TrimmedFace& face, LaneSet lanes, BeamProbe& probe) const {
  const Patch& patch = patches_[index];
  const Net net = net_of(index);
  const Vec3 axis = probe.beam.axis_direction;
  const Vec3 along_u = Envelope::vector(patch.envelope.along_u), along_v = Envelope::vector(patch.envelope.along_v);
  const double facing = std::copysign(1.0, dot(cross(along_u, along_v), axis));
  if (std::ssize(probe.image) < net.size()) probe.image.resize(net.size());
  SeenPatch seen{.image = {probe.image.data(), net.count_u, net.count_v},
                 .origin = Envelope::vector(patch.envelope.center),
                 .f = cross(along_v, axis) * facing,
                 .g = cross(axis, along_u) * facing,
                 .axis = axis,
                 .sign = facing < 0 ? 1 : -1,
                 .box = patch.box,
                 .margin = patch.trimmed ? face.reach : probe.rounding,
                 .reach = face.reach,
                 .rounding = probe.rounding};
  probe.kernels->project(net, projection_along(seen.f, seen.g, axis, seen.origin), probe.image.data(), seen.bounds);
  probe.kernels->beam->patch(probe.beam, lanes, seen, probe.roots);
  probe.take_roots(face, patch.trimmed);
  return probe.roots.unsure;
}

void SplineFace::Sighting::intersect(Probe& probe) const {
  const Patch& patch = spline->patches_[index];
  const Net net = spline->net_of(index);
  Search(*face, patch.trimmed, net.size(), probe).visit(net, along_u, along_v, patch.box, 0);
}

}  // namespace tenon::trace
