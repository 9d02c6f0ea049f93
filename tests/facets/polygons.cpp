#include "polygons.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "api/access.hpp"
#include "geom/transform.hpp"
#include "heal/heal.hpp"

namespace tenon::test {
namespace {

Vec3 polar(double radius, int step, int sides, double height) {
  const double angle = kTurn * (step % sides) / sides;
  return {radius * std::cos(angle), radius * std::sin(angle), height};
}

}  // namespace

Polygons operator+(Polygons first, const Polygons& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Polygons extruded(const std::vector<Uv>& outline, double height) {
  Polygons polygons(2);
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const Vec3 from = as_vec3(outline[i]), to = as_vec3(outline[(i + 1) % outline.size()]), up{0, 0, height};
    polygons[0].insert(polygons[0].begin(), from);
    polygons[1].push_back(from + up);
    polygons.push_back({from, to, to + up, from + up});
  }
  return polygons;
}

Polygons box(const Vec3& min, const Vec3& max) {
  return mapped(extruded({{min.x, min.y}, {max.x, min.y}, {max.x, max.y}, {min.x, max.y}}, 1), [&](const Vec3& p) {
    return Vec3{p.x, p.y, p.z == 0 ? min.z : max.z};
  });
}

Polygons lathe(const std::vector<Uv>& profile, int sides) {
  Polygons polygons;
  for (std::size_t i = 1; i < profile.size(); ++i) {
    const Uv low = profile[i - 1], high = profile[i];
    for (int step = 0; step < sides; ++step) {
      polygons.push_back({polar(low.u, step, sides, low.v), polar(low.u, step + 1, sides, low.v),
                          polar(high.u, step + 1, sides, high.v), polar(high.u, step, sides, high.v)});
    }
  }
  return polygons;
}

Polygons prism(double radius, double height, int sides) {
  return lathe({{0, 0}, {radius, 0}, {radius, height}, {0, height}}, sides);
}

Polygons ball(double radius, int sides) {
  std::vector<Uv> profile{{0, -radius}};
  for (int i = 1; i < sides / 2; ++i) {
    profile.push_back({radius * std::sin(kTurn * i / sides), -radius * std::cos(kTurn * i / sides)});
  }
  profile.push_back({0, radius});
  return lathe(profile, sides);
}

Polygons bored_plate(int sides) {
  Polygon top{{10, -10, 5}, {10, 10, 5}, {-10, 10, 5}, {-10, -10, 5}, {10, -10, 5}};
  for (int step = sides; step >= 0; --step) top.push_back(polar(4, step, sides, 5));
  const Polygons bottom = inside_out(mapped({top}, [](const Vec3& p) { return Vec3{p.x, p.y, 0}; }));
  const Polygons quarter = Polygons{top} + bottom + lathe({{4, 5}, {4, 0}}, sides);
  Polygons plate = box({0, 0, 0}, {40, 40, 5});
  plate.erase(plate.begin(), plate.begin() + 2);
  for (const Vec3& center : {Vec3{10, 10, 0}, Vec3{30, 10, 0}, Vec3{10, 30, 0}, Vec3{30, 30, 0}}) {
    plate = plate + mapped(quarter, [&](const Vec3& p) { return p + center; });
  }
  return plate;
}

Polygons triangulated(const Polygons& polygons) {
  Polygons triangles;
  for (const Polygon& polygon : polygons) {
    for (std::size_t i = 2; i < polygon.size(); ++i) triangles.push_back({polygon[0], polygon[i - 1], polygon[i]});
  }
  return triangles;
}

Polygons inside_out(Polygons polygons) {
  for (Polygon& polygon : polygons) std::ranges::reverse(polygon);
  return polygons;
}

Polygons mapped(Polygons polygons, const std::function<Vec3(const Vec3&)>& map) {
  for (Polygon& polygon : polygons) std::ranges::transform(polygon, polygon.begin(), map);
  return polygons;
}

Polygons askew(Polygons polygons, const Vec3& offset) {
  const Transform map = translation(offset) * rotation({}, normalized({1, 2, 3}), 0.7);
  return mapped(std::move(polygons), [&](const Vec3& p) { return map.point(p); });
}

Polygons in_single_precision(Polygons polygons) {
  const auto round = [](double x) -> double {
    const volatile auto single = static_cast<float>(x);
    return single;
  };
  return mapped(std::move(polygons), [&](const Vec3& p) { return Vec3{round(p.x), round(p.y), round(p.z)}; });
}

Polygons in_six_digits(Polygons polygons) {
  const auto round = [](double x) {
    std::array<char, 32> text{};
    std::from_chars(text.data(), std::to_chars(text.data(), &text.back(), x, std::chars_format::general, 6).ptr, x);
    return x;
  };
  return mapped(std::move(polygons), [&](const Vec3& p) { return Vec3{round(p.x), round(p.y), round(p.z)}; });
}

FacetSet set_of(const Polygons& polygons, Attributes attributes) {
  FacetSet set{.attributes = std::move(attributes)};
  for (const Polygon& polygon : polygons) {
    for (const Vec3& point : polygon) {
      set.corners.push_back(static_cast<std::uint32_t>(set.points.size()));
      set.points.push_back(point);
    }
    set.ends.push_back(static_cast<std::uint32_t>(set.corners.size()));
  }
  return set;
}

Healed::Healed(Draft draft, const Healing& options, bool expect_errors) : model(model_of({std::move(draft)})) {
  heal::heal(model, options, report);
  const Document document = DocumentAccess::make(model, "facets");
  append(report, check(document));
  measures = measure(document).total;
  counts = measures.counts;
  for (const Diagnostic& note : report)
    EXPECT_TRUE(expect_errors || note.severity != Severity::error) << to_string(note);
}

Healed::Healed(const Polygons& polygons, const Healing& options)
    : Healed(Draft{.facets = {set_of(polygons)}}, options) {}

const Diagnostic* find(const Report& report, std::string_view code) {
  const auto found = std::ranges::find(report, code, &Diagnostic::code);
  return found == report.end() ? nullptr : &*found;
}

}  // namespace tenon::test
