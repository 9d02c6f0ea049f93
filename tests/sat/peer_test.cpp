// Two readers that share nothing with tenon load what it writes.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "base/input.hpp"
#include "geom/transform.hpp"
#include "support/shapes.hpp"
#include "support/specimens.hpp"
#include "texts.hpp"

namespace tenon::test {
namespace {

struct Case {
  std::string name;
  Model model;
  double volume;
  double slack = 1e-8;
  bool needs_parameters = false;  ///< The reader wants those of the edges, which version 4 does not have.
};

/// Has the reader find the volume of each case, in each version.
void expect_volumes(std::string_view reader, const std::vector<Case>& cases) {
  const Folder folder;
  const std::filesystem::path output = folder.path / "output";
  std::string command = fmt::format("'{0}/scripts/with-sat-readers' '{0}/tests/sat/volumes.py' {1} >'{2}'",
                                    SOURCE_FOLDER, reader, output.string());
  std::vector<const Case*> asked;
  for (const Case& own : cases) {
    for (const sat::Version version : {sat::Version::v7, sat::Version::v4}) {
      if (own.needs_parameters && version == sat::Version::v4) continue;
      const std::filesystem::path path = folder.path / fmt::format("{}.sat", asked.size());
      std::ofstream(path, std::ios::binary) << written(own.model, as_triangles(version)).text;
      command += fmt::format(" '{}'", path.string());
      asked.push_back(&own);
    }
  }
  ASSERT_EQ(std::system(command.c_str()), 0) << command;
  std::istringstream answers(read_file(output));
  for (const Case* own : asked) {
    std::string line;
    std::getline(answers, line);
    EXPECT_NEAR(std::atof(line.c_str()), own->volume, own->slack * own->volume) << own->name << ": " << line;
  }
}

/// One copy is turned and moved, and the other is mirrored and twice as large.
Model twice(Model model) {
  const Transform motion = translation({70, 80, 90}) * rotation({}, {1, 2, 3}, 0.7);
  model.parts.add({{}, {{model.root(), motion, {"a # $b", Color{1, 0, 0}}}, {model.root(), scaling(-2), {}}}});
  return model;
}

Model tetrahedron() {
  return model_of({TriangleMesh{.points = {{}, {1, 0, 0}, {0, 2, 0}, {0, 0, 3}},
                                .triangles = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}},
                                .patches = {{0, 4}},
                                .bodies = {{0, 1, true}}}});
}

Model specimen(std::string_view name) {
  for (Sample& sample : samples()) {
    if (sample.name == name) return model_of({std::move(sample.brep)});
  }
  return {};
}

TEST(SatPeers, EzdxfFindsTheVolumesOfPolyhedra) {
  expect_volumes("ezdxf", {{"block", healed_model(block({1, 2, 3})), 6},
                           {"placed", twice(healed_model(block({1, 2, 3}))), 9 * 6},
                           {"triangles", twice(tetrahedron()), 9},
                           {"with a wire and a point", assembly(), 18},
                           {"gapped", specimen("gapped"), 6000, 1e-3}});
}

TEST(SatPeers, CqAcisFindsTheVolumesOfCurvedSolids) {
  Draft dome{
      .faces = {box_face(Sphere{{}, 2}, {{0, kTurn}, {0, kPi / 2}}), {Plane{}, {loop_of({circular_arc({}, 2)})}}}};
  expect_volumes("cq-acis", {{"cylinder", healed_model(cylinder(2, 5)), 20 * kPi},
                             {"cone", healed_model(cone(3, 0, 4)), 12 * kPi},
                             {"frustum", healed_model(cone(3, 1, 4)), 52 * kPi / 3},
                             {"sphere", healed_model(sphere(3)), 36 * kPi},
                             {"dome", healed_model(std::move(dome)), 16 * kPi / 3},
                             {"torus", healed_model(torus(5, 1)), 10 * kPi * kPi},
                             {"slanted", specimen("slanted"), 20 * kPi, 1e-6, true},
                             {"triangles", twice(tetrahedron()), 9},
                             {"hollow", specimen("hollow"), 500 * kPi / 3 - kPi * kPi},
                             {"placed", twice(healed_model(drilled_block({6, 5, 4}, 1))), 9 * (120 - 4 * kPi)}});
}

}  // namespace
}  // namespace tenon::test
