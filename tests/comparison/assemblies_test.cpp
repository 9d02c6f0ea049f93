#include "models.hpp"

namespace tenon::test {
namespace {

std::vector<Instance>& top_instances(Model& model) { return model.parts[model.root()].instances; }

TEST(CompareAssemblies, CatchesTwoSwappedNames) {
  Model swapped = cart();
  std::swap(top_instances(swapped)[0].attributes.name, top_instances(swapped)[1].attributes.name);
  const Comparison result = compared(cart(), swapped);
  EXPECT_EQ(result.verdict, Verdict::attributes_differ);
  EXPECT_TRUE(holds(told(result), R"(what is called "LEFT" in A is "RIGHT" in B)")) << told(result);
  EXPECT_TRUE(holds(told(result), R"(what is called "RIGHT" in A is "LEFT" in B)"));
  EXPECT_EQ(compared(cart(), swapped, {.shape_only = true}).verdict, Verdict::same);
}

TEST(CompareAssemblies, CatchesSwappedNamesOfBodiesThatTouch) {
  const auto pair = [](std::string first, std::string second) {
    Model model;
    const Id<Part> a = model.parts.add({healed(brick()), {}, {std::move(first)}});
    const Id<Part> b = model.parts.add({healed(brick()), {}, {std::move(second), kRed}});
    model.parts.add({{}, {{a}, {b, translation({40, 0, 0})}}});
    return model;
  };
  EXPECT_EQ(compared(pair("NUT", "BOLT"), pair("NUT", "BOLT")).verdict, Verdict::same);
  EXPECT_TRUE(differs_in(compared(pair("NUT", "BOLT"), pair("BOLT", "NUT")), Aspect::names));
  EXPECT_TRUE(differs_in(compared(pair("NUT", "BOLT"), pair("NUT", "")), Aspect::names));
}

TEST(CompareAssemblies, IgnoresTheOrderOfInstancesAndTheTitle) {
  Model other = cart();
  std::ranges::reverse(top_instances(other));
  other.parts[other.root()].attributes.name = "cart-rev2.igs";
  EXPECT_EQ(compared(cart(), other).verdict, Verdict::same);
}

TEST(CompareAssemblies, ComparesTheColoursThatAreSeen) {
  Model inherited = cart(), one_instance = cart(), one_face = cart();
  inherited.parts[inherited.root()].attributes.color = std::exchange(inherited.parts.begin()->attributes.color, {});
  top_instances(one_instance)[1].attributes.color = Color{0, 0, 1};
  std::get<Brep>(one_face.parts.begin()->shape).faces.begin()->attributes.color = Color{1, 0.02, 0};
  EXPECT_EQ(compared(cart(), inherited).verdict, Verdict::same);
  EXPECT_EQ(told(compared(cart(), one_instance)), "a face of \"RIGHT\" is #ff0000 in A and #0000ff in B\n");
  EXPECT_TRUE(differs_in(compared(cart(), one_face), Aspect::colors));
}

TEST(CompareAssemblies, TellsATreeFromItsFlattenedForm) {
  Model tree;
  const Id<Part> part = tree.parts.add({healed(brick())});
  tree.parts.add({{}, {{part}, {part, translation({100, 0, 0})}}});
  const Comparison result = compared(tree, healed_model(together(brick(), moved(brick(), translation({100, 0, 0})))));
  EXPECT_EQ(result.verdict, Verdict::attributes_differ);
  EXPECT_EQ(std::ranges::count(result.differences, Aspect::tree, &Difference::aspect), 2) << told(result);
}

TEST(CompareAssemblies, FollowsStretchesAndMirrors) {
  const Transform map{{-2, 0, 0}, {0.5, 1, 0}, {0, 0, 3}, {7, 8, 9}};
  Model placed = healed_model(pillow({40, 20, 10}, 3));
  placed.parts.add({{}, {{placed.root(), map}}});
  const Comparison result = compared(placed, healed_model(moved(pillow({40, 20, 10}, 3), map)));
  EXPECT_EQ(result.verdict, Verdict::same) << told(result);
}

TEST(CompareAssemblies, SamplesAMillionInstancesOnce) {
  const Comparison same = compared(million_of(healed(brick())), million_of(healed(brick())));
  EXPECT_EQ(same.verdict, Verdict::same);
  EXPECT_EQ(same.sides[0].faces, 6);
  EXPECT_TRUE(same.not_compared.empty());
  EXPECT_NEAR(*same.sides[1].volume, 8e9, 1);

  const Comparison drilled =
      compared(million_of(healed(brick())), million_of(healed(drilled_block({40, 20, 10}, 0.5))));
  ASSERT_FALSE(drilled.deviations.empty());
  EXPECT_EQ(drilled.deviations[0].placements, 1'000'000);
  EXPECT_EQ(drilled.sides[1].faces, 7);
}

TEST(CompareAssemblies, FindsOneMovedInstanceInAMillion) {
  const Model regular = million_of(healed(brick()));
  Model odd = regular;
  Part row = odd.parts[Id<Part>(1)], layer = odd.parts[Id<Part>(2)], top = odd.parts[Id<Part>(3)];
  row.instances[37].placement.origin.z += 0.01;
  odd.parts[Id<Part>(3)] = row;
  layer.instances[58].part = Id<Part>(3);
  top.instances[91].part = odd.parts.add(layer);
  odd.parts.add(top);

  const Comparison result = compared(regular, odd);
  ASSERT_FALSE(result.deviations.empty());
  const Box there{Vec3{37, 58, 91} * 50, Vec3{37, 58, 91} * 50 + Vec3{40, 20, 10}};
  for (const Deviation& deviation : result.deviations) {
    EXPECT_NEAR(deviation.distance, 0.01, 1e-9);
    EXPECT_TRUE(there.padded(0.1).contains(deviation.place.point));
    EXPECT_EQ(deviation.placements, 1);
  }
  EXPECT_EQ(result.sides[0].faces, 12);
}

// The first cell of B is whole only with a lid that lies outside it, so it cannot stand for the second.
TEST(CompareAssemblies, DoesNotLetALuckyPlacementStandForTheRest) {
  Draft open = brick(), lid;
  lid.faces.push_back(open.faces.back());
  open.faces.pop_back();
  Model whole, patched;
  const Id<Part> cell = whole.parts.add({healed(brick())});
  whole.parts.add({{}, {{cell}, {cell, translation({100, 0, 0})}}});
  patched.parts.add({healed(open)});
  patched.parts.add({healed(lid), whole.parts[whole.root()].instances});
  const Comparison result = compared(whole, patched);
  ASSERT_EQ(result.deviations.size(), 1) << told(result);
  EXPECT_NEAR(result.deviations[0].place.point.x, 140, 1e-9);
}

TEST(CompareAssemblies, SaysWhichPlacementsItHadNoRoomFor) {
  const Brep dot{.points = {{}}};
  Model scattered = million_of(dot);
  for (const Id<Part> id : scattered.parts.ids()) {
    for (int i = 0; Instance & instance : scattered.parts[id].instances)
      instance.placement.origin[id.index % 3] += 0.003 * i++;
  }
  const Comparison result = compared(million_of(dot), scattered, {.tolerance = 0.1});
  EXPECT_EQ(result.verdict, Verdict::shapes_differ);
  ASSERT_FALSE(result.not_compared.empty());
  EXPECT_TRUE(holds(result.not_compared[0], "placements in A"));
}

}  // namespace
}  // namespace tenon::test
