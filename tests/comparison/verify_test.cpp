#include "heal/heal.hpp"
#include "models.hpp"

namespace tenon::test {
namespace {

/// Curved, named and coloured things, placed in all the ways there are.
Model workshop() {
  Model model;
  Brep wheel = healed(drilled_block({40, 20, 10}, 3));
  wheel.bodies.begin()->attributes = {"hub <\"1\"> & é", Color{0.2, 0.4, 0.6}};
  wheel.faces.begin()->attributes.color = kRed;
  Draft dome = pillow({30, 30, 5}, 4);
  dome.faces.resize(2);
  dome.wires.push_back({{circular_arc({{0, 0, 20}}, 5), segment({9, 0, 20}, {19, 0, 20})}, {"broken wire"}});
  dome.points.push_back({{1, 2, 30}, {"mark", kRed}});
  const Id<Part> hub = model.parts.add({std::move(wheel), {}, {"WHEEL"}});
  const Id<Part> ring = model.parts.add({healed(torus(10, 2)), {}, {"RING 1", Color{0, 1, 0, 0.5}}});
  const Id<Part> axle = model.parts.add({{},
                                         {{hub, {}, {"LEFT"}},
                                          {hub, Transform{.x = {-1, 0, 0}, .origin = {-30, 0, 0}}, {"RIGHT"}},
                                          {ring, translation({0, 50, 0})}},
                                         {"AXLE"}});
  const Transform shear{{1.5, 0, 0}, {0.3, 1, 0}, {0, 0, 1}, {0, 0, -100}};
  model.parts.add({healed(dome),
                   {{axle, translation({0, 0, 100}), {"FRONT"}},
                    {axle, translation({0, 300, 0}) * rotation({}, {1, 1, 0}, 1), {"BACK"}},
                    {ring, shear, {"BENT", kRed}}},
                   {"WORKSHOP"}});
  return model;
}

class Verify : public SampleFiles {
 protected:
  /// Writes `written`, and verifies the file against `original`.
  Comparison verified(Model original, Model written, const std::string& name, const SaveOptions& options = {}) const {
    save(document_of(std::move(written)), folder / name, options);
    return verify(document_of(std::move(original)), folder / name, options);
  }
};

class VerifyFormat : public Verify, public testing::WithParamInterface<const char*> {
 protected:
  void SetUp() override {
    if (name != "out.step") return;
    if (std::string_view(TENON_KERNEL).empty()) GTEST_SKIP() << "built without Open CASCADE";
    setenv("TENON_OCCT", TENON_KERNEL, 1);
  }

  const std::string name = std::string("out.") + GetParam();
};

INSTANTIATE_TEST_SUITE_P(All, VerifyFormat,
                         testing::Values("igs", "g", "3dm", "sat", "fnes", "step", "wrl", "stl", "obj", "ply", "3mf",
                                         "glb"),
                         [](const auto& format) { return format.param; });

TEST_P(VerifyFormat, RaisesNoFalseAlarm) {
  const Comparison result = verified(workshop(), workshop(), name);
  EXPECT_EQ(result.verdict, Verdict::same) << told(result);
  EXPECT_NEAR(*result.sides[1].volume / *result.sides[0].volume, 1, 0.01);

  const Comparison loaded =
      compare(document_of(workshop()), load(folder / name, {.healing = {.max_facet_faces = 0}}).document);
  EXPECT_NE(loaded.verdict, Verdict::shapes_differ) << told(loaded);
}

TEST_P(VerifyFormat, CatchesAMissingHoleAndAMovedFace) {
  const Model plain = healed_model(block(kPlate));
  EXPECT_TRUE(differs_in(verified(healed_model(drilled_block(kPlate, 0.5)), plain, name), Aspect::surface));
  EXPECT_TRUE(differs_in(verified(healed_model(block(kPlate + Vec3{0.01, 0, 0})), plain, name), Aspect::surface));
}

TEST_P(VerifyFormat, CatchesSwappedNamesOrSaysThatItCannot) {
  Model swapped = cart();
  std::vector<Instance>& instances = swapped.parts[swapped.root()].instances;
  std::swap(instances[0].placement, instances[1].placement);
  const Comparison result = verified(cart(), swapped, name);
  const bool nameless = name == "out.stl" || name == "out.ply";
  EXPECT_EQ(differs_in(result, Aspect::names), !nameless);
  EXPECT_EQ(
      std::ranges::any_of(result.not_compared, [](const std::string& text) { return text.starts_with("names:"); }),
      nameless);
}

TEST_P(VerifyFormat, CatchesALostColourOrSaysThatItCannot) {
  Model plain = cart();
  plain.parts.begin()->attributes.color.reset();
  const Comparison result = verified(cart(), plain, name);
  EXPECT_EQ(differs_in(result, Aspect::colors), name != "out.stl");
  EXPECT_EQ(std::ranges::count(result.not_compared, "colours: STL has none"), name == "out.stl" ? 1 : 0);
}

TEST_P(VerifyFormat, CatchesAFileThatIsCutShort) {
  save(document_of(cart()), folder / name);
  const std::string whole = content(name);
  EXPECT_EQ(verify(document_of(cart()), put(name, whole.substr(0, whole.size() * 6 / 10))).verdict,
            Verdict::shapes_differ);
}

TEST_F(Verify, HoldsAMeshToTheChordThatWasAskedFor) {
  const Document ball = document_of(healed_model(sphere(50)));
  save(ball, folder / "ball.stl", {.mesh = {.chord = 0.2}});
  EXPECT_EQ(verify(ball, folder / "ball.stl", {.mesh = {.chord = 0.2}}).verdict, Verdict::same);
  EXPECT_EQ(verify(ball, folder / "ball.stl", {.mesh = {.chord = 0.15}}).verdict, Verdict::shapes_differ);
}

TEST_F(Verify, AllowsForSinglePrecisionOnlyWhereTheFormatHasIt) {
  const auto far = [](double shift) { return healed_model(moved(brick(), translation({1e6 + 0.03 + shift, 0, 0}))); };
  const Comparison rounded = verified(far(0), far(0), "far.stl");
  EXPECT_EQ(rounded.verdict, Verdict::same) << told(rounded);
  EXPECT_NEAR(rounded.sides[1].largest->distance, 0.03, 1e-6);
  for (const char* name : {"far.glb", "far.ply"}) {
    EXPECT_EQ(verified(far(0), far(0), name).verdict, Verdict::same);
    EXPECT_EQ(verified(far(0), far(0.01), name).verdict, Verdict::shapes_differ);
  }
}

TEST_F(Verify, DoesNotRepairTrianglesThatFaceInward) {
  for (const std::size_t turned : {1, 12}) {
    TriangleMesh mesh = mesh_block({40, 20, 10});
    for (std::size_t i = 0; i < turned; ++i) std::swap(mesh.triangles[i][0], mesh.triangles[i][1]);
    EXPECT_TRUE(differs_in(verified(healed_model(brick()), model_of({mesh}), "turned.stl"), Aspect::volume));
  }
}

TEST_F(Verify, KnowsSolidsThatTouchInAFlatFile) {
  Model model;
  const Id<Part> part = model.parts.add({healed(brick())});
  Draft fin = moved(brick(), translation({0, -20, 0}));
  fin.faces.resize(1);
  model.parts.add({healed(fin), {{part}, {part, translation({40, 0, 0})}, {part, translation({80, 20, 0})}}});
  const Comparison result = verified(model, model, "touching.stl");
  EXPECT_EQ(result.verdict, Verdict::same) << told(result);
  EXPECT_NEAR(*result.sides[1].volume, 24000, 1e-6);
}

TEST_F(Verify, DoesNotSewASlitThatTheOriginalHas) {
  Draft side = brick();
  side.faces.resize(1);
  Report report;
  const Model slit =
      model_of_brep(heal::heal(together(side, moved(side, translation({40.02, 0, 0}))), {.max_repair = 1e-3}, report));
  const Comparison result = verified(slit, slit, "slit.igs");
  EXPECT_EQ(result.verdict, Verdict::same) << told(result);
}

TEST_F(Verify, KeepsAMillionInstancesWhole) {
  const Model million = million_of(healed(brick()));
  for (const char* name : {"many.igs", "many.g", "many.3dm", "many.3mf", "many.wrl"}) {
    const Comparison result = verified(million, million, name);
    EXPECT_EQ(result.verdict, Verdict::same) << name << told(result);
    EXPECT_EQ(result.sides[0].faces, 6) << name;
  }
}

TEST_F(Verify, TakesBooleansAndTheOptionsThatChangeThem) {
  TreeMaker maker;
  const int vase =
      maker.add(csg::Revolution{{{circular_arc(Frame::along({}, {0, -1, 0}, {1, 0, 0}), 30, {-kPi / 2, kPi / 2}),
                                  segment({0, 0, 30}, {0, 0, -30})}}});
  maker.subtract(vase, maker.block({}, {40, 40, 40}));
  const Model model = maker.model();
  EXPECT_EQ(verified(model, model, "tree.igs").verdict, Verdict::same);
  EXPECT_EQ(verified(model, model, "tree.g").verdict, Verdict::same);
  const Comparison cones = verified(model, model, "tree.g", {.g = {.classic_sweeps = true}});
  EXPECT_EQ(cones.verdict, Verdict::same) << told(cones);
  EXPECT_EQ(verify(document_of(model), folder / "tree.g").verdict, Verdict::shapes_differ);
}

TEST_F(Verify, SaysThatAFileCannotBeRead) {
  const Comparison result = verify(document_of(cart()), folder / "missing.glb");
  EXPECT_EQ(result.verdict, Verdict::shapes_differ);
  EXPECT_TRUE(differs_in(result, Aspect::file));
}

TEST_F(Verify, ReadsBackAnStlFileThatSeemsToHoldAnIgesLine) {
  save(document_of(healed_model(brick())), folder / "brick.stl");
  std::string bytes = content("brick.stl");
  bytes.replace(134, 1, "\n").replace(134 + 73, 2, "S\n");
  EXPECT_TRUE(load_bytes(bytes, "brick.stl").document.provenance().format.starts_with("STL"));
}

}  // namespace
}  // namespace tenon::test
