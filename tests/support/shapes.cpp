#include "support/shapes.hpp"

#include <utility>

#include "geom/transform.hpp"
#include "heal/heal.hpp"

namespace tenon::test {
namespace {

DraftFace rectangle(const Vec3& corner, const Vec3& first, const Vec3& second) {
  return box_face(Plane{Frame::along(corner, cross(first, second), first)}, {{0, length(first)}, {0, length(second)}});
}

DraftFace disc(double height, double radius, bool facing_down) {
  const Frame frame{{0, 0, height}};
  return {Plane{frame}, {loop_of({circular_arc(frame, radius)})}, Outline::directed, facing_down};
}

constexpr UvBox kWholeSphere{{0, kTurn}, {-kPi / 2, kPi / 2}};

/// A box of parameters that holds the face.
UvBox extent_of(const DraftFace& face) {
  if (std::holds_alternative<Sphere>(face.surface)) return kWholeSphere;
  if (const auto* own = std::get_if<Torus>(&face.surface)) {
    return {{0, kTurn}, own->is_ring() ? Interval{0, kTurn} : domain_of(*own).v};
  }
  Box box;
  for (const Trim& trim : face.loops[0]) {
    const Arc local = transformed(trim.arc, inverse(placement(*frame_of(face.surface))));
    box.add(hull_box(local.curve, local.range));
  }
  if (std::holds_alternative<Plane>(face.surface)) return {{box.min.x, box.max.x}, {box.min.y, box.max.y}};
  return {{0, kTurn}, {box.min.z, box.max.z}};
}

}  // namespace

Draft block(const Vec3& size) {
  const Vec3 x{size.x, 0, 0}, y{0, size.y, 0}, z{0, 0, size.z};
  return {{rectangle({}, y, x), rectangle(z, x, y), rectangle({}, x, z), rectangle(y, z, x), rectangle({}, z, y),
           rectangle(x, y, z)}};
}

Draft cylinder(double radius, double height) {
  return {
      {box_face(Cylinder{{}, radius}, {{0, kTurn}, {0, height}}), disc(0, radius, true), disc(height, radius, false)}};
}

Draft cone(double base_radius, double top_radius, double height) {
  const Cone side{{}, base_radius, (top_radius - base_radius) / height};
  Draft draft{{box_face(side, {{0, kTurn}, {0, height}}), disc(0, base_radius, true)}};
  if (top_radius > 0) draft.faces.push_back(disc(height, top_radius, false));
  return draft;
}

Draft sphere(double radius) { return {{DraftFace{Sphere{{}, radius}}}}; }

Draft torus(double major, double minor) { return {{DraftFace{Torus{{}, major, minor}}}}; }

Draft drilled_block(const Vec3& size, double radius) {
  Draft draft = block(size);
  const Frame bottom{{size.x / 2, size.y / 2, 0}}, top{{size.x / 2, size.y / 2, size.z}};
  draft.faces[0].loops.push_back(loop_of({circular_arc(bottom, radius)}));
  draft.faces[1].loops.push_back(loop_of({reversed(circular_arc(top, radius))}));
  draft.faces.push_back(box_face(Cylinder{bottom, radius}, {{0, kTurn}, {0, size.z}}));
  draft.faces.back().reversed = true;
  return draft;
}

Draft pillow(const Vec3& size, double rise) {
  NurbsSurface top{Knots::bezier(2), Knots::bezier(2), {}};
  for (const double t : {0.0, 0.5, 1.0}) {
    for (const double s : {0.0, 0.5, 1.0}) {
      top.points.push_back(weighted({s * size.x, t * size.y, size.z + (s == 0.5 && t == 0.5 ? 4 * rise : 0)}));
    }
  }
  Draft draft = block(size);
  draft.faces[1] = DraftFace{top};
  return draft;
}

Draft ellipsoid(const Vec3& radii) {
  const Transform stretch{{radii.x, 0, 0}, {0, radii.y, 0}, {0, 0, radii.z}, {}};
  return {{DraftFace{transformed(Surface{to_nurbs(Sphere{}, kWholeSphere)}, stretch).surface}}};
}

Draft as_splines(Draft draft) {
  for (DraftFace& face : draft.faces) {
    if (frame_of(face.surface) != nullptr) face.surface = to_nurbs(face.surface, extent_of(face));
    for (TrimLoop& loop : face.loops) {
      for (Trim& trim : loop) trim.arc = whole(to_nurbs(trim.arc.curve, trim.arc.range));
    }
  }
  return draft;
}

Draft moved(Draft draft, const Transform& map) {
  for (DraftFace& face : draft.faces) {
    const TransformedSurface image = transformed(face.surface, map);
    face.surface = image.surface;
    face.reversed = face.reversed != image.turned_over;
    for (TrimLoop& loop : face.loops) {
      for (Trim& trim : loop) trim.arc = transformed(trim.arc, map);
      if ((map.determinant() < 0) != image.turned_over) reverse_loop(loop);
    }
    if (face.inside) face.inside = map.point(*face.inside);
    if (face.outside) face.outside = map.point(*face.outside);
  }
  return draft;
}

Draft together(Draft first, const Draft& second) {
  first.faces.insert(first.faces.end(), second.faces.begin(), second.faces.end());
  return first;
}

Brep healed(Draft draft) {
  Report report;
  Brep brep = heal::heal(std::move(draft), {}, report);
  for (const Diagnostic& note : report) {
    if (note.severity == Severity::error) throw Error(to_string(note));
  }
  return brep;
}

Model healed_model(Draft draft) { return model_of({healed(std::move(draft))}); }

}  // namespace tenon::test
