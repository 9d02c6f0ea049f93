#include "command.hpp"

namespace tenon::test {
namespace {

TEST_F(Command, CompareGivesTheVerdictFirstAndAsItsStatus) {
  ASSERT_EQ(tenon("convert cart.igs cart.stl").status, 0);
  const Outcome same = tenon("compare cart.igs cart.stl");
  EXPECT_EQ(same.status, 0);
  EXPECT_TRUE(same.out.starts_with("same: cart.igs (A) and cart.stl (B)")) << same.out;
  EXPECT_TRUE(holds(same.out, "points on 24 triangles"));
  EXPECT_TRUE(holds(same.out, "names: STL has none"));

  put("thicker.igs", healed_model(block({40, 20, 10.01})));
  const Outcome differs = tenon("compare brick.igs thicker.igs");
  EXPECT_EQ(differs.status, 1);
  EXPECT_TRUE(differs.out.starts_with("shapes differ: brick.igs (A) and thicker.igs (B) are up to 0.01 mm apart"));
  EXPECT_EQ(tenon("compare brick.igs thicker.igs --tolerance 0.02").status, 0);

  const Json result = tenon("compare brick.igs thicker.igs --json").json();
  EXPECT_EQ(result["verdict"], "shapes differ");
  EXPECT_NEAR(result["b"]["largest"]["place"]["point"][2], 10.01, 1e-9);
  EXPECT_NEAR(result["b"]["volume"], 8008, 1e-6);
  EXPECT_EQ(result["diagnostics"].back()["code"], "compare-differs");
}

TEST_F(Command, CompareRefusesWhatItCannotReadAndDoesNotPassACutFile) {
  EXPECT_EQ(tenon("compare brick.igs nothing.igs").status, 2);
  EXPECT_EQ(tenon("compare brick.igs brick.igs --tolerance 0").status, 2);
  put_cut_file();
  const Outcome cut = tenon("compare cut.igs cut.igs");
  EXPECT_EQ(cut.status, 1);
  EXPECT_TRUE(holds(cut.out, "what could not be read of A"));
}

TEST_F(Command, ConvertVerifiesWhatItWrote) {
  const Outcome text = tenon("convert cart.igs cart.glb --verify");
  EXPECT_EQ(text.status, 0);
  EXPECT_TRUE(text.out.starts_with("same: cart.igs (A) and cart.glb (B)")) << text.out;
  EXPECT_EQ(tenon("convert cart.igs cart.g --verify --json").json()["verification"]["verdict"], "same");
  EXPECT_EQ(tenon("convert cart.igs cart.g --tolerance 1").status, 2);

  const Outcome scaled = tenon("convert cart.igs cart.stl --verify --json --input-unit m --tolerance 1");
  EXPECT_EQ(scaled.status, 0) << "the unit that was given for the input is not that of the output";
  EXPECT_EQ(scaled.json()["verification"]["tolerance"], 1);
}

}  // namespace
}  // namespace tenon::test
