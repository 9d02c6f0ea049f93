#include "booleans/booleans.hpp"

#include <map>

#include "booleans/judge.hpp"
#include "csg/trees.hpp"
#include "fixture.hpp"
#include "kernel/kernel.hpp"

namespace tenon::test {
namespace {

constexpr double kBallVolume = 4 * kPi / 3;

/// A 200 x 100 x 20 plate with a flush hole.
Model plate(double radius, const Transform& placement = {}) {
  TreeMaker tree;
  const int block = tree.block({}, {200, 100, 20});
  tree.last().attributes.color = kRed;
  const int drill = tree.add(csg::Frustum{20, radius, radius}, translation({100, 50, 0}));
  tree.last().attributes.color = kBlue;
  tree.subtract(block, drill);
  return tree.model(placement);
}

double plate_volume(double radius) { return (200 * 100 - kPi * radius * radius) * 20; }

/// Two cylinders of radius 3 that cross, with 144 in common.
Model bicylinder() {
  TreeMaker tree;
  const int upright = tree.add(csg::Frustum{10, 3, 3}, translation({0, 0, -5}));
  tree.intersect(upright, tree.add(csg::Frustum{10, 3, 3}, rotation({}, {0, 1, 0}, kPi / 2) * translation({0, 0, -5})));
  return tree.model();
}

struct Evaluated {
  Report report;
  Model model;

  Evaluated(const Model& trees, const booleans::Options& options)
      : model(booleans::without_trees(trees, options, report)) {}
  const Part& root() const { return model.parts[model.root()]; }
};

class Booleans : public WithKernel {
 protected:
  /// Expects exact, valid faces with this volume.
  Measures expect_exact(const Model& trees, double volume) const {
    const Evaluated result(trees, {kernel.program});
    for (const Diagnostic& note : result.report) EXPECT_EQ(note.code, "boolean-evaluated") << to_string(note);
    EXPECT_FALSE(has_errors(check(document_of(result.model))));
    const Measures measures = measures_of(result.model);
    EXPECT_NEAR(measures.volume, volume, 1e-7 * volume);
    return measures;
  }
};

TEST_F(Booleans, DrillAFlushHoleAtAnyScaleAndKeepItsColour) {
  for (const double scale : {1e-5, 1.0, 1e3}) {
    const Transform placement = translation({1e4 * scale, 0, 0}) * rotation({}, {1, 2, 3}, 1) * scaling(scale);
    EXPECT_EQ(expect_exact(plate(0.5, placement), plate_volume(0.5) * std::pow(scale, 3)).counts.faces, 7);
  }
  const Evaluated result(plate(0.5), {kernel.program});
  for (const Face& face : result.root().brep()->faces) {
    EXPECT_EQ(face.attributes.color, std::holds_alternative<Cylinder>(face.surface) ? kBlue : kRed);
  }
}

TEST_F(Booleans, CrossCylindersHollowABallAndMergeFlushFaces) {
  expect_exact(bicylinder(), 144);
  TreeMaker hollow;
  const int outside = hollow.ball(3);
  hollow.subtract(outside, hollow.ball(1, {1, 0, 0}));
  EXPECT_EQ(expect_exact(hollow.model(), 26 * kBallVolume).counts.solids, 1);
  TreeMaker row;
  int all = row.block({}, {1, 1, 1});
  for (const double x : {1, 2, 3}) all = row.unite(all, row.block({x, 0, 0}, {x + 1, 1, 1}));
  EXPECT_EQ(expect_exact(row.model(), 4).counts.faces, 6);
}

TEST_F(Booleans, TakeHalfSpacesLumpsMeshesAndStretches) {
  TreeMaker half;
  const int ball = half.ball(1);
  half.intersect(ball, half.add(csg::HalfSpace{}, rotation({}, {1, 1, 0}, 1)));
  expect_exact(half.model(), kBallVolume / 2);
  expect_exact(half.model({.x = {-2, 0, 0}, .y = {0, 3, 0}}), 3 * kBallVolume);

  TreeMaker corner;
  int common = corner.add(csg::HalfSpace{}, placement(Frame::along({6, 0, 0}, {1, 1, 1})));
  for (const Vec3& normal : {Vec3{-1, 0, 0}, Vec3{0, -1, 0}, Vec3{0, 0, -1}}) {
    common = corner.intersect(common, corner.add(csg::HalfSpace{}, placement(Frame::along({}, normal))));
  }
  expect_exact(corner.model(), 36);

  TreeMaker lump;
  const int bar = lump.add(CsgNode{Id<Part>(0)});
  const int pieces = lump.subtract(bar, lump.block({2, -1, -1}, {3, 2, 2}));
  lump.add(CsgNode{csg::Component{pieces, {5, 0.5, 0.5}}});
  expect_exact(lump.model({}, model_of({mesh_block({10, 1, 1})})), 7);
}

TEST_F(Booleans, ReachEveryFormatThatHoldsNoTree) {
  const Document document = document_of(plate(8));
  for (const char* name : {"out.step", "out.3dm", "out.igs"}) {
    const SaveOptions options{.iges = {.brep_mode = IgesOptions::BrepMode::brep}, .kernel = kernel};
    EXPECT_FALSE(has_errors(save(document, folder / name, options))) << name;
    const Document back = load(folder / name, {.kernel = kernel}).document;
    EXPECT_NEAR(measure(back).total.volume, plate_volume(8), 1e-3) << name;
    EXPECT_FALSE(booleans::has_trees(DocumentAccess::model(back))) << name;
  }
  EXPECT_EQ(note_of(save(document, folder / "out.stl", {.kernel = kernel}), "boolean-evaluated").severity,
            Severity::info);
  EXPECT_GT(content("out.stl").size(), 84 + 50 * 12);
}

TEST_F(Booleans, FallBackWhenTheKernelRunsOutOfTime) {
  TreeMaker foam;
  int rest = foam.block({}, {20, 20, 20});
  Dice dice(1);
  for (int i = 0; i < 40; ++i) rest = foam.subtract(rest, foam.ball(5, dice.point(10) + Vec3{10, 10, 20}));
  const Evaluated result(foam.model(), {kernel.program, 0.01, 1});
  ASSERT_EQ(result.report.size(), 1);
  EXPECT_TRUE(holds(result.report[0].message, "stopped at its limit"));
  EXPECT_TRUE(std::holds_alternative<TriangleMesh>(result.root().shape));
}

class Fallback : public KernelFiles {
 protected:
  /// Expects a watertight mesh, and returns what is said of it.
  static Diagnostic expect_mesh(const Model& trees, const std::filesystem::path& program, double volume) {
    const Evaluated result(trees, {program});
    std::map<std::pair<std::uint32_t, std::uint32_t>, int> edges;
    for (const auto& [a, b, c] : std::get<TriangleMesh>(result.root().shape).triangles) {
      for (const auto& edge : {std::pair{a, b}, std::pair{b, c}, std::pair{c, a}}) EXPECT_EQ(++edges[edge], 1);
    }
    for (const auto& [edge, count] : edges) EXPECT_TRUE(edges.contains({edge.second, edge.first}));
    EXPECT_NEAR(measures_of(result.model).volume, volume, 3e-3 * volume);
    EXPECT_EQ(result.report.size(), 1);
    return result.report.at(0);
  }
};

TEST_F(Fallback, StatesItsErrorAndWhatToInstall) {
  const Diagnostic note = expect_mesh(bicylinder(), folder / "nothing", 144);
  EXPECT_EQ(note.code, "boolean-faceted");
  EXPECT_TRUE(holds(note.message, "libocct-modeling-algorithms-dev"));

  const Evaluated result(bicylinder(), {folder / "nothing"});
  const auto& mesh = std::get<TriangleMesh>(result.root().shape);
  double furthest = 0;
  for (const auto& [a, b, c] : mesh.triangles) {
    const Vec3 p = (mesh.points[a] + mesh.points[b] + mesh.points[c]) / 3;
    furthest = std::max(furthest, std::abs(std::max(std::hypot(p.x, p.y), std::hypot(p.y, p.z)) - 3));
  }
  EXPECT_LT(furthest, 0.05);
  EXPECT_LT(furthest, 2 * note.size.value_or(0));  // the stated error is sampled
}

TEST_F(Fallback, StandsInForAKernelThatCrashes) {
  EXPECT_TRUE(holds(expect_mesh(plate(8), script("kill -SEGV $$"), plate_volume(8)).message, "crashed"));
}

TEST_F(Fallback, StandsInForAKernelThatIsWrong) {
  Draft undrilled = block(Vec3{200, 100, 20} * 0.5);  // at the scale that the kernel works in
  put("reply", kernel::packed(kernel::Reply{.model = model_of({undrilled})}));
  const Diagnostic note = expect_mesh(plate(8), script("cat \"$(dirname \"$0\")/reply\""), plate_volume(8));
  EXPECT_TRUE(holds(note.message, "differs from the tree")) << note.message;
}

TEST_F(Fallback, CallsItAnErrorWhenAHoleIsThinnerThanItsGrid) {
  const Diagnostic note = expect_mesh(plate(0.02), folder / "nothing", plate_volume(0.02));
  EXPECT_EQ(note.code, "boolean-detail-lost");
  EXPECT_EQ(note.severity, Severity::error);
}

TEST_F(Fallback, BecomesASolidOfFlatFaces) {
  const Report report = save(document_of(plate(8)), folder / "out.3dm", {.kernel = {folder / "nothing"}});
  EXPECT_FALSE(has_errors(report));
  const Measures measures = measure(load(folder / "out.3dm").document).total;
  EXPECT_EQ(measures.counts.solids, 1);
  EXPECT_NEAR(measures.volume, plate_volume(8), 1e-3 * plate_volume(8));
}

TEST_F(Fallback, TellsAnEmptyTreeFromAnEndlessOne) {
  TreeMaker empty, endless;
  const int small = empty.ball(1);
  empty.subtract(small, empty.ball(2));
  EXPECT_EQ(Evaluated(empty.model(), {folder / "nothing"}).report.at(0).code, "boolean-empty");
  const int ground = endless.add(csg::HalfSpace{});
  endless.subtract(ground, endless.ball(1));
  EXPECT_EQ(Evaluated(endless.model(), {folder / "nothing"}).report.at(0).code, "boolean-endless");
}

TEST(Judge, PassesOnlyTheTreesOwnSolid) {
  const Model model = plate(0.5);
  const trace::CsgStock stock(model);
  const booleans::Judge judge(stock, terms_of(stock, model.root()));
  EXPECT_EQ(judge.fault_of(healed(drilled_block({200, 100, 20}, 0.5))), std::nullopt);
  Draft open = drilled_block({200, 100, 20}, 0.5);
  open.faces.pop_back();
  const Draft speck = moved(block({0.1, 0.1, 0.1}), translation({10, 10, 21}));
  for (const Draft& wrong :
       {block({200, 100, 20}), drilled_block({200, 100, 20}, 0.51), drilled_block({200, 100, 20.01}, 0.5),
        together(drilled_block({200, 100, 20}, 0.5), speck), open}) {
    EXPECT_NE(judge.fault_of(healed(wrong)), std::nullopt);
  }
  EXPECT_EQ(judge.fault_of({}), "is empty");
}

TEST(Messages, ComeBackWholeOrNotAtAll) {
  const std::string bytes = kernel::packed(kernel::WriteStep{cart(), true, "name"});
  std::string_view rest = bytes;
  const std::optional<kernel::Request> back = kernel::take_request(rest);
  ASSERT_TRUE(back && rest.empty());
  EXPECT_NEAR(measures_of(std::get<kernel::WriteStep>(*back).model).volume, 16000, 1e-9);
  for (std::size_t size = 0; size < bytes.size(); size += 97) {
    rest = std::string_view(bytes).substr(0, size);
    EXPECT_FALSE(kernel::take_request(rest));
  }
}

}  // namespace
}  // namespace tenon::test
