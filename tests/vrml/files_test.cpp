// Units, references to other files, and writing.
#include "../api/sample_files.hpp"
#include "scenes.hpp"
#include "tenon/settings.hpp"

namespace tenon::test {
namespace {

const std::string kCube = kVrml97 + shape("Box { size 1 1 1 }");

TEST(VrmlUnits, AreMetresUnlessTheUserSaysOtherwise) {
  const Scene metres(kCube, {});
  EXPECT_NEAR(metres.total.volume, 1e9, 1e-3);
  EXPECT_EQ(metres.complaints(), Codes{});
  EXPECT_EQ(metres.document.provenance().format, "VRML97");
  Settings settings;
  settings.set("read.unit", "kicad");
  expect_box(Scene(kCube, settings.load), {-1.27, -1.27, -1.27}, {1.27, 1.27, 1.27});
}

TEST(VrmlUnits, AreDoubtedWhenTheSizeOrTheSenderSuggestsAnother) {
  const std::string large = kVrml97 + moved_by("scale 20 1 1", shape("Box {}"));
  EXPECT_TRUE(holds(Scene(large, {}).said("vrml-unit-doubtful"), "40 m long; if its numbers are millimetres"));
  EXPECT_EQ(Scene(large).complaints(), Codes{});
  EXPECT_EQ(Scene(kVrml97 + shape("Sphere { radius 1e-5 }"), {}).complaints(), Codes{"vrml-unit-doubtful"});
  const Scene kicad(kVrml97 + "#kicad StepUp wrl exported\n" + shape("Box {}"), {});
  EXPECT_TRUE(holds(kicad.said("vrml-unit-doubtful"), "--input-unit kicad"));
}

class VrmlFiles : public SampleFiles {
 protected:
  VrmlFiles() { std::filesystem::create_directories(folder / "model/parts"); }

  Scene open(const std::string& text, const LoadOptions& options = in_millimetres()) const {
    return Scene(load(put("model/main.wrl", text), options));
  }

  static std::string inline_of(const std::string& url) { return "Inline { url \"" + url + "\" }\n"; }

  /// Writes the model as out.wrl, and reads it back.
  Scene round_trip(Model model) {
    written = save(DocumentAccess::make(std::move(model), "model"), folder / "out.wrl");
    return Scene(load(folder / "out.wrl"));
  }

  std::size_t times_written(const std::string& word) const {
    const std::string text = content("out.wrl");
    std::size_t count = 0;
    for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word, at + 1)) ++count;
    return count;
  }

  Report written;
};

TEST_F(VrmlFiles, AnInlineIsASharedPartInEitherVersion) {
  put("model/parts/left wheel.wrl", kVrml1 + "Cube {} Translation { translation 0 5 0 } WWWInline { name cap.wrl }");
  put("model/parts/cap.wrl", kCube);
  const Scene scene = open(kVrml97 + R"(Inline { url [ "gone.wrl" "parts\Left Wheel.WRL" ] })" +
                           moved_by("translation 9 0 0", inline_of("file:///C:/old/parts/left%20wheel.wrl")));
  EXPECT_NEAR(scene.total.volume, 18, 1e-9);
  EXPECT_EQ(scene.complaints(), Codes{});
  const std::vector<InstanceInfo> wheels = scene.root().instances;
  EXPECT_EQ(wheels.at(0).part, wheels.at(1).part);
  EXPECT_EQ(scene.document.part(wheels[0].part).name, "left wheel");
}

TEST_F(VrmlFiles, AnExternProtoTakesItsDefaultsFromItsFile) {
  put("model/parts/kit.wrl", kVrml97 + "PROTO Ball [] { Shape { geometry Sphere {} } }\n" +
                                 "PROTO Slab [ field SFVec3f size 1 2 3 ] { Shape { geometry Box { size IS size } } }");
  const Scene scene = open(kVrml97 + R"(EXTERNPROTO Block [ field SFVec3f size ] [ "urn:x:y" "parts/kit.wrl#Slab" ]
      EXTERNPROTO First [] "parts/kit.wrl"  EXTERNPROTO Unused [] "gone.wrl"  Block {} Block { size 2 2 2 } First {})");
  EXPECT_NEAR(scene.total.volume, 14 + 4 * kPi / 3, 1e-8);
  EXPECT_EQ(scene.complaints(), Codes{});
  EXPECT_EQ(open(kCube + R"(EXTERNPROTO P [] "parts/kit.wrl#Nut" P {})").complaints(), Codes{"reference-missing"});
}

TEST_F(VrmlFiles, ReferencesStayInTheFolderAndTheLibrary) {
  put("secret.wrl", kCube);
  put("model/notes.wrl", "no VRML");
  put("model/loop.wrl", kVrml97 + inline_of("main.wrl"));
  put("model/self.wrl", kVrml97 + R"(EXTERNPROTO Q [] "self.wrl" PROTO P [] { Group { children Q {} } } P {})");
  const std::pair<std::string, std::string> faults[] = {{"../secret.wrl", "reference-outside"},
                                                        {(folder / "secret.wrl").string(), "reference-outside"},
                                                        {"http://parts.invalid/a.wrl", "reference-outside"},
                                                        {"gone.wrl", "reference-missing"},
                                                        {"notes.wrl", "reference-unreadable"},
                                                        {"loop.wrl", "reference-cycle"},
                                                        {"self.wrl", "reference-cycle"}};
  for (const auto& [url, code] : faults) {
    const Scene scene = open(kCube + inline_of(url));
    EXPECT_EQ(scene.complaints(), Codes{code}) << url;
    EXPECT_EQ(scene.total.counts.solids, 1U) << url;
  }
  LoadOptions options = in_millimetres();
  options.references.library = {folder};
  EXPECT_EQ(open(kCube + inline_of("secret.wrl"), options).total.counts.solids, 2U);
  options.limits.referenced_files = 0;
  EXPECT_THROW(open(kCube + inline_of("secret.wrl"), options), Error);
}

TEST_F(VrmlFiles, ALimitInAReferencedFileRefusesTheWholeLoad) {
  put("model/large.wrl", kCube + std::string(1000, ' '));
  LoadOptions options = in_millimetres();
  options.limits.file_bytes = 500;
  EXPECT_THROW(open(kCube + inline_of("large.wrl"), options), LimitExceeded);
}

TEST(VrmlNames, MayHaveShiftJisLettersThatEndLikeABracketOrABackslash) {
  const Scene scene(kVrml97 + "WorldInfo { title \"\x95\\\" }\nDEF \x83{\x81[\x83} " + shape("Box {}") +
                    "DEF caf\xe9 Group { children [USE \x83{\x81[\x83}]} Group { children [USE caf\xe9]}" +
                    "DEF 部品 Group { children USE caf\xe9} Group { children [USE 部品]}");
  EXPECT_EQ(scene.complaints(), Codes(2, "encoding-guessed"));
  EXPECT_EQ(scene.total.counts.solids, 5U);
}

TEST_F(VrmlFiles, WritingKeepsTheTreeWithItsNamesAndColours) {
  const Scene scene = round_trip(cart());
  EXPECT_EQ(scene.total.counts, (Counts{.faces = 12, .solids = 2}));
  expect_box(scene, {0, 0, 0}, {140, 20, 10});
  EXPECT_EQ(times_written("IndexedFaceSet"), 1U);
  EXPECT_EQ(times_written("translation 0.1 0 0 children USE BRICK"), 1U);
  const PartInfo cart = scene.root();
  EXPECT_EQ(cart.name, "CART");
  EXPECT_EQ(cart.instances.at(1).name, "RIGHT");
  EXPECT_EQ(scene.document.part(cart.instances[1].part).name, "BRICK");
  EXPECT_TRUE(scene.has_colors({kRed}));
  EXPECT_TRUE(written.empty());
}

TEST_F(VrmlFiles, WritingKeepsAnyPlacementWithoutANegativeScale) {
  const Transform turn = rotation({5, 6, 7}, {1, 2, 3}, 2.5), shear{{2, 0.5, 0}, {1, 3, 0}, {0.2, 0, 0.7}, {9, 8, 7}};
  const Transform mirror{.y = {0, -1, 0}};
  for (const Transform& outer : {turn, shear, turn * mirror, shear * turn * mirror}) {
    Model model = cart();
    const Id<Part> inner = model.root();
    model.parts[inner].instances[1].placement = mirror * shear;
    model.parts.add({{}, {{inner, outer}, {inner, {}}}});
    const Measures wanted = measure(DocumentAccess::make(model, "")).total;
    const Scene scene = round_trip(model);
    expect_box(scene, wanted.box.min, wanted.box.max, 1e-7);
    EXPECT_NEAR(scene.total.volume, wanted.volume, 1e-9 * wanted.volume);
    EXPECT_EQ(times_written("scale -"), 0U);
    EXPECT_EQ(scene.complaints(), Codes{});
  }
}

TEST_F(VrmlFiles, WritingSharesTheGeometryOfInstancesInOtherColours) {
  constexpr Color kGlass{0, 0.5, 1, 0.25}, kGreen{0, 1, 0};
  Model model = cart();
  std::get<Brep>(model.parts[Id<Part>(0)].shape).faces[Id<Face>(0)].attributes.color = kGreen;
  model.parts[model.root()].instances[1].attributes.color = kGlass;
  const Scene scene = round_trip(model);
  EXPECT_EQ(times_written("IndexedFaceSet"), 2U);
  EXPECT_EQ(scene.total.counts, (Counts{.faces = 12, .solids = 2}));
  EXPECT_TRUE(scene.has_colors({kRed, kGreen, kGlass}));
}

TEST_F(VrmlFiles, WritingKeepsWiresPointsAndSheets) {
  Draft draft = block({200'000, 20'000, 10'000});
  draft.faces.pop_back();
  draft.wires = {{{segment({0, 0, 0}, {1, 2, 3})}, {"rope", kRed}}, {{circular_arc({}, 5000)}, {}}};
  draft.points = {{{1, 2, 3}, {}}, {{4, 5, 6}, {}}};
  const Scene scene = round_trip(healed_model(draft));
  EXPECT_EQ(scene.total.counts, (Counts{.faces = 5, .sheets = 1, .free_edges = 4, .wires = 2, .points = 2}));
  EXPECT_EQ(times_written("solid FALSE"), 1U);
  EXPECT_EQ(times_written("emissiveColor 1 0 0"), 1U);
  EXPECT_EQ(scene.said("vrml-unit-doubtful"), "");
}

TEST_F(VrmlFiles, NoNameCanCorruptTheOutput) {
  for (const auto& [name, kept] : {std::pair<std::string, std::string>{"a } \"b\"\n#c", "a____b___c"},
                                   {"USE", "USE_"},
                                   {"12", "_12_"},
                                   {"Größe-2", "Größe-2"}}) {
    Model model = cart();
    model.provenance.product = name + "\\";
    model.parts[Id<Part>(0)].attributes.name = model.parts[model.root()].attributes.name = name;
    model.parts[model.root()].instances[1].attributes.name = name;
    const Scene scene = round_trip(model);
    EXPECT_EQ(scene.total.counts.solids, 2U);
    EXPECT_EQ(scene.complaints(), Codes{});
    EXPECT_EQ(scene.root().name, kept);
    EXPECT_EQ(written.size(), 1U);  // The part that is USEd gets a number, even if its name is allowed.
  }
}

}  // namespace
}  // namespace tenon::test
