// Looking into, selecting from and rewriting IGES files with the command.
#include "command.hpp"

namespace tenon::test {
namespace {

TEST_F(Command, CountsAndShowsEntities) {
  const Json found = tenon("info cart.igs --types --list --count name --select 'iges-type(408)' --json").json();
  EXPECT_EQ(found["types"], Json::parse(R"([{"type": 408, "form": 0, "name": "subfigure instance",
                                            "class": "IGESBasic_SingularSubfigure", "count": 2}])"));
  EXPECT_EQ(found["counts"][1]["value"], "RIGHT");
  const std::string label = found["list"][1]["entity"];
  const Json entity = tenon("info cart.igs --json --entity " + label).json()["entities"][0];
  EXPECT_EQ(entity["parameters"][1], 100.0);
  EXPECT_EQ(entity["parameters"][0]["entity"], entity["references"][0]);
  EXPECT_TRUE(holds(tenon("info cart.igs --entity " + label).out, "(subfigure definition)"));
  EXPECT_TRUE(holds(tenon("info cart.igs --types").out, "       6    144     0  trimmed surface"));
  EXPECT_EQ(tenon("info cart.igs --entity D2").status, 2);
  put_cut_file();
  EXPECT_EQ(tenon("info cut.igs --types").status, 1);
}

TEST_F(Command, SelectsWhileLoading) {
  EXPECT_EQ(tenon("measure cart.igs --select 'name(right)' --json").json()["box"][0], 100.0);
  ASSERT_EQ(tenon("convert cart.igs one.g --select 'name(left)'").status, 0);
  EXPECT_EQ(tenon("measure one.g --json").json()["solids"], 1);
  EXPECT_EQ(tenon("compare cart.igs one.g --select 'name(left)'").status, 0);
  const Outcome other_format = tenon("measure one.g --select D1");
  EXPECT_EQ(other_format.status, 2);
  EXPECT_TRUE(holds(other_format.err, "IGES"));
}

TEST_F(Command, RewritesAModel) {
  ASSERT_EQ(tenon("rewrite cart.igs cart.fnes").status, 0);
  EXPECT_FALSE(holds(content("cart.fnes"), "BRICK"));
  ASSERT_EQ(tenon("rewrite cart.fnes back.igs").status, 0);
  EXPECT_EQ(content("back.igs"), content("cart.igs"));
  ASSERT_EQ(tenon("convert brick.igs brick.fnes").status, 0);

  ASSERT_EQ(
      tenon("rewrite cart.igs new.igs --select 'name(right)' --add brick.fnes --global author=Me --start Hi").status,
      0);
  const Json header = tenon("info new.igs --header --json").json();
  EXPECT_EQ(header["global"]["author"], "Me");
  EXPECT_EQ(header["start"].back(), "Hi");
  EXPECT_NEAR(tenon("measure new.igs --json").json()["volume"].get<double>(), 16000, 1e-6);
  ASSERT_EQ(tenon("rewrite cart.igs less.igs --remove 'name(left)'").status, 0);
  EXPECT_EQ(tenon("measure less.igs --json").json()["solids"], 1);

  for (const char* wrong :
       {"cart.igs", "out.stl", "out.igs --remove 'iges-type(308)'", "out.igs --select 'level(9)'"}) {
    EXPECT_EQ(tenon(std::string("rewrite cart.igs ") + wrong).status, 2) << wrong;
  }
  EXPECT_FALSE(std::filesystem::exists(folder / "out.igs"));
}

}  // namespace
}  // namespace tenon::test
