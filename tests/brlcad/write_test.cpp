#include <gtest/gtest.h>

#include <set>

#include "databases.hpp"
#include "geom/transform.hpp"
#include "heal/heal.hpp"
#include "mesh/tessellate.hpp"
#include "support/shapes.hpp"

namespace tenon::test {
namespace {

using csg::Operation;

const Transform kTurned = translation({3, -2, 7}) * rotation({}, normalized({1, 2, 3}), 0.7);
const Transform kMirrored = kTurned * Transform{.x = {-2, 0, 0}, .y = {0, 2, 0}, .z = {0, 0, 2}};
const Transform kSheared = kTurned * Transform{.y = {0.4, 1.5, 0}, .z = {0.2, 0.3, 0.8}};

const csg::Profile kSlot{
    {segment({0, -1, 0}, {4, -1, 0}), circular_arc({{4, 0, 0}}, 1, {-kPi / 2, kPi / 2}), segment({4, 1, 0}, {0, 1, 0}),
     whole({Knots::bezier(2), {weighted({0, 1, 0}), weighted({-2, 0, 0}), weighted({0, -1, 0})}})},
    {reversed(circular_arc({{2, 0, 0}}, 0.5))}};
const csg::Profile kStep{polygon({{1, 0, 0}, {4, 0, 0}, {3, 0, 1}, {2, 0, 1}, {2, 0, 3}, {1, 0, 3}})};

TEST(WriteG, EachPrimitiveIsNativeWhereThatIsExact) {
  struct Case {
    csg::Primitive primitive;
    Kind similar, sheared;
  };
  const std::vector<Case> cases{
      {csg::Wedge{{3, 2, 1}, 0}, Kind::arb8, Kind::arb8},
      {csg::Frustum{3, 0, 2}, Kind::tgc, Kind::tgc},
      {csg::Taper{3, 2, 1, 1, 2}, Kind::tgc, Kind::brep},
      {csg::Ball{2}, Kind::ell, Kind::ell},
      {csg::Ellipsoid{{1, 2, 3}}, Kind::ell, Kind::ell},
      {csg::Ring{3, 1}, Kind::tor, Kind::brep},
      {csg::Extrusion{kSlot, {0, 0, -2}}, Kind::extrude, Kind::brep},
      {csg::Extrusion{{polygon({{}, {3, 0, 0}, {1, 1, 0}, {0, 3, 0}})}, {1, 0, 2}}, Kind::extrude, Kind::extrude},
      {csg::Extrusion{{{circular_arc({{1, 1, 0}}, 2)}}, {1, 0, 2}}, Kind::tgc, Kind::tgc},
      {csg::Revolution{kStep, 4}, Kind::revolve, Kind::brep},
      {csg::Revolution{{{circular_arc(Frame::along({3, 0, 1}, {0, 1, 0}), 1)}}}, Kind::tor, Kind::brep}};
  for (const Case& each : cases) {
    for (const Transform* map : {&kTurned, &kMirrored, &kSheared}) {
      SCOPED_TRACE(testing::Message() << "case " << &each - cases.data() << ", determinant " << map->determinant());
      const Model model = model_of(each.primitive, *map);
      const std::string bytes = written(model);
      EXPECT_EQ(count_of(map == &kSheared ? each.sheared : each.similar, bytes), 1);
      expect_same_material(model, loaded(bytes), 1e-5);
    }
  }
}

TEST(WriteG, ARevolveNeverStandsBelowAMatrix) {
  Model model = model_of(csg::Revolution{kStep});
  model.parts.add({.instances = {{model.root(), kTurned}}});
  const std::string bytes = written(model);
  EXPECT_EQ(count_of(Kind::revolve, bytes), 0);
  expect_same_material(model, loaded(bytes));
}

TEST(WriteG, MatricesOnlyTurnMoveAndScale) {
  Report notes;
  const Brep drilled = healed(drilled_block({4, 4, 2}, 1));
  Model model;
  const Id<Part> exact = model.parts.add({drilled}), facets = model.parts.add({mesh::tessellate(drilled, {}, notes)});
  const Id<Part> pair =
      model.parts.add({.instances = {{exact, kMirrored}, {facets, translation({0, 0, 3}) * scaling(2)}}});
  model.parts.add({.instances = {{pair, kSheared}, {pair, translation({0, 0, -9}) * kMirrored}}});
  const std::string bytes = written(model);
  for (const auto& [name, object] : objects_of(bytes)) {
    if (object.kind != Kind::combination) continue;
    for (const brlcad::Member& member : brlcad::decode_combination(object.body).members) {
      EXPECT_TRUE(uniform_scale(member.placement) && member.placement.determinant() > 0) << name;
    }
  }
  EXPECT_EQ(count_of(Kind::brep, bytes), 2);
  EXPECT_EQ(count_of(Kind::bot, bytes), 2);
  expect_same_material(model, loaded(bytes), 1e-5);
}

TEST(WriteG, APartThatIsAlsoAnOperandIsNoRegionWithinARegion) {
  Model model;
  const Id<Part> pin = model.parts.add({.shape = cylinder(1, 4), .attributes = {"pin"}});
  const CsgTree drilled{{{csg::Ball{3}}, {pin}, {csg::Boolean{Operation::subtract, 0, 1}}}};
  const Id<Part> knob = model.parts.add({.shape = drilled, .attributes = {"knob"}});
  model.parts.add({.instances = {{knob}, {pin, translation({0, 0, 2})}}});
  const std::string bytes = written(model);
  const auto objects = objects_of(bytes);
  for (const brlcad::Member& member : brlcad::decode_combination(objects.at("knob.r").body).members) {
    EXPECT_FALSE(objects.at(member.name).attribute("region"));
  }
  EXPECT_EQ(objects.at("knob.r").attribute("region_id"), "1000");
  EXPECT_EQ(objects.at("pin.r").attribute("region_id"), "1001");
  expect_same_material(model, loaded(bytes));
}

TEST(WriteG, NamesAreLegalAndUniqueAndComeBack) {
  const std::vector<std::string> names{"left / front", "left_front", "u",       "_GLOBAL",
                                       "-x",           "Maß",        "wheel.r", std::string(300, 'n')};
  Model model = model_of(csg::Ball{1});
  model.parts[model.root()].attributes = {"wheel", Color{1, 0, 0}, {3, 7}};
  Part cart{.attributes = {"my cart"}};
  for (const std::string& name : names) cart.instances.push_back({model.root(), kTurned, {name}});
  cart.instances[0].attributes.color = Color{0, 0, 1, 0.5};
  model.parts.add(cart);
  const std::string bytes = written(model);
  const auto objects = objects_of(bytes);
  for (const char* name : {"my_cart", "left_front", "left_front_2", "u_2", "_GLOBAL_2", "_x", "Maß"})
    EXPECT_TRUE(objects.contains(name)) << name;
  EXPECT_EQ(count_of(Kind::ell, bytes), 1);

  const Model copy = loaded(bytes);
  const Part& root = copy.parts[copy.root()];
  EXPECT_EQ(root.attributes.name, "my cart");
  ASSERT_EQ(root.instances.size(), names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    const Attributes& part = copy.parts[root.instances[i].part].attributes;
    EXPECT_EQ(root.instances[i].attributes.name, names[i]);
    EXPECT_EQ(part.name, "wheel");
    EXPECT_EQ(part.layers, (std::vector{3, 7}));
    EXPECT_EQ(part.color, (i == 0 ? Color{0, 0, 1, 0.5} : Color{1, 0, 0}));
  }
}

TEST(WriteG, AMillionInstancesAndSharedSubtreesAreNotExpanded) {
  CsgTree doubling{{{csg::Ball{1}}}};
  for (int i = 0; i < 40; ++i) doubling.nodes.push_back({csg::Boolean{Operation::intersect, i, i}});
  Model model = tenon::model_of({doubling});
  for (int level = 0; level < 6; ++level) {
    Part row;
    for (int i = 0; i < 10; ++i)
      row.instances.push_back({model.root(), translation({3 * i * std::pow(10, level), 0, 0})});
    model.parts.add(row);
  }
  const std::string bytes = written(model);
  EXPECT_LT(bytes.size(), 15000);
  EXPECT_EQ(std::ranges::max(placement_counts(loaded(bytes))), 1000000);
}

TEST(WriteG, SheetsStaySheets) {
  Draft open = block({1, 2, 3});
  open.faces.pop_back();
  const Model copy = loaded(written(tenon::model_of({together(open, moved(sphere(1), translation({9, 0, 0})))})));
  std::multiset<std::pair<bool, std::size_t>> bodies;
  for (const Part& part : copy.parts) {
    if (const Brep* brep = part.brep()) bodies.emplace(brep->bodies.begin()->solid, brep->faces.size());
  }
  EXPECT_EQ(bodies, (std::multiset<std::pair<bool, std::size_t>>{{false, 5}, {true, 1}}));
}

TEST(WriteG, ASelectedLumpIsCutOutEvenFromWithinAnother) {
  for (const Vec3& point : {Vec3{}, Vec3{4.5, 0, 0}}) {
    const Model model = tenon::model_of({CsgTree{{{csg::Ball{5}},
                                                  {csg::Ball{4}},
                                                  {csg::Boolean{Operation::subtract, 0, 1}},
                                                  {csg::Ball{3}},
                                                  {csg::Boolean{Operation::unite, 2, 3}},
                                                  {csg::Component{4, point}, kTurned}}}});
    Report report;
    expect_same_material(model, loaded(written(model, {}, &report)));
    EXPECT_EQ(count_of("g-component-boxed", report), 1);
  }
}

TEST(WriteG, ASelectedLumpKeepsNothingOfOneThatItTouches) {
  const Model copy = loaded(written(tenon::model_of({CsgTree{{{csg::Ball{2}},
                                                              {csg::Ball{1}, translation({3, 0, 0})},
                                                              {csg::Boolean{Operation::unite, 0, 1}},
                                                              {csg::Component{2, {1, 0, 0}}}}}})));
  expect_material(copy, {{-3, 0, 0}, {1, 0, 0}}, {1, 5});
}

TEST(WriteG, RefusesAModelWithNothingToWrite) { EXPECT_THROW(written(tenon::model_of({})), Error); }

}  // namespace
}  // namespace tenon::test
