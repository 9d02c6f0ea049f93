#include "command.hpp"

namespace tenon::test {
namespace {

TEST_F(Command, ListsTheSettingsAsAFileThatItReadsBack) {
  const Json all = tenon("settings --json").json()["settings"];
  EXPECT_EQ(all.size(), known_settings().size());

  const Json one = tenon("settings IGES.unit --json --set write.iges.unit=INCH").json()["settings"];
  ASSERT_EQ(one.size(), 1U);
  EXPECT_EQ(one[0]["value"], "in");
  EXPECT_EQ(one[0]["default"], "mm");

  const std::string changes = " --heal safe --set 'write.iges.header.company=Smith # \"Sons\"' --set write.iges.unit=3";
  put("saved.conf", tenon("settings" + changes).out);
  EXPECT_EQ(tenon("settings --json --config saved.conf").out, tenon("settings --json" + changes).out);

  const Outcome wrong = tenon("settings heal.levl");
  EXPECT_EQ(wrong.status, 2);
  EXPECT_PRED2(holds, wrong.err, "did you mean 'heal.level'");
}

TEST_F(Command, TheLineOverrulesSettingsFilesWhereverTheyStand) {
  put("a.conf", "read.unit = m\nwrite.mesh.angle = 1\nheal.level = off\n");
  put("b.conf", "read.unit = cm\n");
  const Json measured = tenon("measure brick.igs --json --heal full --config a.conf --config b.conf").json();
  EXPECT_NEAR(measured["volume"], 8e6, 1e-3);

  put("ball.igs", healed_model(sphere(5)));
  put("fine.conf", "write.mesh.angle = 3\n");
  ASSERT_EQ(tenon("convert ball.igs plain.stl --angle 30").status, 0);
  ASSERT_EQ(tenon("convert ball.igs both.stl --angle 30 --config fine.conf").status, 0);
  ASSERT_EQ(tenon("convert ball.igs fine.stl --config fine.conf").status, 0);
  EXPECT_EQ(content("both.stl").size(), content("plain.stl").size());
  EXPECT_GT(content("fine.stl").size(), content("plain.stl").size());

  put("bad.conf", "\nheal.level = most\n");
  const Outcome refused = tenon("convert brick.igs new.igs --config bad.conf");
  EXPECT_EQ(refused.status, 2);
  EXPECT_PRED2(holds, refused.err, "bad.conf: line 2: heal.level cannot be 'most'");
  EXPECT_FALSE(std::filesystem::exists(folder / "new.igs"));
}

TEST_F(Command, PrintsInTheWorkingUnit) {
  const std::string unit = " --set xstep.cascade.unit=CM";
  const std::string text = tenon("measure brick.igs --parts" + unit).out;
  EXPECT_PRED2(holds, text, "4 × 2 × 1 cm");
  EXPECT_PRED2(holds, text, "8 cm³");
  EXPECT_FALSE(holds(text, "mm"));
  EXPECT_EQ(tenon("measure brick.igs --json" + unit).json()["working_unit"], "cm");
  put("near.txt", "-1 0.5 0.5 1 0 0\n");
  EXPECT_PRED2(holds, tenon("shoot brick.igs --rays near.txt" + unit).out, "for 4 cm");
}

TEST_F(Command, ShowsSmoothEdgesAndLineStyles) {
  EXPECT_EQ(tenon("measure brick.igs --json --set read.encoderegularity.angle=1.6").json()["smooth_edges"], 12);
  EXPECT_PRED2(holds, tenon("measure brick.igs").out, "smooth edges  0");

  const Wire axis{{segment({}, {1, 0, 0})}, {.line = {LineStyle::Font::centreline, 0.35F}}};
  put("axis.igs", model_of({Brep{.wires = {axis}}}));
  EXPECT_PRED2(holds, tenon("info axis.igs").out, "1 wire, line centreline 0.35 mm");
  const Json line = tenon("info axis.igs --json").json()["parts"][0]["wire_lines"][0];
  EXPECT_EQ(line, (Json{{"font", "centreline"}, {"width", 0.35}}));
}

}  // namespace
}  // namespace tenon::test
