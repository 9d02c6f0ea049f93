#include "brlcad/read.hpp"

#include <gtest/gtest.h>

#include "brlcad/syntax/bytes.hpp"
#include "databases.hpp"
#include "geom/transform.hpp"

namespace tenon::test {
namespace {

using brlcad::Combination;
using brlcad::Encoder;
using enum brlcad::Token;

const Database::Attributes kRegion{{"region", "R"}};

/// Distances along it are x + 100.
Ray along_x(double y = 0, double z = 0) { return {{-100, y, z}, {1, 0, 0}}; }

Model one(Kind kind, std::initializer_list<double> numbers) { return loaded(Database().add("s", kind, numbers).bytes); }

TEST(ReadG, TakesAnObjectByteByByte) {
  std::string bytes(
      "\x76\x01\0\0\0\0\x01\x35"
      "\x76\x20\0\x20\x01\x01\x0a"
      "\x02t\0"
      "\x40",
      19);
  // About z at the origin, with the radii 4 and 1.
  for (const char* start : {"\0\0", "\0\0", "\0\0", "\0\0", "\0\0", "\x3f\xf0", "\x40\x10", "\x3f\xf0"})
    bytes.append(start, 2).append(6, '\0');
  bytes.append(4, '\0').push_back('\x35');
  expect_material(loaded(bytes), along_x(), {95, 97, 103, 105});
  EXPECT_EQ(Database().add("t", Kind::tor, {0, 0, 0, 0, 0, 1, 4, 1}).bytes, bytes);
}

TEST(ReadG, SimplePrimitives) {
  expect_material(one(Kind::ell, {1, 0, 0, 0, 2, 0, 5, 0, 0, 0, 0, 3}), along_x(), {96, 106});
  expect_material(one(Kind::arb8, {0, 0, 0, 4, 0, 0, 4, 4, 0, 0, 4, 0, 0, 0, 4, 0, 0, 4, 0, 0, 4, 0, 0, 4}),
                  along_x(1, 1), {100, 103});
  // Skew, with ends that are not alike: half way up, its centre is at x = 1 and its half axis is 3.
  expect_material(one(Kind::tgc, {0, 0, 0, 2, 0, 8, 4, 0, 0, 0, 1, 0, 2, 0, 0, 0, 3, 0}), along_x(0, 4), {98, 104});
  expect_material(one(Kind::eto, {0, 0, 0, 0, 0, 1, 0, 0, 3, 10, 2}), along_x(), {88, 92, 108, 112});
}

TEST(ReadG, AWarpedArbIsWhatLiesBehindThePlanesOfThreeCorners) {
  // The corner (4, 0, 0) of a cube is lifted. The plane of the base goes through it, and so is z = 1 - y / 4.
  Database database;
  database.add("s", Kind::arb8, {0, 0, 0, 4, 0, 1, 4, 4, 0, 0, 4, 0, 0, 0, 4, 4, 0, 4, 4, 4, 4, 0, 4, 4});
  Report report;
  expect_material(loaded(database.bytes, &report), {{1, 2, -1}, {0, 0, 1}}, {1.5, 5});
  EXPECT_EQ(count_of("csg-primitive-warped", report), 1);
}

TEST(ReadG, HalfSpaceLiesAgainstItsNormal) {
  Database database;
  database.add_ball("ball", {}, 5).add("half", Kind::half, {2, 0, 0, 6});
  expect_material(loaded(database.add("r", {{{"ball"}, {"half"}}, {member, member, intersect}}).bytes), along_x(),
                  {95, 103});
}

TEST(ReadG, PipeHasABoreAndRoundsItsCorners) {
  Encoder body;
  body.integer(3);
  for (const Vec3& point : {Vec3{}, Vec3{20, 0, 0}, Vec3{20, 20, 0}}) body.vector(point).real(2).real(4).real(5);
  const Model model = loaded(Database().add("pipe", Kind::pipe, body.bytes).bytes);
  expect_material(model, along_x(10), {118, 119, 121, 122});
  // The bend is about (15, 5).
  expect_material(model, {{15, 5, 0}, normalized({1, -1, 0})}, {3, 4, 6, 7});
  expect_material(model, along_x(0, 1.5), {100, 115 + std::sqrt(std::pow(5 + std::sqrt(1.75), 2) - 25)});
}

Encoder sketch_start(const std::vector<Uv>& vertices, int segments) {
  Encoder out;
  out.vector({}).vector({1, 0, 0}).vector({0, 1, 0}).integer(vertices.size()).integer(segments);
  for (const Uv& vertex : vertices) out.real(vertex.u).real(vertex.v);
  return out;
}

Encoder& tagged(Encoder& out, std::string_view tag) {
  out.bytes += tag;
  return out;
}

TEST(ReadG, ExtrudeJoinsSegmentsInAnyOrder) {
  Encoder sketch = sketch_start({{0, -2}, {6, -2}, {6, 2}, {0, 2}, {-4, 0}, {3, 0}, {4, 0}}, 5);
  tagged(sketch, "lseg").integer(0).integer(1);
  tagged(sketch, "lseg").integer(3).integer(2);
  tagged(sketch, "carc").integer(6).integer(5).integer(0).integer(0).real(-1);
  tagged(sketch, "bezi").integer(2).integer(0).integer(4).integer(3);
  tagged(sketch, "carc").integer(2).integer(1).integer(1).integer(0).real(2);
  Encoder extrude;
  extrude.vector({}).vector({0, 0, 3}).vector({2, 0, 0}).vector({0, 2, 0}).integer(0).text("outline");
  const Model model =
      loaded(Database().add("outline", Kind::sketch, sketch.bytes).add("e", Kind::extrude, extrude.bytes).bytes);
  expect_material(model, along_x(0, 1), {96, 104, 108, 116});
}

TEST(ReadG, RevolveClosesAnOpenSketchToItsAxis) {
  Encoder sketch = sketch_start({{4, 0}, {2, 4}}, 1);
  tagged(sketch, "nurb")
      .integer(2)
      .integer(0)
      .integer(4)
      .real(0)
      .real(0)
      .real(1)
      .real(1)
      .integer(2)
      .integer(0)
      .integer(1);
  Encoder revolve;
  revolve.vector({}).vector({0, 0, 1}).vector({1, 0, 0}).real(kPi / 2).text("side");
  const Model model =
      loaded(Database().add("side", Kind::sketch, sketch.bytes).add("r", Kind::revolve, revolve.bytes).bytes);
  expect_material(model, along_x(1, 2), {100, 100 + std::sqrt(8.0)});
}

TEST(ReadG, UnorientedBotFacesOutwardAndIntoItsVoid) {
  Encoder body;
  body.integer(8).integer(8).integer(1, 1).integer(2, 1).integer(0, 1);
  for (const auto& [corner, size] : {std::pair{0.0, 12.0}, {1, 3}}) {
    for (const Vec3& offset : {Vec3{}, {size, 0, 0}, {0, size, 0}, {0, 0, size}})
      body.vector(Vec3{corner, corner, corner} + offset);
  }
  for (const int first : {0, 4}) {
    for (const int corner : {0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3}) body.integer(first + corner);
  }
  const Model model = loaded(Database().add("bot", Kind::bot, body.bytes).bytes);
  const auto& mesh = std::get<TriangleMesh>(model.parts[model.root()].shape);
  double volume = 0;
  for (const auto& [a, b, c] : mesh.triangles) volume += dot(mesh.points[a], cross(mesh.points[b], mesh.points[c])) / 6;
  EXPECT_NEAR(volume, (12 * 12 * 12 - 27) / 6.0, 1e-9);
}

TEST(ReadG, MatricesAndExclusiveOr) {
  Database database;
  database.add_ball("ball", {}, 2);
  database.add("r", {{{"ball"}, {"ball", translation({3, 0, 0}) * scaling(2)}}, {member, member, exclusive_or}},
               kRegion);
  expect_material(loaded(database.bytes), along_x(), {98, 99, 102, 107});
}

TEST(ReadG, AirIsNotMaterialUnlessItIsWithinARegion) {
  Database database;
  database.add_ball("ball", {}, 1).add("air", Combination{{{"ball"}}}, {{"region", "R"}, {"aircode", "2"}});
  database.add("solid", Combination{{{"air", translation({5, 0, 0})}}}, kRegion)
      .add("all", Combination{{{"air"}, {"solid"}}});
  Report report;
  expect_material(loaded(database.bytes, &report), along_x(), {104, 106});
  EXPECT_EQ(count_of("g-air-skipped", report), 1);
}

TEST(ReadG, NamesTheAttributesThatAreNotKept) {
  Database database;
  database.add_ball("ball", {}, 1).add("r", Combination{{{"ball"}}}, {{"region", "R"}, {"material_id", "2"}});
  Report report;
  loaded(database.bytes, &report);
  ASSERT_EQ(count_of("g-attributes-dropped", report), 1);
  EXPECT_TRUE(report[0].message.ends_with(": material_id"));
}

TEST(ReadG, ColorsComeFromRegionsTheTableAndGroupsThatImposeThem) {
  Database database;
  database
      .add("_GLOBAL", Kind::attributes, "",
           {{"regionid_colortable", "{5 5 9 9 9} {1 9 0 255 0} {2 4 9 9 9} "}, {"units", "25.4"}})
      .add_ball("ball", {}, 1);
  database.add("red", Combination{{{"ball"}}}, {{"region", "R"}, {"rgb", "255/0/0"}, {"shader", "plastic {tr 0.25}"}});
  database.add("green", Combination{{{"ball"}}}, {{"region", "R"}, {"region_id", "5"}});
  database.add("blue", Combination{{{"red"}}}, {{"color", "0/0/255"}, {"inherit", "1"}});
  const Model model = loaded(database.add("all", Combination{{{"red"}, {"green"}, {"blue"}}}).bytes);
  std::vector<std::optional<Color>> colors;
  for_each_occurrence(model, [&](const Occurrence& each) {
    if (model.parts[each.part].instances.empty()) colors.push_back(each.color);
  });
  EXPECT_EQ(colors, (std::vector<std::optional<Color>>{Color{1, 0, 0, 0.75}, Color{0, 1, 0}, Color{0, 0, 1}}));
  EXPECT_EQ(model.provenance.unit, "in");
}

TEST(ReadG, NamesWhatItCannotRead) {
  Database database;
  database.add_ball("ball", {}, 1).add("terrain", static_cast<Kind>(0x119), "?").add("short", Kind::tor, {1, 2});
  database.add("loop", Combination{{{"all"}}})
      .add("all", Combination{{{"ball"}, {"terrain"}, {"gone"}, {"loop"}, {"short"}}});
  Report report;
  expect_material(loaded(database.bytes, &report), along_x(), {99, 101});
  std::string text;
  for (const Diagnostic& each : report) text += to_string(each);
  for (const char* wanted : {"dsp \"terrain\"", "\"gone\"", "g-cycle", "tor \"short\""}) {
    EXPECT_NE(text.find(wanted), std::string::npos) << wanted << " in " << text;
  }
}

TEST(ReadG, RefusesVersion4) {
  const std::string bytes = std::string("I\x01v4").append(124, '\0');
  ASSERT_TRUE(brlcad::recognizes(bytes));
  try {
    loaded(bytes);
    FAIL();
  } catch (const Error& error) {
    EXPECT_NE(std::string(error.what()).find("sample.g: cannot read it: it is a BRL-CAD database of version 4"),
              std::string::npos);
  }
}

TEST(ReadG, DeepChainsDoNotRecurse) {
  Database database;
  constexpr int kDepth = 20000;
  for (int i = 0; i < kDepth; ++i) database.add(std::to_string(i), Combination{{{std::to_string(i + 1)}}});
  Report report;
  EXPECT_EQ(
      brlcad::read(database.add_ball(std::to_string(kDepth), {}, 1).bytes, {.limits = {.nesting = kDepth}}, report)
          .parts.size(),
      kDepth + 1);
}

std::string sample_database() {
  const csg::Profile slot{{segment({-1, 0, 0}, {1, 0, 0}), circular_arc({}, 1, {0, kPi})}};
  Model model;
  const Id<Part> part = model.parts.add(
      {CsgTree{{{csg::Extrusion{slot, {0, 0, 1}}}, {csg::Ball{0.5}}, {csg::Boolean{csg::Operation::subtract, 0, 1}}}}});
  model.parts.add({.instances = {{part, translation({5, 0, 0}), {"left"}}, {part}}});
  return written(model);
}

TEST(ReadG, ACutDatabaseNeverPassesAsWhole) {
  const std::string bytes = sample_database();
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    Report report;
    try {
      brlcad::read(bytes.substr(0, size), {}, report);
    } catch (const Error&) {
      continue;
    }
    EXPECT_TRUE(has_errors(report)) << size;
  }
}

TEST(ReadG, ADamagedDatabaseGivesASoundModelOrAnError) {
  const std::string bytes = sample_database();
  int noticed = 0;
  for (std::size_t at = brlcad::kHeader.size(); at < bytes.size(); ++at) {
    for (const int flipped : {0x01, 0x40, 0xff}) {
      std::string damaged = bytes;
      damaged[at] = static_cast<char>(damaged[at] ^ flipped);
      Report report;
      const Model model = loaded(damaged, &report);
      noticed += has_errors(report) ? 1 : 0;
      for (const Id<Part> id : model.parts.ids()) {
        for (const Instance& instance : model.parts[id].instances) ASSERT_LT(instance.part.index, id.index);
      }
    }
  }
  EXPECT_GT(noticed, 500);
}

}  // namespace
}  // namespace tenon::test
