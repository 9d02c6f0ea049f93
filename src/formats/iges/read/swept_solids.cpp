#include "iges/read/swept_solids.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "geom/transform.hpp"
#include "iges/read/faces.hpp"

namespace tenon::iges {
namespace {

/// As shares of a profile's size: what a sender's few digits explain, and how far it may leave its plane.
constexpr double kRounding = 1e-5, kWarp = 1e-3;

/// A curve's pieces, head to tail.
class Outline {
 public:
  Outline(const SweptCurve& swept, Report& report) : solid_(swept.solid), report_(report) {
    std::vector<Arc> pieces = read_wire(swept.curve, scaling(swept.millimetres_per_unit), {}, report);
    Box box;
    for (const Arc& piece : pieces) box.add(hull_box(piece.curve, piece.range));
    size_ = box.diagonal();
    if (!std::isnormal(size_)) solid_.reject("has a profile without extent");
    std::erase_if(pieces, [&](const Arc& arc) { return rough_length(arc.curve, arc.range) <= kRounding * size_; });
    if (pieces.empty()) solid_.reject("has a profile without extent");
    if (pieces.size() > 1 && gap(pieces[0].start(), pieces[1]) + kRounding * size_ < gap(pieces[0].end(), pieces[1])) {
      pieces[0] = reversed(pieces[0]);
    }
    for (Arc& piece : pieces) append(std::move(piece));
  }

  Vec3 start() const { return arcs_.front().start(); }
  Vec3 end() const { return arcs_.back().end(); }
  bool is_closed() const { return distance(start(), end()) <= kRounding * size_; }

  std::vector<Vec3> samples() const {
    std::vector<Vec3> points;
    for (const Arc& arc : arcs_) {
      for (const double t : subdivided(smooth_breaks(arc.curve, arc.range), 4))
        points.push_back(point_at(arc.curve, t));
    }
    return points;
  }

  /// Whether a line was needed to get there.
  bool extend_to(const Vec3& point) {
    if (distance(end(), point) <= kRounding * size_) return false;
    arcs_.push_back(segment(end(), point));
    return true;
  }

  /// The same where the file should have left no gap.
  void bridge_to(const Vec3& point) {
    const double width = distance(end(), point);
    if (!extend_to(point)) return;
    warn(report_, "iges-profile-repaired", solid_.source(),
         fmt::format("a gap of {:.3g} mm in the profile was closed with a line", width), width);
  }

  /// In the frame's coordinates, pressed into the plane where coordinate `normal` is zero.
  csg::Profile flattened(const Frame& frame, int normal) const {
    double warp = 0;
    for (const Vec3& point : samples()) warp = std::max(warp, std::abs(frame.local_point(point)[normal]));
    const std::string fault = fmt::format("has a profile that is {:.3g} mm out of its plane", warp);
    if (warp > kWarp * size_) solid_.reject(fault);
    if (warp > kRounding * size_) {
      warn(report_, "iges-profile-repaired", solid_.source(), fmt::format("the solid {}; it was flattened", fault),
           warp);
    }
    Transform map = inverse(placement(frame));
    for (Vec3* column : {&map.x, &map.y, &map.z, &map.origin}) (*column)[normal] = 0;
    csg::Profile profile(1);
    for (const Arc& arc : arcs_) profile[0].push_back(transformed(arc, map));
    return profile;
  }

 private:
  static double gap(const Vec3& point, const Arc& arc) {
    return std::min(distance(point, arc.start()), distance(point, arc.end()));
  }

  /// Senders do not always turn the pieces of a composite curve the same way.
  void append(Arc piece) {
    if (!arcs_.empty()) {
      if (distance(end(), piece.end()) + kRounding * size_ < distance(end(), piece.start())) piece = reversed(piece);
      bridge_to(piece.start());
    }
    arcs_.push_back(std::move(piece));
  }

  const Record& solid_;
  Report& report_;
  std::vector<Arc> arcs_;
  double size_ = 0;
};

}  // namespace

CsgNode revolved_solid(const SweptCurve& swept, const Frame& axis, double turns, Report& report) {
  if (turns <= 0 || turns > 1 + kRounding) swept.solid.reject(fmt::format("makes {} of a turn", turns));
  Outline outline(swept, report);
  const auto foot_of = [&](const Vec3& point) { return axis.point({0, 0, axis.local_point(point).z}); };
  const Vec3 outermost =
      std::ranges::max(outline.samples(), {}, [&](const Vec3& p) { return distance(p, foot_of(p)); });
  if (swept.solid.form() == 0 && !outline.is_closed()) {
    outline.extend_to(foot_of(outline.end()));
    outline.extend_to(foot_of(outline.start()));
  }
  outline.extend_to(outline.start());
  const Frame frame = Frame::along(axis.origin, axis.z, outermost - foot_of(outermost));
  return {csg::Revolution{outline.flattened(frame, 1), std::min(turns, 1.0) * kTurn}, placement(frame)};
}

CsgNode extruded_solid(const SweptCurve& swept, const Vec3& offset, Report& report) {
  Outline outline(swept, report);
  outline.bridge_to(outline.start());
  const std::vector<Vec3> points = outline.samples();
  Vec3 area;
  for (std::size_t i = 2; i < points.size(); ++i) area += cross(points[i - 1] - points[0], points[i] - points[0]);
  const double rise = dot(normalized(area), normalized(offset));
  if (!(std::abs(rise) > kRounding)) swept.solid.reject("encloses nothing: its profile or its sweep is flat");
  const Vec3 normal = normalized(rise > 0 ? area : -area);
  const Frame frame = Frame::along(normal * dot(normal, points[0]), normal, {1, 0, 0});
  return {csg::Extrusion{outline.flattened(frame, 2), frame.local_vector(offset)}, placement(frame)};
}

}  // namespace tenon::iges
