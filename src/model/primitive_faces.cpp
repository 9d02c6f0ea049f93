// Every curved primitive is a profile that is turned or moved, or the straight lines between two ellipses.
#include <algorithm>
#include <utility>

#include "base/overloaded.hpp"
#include "geom/polygon.hpp"
#include "geom/recognize.hpp"
#include "geom/sweep.hpp"
#include "geom/transform.hpp"
#include "model/primitive.hpp"

namespace tenon {
namespace {

/// Lengths and angles below this share are taken for zero.
constexpr double kNothing = 1e-11;

using Arcs = std::vector<Arc>;

Arcs polygon(const std::vector<Vec3>& corners) {
  Arcs sides;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Vec3& next = corners[(i + 1) % corners.size()];
    if (corners[i] != next) sides.push_back(segment(corners[i], next));
  }
  return sides;
}

Arcs images_of(Arcs arcs, const Transform& map) {
  for (Arc& arc : arcs) arc = transformed(arc, map);
  return arcs;
}

/// A spline cut at its corners, with the pieces that are lines or circles as such.
Arcs smooth_pieces(const NurbsCurve& curve, Interval range, double nothing) {
  const std::vector<double> breaks = curve.knots.breaks(range);
  Arcs pieces;
  double start = range.min;
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    const double end = breaks[i];
    const auto tangent = [&](double t) { return normalized(curve.evaluate(t).derivative); };
    const bool may_bend = std::ssize(std::ranges::equal_range(curve.knots.values, end)) >= curve.knots.degree;
    const bool bends = may_bend && distance(tangent(std::nextafter(end, start)), tangent(end)) > 1e-6;
    if (!bends && i + 1 < breaks.size()) continue;
    const std::optional<RecognizedArc> simple = recognize(curve, {start, end}, nothing);
    pieces.push_back(simple ? simple->arc : whole(restricted(curve, {start, end})));
    start = end;
  }
  return pieces;
}

/// The same loops in arcs that are smooth and have a length.
csg::Profile tidied(const csg::Profile& profile, double nothing) {
  csg::Profile loops;
  for (const Arcs& given : profile) {
    Arcs loop;
    for (const Arc& arc : given) {
      const auto* spline = std::get_if<NurbsCurve>(&arc.curve);
      for (Arc& piece : spline != nullptr ? smooth_pieces(*spline, arc.range, nothing) : Arcs{arc}) {
        if (rough_length(piece.curve, piece.range) > nothing) loop.push_back(std::move(piece));
      }
    }
    if (!loop.empty()) loops.push_back(std::move(loop));
  }
  return loops;
}

/// The separate regions of a profile in the frame's plane, each as its outer loop and then its holes.
std::vector<csg::Profile> regions_of(const csg::Profile& profile, const Frame& frame) {
  std::vector<std::vector<Uv>> polygons(profile.size());
  for (std::size_t i = 0; i < profile.size(); ++i) {
    for (const Arc& arc : images_of(profile[i], inverse(placement(frame)))) {
      append_polyline(arc.curve, arc.range, false, 1e-5, polygons[i]);
    }
  }
  std::vector<std::vector<std::size_t>> around(profile.size());
  for (std::size_t i = 0; i < profile.size(); ++i) {
    const Uv point = as_uv(frame.local_point(profile[i][0].at(0.382)));
    for (std::size_t other = 0; other < profile.size(); ++other) {
      if (other != i && encloses(polygons[other], point)) around[i].push_back(other);
    }
  }
  std::vector<csg::Profile> regions;
  for (std::size_t outer = 0; outer < profile.size(); ++outer) {
    if (around[outer].size() % 2 != 0) continue;
    regions.push_back({profile[outer]});
    for (std::size_t i = 0; i < profile.size(); ++i) {
      const bool is_hole = around[i].size() == around[outer].size() + 1 && std::ranges::count(around[i], outer) > 0;
      if (is_hole) regions.back().push_back(profile[i]);
    }
  }
  return regions;
}

csg::Revolution half_disc_turned(double width, double height) {
  const Arc rim{Ellipse{{}, {width, 0, 0}, {0, 0, height}}, {-kPi / 2, kPi / 2}};
  return {{{rim, segment({0, 0, height}, {0, 0, -height})}}};
}

/// Takes faces in the primitive's coordinates, and keeps their images. Healing turns them outward.
class FaceMaker {
 public:
  FaceMaker(const Transform& map, double size) : map_(map), nothing_(kNothing * size) {}

  Draft take() { return std::move(draft_); }

  void operator()(const csg::HalfSpace& /*solid*/) {}
  void operator()(const csg::Wedge& solid) { (*this)(as_hexahedron(solid)); }
  void operator()(const csg::Ball& solid) { (*this)(half_disc_turned(solid.radius, solid.radius)); }

  void operator()(const csg::Hexahedron& solid) {
    for (const Facet& face : faces_of(solid)) {
      add_flat(Frame::along(face.point, face.normal, face.corners[1] - face.corners[0]), {polygon(face.corners)});
    }
  }

  void operator()(const csg::Frustum& solid) {
    const double z = solid.height;
    (*this)(csg::Revolution{{polygon({{}, {solid.base_radius, 0, 0}, {solid.top_radius, 0, z}, {0, 0, z}})}});
  }

  void operator()(const csg::Ellipsoid& solid) {
    map_ = map_ * Transform{.y = {0, solid.radii.y / solid.radii.x, 0}};
    (*this)(half_disc_turned(solid.radii.x, solid.radii.z));
  }

  void operator()(const csg::Ring& solid) {
    const Ellipse tube{{solid.major, 0, 0}, {solid.minor, 0, 0}, {0, 0, solid.minor}};
    if (solid.minor < solid.major) return (*this)(csg::Revolution{{{{tube, {0, kTurn}}}}});
    const double reach = std::acos(-solid.major / solid.minor);
    (*this)(csg::Revolution{{{{tube, {-reach, reach}}, segment(tube.point(reach), tube.point(-reach))}}});
  }

  /// In quarters, so that an end that is a mere line is an edge between two faces.
  void operator()(const csg::Taper& solid) {
    const Ellipse base{{}, {solid.base_x, 0, 0}, {0, solid.base_y, 0}};
    const Ellipse top{{0, 0, solid.height}, {solid.top_x, 0, 0}, {0, solid.top_y, 0}};
    const int count = std::min({solid.base_x, solid.base_y, solid.top_x, solid.top_y}) > 0 ? 1 : 4;
    for (int i = 0; i < count; ++i) {
      const Interval angles{kTurn * i / count, kTurn * (i + 1) / count};
      add_spline(ruled(to_nurbs(base, angles), to_nurbs(top, angles)));
    }
    for (const Ellipse& end : {base, top}) {
      if (end.x.x > 0 && end.y.y > 0) add_flat({end.center}, {{{end, {0, kTurn}}}});
    }
  }

  void operator()(const csg::Revolution& solid) {
    const csg::Profile profile = tidied(solid.profile, nothing_);
    const double angle = solid.angle < kTurn * (1 - 1e-8) ? solid.angle : kTurn;
    for (const Arcs& loop : profile) {
      for (const Arc& arc : loop) add_turned(arc, angle);
    }
    if (angle == kTurn) return;
    add_ends(profile, Frame::along({}, {0, -1, 0}, {1, 0, 0}), rotation({}, {0, 0, 1}, angle));
  }

  void operator()(const csg::Extrusion& solid) {
    const csg::Profile profile = tidied(solid.profile, nothing_);
    for (const Arcs& loop : profile) {
      for (const Arc& arc : loop) add_moved(arc, solid.offset);
    }
    add_ends(profile, {}, translation(solid.offset));
  }

 private:
  void add_flat(const Frame& frame, const csg::Profile& loops, const Transform& first = {}) {
    const Transform map = map_ * first;
    const Vec3 x = map.vector(frame.x), y = map.vector(frame.y);
    DraftFace& face =
        draft_.faces.emplace_back(DraftFace{Plane{Frame::along(map.point(frame.origin), cross(x, y), x)}});
    for (const Arcs& loop : loops) face.loops.push_back(loop_of(images_of(loop, map)));
  }

  void add_ends(const csg::Profile& profile, const Frame& frame, const Transform& to_far_end) {
    for (const csg::Profile& region : regions_of(profile, frame)) {
      add_flat(frame, region);
      add_flat(frame, region, to_far_end);
    }
  }

  void add_spline(NurbsSurface surface) {
    for (Vec4& point : surface.points) point = transformed(point, map_);
    draft_.faces.push_back({std::move(surface)});
  }

  void add_analytic(const Surface& surface, const UvBox& box) {
    if (!keeps_kind(surface, map_)) return add_spline(to_nurbs(surface, box));
    TransformedSurface image = transformed(surface, map_);
    UvBox image_box;
    for (const double end : {0, 1}) image_box.add(as_uv(image.parameters.point(as_vec3(box.at(end, end)))));
    draft_.faces.push_back(box_face(std::move(image.surface), image_box));
  }

  /// The angles that an arc of a circle covers, counted from `x` towards `y`.
  static Interval angles_of(const Arc& arc, const Vec3& x, const Vec3& y) {
    const Vec3 middle = arc.at(0.5) - std::get<Ellipse>(arc.curve).center;
    const double angle = std::atan2(dot(middle, y), dot(middle, x));
    return Interval{angle, angle}.padded(arc.range.width() / 2);
  }

  static const Ellipse* circle_of(const Arc& arc) {
    const auto* ellipse = std::get_if<Ellipse>(&arc.curve);
    return ellipse != nullptr && ellipse->is_circle(kNothing) ? ellipse : nullptr;
  }

  void add_moved(const Arc& arc, const Vec3& offset) {
    const Ellipse* circle = circle_of(arc);
    if (std::holds_alternative<Line>(arc.curve)) {
      const Vec3 a = arc.start(), b = arc.end();
      add_flat(Frame::along(a, cross(b - a, offset), b - a), {polygon({a, b, b + offset, a + offset})});
    } else if (circle != nullptr && length(as_uv(offset)) <= nothing_) {
      const Interval heights{std::min(offset.z, 0.0), std::max(offset.z, 0.0)};
      add_analytic(Cylinder{{circle->center}, length(circle->x)}, {angles_of(arc, {1, 0, 0}, {0, 1, 0}), heights});
    } else {
      add_spline(extruded(to_nurbs(arc.curve, arc.range), offset));
    }
  }

  void add_turned(const Arc& arc, double angle) {
    if (std::holds_alternative<Line>(arc.curve)) return add_turned_line(arc.start(), arc.end(), angle);
    const Ellipse* circle = circle_of(arc);
    if (circle == nullptr) return add_spline(revolved(to_nurbs(arc.curve, arc.range), {}, {0, 0, 1}, {0, angle}));
    const Frame frame{{0, 0, circle->center.z}};
    const Interval v = angles_of(arc, {1, 0, 0}, {0, 0, 1});
    if (std::abs(circle->center.x) > nothing_) {
      return add_analytic(Torus{frame, circle->center.x, length(circle->x)}, {{0, angle}, v});
    }
    add_analytic(Sphere{frame, length(circle->x)}, {{0, angle}, {std::max(v.min, -kPi / 2), std::min(v.max, kPi / 2)}});
  }

  void add_turned_line(Vec3 low, Vec3 high, double angle) {
    if (std::max(low.x, high.x) <= kOnAxis * nothing_) return;
    if (high.z < low.z) std::swap(low, high);
    const Frame frame{{0, 0, low.z}};
    const double height = high.z - low.z;
    if (height <= nothing_) return add_annulus(frame, {std::min(low.x, high.x), std::max(low.x, high.x)}, angle);
    const UvBox box{{0, angle}, {0, height}};
    if (std::abs(high.x - low.x) <= nothing_) return add_analytic(Cylinder{frame, low.x}, box);
    add_analytic(Cone{frame, std::max(low.x, 0.0), (std::max(high.x, 0.0) - std::max(low.x, 0.0)) / height}, box);
  }

  void add_annulus(const Frame& frame, Interval radii, double angle) {
    const bool has_hole = radii.min > kOnAxis * nothing_;
    const Arc outer = circular_arc(frame, radii.max, {0, angle});
    const Arc inner = reversed(circular_arc(frame, has_hole ? radii.min : 0, {0, angle}));
    if (angle == kTurn) return add_flat(frame, has_hole ? csg::Profile{{outer}, {inner}} : csg::Profile{{outer}});
    Arcs sector{segment(inner.end(), outer.start()), outer, segment(outer.end(), inner.start())};
    if (has_hole) sector.push_back(inner);
    add_flat(frame, {sector});
  }

  /// In nothings. A sender's rounding may leave a line that is meant to be on the axis this far from it.
  static constexpr double kOnAxis = 1e3;

  Transform map_;
  double nothing_;
  Draft draft_;
};

}  // namespace

Draft draft_of(const csg::Primitive& primitive, const Transform& placement) {
  if (fault_of(primitive)) return {};
  FaceMaker maker(placement, hull_box(primitive).diagonal());
  std::visit(maker, primitive);
  return maker.take();
}

}  // namespace tenon
