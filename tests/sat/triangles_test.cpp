// Meshes that are written with a face for each triangle.
#include <gtest/gtest.h>

#include <algorithm>

#include "analyze/measure.hpp"
#include "geom/transform.hpp"
#include "mesh/tessellate.hpp"
#include "support/shapes.hpp"
#include "texts.hpp"

namespace tenon::test {
namespace {

using sat::Version;

TriangleMesh mesh_of(Draft draft, double chord = 1) {
  Report report;
  return mesh::tessellate(healed(std::move(draft)), {chord}, report);
}

/// The validator must find nothing, and healing must find nothing to turn.
ReadBack read_soundly(const Model& model, Version version = Version::v7) {
  const SatText result = written(model, as_triangles(version));
  EXPECT_EQ(std::ranges::count(result.report, "sat-mesh-as-triangles", &Diagnostic::code), 1);
  ReadBack back(result.text);
  for (const Diagnostic& note : back.of_reader) ADD_FAILURE() << to_string(note);
  EXPECT_EQ(codes(back.of_healing), "");
  EXPECT_EQ(std::ranges::count(back.of_healing, "faces-turned", &Diagnostic::code), 0);
  return back;
}

TEST(SatTriangles, ThousandsComeBackAsOneSolidWithTheirCornersUnmoved) {
  const TriangleMesh mesh = mesh_of(torus(5, 1), 0.01);
  ASSERT_GT(mesh.triangles.size(), 2048U);  // so that they take several blocks
  const double volume = analyze::measure(model_of({mesh})).total.volume;
  for (const Version version : {Version::v7, Version::v4}) {
    const ReadBack back = read_soundly(model_of({mesh}), version);
    EXPECT_EQ(back.total.counts, (Counts{.faces = mesh.triangles.size(), .solids = 1}));
    EXPECT_NEAR(back.total.volume, volume, 1e-12 * volume);
    EXPECT_LT(max_tolerance(*back.model.parts.begin()->brep()), 1e-12);
  }
}

TEST(SatTriangles, KeepVoidsNamesColoursAndPoints) {
  constexpr Color kRed{1, 0, 0};
  TriangleMesh mesh = mesh_of(block({4, 4, 4}));
  const TriangleMesh hollow = mesh_of(moved(block({1, 1, 2}), translation({1, 1, 1})));
  for (const auto& [a, b, c] : hollow.triangles) mesh.triangles.push_back({8 + a, 8 + c, 8 + b});
  mesh.points.insert(mesh.points.end(), hollow.points.begin(), hollow.points.end());
  mesh.patches.push_back({12, 12});
  mesh.patches[1].attributes = {"lid", kRed};
  mesh.patches[3].attributes.color = kRed;
  mesh.bodies[0].count = 7;
  mesh.polylines = {{{{9, 9, 9}}}};

  const ReadBack back = read_soundly(model_of({mesh}));
  EXPECT_EQ(back.total.counts, (Counts{.faces = 24, .solids = 1, .points = 1}));
  EXPECT_NEAR(back.total.volume, 62, 1e-12);
  const Table<Face>& faces = back.model.parts.begin()->brep()->faces;
  EXPECT_EQ(std::ranges::count_if(faces, [&](const Face& face) { return face.attributes.color == kRed; }), 4);
  EXPECT_EQ(std::ranges::count_if(faces, [](const Face& face) { return face.attributes.name == "lid"; }), 2);
}

TEST(SatTriangles, ASheetHasFreeEdgesAndTwoSides) {
  const Model model = model_of({mesh_of({.faces = {block({1, 2, 3}).faces[0]}})});
  EXPECT_EQ(read_soundly(model).total.counts, (Counts{.faces = 2, .sheets = 1, .free_edges = 4}));
  EXPECT_EQ(count(written(model, as_triangles()).text, " double out #"), 2);
}

TEST(SatTriangles, FaceOutwardWhereverTheyArePlaced) {
  Model model = model_of({mesh_of(block({1, 2, 3}))});
  const Transform shear{{2, 0, 0}, {0.5, 1, 0}, {0, 0.25, -1.5}, {20, 0, 0}};
  model.parts.add(
      {{}, {{model.root(), rotation({9, 0, 0}, {1, 2, 3}, 1)}, {model.root(), scaling(-2)}, {model.root(), shear}}});
  const Measures got = read_soundly(model).total;
  EXPECT_EQ(got.counts, (Counts{.faces = 36, .solids = 3}));
  EXPECT_NEAR(got.volume, 6 * (1 + 8 + 3), 1e-9);
  EXPECT_LT(distance(*got.centroid, *analyze::measure(model).total.centroid), 1e-9);
}

}  // namespace
}  // namespace tenon::test
