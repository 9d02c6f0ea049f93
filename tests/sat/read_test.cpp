#include <gtest/gtest.h>

#include <random>

#include "geom/transform.hpp"
#include "records.hpp"
#include "support/shapes.hpp"
#include "texts.hpp"

namespace tenon::test {
namespace {

using namespace sat_records;

constexpr double kRodVolume = 20 * kPi;

std::string rod(std::string_view old = "body", std::string_view by = "body") {
  return file(700, replaced(kRod, old, by));
}

void expect_clean(const std::string& text, double volume) {
  const ReadBack back(text);
  EXPECT_EQ(codes(back.of_reader), "");
  for (const Diagnostic& note : back.of_healing) ADD_FAILURE() << to_string(note);
  EXPECT_NEAR(back.total.volume, volume, 1e-8 * volume);
}

TEST(SatReader, KnowsItsFiles) {
  EXPECT_TRUE(sat::recognizes(rod()));
  for (const char* other : {"", "1 2 3 4\n$", "700 0 1\nACIS", "solid ACIS", "700 0 1 0\n1 2 3 4\n"}) {
    EXPECT_FALSE(sat::recognizes(other)) << other;
  }
}

TEST(SatReader, ReadsEveryVersionOfTheSameRod) {
  expect_clean(rod(), kRodVolume);
  expect_clean(file(500, all_replaced(kRod, "@7", "7")), kRodVolume);
  std::string old = all_replaced(all_replaced(kRod, " @7 unknown", ""), " 6.283185307179586", "");
  old = replaced(replaced(old, "$16 0", "$16"), "$17 0", "$17");
  expect_clean(file(400, old), kRodVolume);
  expect_clean(file(300, replaced(old, "0 1 2 forward", "0 1 forward")), kRodVolume);

  std::string current = replaced(kRod, "body ~ $1 $-1 $-1", "T @5 AB#DE\nbody ~ 0 $1 $-1 $-1 T -2 -2 0 2 2 5");
  current = replaced(all_replaced(current, "single #", "single F F #"), "$3 #", "$3 F unknown #");
  expect_clean(file(3100, current), kRodVolume);

  std::string shape_manager = replaced(replaced(kRod, "$6 $-1 #", "$6 0 $-1 #"), "$14 $18", "$14 2 $18");
  expect_clean(replaced(file(22300, shape_manager), "End-of-ACIS", "End-of-ASM"), kRodVolume);
}

TEST(SatReader, TakesAnyLayoutAndNumbering) {
  expect_clean(all_replaced(all_replaced(rod(), "\n", "\r\t"), "\t", ""), kRodVolume);
  expect_clean(header(700) + all_replaced(rod().substr(header(700).size()), "#\n", "# "), kRodVolume);
  expect_clean(all_replaced(rod(), "6.28", "6,28"), kRodVolume);
  expect_clean(replaced(rod("$24 forward", "$900 forward"), "plane-surface $-1 -1 $-1 0 0 5",
                        "-900 plane-surface $-1 -1 $-1 0 0 5"),
               kRodVolume);
  expect_clean(replaced(rod(), "End-of", "Begin-of-ACIS-History-Data\nhistory_stream 1 $9 #\nEnd-of"), kRodVolume);
}

TEST(SatReader, ConvertsTheUnit) {
  const ReadBack inches(file(700, kRod, 25.4));
  EXPECT_NEAR(inches.total.box.max.z, 127, 1e-9);
  EXPECT_EQ(inches.model.provenance.unit, "in");
  EXPECT_EQ(inches.model.provenance.format, "ACIS SAT 7.0");
  EXPECT_NEAR(ReadBack(file(700, kRod, 25.4), {"test.sat", 10}).total.box.max.z, 50, 1e-9);
  EXPECT_EQ(codes(ReadBack(file(700, kRod, -1)).of_reader), "sat-unit-assumed");
}

TEST(SatReader, ATransformScalesAndTurnsBeforeItMoves) {
  const std::string records = replaced(kRod, "$1 $-1 $-1", "$1 $-1 $25") +
                              "transform $-1 -1 0 1 0 0 0 1 1 0 0 10 20 30 2 rotate no_reflect no_shear #\n";
  const ReadBack back(file(700, records, 10));
  EXPECT_NEAR(back.total.volume, 8000 * kRodVolume, 1e-3);
  EXPECT_LT(distance(*back.total.centroid, {150, 200, 300}), 1e-6);
}

TEST(SatReader, ANegativeCosineTurnsAConeInsideOut) {
  expect_clean(replaced(rod("$22 forward", "$22 reversed"), "0 1 2 forward", "0 -1 2 forward"), kRodVolume);
}

TEST(SatReader, AnEllipticalCylinderBecomesAnExactSpline) {
  expect_clean(all_replaced(rod(), "2 0 0 1 I I", "2 0 0 0.5 I I"), kRodVolume / 2);
}

TEST(SatReader, AProceduralSurfaceIsItsStoredSplineAndIsReported) {
  const ReadBack back(
      whole_surface("spline-surface ~ forward { offsur spline forward { exactsur full nubs 1 1 open open none none 2 2 "
                    "0 1 1 1 0 1 1 1 "
                    "0 0 0 9 0 0 0 9 0 9 9 0 0 } I I I I 1 full nubs 1 1 open open none none 2 2 0 1 1 1 0 1 1 1 "
                    "0 0 1 2 0 1 0 3 1 2 3 1 0.004 0 0 0 0 0 0 } I I F 0 F 0.5"));
  EXPECT_NEAR(back.total.area, 3, 1e-9);
  ASSERT_EQ(codes(back.of_reader), "sat-approximated");
  EXPECT_EQ(back.of_reader[0].size, 0.004);
  EXPECT_EQ(count(back.of_reader[0].message, "'offsur'"), 1);
}

TEST(SatReader, SweepsWithoutStoredSplinesAreBuiltExactly) {
  const std::string line = "straight 2 0 0 0 0 1 I I";
  const std::string turned =
      "spline-surface ~ forward { rotsur " + line + " 0 0 0 0 0 1 F 0 F 5 F 0 F 1.5 0 0 0 0 0 0 } I I I I";
  EXPECT_NEAR(ReadBack(whole_surface(turned, 400)).total.area, 2 * 1.5 * 5, 1e-8);
  const std::string sum =
      "spline-surface ~ forward { sumsur ellipse 0 0 0 0 0 1 2 0 0 1 I I " + line + " 2 0 0 F 0 F 1 F 0 F 5 } I I I I";
  EXPECT_NEAR(ReadBack(whole_surface(sum, 400)).total.area, 2 * 5, 1e-8);
  const ReadBack bare(whole_surface("spline-surface ~ forward { skinsur none F 0 F 1 F 0 F 1 } I I I I"));
  ASSERT_EQ(codes(bare.of_reader), "sat-entity-lost");
  EXPECT_EQ(bare.of_reader[0].message,
            "left out a face: spline-surface $4 is a 'skinsur' that is stored without its spline");
}

TEST(SatReader, AnEdgeMayCrossTheSeamOfAReversedPeriodicCurve) {
  const ReadBack back(file(700, R"(edge ~ $1 -0.5 $2 0.5 $-1 $5 forward @7 unknown #
vertex ~ $0 $3 #
vertex ~ $0 $4 #
point ~ 1 0 0 #
point ~ 0 1 0 #
intcurve-curve ~ reversed { surfintcur full nubs 1 periodic 4 0 1 1 1 2 1 3 1
  0 0 0 2 0 0 0 2 0 0 0 0 1e-5 null_surface null_surface nullbs nullbs I I 0 0 0 } I I #
)"));
  EXPECT_EQ(codes(back.of_reader), "sat-approximated");
  const Arc& arc = back.brep().wires.at(0).arcs.at(0);
  EXPECT_LT(distance(arc.start(), {1, 0, 0}) + length(arc.at(0.5)) + distance(arc.end(), {0, 1, 0}), 1e-12);
}

TEST(SatReader, KnowsTheNamesAndColoursOfSeveralPrograms) {
  const auto body_with = [](int version, const std::string& attribute) {
    const std::string records = version < 700 ? all_replaced(kRod, "@7", "7") : kRod;
    const ReadBack back(replaced(file(version, records + attribute + " #\n"), "body $-1", "body $25"));
    EXPECT_EQ(codes(back.of_reader), "") << attribute;
    return back.brep().bodies.begin()->attributes;
  };
  const std::string links = " $-1 -1 $-1 $-1 $0 ", actions = links + "2 1 2 1 1 1 1 1 1 1 1 1 1 1 0 1 1 1 ";
  EXPECT_EQ(body_with(700, "rgb_color-st-attrib" + links + "1 0 0.5").color, (Color{1, 0, 0.5}));
  EXPECT_EQ(body_with(2200, "rgb_color-st-attrib" + actions + "0 1 0").color, (Color{0, 1, 0}));
  EXPECT_EQ(body_with(700, "truecolor-adesk-attrib" + links + "3254780159").color, (Color{0, 0, 1}));
  EXPECT_EQ(body_with(700, "colour-tsl-attrib" + links + "5").color, (Color{1, 1, 0}));
  EXPECT_EQ(body_with(2200, "name_attrib-gen-attrib" + actions + "@7 a # { $").name, "a # { $");
  EXPECT_EQ(body_with(500, "name_attrib-gen-attrib $-1 $-1 $-1 $0 keep keep_kept ignore 5 a # b").name, "a # b");
  const std::string text = "string_attrib-name_attrib-gen-attrib" + actions;
  EXPECT_EQ(body_with(2400, text + "@13 HKS_PART_NAME @4 T\xfcr2").name, "Tür2");
  EXPECT_EQ(body_with(2400, text + "@15 ATTRIB_XACIS_ID @2 33").name, "");
  EXPECT_EQ(body_with(1900, "simple-snl-attrib" + actions + "@17 NEW_SIMPLE_ATTRIB 2 @11 ENTITY_NAME @3 pin 0 0").name,
            "pin");
}

TEST(SatValidator, FindsEachKindOfFault) {
  struct Case {
    const char *old, *by, *codes;
  };
  for (const auto& [old, by, wanted] : std::initializer_list<Case>{
           {"lump ~ $-1 $2 $0", "lump ~ $-1 $2 $-1", "sat-invalid-list"},
           {"face ~ $-1 $9", "face ~ $3 $9", "sat-invalid-list"},
           {"$12 $12 $10 $14", "$12 $12 $-1 $14", "sat-invalid-list"},
           {"vertex ~ $14", "vertex ~ $15", "sat-invalid-list"},
           {"$10 $10 $12", "$10 $-1 $12", "sat-invalid-loop"},
           {"$13 $13 $11", "$-1 $13 $11", "sat-entity-lost sat-invalid-loop"},
           {"$14 reversed", "$14 forward", "sat-invalid-sense"},
           {"$24 forward", "$24 reversed", "sat-invalid-sense"},
           {"$22 forward", "$22 reversed", "sat-invalid-sense"},
           {"point ~ 2 0 5", "point ~ 2 0.00001 5", "sat-invalid-geometry"},
           {"plane-surface ~ 0 0 5", "plane-surface ~ 0 0 5.00001", "sat-invalid-geometry"},
           {"edge ~ $16 0 $16 6.283185307179586 $10 $20 forward @7 unknown",
            "tedge-edge ~ $16 0 $16 6.283185307179586 $10 $20 forward @7 unknown 0.1", "sat-invalid-tolerance"},
           {"$24 forward", "$19 forward", "sat-entity-lost sat-invalid-pointer"},
           {"$24 forward", "$99 forward", "sat-entity-lost sat-invalid-pointer"},
           {"$24 forward", "$24 sideways", "sat-entity-lost sat-invalid-record"},
           {"plane-surface ~ 0 0 5", "plane-surface ~ 0 0 nan", "sat-entity-lost"},
       }) {
    EXPECT_EQ(codes(ReadBack(rod(old, by)).of_reader), wanted) << by;
  }
}

TEST(SatValidator, OnlyNotesAGapOfAFewResolutions) {
  const Report report = ReadBack(rod("point ~ 2 0 5", "point ~ 2 0.000003 5")).of_reader;
  ASSERT_FALSE(report.empty());
  EXPECT_EQ(report[0].code, "sat-loose-geometry");
  EXPECT_EQ(codes(report), "");
}

TEST(SatValidator, AToleranceCoversAGapAndAPcurveMustFollowItsEdge) {
  const std::string vertex = replaced(replaced(kRod, "point ~ 2 0 5", "point ~ 2 0.001 5"), "vertex ~ $15 $19",
                                      "tvertex-vertex ~ $15 $19 0.001");
  EXPECT_EQ(codes(ReadBack(file(700, vertex)).of_reader), "");
  const std::string followed =
      replaced(kRod, "$7 $-1 #", "$7 $25 #") +
      "pcurve ~ 0 forward { exppc nubs 1 open 2 0 1 6.283185307179586 1 2.5 0 2.5 -6.283185307179586 0 "
      "cone 0 0 0 0 0 1 2 0 0 1 I I 0 1 2 forward I I I I } 0 0 #\n";
  EXPECT_EQ(codes(ReadBack(file(700, followed)).of_reader), "");
  EXPECT_EQ(codes(ReadBack(file(700, replaced(followed, "0 forward {", "0 reversed {"))).of_reader),
            "sat-invalid-geometry");
  EXPECT_EQ(codes(ReadBack(file(700, replaced(followed, "0 1 6.28", "1 1 6.28"))).of_reader), "sat-invalid-record");
  EXPECT_EQ(codes(ReadBack(file(700, replaced(followed, "} 0 0", "} 0.1 0"))).of_reader), "sat-invalid-geometry");
}

TEST(SatReader, ACutFileNeverPassesAsWhole) {
  const std::string text = rod();
  for (std::size_t size = 0; size < text.rfind("End-of-"); size += 7) {
    try {
      EXPECT_EQ(count(codes(ReadBack(text.substr(0, size)).of_reader), "sat-cut-short"), 1) << size;
    } catch (const Error& refusal) {
      EXPECT_TRUE(std::string(refusal.what()).starts_with("test.sat: ")) << refusal.what();
    }
  }
}

TEST(SatReader, ObeysItsLimits) {
  EXPECT_THROW(ReadBack(rod(), {"test.sat", {}, {.entities = 20}}), Error);
  std::string records = "spline-surface ~ forward { exactsur " + std::string(100'000, ' ') + "} I I I I #\n";
  for (int i = 0; i < 20; ++i) records += "face ~ $-1 $-1 $-1 $-1 $0 forward single #\n";
  EXPECT_THROW(ReadBack(file(700, records), {"test.sat", {}, {.expansion = 1000}}), Error);
  const std::string pillow_text = written(healed_model(pillow({4, 3, 1}, 0.5))).text;
  EXPECT_THROW(ReadBack(pillow_text, {"test.sat", {}, {.degree = 1}}), Error);
  const std::string vast =
      "spline-surface ~ forward { exactsur full nubs 1 1 open open none none 2000000000 2 } I I I I";
  EXPECT_EQ(codes(ReadBack(whole_surface(vast)).of_reader), "sat-entity-lost");
}

TEST(SatReader, SurvivesAnyWordBeingReplaced) {
  const std::string text =
      written(healed_model(together(pillow({4, 3, 1}, 0.5), moved(cone(9, 0, 4), translation({0, 0, -5}))))).text;
  const std::vector<std::string> words = {"$0",          "$7", "$30", "$-1", "0",  "-1", "1e300",
                                          "99999999999", "{",  "}",   "#",   "@9", "",   "ref"};
  std::mt19937 random(5);
  int noticed = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const std::size_t start = text.rfind(' ', 100 + random() % (text.size() - 120)) + 1;
    std::string mutant = text;
    mutant.replace(start, text.find(' ', start) - start, words[random() % words.size()]);
    try {
      noticed += codes(ReadBack(mutant).of_reader).empty() ? 0 : 1;
    } catch (const Error&) {
      ++noticed;
    }
  }
  EXPECT_GT(noticed, 150);
}

}  // namespace
}  // namespace tenon::test
