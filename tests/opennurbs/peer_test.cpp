// McNeel's own library judges what tenon writes, and writes what tenon must read.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>
#include <map>

#include "analyze/measure.hpp"
#include "base/input.hpp"
#include "opennurbs/brep_archive.hpp"
#include "samples.hpp"

namespace tenon::test {
namespace {

class Rhino3dm : public testing::Test {
 protected:
  /// What the script prints. It must succeed.
  std::string run(std::string_view script, const std::string& arguments) const {
    const std::filesystem::path output = folder_.path / "output";
    const std::string command = fmt::format("'{0}/scripts/with-rhino3dm' '{0}/tests/opennurbs/{1}' {2} >'{3}'",
                                            SOURCE_FOLDER, script, arguments, output.string());
    EXPECT_EQ(std::system(command.c_str()), 0) << command;
    return read_file(output);
  }

  std::string path_of(const std::string& name) const { return (folder_.path / name).string(); }
  static std::string argument(const std::string& path) { return " '" + path + "'"; }

  Folder folder_;
};

TEST_F(Rhino3dm, FindsOurBrepsValidAndSolidWhereOursAre) {
  std::string files, expected;
  for (const Sample& sample : samples()) {
    ASSERT_EQ(sample.brep.bodies.size(), 1) << sample.name;
    const Body& body = *sample.brep.bodies.begin();
    const std::string file = path_of(sample.name + ".3dm"), primitive = path_of(sample.name + "-primitive.3dm");
    Report report = save(model_of({sample.brep}), file);
    std::ofstream(primitive, std::ios::binary) << opennurbs::write_brep_archive(sample.brep, body, report);
    EXPECT_TRUE(report.empty()) << sample.name;
    files += argument(file) + argument(primitive);
    expected += fmt::format("{0} of {1} faces, named {2}\n{0} of {1} faces\n", body.solid ? "solid" : "sheet",
                            sample.brep.faces.size(), sample.name);
  }
  EXPECT_EQ(run("describe.py", files), expected);
}

TEST_F(Rhino3dm, AcceptsSlitsHooksAndNearlyLevelTrims) {
  EXPECT_TRUE(save(model_of({awkward_sheet()}), path_of("a.3dm")).empty());
  EXPECT_EQ(run("describe.py", argument(path_of("a.3dm"))), "sheet of 1 faces, named awkward\n");
}

TEST_F(Rhino3dm, SeesOurBlocksNamesColoursAndLayers) {
  save(assembly(), path_of("assembly.3dm"));
  EXPECT_EQ(run("describe.py", argument(path_of("assembly.3dm"))),
            "solid of 6 faces, named Körper \U0001f529, in #ff0000, on Steel\n"
            "block brick of 1 at 0 5 0\n"
            "NurbsCurve, named outline, on Level 12\n"
            "Point, named datum\n"
            "block BRICK 2 of 1 at 10 0 0, named right, in #00ff00\n"
            "block BRICK 2 of 1 at -10 0 0, named left\n");
}

TEST_F(Rhino3dm, FindsOurMeshesValidAndClosedWhereOursAre) {
  EXPECT_TRUE(save(model_of({sample_mesh()}), path_of("mesh.3dm")).empty());
  EXPECT_EQ(run("describe.py", argument(path_of("mesh.3dm"))),
            "closed mesh of 4 faces #ff0000 #ffffff, named tip\n"
            "open mesh of 1 faces, named flag, in #00ff00\n"
            "NurbsCurve, named pole\n"
            "Point\n");
}

TEST_F(Rhino3dm, WritesMeshesThatWeReadInEveryVersion) {
  run("make_samples.py", argument(path_of("")));
  for (int version = 2; version <= 8; ++version) {
    SCOPED_TRACE(version);
    Report report;
    const Model model = load(read_file(path_of(fmt::format("meshes{}.3dm", version))), report);
    EXPECT_FALSE(has_errors(report));
    const std::vector<BodyMeasurement> bodies = analyze::measure(model).parts.back().bodies;
    ASSERT_EQ(bodies.size(), 2);
    EXPECT_EQ(bodies[0].name + bodies[1].name, "pyramidsheet");
    EXPECT_NEAR(bodies[0].measures.volume, 4000, 1e-7);
    EXPECT_NEAR(bodies[1].measures.area, 1e6, 1e-5);
    EXPECT_EQ(model.parts.begin()->brep()->bodies.begin()->attributes.color, (Color{0, 0, 1}));
  }
}

TEST_F(Rhino3dm, WritesSolidsThatWeReadInEveryVersion) {
  run("make_samples.py", argument(path_of("")));
  const std::map<std::string, double> volumes = {{"box", 6},
                                                 {"ball", 32 * kPi / 3},
                                                 {"can", 3 * kPi},
                                                 {"plate", 24 - 2 * kPi},
                                                 {"plate B-rep", 24 - 2 * kPi},
                                                 {"stadium", 12 + 2 * kPi},
                                                 {"stadium B-rep", 12 + 2 * kPi}};
  for (int version = 2; version <= 8; ++version) {
    SCOPED_TRACE(version);
    Report report;
    const Model model = load(read_file(path_of(fmt::format("solids{}.3dm", version))), report);
    EXPECT_FALSE(has_errors(report));
    EXPECT_EQ(model.provenance.format, fmt::format("Rhino 3DM {}", version));
    const std::vector<BodyMeasurement> bodies = analyze::measure(model).parts.back().bodies;
    EXPECT_EQ(bodies.size(), volumes.size());
    for (const BodyMeasurement& body : bodies)
      EXPECT_NEAR(body.measures.volume, volumes.at(body.name), 1e-7) << body.name;
  }
}

TEST_F(Rhino3dm, WritesUnitsBlocksAndLayersThatWeRead) {
  run("make_samples.py", argument(path_of("")));
  for (int version = 3; version <= 8; ++version) {
    SCOPED_TRACE(version);
    Report report;
    const Model model = load(read_file(path_of(fmt::format("scene{}.3dm", version))), report);
    EXPECT_FALSE(has_errors(report));
    ASSERT_EQ(model.parts.size(), 2);
    const Part& cube = *model.parts.begin();
    EXPECT_EQ(cube.attributes.name, "cube");
    EXPECT_EQ(cube.brep()->bodies.begin()->attributes.color, (Color{1, 0, 0}));
    const Measures total = analyze::measure(model).total;
    EXPECT_NEAR(total.volume, 2 * std::pow(25.4, 3), 1e-6);
    EXPECT_NEAR(total.box.max.x, 11 * 25.4, 1e-9);

    const Brep& marks = *model.parts[model.root()].brep();
    EXPECT_EQ(marks.faces.size(), 1);  // the mesh
    const Wire& circle = marks.wires.at(0);
    EXPECT_NEAR(length(circle.arcs.at(0).at(0.3)), 2 * 25.4, 1e-9);
    EXPECT_EQ(circle.attributes.color, (Color{0, 1, 0}));
    EXPECT_EQ(model.layer_names.at(circle.attributes.layers.at(0)), "Grün");
    EXPECT_EQ(marks.points.at(0).position, (Vec3{1, 2, 3} * 25.4));
  }
}

}  // namespace
}  // namespace tenon::test
