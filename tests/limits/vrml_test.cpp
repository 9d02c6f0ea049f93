// VRML that asks for too much, and polygons that are hard to heal.
#include <fmt/core.h>

#include <cmath>
#include <functional>
#include <random>

#include "limits/capped.hpp"

namespace tenon::test {
namespace {

const std::string kOld = "#VRML V1.0 ascii\n", kNew = "#VRML V2.0 utf8\n", kBox = "Shape { geometry Box {} }\n";

std::string each(int count, const std::function<std::string(int)>& text) {
  std::string all;
  for (int i = 0; i < count; ++i) all += text(i);
  return all;
}

/// In the pattern, {0} counts from 0 and {1} from 1.
std::string times(int count, std::string_view pattern) {
  return each(count, [&](int i) { return fmt::format(fmt::runtime(pattern), i, i + 1); });
}

/// A body that may use `x`, and its 2^40 instances.
std::string doubled(const std::string& body) {
  return "PROTO P0 [ field SFBool x TRUE ] { " + body + " }\n" +
         times(40,
               "PROTO P{1} [ field SFBool x TRUE ] {{ Group {{ children [ P{0} {{ x IS x }} P{0} {{ x IS x }} ] }} "
               "}}\n") +
         "P40 {}\n";
}

TEST(VrmlCaps, RepeatedNodesAreRefused) {
  const std::string texts[] = {
      kNew + "DEF A0 " + kBox + times(80, "DEF A{1} Group {{ children [ USE A{0} USE A{0} ] }}\n"),
      kOld + "DEF A0 Cube {}\n" + times(80, "DEF A{1} Group {{ USE A{0} Scale {{ scaleFactor 1 1 1 }} USE A{0} }}\n"),
      kNew + doubled("Shape { geometry Cone { side IS x } }"),
      kNew + "DEF A " + kBox + doubled("Collision { collide IS x children [" + times(5000, "USE A ") + "] }"),
  };
  for (const std::string& text : texts) EXPECT_TRUE(is_refused(text, "limit.expansion")) << text.substr(0, 150);
}

TEST(VrmlCaps, RepeatedListsAreRefused) {
  const std::string points = "Coordinate { point [" + times(1000, "{0} 0 1 ") + "] }";
  const std::string bodies[] = {
      "Extrusion { ccw IS x spine [" + times(5000, "0 {0} 0 ") + "] crossSection [" + times(5000, "{0} 1 ") + "] }",
      "Extrusion { ccw IS x spine [" + times(300, "0 {0} 0 ") + "] crossSection [" + times(300, "{0} 1 ") + "] }",
      "ElevationGrid { ccw IS x xDimension 100 zDimension 100 height [" + times(10'000, "1 ") + "] }",
      "IndexedLineSet { colorPerVertex IS x coord " + points + " coordIndex [" + times(1000, "{0} ") + "] }",
      "PointSet { x IS x coord " + points + " }",
      "Cone { side IS x height 1." + std::string(100'000, '0') + " }",
  };
  for (const std::string& body : bodies) {
    EXPECT_TRUE(is_refused(kNew + doubled(fmt::format("Shape {{ geometry {} }}", body)), "limit.expansion"))
        << body.substr(0, 50);
  }
}

TEST(VrmlCaps, CopiesOfALongNameAreRefused) {
  EXPECT_TRUE(is_refused(kNew + "DEF " + std::string(100'000, 'n') + " PointSet { coord Coordinate { point [" +
                             times(30'000, "{0} 0 0 ") + "] } }",
                         "limit.expansion"));
}

TEST(VrmlCaps, NoSettingLetsNestingOverflowTheStack) {
  const std::vector<std::string> raised{"--set", "limit.nesting=1000000"};
  const std::string chain = kNew + "DEF A0 " + kBox + times(5000, "DEF A{1} Group {{ children USE A{0} }}\n");
  for (const std::string& text : {kNew + times(100'000, "Group {{ children "), kOld + times(100'000, "Separator {{ "),
                                  kNew + times(100'000, "PROTO P [] {{ "), chain}) {
    EXPECT_TRUE(is_refused(text, "raise the setting limit.nesting"));
    EXPECT_TRUE(is_refused(text, "more than 1000 levels", raised));
  }
  EXPECT_TRUE(is_reported(kOld + times(990, "DEF A{0} Separator {{ ") + "Cube {}", "vrml-cut-short", raised));
}

TEST(VrmlCaps, CyclesAndBadNumbersAreReported) {
  EXPECT_TRUE(is_reported(kNew + kBox + "DEF A Group { children USE A }", "reference-cycle"));
  EXPECT_TRUE(is_reported(kNew + kBox + "Inline { url \"hostile\" }", "reference-cycle"));
  EXPECT_TRUE(is_refused(kNew + "EXTERNPROTO Q [] \"hostile\" PROTO P [] { Q {} } P {}", "limit.nesting"));
  EXPECT_TRUE(
      is_reported(kNew + kBox + "Shape { geometry Extrusion { spine [ 0 0 0 nan 1e999 0 ] } }", "vrml-number-bad"));
  EXPECT_TRUE(
      is_reported(kNew + kBox + "ElevationGrid { xDimension 2000000000 zDimension 2000000000 }", "vrml-value-range"));
}

TEST(VrmlCaps, ANodeOfManyFieldsMayBeUsedOften) {
  EXPECT_TRUE(is_reported(kOld + "Cube {} DEF A Scale { " + times(60'000, "f 1 ") + "}" + times(60'000, " USE A"),
                          "vrml-field-unknown"));
}

std::string face_set(const std::string& points, const std::string& indices) {
  return kNew + "Shape { geometry IndexedFaceSet { coord Coordinate { point [" + points + "] } coordIndex [" + indices +
         "] } }";
}

TEST(FacetCaps, TangledPolygonsAreCutQuickly) {
  constexpr int kCorners = 3000;
  std::mt19937 dice(1);
  const std::function<std::string(int)> outlines[] = {
      [&](int) { return fmt::format("{} {} 0 ", dice() % 100'000, dice() % 100'000); },
      [](int i) {  // a coil with dents
        const double radius = (i % 8 == 0 ? 0.3 : 1) * (kCorners + i), angle = i * std::atan(1.0);
        return fmt::format("{} {} 0 ", radius * std::cos(angle), radius * std::sin(angle));
      },
      [](int i) { return i < 2 ? fmt::format("{}e15 {}e15 0 ", i, 1 - i) : fmt::format("{} {} 0 ", i, i % 2); },
  };
  for (const auto& outline : outlines) {
    EXPECT_TRUE(is_reported(face_set(each(kCorners, outline), times(kCorners, "{0} ")), "facets-tangled"));
  }
}

TEST(FacetCaps, ManyTrianglesOnOneEdgeOrAlongOneLineAreHealedQuickly) {
  const std::string pages = each(20'000, [](int i) { return fmt::format("0 1 {} -1 ", i + 2); });
  EXPECT_TRUE(is_reported(face_set("0 0 0 0 0 9000 " + times(20'000, "9000 {0} 0 "), pages), "facets-edge-shared"));
  const std::string shingles =
      each(5000, [](int i) { return fmt::format("{0} 0 0 {1} 0 0 {0} 9000 {0} ", i, i + 5000); });
  const std::string apart = each(5000, [](int i) { return fmt::format("{} {} {} -1 ", 3 * i, 3 * i + 1, 3 * i + 2); });
  EXPECT_TRUE(is_reported(face_set(shingles, apart), "vrml-unit-doubtful"));
}

TEST(FacetCaps, AHeapOfShellsIsNotNestedForEver) {
  constexpr int kShells = 10'000;
  const std::string points = each(
      kShells, [](int i) { return fmt::format("-{0} -{0} -{0} {0} -{0} -{0} -{0} {0} -{0} -{0} -{0} {0} ", 1 + i); });
  const std::string indices = each(kShells, [](int i) {
    return fmt::format("{0} {2} {1} -1 {0} {1} {3} -1 {0} {3} {2} -1 {1} {2} {3} -1 ", 4 * i, 4 * i + 1, 4 * i + 2,
                       4 * i + 3);
  });
  EXPECT_TRUE(is_reported(face_set(points, indices), "facets-not-nested"));
}

}  // namespace
}  // namespace tenon::test
