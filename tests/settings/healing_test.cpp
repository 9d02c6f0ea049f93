// Precision, smooth edges and repair steps.
#include <cstdlib>

#include "fixture.hpp"

namespace tenon::test {
namespace {

class Repairs : public Configured {
 protected:
  /// Two flat squares of side 10 side by side, the second `gap` away and tilted by `angle`.
  static std::string two_squares(double gap, double angle = 0, const std::string& units = "1.,2,2HMM") {
    Sample sample;
    sample.units = units;
    sample.sheet();
    sample.sheet({.matrix = sample.matrix(translation({10 + gap, 0, 0}) * rotation({}, {0, 1, 0}, angle))});
    return sample.text();
  }

  /// A cylinder of radius 5 about z, whose upper rim is a circle `offset` beside its place.
  static std::string cylinder_with_stray_rim(double offset) {
    Sample sample;
    const Pointer surface = sample.revolved(sample.line({5, 0, -1}, {5, 0, 11}));
    const auto rim = [&](const Vec3& center) { return sample.add(142, {0, surface, 0, sample.circle(center, 5), 2}); };
    sample.add(144, {surface, 1, 1, rim({}), rim({offset, 0, 10})});
    return sample.text();
  }

  std::string drilled() const { return loose(drilled_block({40, 20, 10}, 4)); }
  static constexpr double kDrilledVolume = 8000 - 160 * kPi;
};

TEST_F(Repairs, AGapWithinThePrecisionIsBridgedWithoutAWarning) {
  EXPECT_EQ(read(two_squares(0.1)).total().counts.sheets, 2U);
  EXPECT_EQ(read(two_squares(0.1), "read.precision.val=0.2").total().counts.sheets, 2U) << "the mode is not 'user'";

  const Read trusted = read(two_squares(0.1), "read.precision.mode=User read.precision.val=0.2");
  EXPECT_EQ(trusted.total().counts.sheets, 1U);
  EXPECT_EQ(trusted.count("edge-gap-bridged"), 1);
  EXPECT_EQ(trusted.count(Severity::warning), 0);

  const Read repaired = read(two_squares(0.1), "read.maxprecision.val=0.2");
  EXPECT_EQ(repaired.total().counts.sheets, 1U);
  EXPECT_GT(repaired.count(Severity::warning), 0);
}

TEST_F(Repairs, ThePrecisionIsInTheUnitOfTheFileAndTheLargestRepairInMillimetres) {
  const std::string inches = two_squares(0.1, 0, "1.,1,4HINCH");
  EXPECT_EQ(read(inches, "read.precision.mode=1 read.precision.val=0.2").total().counts.sheets, 1U);
  EXPECT_EQ(read(inches, "read.maxprecision.val=0.2").total().counts.sheets, 2U);
  EXPECT_EQ(read(inches, "read.maxprecision.val=3").total().counts.sheets, 1U);
}

TEST_F(Repairs, TheFileModeTakesTheResolutionOfTheHeader) {
  std::string file = two_squares(0.1);
  EXPECT_EQ(read(file, "read.precision.mode=File").total().counts.sheets, 2U);
  const std::size_t resolution = file.find("1.E-6");
  file.replace(resolution, 5, "2.E-1");
  EXPECT_EQ(read(file).total().counts.sheets, 2U);
  EXPECT_EQ(read(file, "read.precision.mode=File").total().counts.sheets, 1U);
  file.replace(resolution, 5, "0.000");
  EXPECT_EQ(read(file, "read.precision.mode=File").count("setting-ignored"), 1);
}

TEST_F(Repairs, AForcedLimitMovesStrayEdgesOntoTheirSurface) {
  const std::string file = cylinder_with_stray_rim(0.3);
  const Read preferred = read(file, "read.maxprecision.val=0.1");
  EXPECT_NEAR(preferred.total().max_tolerance, 0.3, 0.01);
  EXPECT_EQ(preferred.count("edge-off-surface"), 1);

  const Read forced = read(file, "read.maxprecision.val=0.1 read.maxprecision.mode=1");
  EXPECT_LT(forced.total().max_tolerance, 0.01);
  EXPECT_NEAR(forced.total().area, 100 * kPi, 1e-3);
  EXPECT_EQ(forced.count("edge-projected"), 1);
  EXPECT_FALSE(has_errors(forced.report) || has_errors(check(forced.document)));
}

TEST_F(Repairs, AToleranceAboveAForcedLimitIsAnError) {
  Sample sample;  // Each face's own edge is within the limit, but the one that they come to share is not.
  const auto square = [&](double x, double surface_z, double edge_z) {
    const Pointer rim = sample.polygon({{x, 0, edge_z}, {x + 10, 0, edge_z}, {x + 10, 10, edge_z}, {x, 10, edge_z}});
    sample.trimmed(sample.add(108, {0, 0, 1, surface_z, 0, 0, 0, 0, 0}), 0, rim);
  };
  square(0, 0, 0.08);
  square(10, 0.24, 0.16);
  EXPECT_FALSE(has_errors(read(sample.text(), "read.maxprecision.val=0.1").report));
  EXPECT_GT(read(sample.text(), "read.maxprecision.val=0.1 read.maxprecision.mode=Forced").count("tolerance-exceeded"),
            0);
}

TEST_F(Repairs, SameParameterBringsTheToleranceDownToTheTrueDistance) {
  // The furthest that a pcurve is from the foot of its edge.
  const auto slip = [](const Read& loaded) {
    const Brep& brep = loaded.brep();
    const Face& face = *brep.faces.begin();
    double widest = 0;
    for (const Coedge& use : face.loops[0]) {
      for (double share = 0; share < 1; share += 0.03) {
        const Vec3 p = point_at(brep.curves[brep.edges[use.edge].curve], brep.parameter_at(use, share));
        const Vec3 foot = normalized({p.x, p.y, 0}) * 5 + Vec3{0, 0, p.z};
        widest = std::max(widest, distance(point_at(face.surface, brep.uv_at(use, share)), foot));
      }
    }
    return widest;
  };
  const Read off = read(cylinder_with_stray_rim(2)),
             on = read(cylinder_with_stray_rim(2), "read.stdsameparameter.mode=1");
  EXPECT_GT(slip(off), 1e-5);
  EXPECT_LT(slip(on), 1e-7);
  EXPECT_NEAR(on.total().max_tolerance, 2, 1e-7);
}

TEST_F(Repairs, TheAngleDecidesWhichEdgesAreSmooth) {
  const auto smooth_edges = [](double bend, const std::string& pairs) {
    return read(two_squares(0, bend), pairs).total().smooth_edges;
  };
  EXPECT_EQ(smooth_edges(0.009, ""), 1U);
  EXPECT_EQ(smooth_edges(0.011, ""), 0U);
  EXPECT_EQ(smooth_edges(0.2, "read.encoderegularity.angle=0.21"), 1U);
  EXPECT_EQ(smooth_edges(0, "read.encoderegularity.angle=0"), 0U);
  EXPECT_EQ(read(drilled()).total().smooth_edges, 0U) << "a seam does not count";
  EXPECT_EQ(read(saved(cart()), "read.encoderegularity.angle=1.6").total().smooth_edges, 24U);
}

TEST_F(Repairs, AWireframeDrawsASmoothEdgeWithAnotherPen) {
  const auto drawing = [&](const std::string& pairs) {
    save_picture(read(two_squares(0, 0.2), pairs).document, folder / "out.svg",
                 {.style = RenderOptions::Style::wireframe});
    return content("out.svg");
  };
  EXPECT_NE(drawing(""), drawing("read.encoderegularity.angle=0.3"));
  EXPECT_EQ(drawing(""), drawing("read.encoderegularity.angle=0.1"));
}

TEST_F(Repairs, EachStepOfTheHealerCanBeAskedForAlone) {
  const std::string splines = saved(healed_model(drilled_block({40, 20, 10}, 4)),
                                    "write.iges.brep.mode=0 write.iges.sequence=SurfaceToBSpline");
  for (const auto& [steps, solids, cylinders] : {std::tuple{"none", 0U, 0},
                                                 {"Sew", 1U, 0},
                                                 {"RecognizeSplines", 0U, 1},
                                                 {"RecognizeSplines,Sew", 1U, 1},
                                                 {"Sew,RecognizeSplines", 1U, 1},
                                                 {"FromIGES", 1U, 1}}) {
    const Read got = read(splines, std::string("read.iges.sequence=") + steps);
    EXPECT_EQ(got.total().counts.solids, solids) << steps;
    EXPECT_EQ(got.faces_on<Cylinder>(), cylinders) << steps;
    EXPECT_NEAR(got.total().volume, solids * kDrilledVolume, 1e-3) << steps;
  }
  Sample twice;
  twice.sheet();
  twice.sheet();
  EXPECT_EQ(read(twice.text(), "read.iges.sequence=Sew").total().counts.faces, 2U);
  EXPECT_EQ(read(twice.text(), "read.iges.sequence=DropDuplicateFaces").total().counts.faces, 1U);
}

TEST_F(Repairs, SmallEdgesGoOnlyWithTheirStep) {
  Sample sample;  // The first square has a corner cut off, by less than the largest repair.
  const Pointer plane = sample.add(108, {0, 0, 1, 0, 0, 0, 0, 0, 0});
  sample.trimmed(plane, 0, sample.polygon({{0, 0, 0}, {10, 0, 0}, {10, 9.995, 0}, {9.995, 10, 0}, {0, 10, 0}}));
  for (const UvBox box : {UvBox{{10, 20}, {0, 10}}, {{0, 10}, {10, 20}}, {{10, 20}, {10, 20}}}) {
    sample.trimmed(plane, 0, sample.rectangle(box));
  }
  EXPECT_GT(read(sample.text(), "read.iges.sequence=Sew").total().counts.free_edges, 8U);
  EXPECT_EQ(read(sample.text(), "read.iges.sequence=DropSmallEdges").total().counts.free_edges, 8U);
}

TEST_F(Repairs, TheOrderOfStepsMatters) {
  EXPECT_EQ(read(drilled(), "read.iges.sequence=FixShape,SurfaceToBSpline").faces_on<Cylinder>(), 0);
  EXPECT_EQ(read(drilled(), "read.iges.sequence=SurfaceToBSpline,FixShape").faces_on<Cylinder>(), 1);
}

TEST_F(Repairs, EveryStepKeepsEachKindOfSolidWholeAndValid) {
  for (const Draft& draft : {drilled_block({40, 20, 10}, 4), sphere(5), torus(9, 2), cone(4, 0, 7),
                             moved(pillow({9, 8, 7}, 2), {.x = {-1, 0, 0}}), ellipsoid({3, 4, 5})}) {
    const std::string file = loose(draft);
    const double volume = read(file).total().volume;
    for (const std::string steps :
         {"SplitClosedEdges", "SplitContinuity", "SurfaceToBSpline", "DirectFaces", "FixShape"}) {
      const Read got = read(file, "read.iges.sequence=FixShape," + steps);
      EXPECT_NEAR(got.total().volume, volume, 1e-6 * volume) << steps;
      EXPECT_FALSE(has_errors(got.report) || has_errors(check(got.document))) << steps << volume;
    }
  }
}

TEST_F(Repairs, StepsCutEdgesAndTurnSurfaces) {
  const std::string with_circles = saved(healed_model(cylinder(3, 8)));
  EXPECT_EQ(read(with_circles).brep().edges.size(), 3U);
  EXPECT_EQ(read(with_circles, "read.iges.sequence=FixShape,SplitClosedEdges").brep().edges.size(), 5U);

  Sample sample;
  const Pointer square = sample.add(106, {1, 4, 0, 1, 1, 9, 1, 9, 9, 1, 9}, {63});
  sample.trimmed(sample.sheet(), 0, square);
  const std::string uncut = "read.iges.bspline.continuity=0 read.iges.sequence=FixShape";
  EXPECT_EQ(read(sample.text(), uncut).brep().vertices.size(), 1U);
  EXPECT_EQ(read(sample.text(), uncut + ",SplitContinuity").brep().vertices.size(), 4U);

  Sample block;
  block.block_shell({}, {1, 2, 3});
  const auto reversed_faces = [](const Read& got) {
    return std::count_if(got.brep().faces.begin(), got.brep().faces.end(), [](const Face& f) { return f.reversed; });
  };
  const Read given = read(block.text());
  EXPECT_EQ(reversed_faces(read(saved(given.document))), 3);
  const Read direct = read(saved(given.document, "write.iges.sequence=ToIGES"));
  EXPECT_EQ(reversed_faces(direct), 0);
  EXPECT_NEAR(direct.total().volume, 6, 1e-9);
}

TEST_F(Repairs, AResourceFileDefinesSequencesAndTheirParameters) {
  const std::string file = loose(together(block({1, 1, 1}), moved(brick(), translation({5, 0, 0}))));
  put("Shop",
      "! ours\r\nLimit : 2\r\nTidy.exec.op : Sew DropSmallSolids\r\nTidy.DropSmallSolids.VolumeThreshold : &Limit\r\n"
      "Early.exec.op : DropSmallSolids Sew\r\nEarly.DropSmallSolids.VolumeThreshold : 2\r\n"
      "FromIGES.exec.op : FixShape\r\nFromIGES.FixShape.MaxTolerance3d\t: 0.2\r\nFromIGES.FixShape.FixWireMode : -1\r\n"
      "FromIGES.FixShape.Tolerance3d : &Runtime.Tolerance\r\nFromIGES.FixShape.FixSeamMode : 0\r\n");
  const std::string shop = "read.iges.resource.name=" + (folder / "Shop").string();
  const Read tidy = read(file, "read.iges.sequence=Tidy " + shop);
  EXPECT_NEAR(tidy.total().volume, 8000, 1e-6);
  EXPECT_EQ(tidy.count("solid-dropped"), 1);
  EXPECT_FALSE(has_errors(check(tidy.document)));
  EXPECT_NEAR(read(file, shop + " read.iges.sequence=Early").total().volume, 8001, 1e-6) << "no solids before sewing";

  const Read wide = read(two_squares(0.1), shop);
  EXPECT_EQ(wide.total().counts.sheets, 1U);
  EXPECT_EQ(wide.report.at(0).code, "setting-ignored");
  EXPECT_TRUE(wide.report.at(0).message.ends_with("no parameter FromIGES.FixShape.FixSeamMode"));

  EXPECT_PRED2(holds, refusal_of([&] { read(file, "read.iges.resource.name=Shop"); }), "CSF_ShopDefaults");
  setenv("CSF_ShopDefaults", folder.c_str(), 1);
  const Document both = read(file).document;
  EXPECT_NEAR(read(saved(both, "write.iges.resource.name=Shop write.iges.sequence=Tidy")).total().volume, 8000, 1e-6);
  unsetenv("CSF_ShopDefaults");

  Settings settings;
  settings.read(put("tenon.conf", "read.iges.resource.name = Shop"));
  EXPECT_EQ(settings.load.healing.sequence.resource, (folder / "Shop").string());
}

TEST_F(Repairs, AWrongStepIsRefusedWithItsPlace) {
  const auto answer = [&](const std::string& pairs) { return refusal_of([&] { read(two_squares(0), pairs); }); };
  EXPECT_PRED2(holds, answer("read.iges.sequence=FixShape,Sow"), "did you mean 'sew'");
  EXPECT_PRED2(holds, answer("read.iges.sequence=FromIGS"), "did you mean 'fromiges'");
  const auto from_file = [&](const std::string& text) {
    return answer("read.iges.resource.name=" + put("R", text).string());
  };
  EXPECT_PRED2(holds, from_file("\nFromIGES.exec.op : FixShap"), "R: line 2: a step cannot be 'FixShap'");
  EXPECT_PRED2(holds, from_file("FromIGES.FixShape.MaxTolerance3d : wide"), "R: line 1: FromIGES.FixShape.MaxTol");
  EXPECT_PRED2(holds, from_file("FixShape"), "R: line 1: expected 'key : value'");
}

}  // namespace
}  // namespace tenon::test
