// Surfaces. The normal is du x dv. On those that turn about frame.z, u is the angle from frame.x, and the normal
// points away from the axis (or, on a torus, from the tube's centre). Angles may run over any number of turns.
#pragma once

#include <variant>
#include <vector>

#include "geom/curve.hpp"
#include "geom/nurbs.hpp"

namespace tenon {

/// (u, v) are the frame's x and y.
struct Plane {
  Frame frame;
};

/// v is the frame's z.
struct Cylinder {
  Frame frame;
  double radius = 1;
};

/// v is the frame's z. Only the nappe on which radius + slope * v >= 0 belongs to it.
struct Cone {
  Frame frame;
  double radius = 0, slope = 1;

  double apex_height() const { return -radius / slope; }
};

/// v is the latitude.
struct Sphere {
  Frame frame;
  double radius = 1;
};

/// v is the angle round the tube, from the outer equator towards frame.z. Only the points at which
/// major + minor * cos v >= 0 belong to it: it is a ring if major > minor, an apple if 0 < major <= minor, and a lemon
/// if major < 0.
struct Torus {
  Frame frame;
  double major = 2, minor = 1;

  bool is_ring() const { return major > minor; }
};

using Surface = std::variant<Plane, Cylinder, Cone, Sphere, Torus, NurbsSurface>;

Vec3 point_at(const Surface& surface, Uv uv);
SurfacePoint evaluate(const Surface& surface, Uv uv);

/// The unit normal; at a pole, its limit from inside the domain.
Vec3 normal_at(const Surface& surface, Uv uv);

/// The parameters that exist; infinite along straight lines and along angles.
UvBox domain_of(const Surface& surface);

/// The frame of an analytic surface, or null for a spline.
const Frame* frame_of(const Surface& surface);

/// The period of parameter `axis` on an analytic surface, or zero.
double period_of(const Surface& surface, int axis);

/// The curve along which parameter `axis` varies, as its own parameter, and the other one is `fixed`.
Curve iso_curve(const Surface& surface, int axis, double fixed);
/// The same curve in the parameter plane.
constexpr Line iso_line(int axis, double fixed) {
  return axis == 0 ? Line{{0, fixed, 0}, {1, 0, 0}} : Line{{fixed, 0, 0}, {0, 1, 0}};
}

/// The ends of `range` and values of parameter `axis` between them such that each strip is smooth: a spline's knots,
/// or steps of at most a quarter turn in an angle.
std::vector<double> smooth_breaks(const Surface& surface, int axis, Interval range);

/// The same points and normals over the same box. Angles are kept only at the ends and middles of the spans.
NurbsSurface to_nurbs(const Surface& surface, const UvBox& box);

/// Whether `transformed` can take the map: any for planes and splines, a similarity for the rest.
bool keeps_kind(const Surface& surface, const Transform& map);

struct TransformedSurface {
  Surface surface;
  Transform parameters;  ///< Takes the old (u, v, 0) to the new.
  bool turned_over;      ///< The new normal is opposite to transformed_normal() of the old one.
};

/// The image of a surface under a map for which keeps_kind() holds.
TransformedSurface transformed(const Surface& surface, const Transform& map);

}  // namespace tenon
