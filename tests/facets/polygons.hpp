// Faceted shapes whose measures have closed forms, and what healing makes of them.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "model/model.hpp"
#include "tenon/tenon.hpp"

namespace tenon::test {

using Polygon = std::vector<Vec3>;
using Polygons = std::vector<Polygon>;

Polygons operator+(Polygons first, const Polygons& second);

/// Six quadrilaterals: the bottom, the top and the sides.
Polygons box(const Vec3& min, const Vec3& max);
/// Turns a profile of (radius, height), counter-clockwise round its material, about z. Its ends are not joined.
Polygons lathe(const std::vector<Uv>& profile, int sides);
/// About z, from z = 0 up, with its corners at `radius`.
Polygons prism(double radius, double height, int sides);
/// With `sides` / 2 bands.
Polygons ball(double radius, int sides);
/// From z = 0 up, over an outline that is counter-clockwise.
Polygons extruded(const std::vector<Uv>& outline, double height);
/// 40 x 40 x 5, with four bores of radius 4. Each quarter of its top and bottom is a polygon with a slit to its hole.
Polygons bored_plate(int sides);

/// For convex polygons.
Polygons triangulated(const Polygons& polygons);
Polygons inside_out(Polygons polygons);
Polygons mapped(Polygons polygons, const std::function<Vec3(const Vec3&)>& map);
/// Turned about a skew axis, and moved by `offset`.
Polygons askew(Polygons polygons, const Vec3& offset = {});
Polygons in_single_precision(Polygons polygons);
Polygons in_six_digits(Polygons polygons);

/// Each polygon has points of its own.
FacetSet set_of(const Polygons& polygons, Attributes attributes = {});

/// A draft healed, measured and checked. It is a failure if that reports an error, unless one is expected.
struct Healed {
  explicit Healed(Draft draft, const Healing& options = {}, bool expect_errors = false);
  explicit Healed(const Polygons& polygons, const Healing& options = {});

  const Part& part() const { return model.parts[model.root()]; }
  const Brep& brep() const { return std::get<Brep>(part().shape); }
  template <class Kind>
  std::size_t count_faces() const {
    std::size_t count = 0;
    for (const Face& face : brep().faces) count += std::holds_alternative<Kind>(face.surface) ? 1 : 0;
    return count;
  }

  Model model;
  Report report;
  Measures measures;
  Counts counts;
};

/// The first diagnostic with that code, or null.
const Diagnostic* find(const Report& report, std::string_view code);

}  // namespace tenon::test
