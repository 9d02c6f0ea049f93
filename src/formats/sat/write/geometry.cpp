#include "sat/write/geometry.hpp"

#include <array>
#include <utility>

#include "base/overloaded.hpp"
#include "geom/fit.hpp"
#include "geom/transform.hpp"
#include "sat/write/splines.hpp"

namespace tenon::sat::out {
namespace {

/// The error that ACIS allows a fitted curve (its "resfit"), which its files state for their pcurves.
constexpr double kPcurveFit = 1e-3;

/// A cone's base circle must not be its apex, so it is put where the face is widest.
double widest_height(const Brep& brep, const Face& face, const Cone& cone) {
  double height = cone.apex_height();
  for (const Loop& loop : face.loops) {
    for (const Coedge& use : loop) {
      const Edge& edge = brep.edges[use.edge];
      if (edge.is_pole()) continue;
      for (const double fraction : {0.0, 0.5, 1.0}) {
        const double own = cone.frame.local_point(point_at(brep.curves[edge.curve], edge.range.at(fraction))).z;
        if ((own - height) * cone.slope > 0) height = own;
      }
    }
  }
  return height;
}

void add_plane(Block& out, const Frame& frame) { out.add(frame.origin, frame.z, frame.x, "forward_v"); }

/// A cone or a cylinder as ACIS has it: a circle, and the angle between the axis and the surface.
struct Taper {
  Frame frame;
  double radius, sine, cosine;

  explicit Taper(const Cylinder& cylinder) : frame(cylinder.frame), radius(cylinder.radius), sine(0), cosine(1) {}
  Taper(const Cone& cone, double height)
      : frame(cone.frame),
        radius(cone.radius + cone.slope * height),
        sine(cone.slope / std::hypot(1.0, cone.slope)),
        cosine(1 / std::hypot(1.0, cone.slope)) {
    frame.origin += frame.z * height;
  }

  void write(Block& out) const {
    out.add(frame.origin, frame.z, frame.x * radius, "1 I I", sine, cosine, radius, "forward");
  }
};

}  // namespace

EdgeCurve::EdgeCurve(const Curve& curve, Interval range) : curve_(curve), old_range_(range), range_(range) {
  std::visit(Overloaded{[&](const Line& line) {
                          scale_ = 1 / length(line.direction);
                          shift_ = range.min;
                          range_ = {0, range.width() * length(line.direction)};
                        },
                        [&](const Ellipse& ellipse) {
                          const double major = ellipse.is_circle() ? 0 : ellipse.major_axis_parameter();
                          shift_ = nearest_turn(major, range.min + 1e-9, kTurn);
                          range_ = {range.min - shift_, range.max - shift_};
                        },
                        [&](const NurbsCurve& spline) {
                          range_ = {spline.range().clamp(range.min), spline.range().clamp(range.max)};
                        }},
             curve);
}

NurbsCurve EdgeCurve::follower(const Curve& pcurve, bool reversed) const {
  NurbsCurve spline;
  if (const auto* ellipse = std::get_if<Ellipse>(&pcurve)) {  // its exact spline has other parameters
    const auto at = [&](double t) { return ellipse->point(t); };
    spline = to_nurbs(fit_curve(at, angle_breaks(old_range_), 1e-10 * length(ellipse->x)).curve, old_range_);
  } else {
    spline = to_nurbs(pcurve, old_range_);
  }
  if (reversed) spline = std::get<NurbsCurve>(reparameterized(Curve(std::move(spline)), -1, 0));
  return rescaled(std::move(spline), range(reversed));
}

void EdgeCurve::write(Block& out, Label label) const {
  std::visit(Overloaded{[&](const Line& line) {
                          out.begin(label, "straight-curve");
                          out.add(line.point(shift_), line.direction * scale_);
                        },
                        [&](const Ellipse& given) {
                          const auto [center, x, y] = std::get<Ellipse>(reparameterized(given, 1, shift_));
                          out.begin(label, "ellipse-curve");
                          out.add(center, normalized(cross(x, y)), x, given.is_circle() ? 1 : length(y) / length(x));
                        },
                        [&](const NurbsCurve& spline) {
                          out.begin(label, "intcurve-curve");
                          out.add("forward");
                          write_exact_curve(out, restricted(spline, range_));
                        }},
             curve_);
  // An edge of version 4 has no parameters, so its curve is bounded instead. A whole ellipse needs no bounds.
  const bool is_whole = std::holds_alternative<Ellipse>(curve_) && range_.width() > kTurn - 1e-9;
  if (out.version() == Version::v7 || is_whole) return out.end("I I");
  out.end("F", range_.min, "F", range_.max);
}

FaceSurface::FaceSurface(Block& out, Label label, const Brep& brep, const Face& face)
    : out_(out), surface_(face.surface) {
  if (const auto* cone = std::get_if<Cone>(&surface_)) base_height_ = widest_height(brep, face, *cone);
  out.begin(label, std::string(name()) + "-surface");
  if (const auto* spline = std::get_if<NurbsSurface>(&surface_)) {
    out.add("forward");
    spline_ = write_exact_surface(out, *spline);
  } else {
    write_analytic();
  }
  out.end("I I I I");
}

std::string_view FaceSurface::name() const {
  if (std::holds_alternative<Plane>(surface_)) return "plane";
  if (std::holds_alternative<Sphere>(surface_)) return "sphere";
  if (std::holds_alternative<Torus>(surface_)) return "torus";
  return std::holds_alternative<NurbsSurface>(surface_) ? "spline" : "cone";
}

void FaceSurface::write_analytic() const {
  const Frame& frame = *frame_of(surface_);
  std::visit(
      Overloaded{
          [&](const Plane&) { add_plane(out_, frame); }, [&](const Cylinder& cylinder) { Taper(cylinder).write(out_); },
          [&](const Cone& cone) { Taper(cone, base_height_).write(out_); },
          [&](const Sphere& sphere) { out_.add(frame.origin, sphere.radius, frame.x, frame.z, "forward_v"); },
          [&](const Torus& torus) { out_.add(frame.origin, frame.z, torus.major, torus.minor, frame.x, "forward_v"); },
          [](const NurbsSurface&) {}},
      surface_);
}

/// In ACIS the angle about the axis is v, and u on a cone is the distance along it in radii of its base.
Transform FaceSurface::to_acis_parameters() const {
  if (period_of(surface_, 0) == 0) return {};
  double rate = 1;
  if (const auto* cylinder = std::get_if<Cylinder>(&surface_)) rate = 1 / cylinder->radius;
  if (const auto* cone = std::get_if<Cone>(&surface_)) {
    const Taper taper(*cone, base_height_);
    rate = 1 / (taper.radius * taper.cosine);
  }
  return {.x = {0, 1, 0}, .y = {rate, 0, 0}, .origin = {-rate * base_height_, 0, 0}};
}

void FaceSurface::write_pcurve(Label label, NurbsCurve pcurve) const {
  const Vec3 middle = pcurve.point(pcurve.range().middle());
  const Vec3 into_first_turn{nearest_turn(0, -middle.x, period_of(surface_, 0)),
                             nearest_turn(0, -middle.y, period_of(surface_, 1)), 0};
  const Transform map = to_acis_parameters() * translation(into_first_turn);
  for (Vec4& control : pcurve.points) control = transformed(control, map);

  out_.begin(label, "pcurve");
  out_.add("0 forward");
  out_.open_subtype("exppc");
  write_bare_spline(out_, pcurve, 2);
  out_.line(kPcurveFit);
  out_.add(name());
  if (frame_of(surface_) == nullptr) {
    out_.add("forward", spline_);
  } else {
    write_analytic();
  }
  out_.line("I I I I");
  out_.end("} 0 0");
}

void write_plane(Block& out, Label label, const Plane& plane) {
  out.begin(label, "plane-surface");
  add_plane(out, plane.frame);
  out.end("I I I I");
}

}  // namespace tenon::sat::out
