// tenon's reader rebuilds parameter curves from the curves in space, so a round trip does not test them.
#include "iges/write/pcurves.hpp"

#include <gtest/gtest.h>

#include "geom/fit.hpp"
#include "geom/transform.hpp"
#include "iges/write/bodies.hpp"
#include "support/shapes.hpp"

namespace tenon::iges::out {
namespace {

/// The numbers of an entity, after its type.
std::vector<double> numbers(const Entities& entities, double pointer) {
  std::vector<double> result;
  for (const Parameters::Value& value : entities.values(static_cast<std::size_t>(pointer) / 2).subspan(1)) {
    if (const auto* target = std::get_if<Pointer>(&value)) {
      result.push_back(target->card);
    } else {
      result.push_back(std::holds_alternative<int>(value) ? std::get<int>(value) : std::get<double>(value));
    }
  }
  return result;
}

Vec3 triple(const std::vector<double>& values, int at) { return {values.at(at), values.at(at + 1), values.at(at + 2)}; }

/// A line's or a circular arc's point at the parameter that the specification gives it.
Vec3 curve_point(const Entities& entities, double pointer, double t) {
  const std::vector<double> curve = numbers(entities, pointer);
  const Entry& entry = entities.entry(static_cast<std::size_t>(pointer) / 2);
  if (entry.type == 110) return triple(curve, 0) * (1 - t) + triple(curve, 3) * t;
  const double radius = std::hypot(curve[3] - curve[1], curve[4] - curve[2]);
  const Vec3 local{curve[1] + radius * std::cos(t), curve[2] + radius * std::sin(t), curve[0]};
  const std::vector<double> rows = numbers(entities, entry.transform.card);
  return {dot(triple(rows, 0), local) + rows[3], dot(triple(rows, 4), local) + rows[7],
          dot(triple(rows, 8), local) + rows[11]};
}

Vec3 revolution_point(const Entities& entities, const std::vector<double>& surface, const Vec3& uv) {
  const Vec3 origin = curve_point(entities, surface[0], 0), axis = curve_point(entities, surface[0], 1) - origin;
  return rotation(origin, axis, uv.y).point(curve_point(entities, surface[1], uv.x));
}

void expect_pcurves_on_edges(const Surface& given, bool reversed) {
  Brep brep = test::healed({.faces = {box_face(given, {{5, 7}, {-0.5, 1}})}});
  Face& face = *brep.faces.begin();
  face.reversed = reversed;
  Entities entities;
  const Entity trimmed = trimmed_surface_entity(entities, brep, face);
  const std::vector<double> fields = numbers(entities, entities.add(trimmed.entry, trimmed.parameters).card);
  const std::vector<double> surface = numbers(entities, fields[0]), boundary = numbers(entities, fields[3]);
  const std::vector<double> pcurves = numbers(entities, boundary[2]), curves = numbers(entities, boundary[3]);
  ASSERT_EQ(pcurves[0], 4);
  ASSERT_EQ(curves[0], 4);

  double twice_area = 0;
  for (int i = 1; i <= 4; ++i) {
    const Vec3 start = curve_point(entities, pcurves[i], 0), end = curve_point(entities, pcurves[i], 1);
    EXPECT_LT(distance(revolution_point(entities, surface, start), curve_point(entities, curves[i], 0)), 1e-12);
    EXPECT_LT(distance(end, curve_point(entities, pcurves[i % 4 + 1], 0)), 1e-12);
    EXPECT_TRUE(start.x >= 0 && Interval(surface[2], surface[3]).contains(start.y));
    twice_area += cross(start, end).z;
  }
  EXPECT_GT(twice_area, 0);
}

TEST(Pcurves, FollowTheEdgesOnSurfacesOfRevolution) {
  const Frame frame = Frame::along({1, 2, 3}, {1, 1, 1});
  for (const Surface& surface :
       std::vector<Surface>{Cylinder{frame, 2}, Cone{frame, 2, -0.5}, Sphere{frame, 2}, Torus{frame, 5, 2}}) {
    for (const bool reversed : {false, true}) {
      SCOPED_TRACE(testing::Message() << "surface kind " << surface.index() << ", reversed " << reversed);
      expect_pcurves_on_edges(surface, reversed);
    }
  }
}

/// The pcurve that is written for one that was fitted to `function` in the plane z = 0.
Arc written_fit(const std::function<Vec3(double)>& function, const std::vector<double>& corners = {}) {
  const std::vector<double> breaks{0, 1, 3};
  const FittedCurve fitted = fit_curve(function, breaks, 1e-8);
  Brep brep;
  const Id<Edge> edge = brep.edges.add({brep.curves.add(Line{{}, {1, 0, 0}}), {0, 3}, {}, {}, fitted.error});
  const Coedge use{edge, false, brep.curves.add(fitted.curve)};
  Arc arc = written_pcurve(brep, {.surface = Plane{}}, use, {0, 3}, corners);
  for (int i = 0; i <= 300; ++i) EXPECT_LT(distance(arc.at(i / 300.0), function(i / 100.0)), 2e-7);
  return arc;
}

TEST(Pcurves, JointsOfAFitBecomeSmooth) {
  const Arc pcurve = written_fit([](double t) { return Vec3{t, std::sin(2 * t), 0}; });
  EXPECT_GT(smooth_breaks(pcurve.curve, pcurve.range).size(), 8);
  EXPECT_EQ(corner_knots(pcurve), std::vector<double>{});
}

TEST(Pcurves, GetTheCornerKnotsOfTheirEdge) {
  const std::vector<double> corners{0.3, 1, 2.2};
  EXPECT_EQ(corner_knots(written_fit([](double t) { return Vec3{t, 2 * t, 0}; }, corners)), corners);
  EXPECT_EQ(corner_knots(written_fit(
                [](double t) {
                  return Vec3{t, std::sin(t), 0};
                },
                {0.3, 1 + 1e-15, 2.2})),
            corners);
}

TEST(Pcurves, ARealCornerStays) {
  const Arc pcurve = written_fit([](double t) { return Vec3{t, std::sin(std::abs(t - 1)), 0}; });
  EXPECT_EQ(corner_knots(pcurve), std::vector<double>{1});
}

}  // namespace
}  // namespace tenon::iges::out
