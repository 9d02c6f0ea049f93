// The grammar, damaged files, prototypes and limits.
#include <fmt/core.h>

#include <random>

#include "scenes.hpp"
#include "vrml/read.hpp"
#include "vrml/syntax/scanner.hpp"
#include "vrml/syntax/values.hpp"

namespace tenon::test {
namespace {

const std::string kBrick = shape("Box { size 1 2 3 }");

TEST(VrmlSyntax, DecodesEverySpellingOfANumber) {
  EXPECT_EQ(vrml::reals_in("+1,.5 -2.E1\t3e-1-4 # 9\n5.#six\r7").values,
            (std::vector<double>{1, 0.5, -20, 0.3, -4, 5, 7}));
  EXPECT_EQ(vrml::integers_in("0x1F,+2 -1.0 3-1").values, (std::vector<std::int32_t>{31, 2, -1, 3, -1}));
  for (const char* bad : {"1.#QNAN", "nan", "1e99", "1x"}) {
    const std::string text = std::string("1 ") + bad + " 3";
    const vrml::Numbers<double> numbers = vrml::reals_in(text);
    EXPECT_EQ(numbers.first_fault, bad);
    EXPECT_EQ(numbers.values.size(), 3U) << bad;
  }
  EXPECT_EQ(vrml::strings_in(R"("a \"b\" #c", "d\\e\f" g)"), (Codes{"a \"b\" #c", "d\\e\\f", "g"}));
}

TEST(VrmlSyntax, DecodesALongListWhateverPartsItsNumbers) {
  constexpr int kCount = 150'002, kFault = 100'000;
  for (const char* joint : {" ", ",", "\r", "\r\n", " # 1 2 3\n", "#1\r", "\xc2\xa0"}) {
    std::string text;
    for (int i = 0; i < kCount; ++i) text += (i == kFault ? "1x" : i == kCount - 1 ? "2y" : std::to_string(i)) + joint;
    const vrml::Numbers<std::int32_t> integers = vrml::integers_in(text);
    const vrml::Numbers<Vec3> triples = vrml::triples_in(text);
    ASSERT_EQ(integers.values.size(), kCount);
    ASSERT_EQ(triples.values.size(), kCount / 3);
    EXPECT_TRUE(triples.ragged);
    EXPECT_EQ(integers.first_fault, "1x");
    EXPECT_EQ(triples.first_fault, "1x");
    for (int i = 0; i < kCount - 2; ++i) {
      ASSERT_TRUE(i == kFault || (integers.values[i] == i && triples.values[i / 3][i % 3] == i)) << i;
    }
  }
}

TEST(VrmlSyntax, CountsTheLinesOfALongList) {
  for (const char* line_end : {"\n", "\r", "\r\n"}) {
    std::string list;
    for (int i = 0; i < 120'000; ++i)
      list += fmt::format("{} 0 0{}{}", i, i == 500 || i == 70'000 ? " # ] {" : "", line_end);
    const std::string text = list + "] more";
    vrml::Scanner in(text);
    EXPECT_EQ(in.text_before(']'), list);
    EXPECT_EQ(in.line(), 120'001U);
  }
}

TEST(VrmlSyntax, TakesAnyLayout) {
  const std::string texts[] = {
      kVrml97 + "Shape{geometry Box{size 1,2,3}}",
      kVrml97 + ",,Shape#}\n{\n\ngeometry\tBox\n{size 1 # one\n2\r\n3 } , }\n\x1a",
      std::string("#VRML V2.0 utf8 by hand\rShape { # {\rgeometry Box { size 1 2 3 } }"),
      "\xef\xbb\xbf\n" + kVrml97 + "Group { children " + kBrick + " ROUTE a . b TO c . d } ROUTE a.b TO c.d",
      kVrml97 + "DEF S Script { eventIn SFTime go field SFNode me USE S url \"javascript: { \\\" ]\" }" + kBrick,
      kVrml1 + "Separator{Info{string \"}\n{\"}Cube{width 1 height 2 depth 3}}",
  };
  for (const std::string& text : texts) {
    const Scene scene(text);
    EXPECT_NEAR(scene.total.volume, 6, 1e-9) << text;
    EXPECT_EQ(scene.complaints(), Codes{}) << text;
  }
}

TEST(VrmlSyntax, TakesNoBreakSpacesAsBlanks) {
  for (const char* space : {"\xc2\xa0", "\xa0"}) {
    const Scene scene(fmt::format("#VRML{0}V2.0 utf8\n{0}Shape{0}{{geometry{0}Box{{size{0}1{0}2{0}3{0}}}}}", space));
    EXPECT_NEAR(scene.total.volume, 6, 1e-9);
    EXPECT_EQ(scene.complaints(), Codes{});
  }
}

TEST(VrmlSyntax, TakesNamesAsExportersWriteThem) {
  for (const auto& [spelling, name] : {std::pair<std::string, std::string>{"3.5(b)", "3.5(b)"},
                                       {"left arm", "left arm"},
                                       {"Geh\xe4use", "Gehäuse"},
                                       {"支架", "支架"}}) {
    const Scene scene(
        fmt::format("{}DEF {} {}{}", kVrml97, spelling, kBrick, moved_by("translation 5 0 0", "USE " + spelling)));
    EXPECT_EQ(scene.total.counts.solids, 2U);
    EXPECT_EQ(scene.root().instances.at(0).name, name);
  }
}

TEST(VrmlSyntax, UseTakesTheLatestDef) {
  const Scene scene(kVrml97 + "Switch { choice [ DEF A " + shape("Box {}") + "DEF A " + kBrick + "] } USE A");
  EXPECT_NEAR(scene.total.volume, 6, 1e-9);
}

TEST(VrmlSyntax, WarnsOfUnknownNodesAndFields) {
  const Scene scene(kVrml97 + "Gadget { a 1 2 b [ \"x\" ] c Widget {} children " + kBrick + "}\n" +
                    moved_by("tranlation 1 2 3", kBrick) + shape("Text { string \"hi\" }"));
  EXPECT_NEAR(scene.total.volume, 12, 1e-9);
  EXPECT_EQ(scene.complaints(),
            (Codes{"vrml-node-unknown", "vrml-node-unknown", "vrml-field-unknown", "vrml-text-dropped"}));
  EXPECT_EQ(scene.said("vrml-field-unknown"), "warning: L4: Transform has no field 'tranlation' [vrml-field-unknown]");
  EXPECT_FALSE(has_errors(scene.report));

  const Scene old(kVrml1 + R"(Gadget { fields [ SFLong n, SFBitMask m ] n 3 m (A | B) }
      Slab { fields [ MFString isA, SFFloat width ] isA [ "Plate", "Cube" ] width 5 })");
  EXPECT_EQ(old.complaints(), Codes(2, "vrml-node-unknown"));
  EXPECT_NEAR(old.total.volume, 20, 1e-9);
}

TEST(VrmlSyntax, NamesEachMistakeAndReadsOn) {
  const std::pair<std::string, std::string> mistakes[] = {
      {"oops 12 ", "error: L2: 'oops' stands where a node should, and is skipped [vrml-syntax]"},
      {"Group { children [ }\n", "error: L2: the 'children' of line 2 lacks its ']' [vrml-syntax]"},
      {"\n}", "warning: L3: the '}' closes nothing [vrml-syntax]"},
      {"USE X\nUSE X ", "error: L2: USE 'X' has no DEF before it, and is left out (2 times) [vrml-name-unknown]"},
      {"DEF G Group { children USE G }", "error: L2: USE 'G' would put the node inside itself [reference-cycle]"},
      {"Shape { geometry PointSet { coord Coordinate { point [\n0 0 0\n-1.#IND 0 0 ] } } }",
       "error: L4: '-1.#IND' in the point of the Coordinate is not a finite number [vrml-number-bad]"},
  };
  for (const auto& [mistake, message] : mistakes) {
    const Scene scene(fmt::format("{}{}{}", kVrml97, mistake, kBrick));
    EXPECT_EQ(to_string(scene.report.at(0)), message);
    EXPECT_NEAR(scene.total.volume, 6, 1e-9) << mistake;
  }
}

TEST(VrmlSyntax, ACutFileNeverPassesAsWhole) {
  const std::string whole = kVrml97 + "Group { children [" + kBrick + "DEF B " + shape(cube_faces()) + "] }";
  for (std::size_t size = kVrml97.size() + 1; size < whole.size(); ++size) {
    Report report;
    try {
      vrml::read(whole.substr(0, size), {"cut.wrl"}, report);
      EXPECT_TRUE(has_errors(report)) << size;
    } catch (const Error& error) {
      EXPECT_TRUE(std::string(error.what()).starts_with("cut.wrl: line 2: ")) << error.what();
    }
  }
}

TEST(VrmlSyntax, SurvivesMutations) {
  const std::string samples[] = {
      kVrml97 + "PROTO P [ field SFVec3f s 1 2 3 field MFNode c [] ] { Transform { scale IS s children IS c } }" +
          "DEF A P { c [" + shape(cube_faces(kNearFaces, "color Color { color [1 0 0] } colorIndex [0 1]")) +
          shape("Extrusion { spine [0 0 0 0 1 0 1 1 0] scale [1 1 2 2] }") + shape("Cone { side FALSE }") +
          shape("ElevationGrid { xDimension 2 zDimension 2 height [0 1 2 3] }") + "] } P { c USE A }",
      kVrml1 + "DEF S Separator { Coordinate3 {" + kCubePoints + "} MaterialBinding { value PER_VERTEX_INDEXED }" +
          "Material { diffuseColor [1 0 0 0 1 0] } IndexedTriangleStripSet { coordIndex [" + kFarFaces + "] }" +
          "Switch { whichChild 1 Cube {} FaceSet { numVertices [3 4] } } PointSet { startIndex 2 } } Scale {} USE S"};
  const std::string_view letters = "{}[]\"#-0129 .e(";
  std::mt19937 random(5);
  int survivors = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    std::string text = samples[trial % 2];
    for (int i = 0; i <= trial % 3; ++i) text[random() % text.size()] = letters[random() % letters.size()];
    try {
      Report report;
      survivors += vrml::read(text, {"mutant.wrl"}, report).parts.empty() ? 0 : 1;
    } catch (const Error& error) {
      EXPECT_TRUE(std::string(error.what()).starts_with("mutant.wrl: ")) << error.what();
    }
  }
  EXPECT_GT(survivors, 2000);
}

TEST(VrmlPrototypes, PassValuesAndNodesThroughIs) {
  const Scene scene(kVrml97 + R"(
      PROTO Block [ field SFVec3f size 1 1 1  exposedField SFColor color 1 0 0  eventIn SFBool unused ] {
        Shape { geometry Box { size IS size } appearance Appearance { material Material { diffuseColor IS color } } }
        Shape { geometry Sphere { radius 100 } }  # only the first node of a body is shown
      }
      PROTO Stack [ field SFVec3f size 2 2 2  field SFVec3f step 0 0 0  field MFNode top [] ] {
        PROTO Lift [ field SFVec3f by 0 0 0  field MFNode what [] ] { Transform { translation IS by children IS what } }
        Group { children [ Block { size IS size }  Lift { by IS step what IS top } ] }
      }
      DEF tower Stack { step 0 0 10  top Stack { size 1 2 3  step 0 0 5  top Block { color 0 0 1 } } })");
  EXPECT_NEAR(scene.total.volume, 8 + 6 + 1, 1e-9);
  expect_box(scene, {-1, -1, -1}, {1, 1, 15.5});
  EXPECT_TRUE(scene.has_colors({{1, 0, 0}, {0, 0, 1}}));
  EXPECT_EQ(scene.root().name, "tower");
  EXPECT_EQ(scene.root().entity, "L11");
  EXPECT_EQ(scene.complaints(), Codes{});
}

TEST(VrmlPrototypes, ShareWhatTheirFieldsDoNotChange) {
  const Scene scene(kVrml97 + "PROTO Bolt [ field SFVec3f at 0 0 0 ] { Transform { translation IS at children " +
                    kBrick + "} } Bolt {} Bolt { at 5 0 0 } Bolt { at 9 0 0 }");
  EXPECT_EQ(scene.total.counts.solids, 3U);
  EXPECT_EQ(scene.document.part_count(), 2U);
}

TEST(VrmlPrototypes, StandForGeometryAndMaterials) {
  const Scene scene(kVrml97 + R"(
      PROTO Rod [ field SFFloat length 1 ] { Cylinder { height IS length } }
      PROTO Gold [] { Material { diffuseColor 1 0.5 0 } }
      Shape { geometry Rod { length 7 } appearance Appearance { material Gold {} } })");
  EXPECT_NEAR(scene.total.volume, 7 * std::numbers::pi, 1e-8);
  EXPECT_TRUE(scene.has_colors({{1, 0.5, 0}}));
}

/// Forty definitions, each of which holds the last one twice. In the pattern, '@' is its number and '<' the last one's.
std::string doubling(const std::string& pattern) {
  std::string text;
  for (int level = 1; level <= 40; ++level) {
    for (const char letter : pattern) {
      text += letter == '@' ? std::to_string(level) : letter == '<' ? std::to_string(level - 1) : std::string{letter};
    }
  }
  return text;
}

TEST(VrmlLimits, RefuseWhatGrowsTooLarge) {
  LoadOptions options = in_millimetres();
  options.limits.expansion = 100'000;
  std::string ramp;
  for (int i = 0; i < 400; ++i) ramp += "0 " + std::to_string(i) + " 0 ";
  const std::string texts[] = {
      kVrml97 + "DEF A0 " + kBrick + doubling("DEF A@ Group { children [ USE A< USE A< ] }"),
      kVrml1 + "DEF A0 Cube {}" + doubling("DEF A@ Group { USE A< USE A< }"),
      kVrml97 + "PROTO P0 [ field SFFloat r 1 ] { Shape { geometry Sphere { radius IS r } } }" +
          doubling("PROTO P@ [ field SFFloat r 1 ] { Group { children [ P< { r IS r } P< { r IS r } ] } }") + "P40 {}",
      kVrml97 + shape("Extrusion { spine [" + ramp + "] crossSection [" + ramp + "] }"),
  };
  for (const std::string& text : texts) {
    EXPECT_TRUE(refusal_of(text, options).ends_with("limit.expansion")) << text.substr(0, 80);
  }
}

TEST(VrmlLimits, RefuseWhatNestsTooDeeply) {
  std::string open, prototypes, chain = "DEF A0 " + kBrick;
  for (int i = 0; i < 20'000; ++i) {
    open += "Group { children [";
    prototypes += "PROTO P [] {";
    if (i < 300) chain += "DEF A" + std::to_string(i + 1) + " Group { children USE A" + std::to_string(i) + " }";
  }
  for (const std::string& text : {open, prototypes, chain}) {
    EXPECT_TRUE(refusal_of(kVrml97 + text).ends_with("limit.nesting")) << text.substr(0, 80);
  }
  LoadOptions few = in_millimetres();
  few.limits.entities = 3;
  EXPECT_EQ(refusal_of(kVrml97 + kBrick, few),
            "scene.wrl: line 2: it has more than 3 entities; if that is right, raise the setting limit.entities");
}

}  // namespace
}  // namespace tenon::test
