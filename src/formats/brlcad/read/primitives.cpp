#include "brlcad/read/primitives.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "geom/transform.hpp"
#include "opennurbs/brep_archive.hpp"

namespace tenon::brlcad {
namespace {

/// Sizes that differ by less than this share are equal.
constexpr double kRounding = 1e-12;

bool same(double a, double b) { return std::abs(a - b) <= kRounding * std::max(a, b); }

/// The map with these axes, which must span space.
Transform axes(const Vec3& x, const Vec3& y, const Vec3& z, const Vec3& origin) {
  const Transform map{x, y, z, origin};
  const double volume = std::abs(map.determinant());
  if (!std::isnormal(volume) || volume <= kRounding * length(x) * length(y) * length(z)) throw Error("it is flat");
  return map;
}

Transform about(const Vec3& origin, const Vec3& axis, const Vec3& toward_x = {}) {
  if (!std::isnormal(squared_length(axis))) throw Error("its axis has no length");
  if (!std::isfinite(squared_length(origin))) throw Error("it is infinitely far away");
  return placement(Frame::along(origin, axis, toward_x));
}

CsgNode read_arb8(Decoder in) {
  csg::Hexahedron solid;
  for (Vec3& corner : solid.corners) corner = in.vector();
  return {solid};
}

CsgNode read_tgc(Decoder in) {
  const Vec3 base = in.vector(), rise = in.vector(), a = in.vector(), b = in.vector(), c = in.vector(), d = in.vector();
  const auto direction = [](const Vec3& low, const Vec3& high) {
    // BRL-CAD lets the axes of the two ends part by 2.5 degrees, and then takes them for parallel.
    if (dot(low, high) < 0.999 * length(low) * length(high)) throw Error("the axes of its ends are not parallel");
    return normalized(length(low) > 0 ? low : high);
  };
  const Vec3 x = direction(a, c), y = direction(b, d);
  const csg::Taper taper{length(rise), length(a), length(b), length(c), length(d)};
  const Transform map = axes(x, y, normalized(rise), base);
  if (!same(taper.base_x, taper.base_y) || !same(taper.top_x, taper.top_y)) return {taper, map};
  return {csg::Frustum{taper.height, taper.base_x, same(taper.base_x, taper.top_x) ? taper.base_x : taper.top_x}, map};
}

CsgNode read_ell(Decoder in) {
  const Vec3 center = in.vector(), a = in.vector(), b = in.vector(), c = in.vector();
  const Vec3 radii{length(a), length(b), length(c)};
  const Transform map = axes(normalized(a), normalized(b), normalized(c), center);
  if (same(radii.x, radii.y) && same(radii.x, radii.z)) return {csg::Ball{radii.x}, map};
  return {csg::Ellipsoid{radii}, map};
}

CsgNode read_tor(Decoder in) {
  const Vec3 center = in.vector(), axis = in.vector();
  return {csg::Ring{in.real(), in.real()}, about(center, axis)};
}

/// A torus whose section is an ellipse, of which the database gives one axis as a vector and the other as a length.
CsgNode read_eto(Decoder in) {
  const Vec3 center = in.vector(), axis = in.vector(), major = in.vector();
  const double radius = in.real(), minor = in.real();
  const Vec3 first{length(cross(major, normalized(axis))), 0, std::abs(dot(major, normalized(axis)))};
  const Ellipse section{{radius, 0, 0}, first, normalized({-first.z, 0, first.x}) * minor};
  return {csg::Revolution{{{{section, {0, kTurn}}}}}, about(center, axis)};
}

CsgNode read_half(Decoder in) {
  const Vec3 normal = in.vector();
  return {csg::HalfSpace{}, about(normal * (in.real() / squared_length(normal)), normal)};
}

csg::Profile sketch_of(const Object& sweep, const Directory& directory, ReadBudget& budget) {
  const std::string_view name = sketch_name(sweep);
  const Object* sketch = directory.find(name);
  if (sketch == nullptr || sketch->kind != Kind::sketch) {
    throw Error(fmt::format("its sketch \"{}\" is not in the database", to_utf8(name)));
  }
  return read_sketch(Decoder(sketch->body), budget);
}

CsgNode read_extrude(Decoder in, csg::Profile profile) {
  const Vec3 origin = in.vector(), offset = in.vector(), u = in.vector(), v = in.vector();
  const Transform map = axes(u, v, normalized(cross(u, v)) * length(u), origin);
  return {csg::Extrusion{std::move(profile), inverse(map).vector(offset)}, map};
}

/// An open chain bounds what lies between it and the axis, or the line between its ends if they are level.
void close_to_axis(std::vector<Arc>& chain) {
  const Vec3 start = chain.front().start(), end = chain.back().end();
  std::vector<Vec3> corners{end, {0, end.y, 0}, {0, start.y, 0}, start};
  if (start.y == end.y) corners = {end, start};
  for (std::size_t i = 1; i < corners.size(); ++i) {
    if (corners[i - 1] != corners[i]) chain.push_back(segment(corners[i - 1], corners[i]));
  }
}

CsgNode read_revolve(Decoder in, csg::Profile profile) {
  const Vec3 origin = in.vector(), axis = in.vector(), start = in.vector();
  const double angle = std::min(in.real(), kTurn);
  Box box;
  for (std::vector<Arc>& chain : profile) {
    if (!is_closed(chain)) close_to_axis(chain);
    for (const Arc& arc : chain) box.add(hull_box(arc.curve, arc.range));
  }
  // A sketch to the left of the axis starts half a turn further on.
  const double side = box.center().x < 0 ? -1 : 1;
  for (std::vector<Arc>& chain : profile) {
    for (Arc& arc : chain) arc = transformed(arc, {{side, 0, 0}, {0, 0, 1}, {0, -side, 0}, {}});
  }
  return {csg::Revolution{std::move(profile), angle}, about(origin, axis, start * side)};
}

CsgNode read_node(const Object& object, const Directory& directory, ReadBudget& budget) {
  const Decoder in(object.body);
  switch (object.kind) {
    case Kind::arb8:
      return read_arb8(in);
    case Kind::tgc:
    case Kind::rec:
      return read_tgc(in);
    case Kind::ell:
    case Kind::sph:
      return read_ell(in);
    case Kind::tor:
      return read_tor(in);
    case Kind::eto:
      return read_eto(in);
    case Kind::half:
      return read_half(in);
    case Kind::extrude:
      return read_extrude(in, sketch_of(object, directory, budget));
    default:
      return read_revolve(in, sketch_of(object, directory, budget));
  }
}

Draft read_brep(const Object& object, ReadBudget& budget, Report& report) {
  const std::string thickness(object.attribute("_plate_mode_thickness").value_or(""));
  if (thickness.find_first_of("123456789") != std::string::npos) {
    fail(report, "g-thickness-dropped", object.source,
         fmt::format("{} is read without its thickness", described(object)));
  }
  return opennurbs::read_brep_archive(object.body, object.source, budget, report);
}

}  // namespace

bool is_translated(Kind kind) {
  static constexpr std::array kKinds{Kind::tor,  Kind::tgc,     Kind::ell,     Kind::arb8,   Kind::half,
                                     Kind::rec,  Kind::sph,     Kind::pipe,    Kind::eto,    Kind::bot,
                                     Kind::brep, Kind::extrude, Kind::revolve, Kind::sketch, Kind::combination};
  return std::ranges::count(kKinds, kind) > 0;
}

std::string_view sketch_name(const Object& object) {
  if (object.kind != Kind::extrude && object.kind != Kind::revolve) return {};
  // It follows four vectors and the number of a vertex, or three vectors and an angle.
  const std::size_t start = object.kind == Kind::extrude ? 4 * sizeof(Vec3) + 4 : 3 * sizeof(Vec3) + sizeof(double);
  const std::string_view rest = object.body.substr(std::min(start, object.body.size()));
  return rest.substr(0, rest.find('\0'));
}

Part read_primitive(const Object& object, const Directory& directory, ReadBudget& budget, Report& report) {
  Part part{.attributes = {.name = to_utf8(object.attribute(kNameKey).value_or(object.name)), .source = object.source}};
  if (!is_geometry(object.kind) || object.kind == Kind::sketch) return part;
  if (!is_translated(object.kind)) {
    fail(report, "g-primitive-unsupported", object.source,
         fmt::format("{} is of a kind that tenon does not read; it is taken for empty", described(object)));
    return part;
  }
  try {
    if (object.kind == Kind::brep) {
      part.shape = read_brep(object, budget, report);
    } else if (object.kind == Kind::bot) {
      part.shape = read_bot(object, budget, report);
    } else {
      CsgTree tree = object.kind == Kind::pipe ? read_pipe(Decoder(object.body), budget)
                                               : CsgTree{{read_node(object, directory, budget)}};
      tree.nodes.back().attributes = part.attributes;
      part.shape = std::move(tree);
    }
  } catch (const LimitExceeded&) {
    throw;
  } catch (const Error& cause) {
    leave_out(object, cause.what(), report);
  }
  return part;
}

}  // namespace tenon::brlcad
