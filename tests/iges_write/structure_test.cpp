// Instances, names, colours, layers and the header.
#include <gtest/gtest.h>

#include "analyze/measure.hpp"
#include "geom/transform.hpp"
#include "iges/write/header.hpp"
#include "model/brep_append.hpp"
#include "support/shapes.hpp"
#include "tenon/threads.hpp"
#include "written.hpp"

namespace tenon::test {
namespace {

using iges::BrepMode;

constexpr Color kRed{1, 0, 0}, kTeal{0.125, 0.5, 0.625}, kSand{0.75, 0.625, 0.375};
constexpr Transform kShear{{2, 0, 0}, {0.5, 1, 0}, {0, 0.25, -1.5}, {1, 2, 3}};

/// The model with a new root that places its old root once for each placement.
Model placed(Model model, const std::vector<Transform>& placements) {
  Part root;
  for (const Transform& placement : placements) root.instances.push_back({model.root(), placement});
  model.parts.add(std::move(root));
  return model;
}

Brep& first_brep(Model& model) { return std::get<Brep>(model.parts.begin()->shape); }

void expect_same_mass(const Model& copy, const Model& model, double volume, double accuracy) {
  const Measures before = analyze::measure(model).total, after = analyze::measure(copy).total;
  EXPECT_EQ(after.counts, before.counts);
  EXPECT_NEAR(after.volume, volume, accuracy * volume);
  EXPECT_NEAR(after.area, before.area, accuracy * before.area);
  EXPECT_LT(distance(*after.centroid, *before.centroid), accuracy * before.box.diagonal());
}

class Structure : public testing::TestWithParam<BrepMode> {};

INSTANTIATE_TEST_SUITE_P(Modes, Structure, testing::Values(BrepMode::faces, BrepMode::brep),
                         [](const auto& mode) { return mode.param == BrepMode::faces ? "faces" : "brep"; });

TEST_P(Structure, APartIsWrittenOnceHoweverItIsTurnedMirroredOrScaled) {
  const Transform turn = rotation({1, 2, 3}, {1, 1, 0}, 1);
  const std::vector<Transform> placements{
      {}, translation({0.1, 0, 9}), turn, turn * Transform{.y = {0, -1, 0}}, turn * scaling(2)};
  const Model model = placed(placed(healed_model(block({1, 2, 3})), placements), {turn, translation({50, 0, 0})});
  const std::string text = written(model, GetParam());
  EXPECT_EQ(count_entities(text, 308), 2);
  EXPECT_EQ(count_entities(text, 408), 7);
  EXPECT_EQ(count_entities(text, 144) + count_entities(text, 510), 6);

  const Model copy = loaded(text);
  expect_same_mass(copy, model, 2 * 6 * (4 + 8), 1e-12);
  ASSERT_EQ(copy.parts.size(), 3);
  for (int i = 0; i < 4; ++i) EXPECT_EQ(copy.parts[Id<Part>(1)].instances.at(i).placement, placements[i]) << i;
}

TEST_P(Structure, AShearGoesIntoOneCopyOfThePart) {
  const Model model =
      placed(healed_model(drilled_block({10, 10, 4}, 2)), {{}, kShear, translation({40, 0, 0}) * kShear});
  Report report;
  const std::string text = written(model, GetParam(), report);
  EXPECT_EQ(count_entities(text, 308), 2);
  ASSERT_EQ(report.size(), 1);
  EXPECT_EQ(report[0].code, "iges-stretch-applied");
  expect_same_mass(loaded(text), model, (1 + 3 + 3) * (400 - 16 * kPi), 1e-7);
}

TEST_P(Structure, AShearReachesNestedParts) {
  const Model model = placed(placed(healed_model(sphere(1)), {rotation({3, 0, 0}, {1, 1, 1}, 1)}), {kShear});
  Report report;
  expect_same_mass(loaded(written(model, GetParam(), report)), model, 4 * kPi, 1e-6);
}

TEST_P(Structure, AShearThatANestedOneUndoesCostsNothing) {
  const Model model = placed(placed(healed_model(sphere(1)), {inverse(kShear)}), {kShear});
  expect_same_mass(loaded(written(model, GetParam())), model, 4 * kPi / 3, 1e-9);
}

TEST_P(Structure, NamesColoursAndLayersComeBack) {
  Model model = placed(healed_model(block({1, 2, 3})), {translation({1, 0, 0})});
  const std::string awkward = "Geh\u00e4use; 3Habc, \u8f74\u627f " + std::string(150, '=') + "P      1";
  model.parts[model.root()].attributes.name = "Top " + awkward;
  model.parts[model.root()].instances[0].attributes = {"Left " + awkward, kSand, {7}};
  model.parts.begin()->attributes = {awkward, kRed};
  first_brep(model).bodies.begin()->attributes = {"Two\nlines", kTeal, {3}};
  first_brep(model).faces.begin()->attributes = {"Seat", kSand, {4, 5}};
  model.layer_names = {{3, "Castings"}};

  Model copy = loaded(written(model, GetParam()));
  const Part& root = copy.parts[copy.root()];
  EXPECT_EQ(copy.provenance.product, "Top " + awkward);
  EXPECT_EQ(root.instances.at(0).attributes.name, "Left " + awkward);
  EXPECT_EQ(root.instances[0].attributes.color, kSand);
  EXPECT_EQ(root.instances[0].attributes.layers, std::vector{7});
  EXPECT_EQ(copy.parts.begin()->attributes.name, awkward);
  EXPECT_EQ(copy.parts.begin()->attributes.color, kRed);
  EXPECT_EQ(copy.layer_names, model.layer_names);

  const Brep& brep = first_brep(copy);
  EXPECT_EQ(brep.bodies.begin()->attributes.name, "Two lines");
  EXPECT_EQ(brep.bodies.begin()->attributes.color, kTeal);
  int seats = 0;
  for (const Face& face : brep.faces) {
    const bool seat = face.attributes.name == "Seat";
    seats += seat ? 1 : 0;
    EXPECT_EQ(face.attributes.color, seat ? kSand : kTeal);
    EXPECT_EQ(face.attributes.layers, (seat ? std::vector{4, 5} : std::vector{3}));
  }
  EXPECT_EQ(seats, 1);
}

TEST(Colours, TheRootsColourShowsOnlyWhereNoneIsNearer) {
  Model model = healed_model(block({1, 1, 1}));
  const Id<Part> plain = model.root(), red = model.parts.add({model.parts[plain].shape, {}, {.color = kRed}});
  model.parts.add({.instances = {{plain}, {red}}, .attributes = {.color = kTeal}});
  std::vector<std::optional<Color>> shown;
  for_each_occurrence(loaded(written(model, BrepMode::automatic)), [&](const Occurrence& occurrence) {
    if (!occurrence.path.empty()) shown.push_back(occurrence.color);
  });
  EXPECT_EQ(shown, (std::vector<std::optional<Color>>{kTeal, kRed}));
}

TEST(Header, SaysWhatTheFileIs) {
  Model model = healed_model(block({1, 2, 3}));
  model.provenance = {.product = "Shim", .author = "A. Smith", .organization = "Works", .description = "A test."};
  const std::string text = written(model, BrepMode::automatic);
  EXPECT_NE(text.find("15H20240229.130509"), std::string::npos);
  const Provenance copy = loaded(text).provenance;
  EXPECT_EQ(copy.format, "IGES 5.3");
  EXPECT_EQ(copy.millimetres_per_unit, 1);
  EXPECT_EQ(copy.product, "Shim");
  EXPECT_EQ(copy.author, "A. Smith");
  EXPECT_EQ(copy.organization, "Works");
  EXPECT_EQ(copy.description, "A test.");
}

TEST(Header, TheResolutionSpansTheWidestVertex) {
  Model model = healed_model(block({100, 100, 100}));
  first_brep(model).vertices.begin()->tolerance = 0.5;
  EXPECT_GT(iges::out::header_of(model, "out.igs", {}).resolution, 1);
}

TEST(Losses, AreReported) {
  Model model = placed(healed_model(block({1, 1, 1})), {{}});
  for (Face& face : first_brep(model).faces) face.attributes.color = Color{1, 1, 1, 0.5};
  model.parts[model.root()].shape = TriangleMesh{};
  Report report;
  written(model, BrepMode::automatic, report);
  ASSERT_EQ(report.size(), 2);
  EXPECT_EQ(report[0].code, "iges-shape-dropped");
  EXPECT_EQ(report[0].severity, Severity::error);
  EXPECT_EQ(report[1].code, "iges-opacity-dropped");
}

TEST(Losses, AnEmptyModelIsRefusedByName) {
  try {
    written(model_of({}), BrepMode::automatic);
    FAIL();
  } catch (const Error& error) {
    EXPECT_NE(std::string(error.what()).find("out.igs: cannot be written as IGES"), std::string::npos);
  }
}

TEST_P(Structure, BodiesOfManyFacesComeBackWhole) {
  constexpr int kSides = 300;  // enough to be shared among threads
  FacetSet spindle{.points = {{0, 0, 1}, {0, 0, -1}}, .attributes = {.color = kTeal}};
  for (std::uint32_t i = 0; i < kSides; ++i) {
    const std::uint32_t next = 2 + (i + 1) % kSides;
    spindle.points.push_back({std::cos(kTurn * i / kSides), std::sin(kTurn * i / kSides), 0});
    spindle.corners.insert(spindle.corners.end(), {0, 2 + i, next, 1, next, 2 + i});
    spindle.ends.insert(spindle.ends.end(), {6 * i + 3, 6 * i + 6});
  }
  Draft draft;
  for (const int bodies : {1, 2}) {
    draft.facets.push_back(spindle);
    for (Vec3& point : spindle.points) point.x += 5;
    const Model model = healed_model(draft);
    ASSERT_EQ(model.parts.begin()->brep()->faces.size(), 2 * kSides * bodies);
    expect_same_mass(loaded(written(model, GetParam())), model, bodies * kSides * std::sin(kTurn / kSides) / 3, 1e-8);
  }
}

TEST_P(Structure, ManySmallPartsKeepTheirOwnBodies) {
  constexpr int kParts = 200;  // enough to be shared among threads
  Model model;
  Part root;
  for (int i = 1; i <= kParts; ++i) {
    Brep rod = healed(cylinder(1, i));
    rod.faces.begin()->attributes.color = Color{0.5, 0.5, i / 256.0};
    const Id<Part> part = model.parts.add({std::move(rod), {}, {"rod " + std::to_string(i)}});
    root.instances.push_back({part, translation({5.0 * i, 0, 0})});
  }
  model.parts.add(std::move(root));
  std::string on_one_thread;
  with_threads(1, [&] { on_one_thread = written(model, GetParam()); });
  EXPECT_EQ(written(model, GetParam()), on_one_thread);

  const Model copy = loaded(on_one_thread);
  expect_same_mass(copy, model, kPi * kParts * (kParts + 1) / 2, 1e-8);
  int rods = 0;
  for (const Part& part : copy.parts) {
    if (part.brep() == nullptr) continue;
    ++rods;
    const int i = std::stoi(part.attributes.name.substr(4));
    const auto is_painted = [&](const Face& face) { return face.attributes.color == Color{0.5, 0.5, i / 256.0}; };
    EXPECT_EQ(std::ranges::count_if(part.brep()->faces, is_painted), 1) << i;
  }
  EXPECT_EQ(rods, kParts);
}

TEST_P(Structure, ManyBodiesOfOnePartKeepTheirShapesAndLooks) {
  constexpr int kBodies = 200;  // enough to be shared among threads
  Brep all;
  for (int i = 0; i < kBodies; ++i) {
    Brep one = healed(moved(cylinder(1, 2), translation({5.0 * i, 0, 0}) * rotation({}, {1, 2, 3}, i)));
    one.bodies.begin()->attributes = {"rod " + std::to_string(i), i % 2 == 0 ? kTeal : kRed, {1, 2 + i / 50}};
    one.faces.begin()->attributes.color = Color{0.5, 0.5, i / 256.0};
    append(all, std::move(one));
  }
  const Model model = model_of({std::move(all)});
  std::string on_one_thread;
  with_threads(1, [&] { on_one_thread = written(model, GetParam()); });
  EXPECT_EQ(written(model, GetParam()), on_one_thread);
  EXPECT_EQ(count_entities(on_one_thread, 314), kBodies + 1);

  const Model copy = loaded(on_one_thread);
  expect_same_mass(copy, model, kBodies * 2 * kPi, 1e-8);
  for (const Part& part : copy.parts) {
    if (part.brep() == nullptr) continue;
    for (const Body& body : part.brep()->bodies) {
      const Attributes& shown = body.attributes.name.empty() ? part.attributes : body.attributes;
      const int i = std::stoi(shown.name.substr(4));
      EXPECT_EQ(shown.layers, (std::vector{1, 2 + i / 50}));
      const auto is_painted = [&](Id<Face> face) {
        return part.brep()->faces[face].attributes.color == Color{0.5, 0.5, i / 256.0};
      };
      EXPECT_TRUE(std::ranges::any_of(faces_of(body), is_painted)) << i;
    }
  }
}

}  // namespace
}  // namespace tenon::test
