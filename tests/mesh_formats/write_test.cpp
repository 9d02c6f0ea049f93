#include <gtest/gtest.h>

#include <map>
#include <random>

#include "3mf/write.hpp"
#include "geom/transform.hpp"
#include "glb/write.hpp"
#include "model/mesh_output.hpp"
#include "obj/write.hpp"
#include "ply/write.hpp"
#include "read_back.hpp"
#include "stl/write.hpp"

namespace tenon::test {
namespace {

constexpr Color kRed{1, 0, 0}, kBlue{0, 0.2, 1}, kGlass{0.4, 0.6, 0.4, 0.2};

/// With its right angle at `corner`. Its slanted face is red, and the others have no colour.
TriangleMesh tetrahedron(const Vec3& corner = {}) {
  TriangleMesh mesh{
      .points = {corner, corner + Vec3{1, 0, 0}, corner + Vec3{0, 2, 0}, corner + Vec3{0, 0, 3}},
      .triangles = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}},
      .normals = {{0, 0, -1}, {0, -1, 0}, {-1, 0, 0}, normalized({6, 3, 2})},
      .corner_normals = {{0, 0, 0}, {1, 1, 1}, {2, 2, 2}, {3, 3, 3}},
      .patches = {{0, 3}, {3, 1, {.color = kRed}}},
      .bodies = {{0, 2, true}},
      .chord = 1e-3,
  };
  return mesh;
}

/// Two levels of instances that turn, scale, mirror and shear, and one part with nothing in it.
Model assembly() {
  Model model;
  const Id<Part> empty = model.parts.add({});
  const Id<Part> tip = model.parts.add({tetrahedron(), {}, {"tip"}});
  const Transform mirror{.y = {0, -1, 0}, .origin = {0, -1, 0}},
      shear{{1, 0.3, 0}, {0.5, 2, 0}, {-1, 0.2, 1}, {9, 0, 0}};
  const Id<Part> pair = model.parts.add({{}, {{tip}, {tip, mirror, {"left", kBlue}}, {empty}}, {"pair"}});
  model.parts.add({{},
                   {{pair, rotation({5, 0, 0}, {1, 2, 3}, 3) * scaling(2), {"a<b> & c", kGlass}},
                    {pair, shear * mirror, {"leaning"}},
                    {pair, rotation({}, {0, 0, 1}, kPi)}},
                   {"root"}});
  return model;
}

std::vector<Facet> facets_of(const Model& model) {
  std::vector<Facet> facets;
  for_each_occurrence(model, [&](const Occurrence& occurrence) {
    const auto* mesh = std::get_if<TriangleMesh>(&model.parts[occurrence.part].shape);
    if (mesh == nullptr) return;
    Vec3 inside;
    for (const Vec3& point : mesh->points) inside += occurrence.placement.point(point) / 4;
    for (std::size_t i = 0; i < 4; ++i) {
      auto& [corners, color] =
          facets.emplace_back(Facet{.color = i == 3 ? kRed : occurrence.color.value_or(kPlainColor)});
      for (int k = 0; k < 3; ++k) corners[k] = occurrence.placement.point(mesh->points[mesh->triangles[i][k]]);
      if (dot(cross(corners[1] - corners[0], corners[2] - corners[0]), corners[0] - inside) < 0)
        std::swap(corners[1], corners[2]);
    }
  });
  return facets;
}

void expect_same(const std::vector<Facet>& got, const std::vector<Facet>& wanted, bool with_colors) {
  ASSERT_EQ(got.size(), wanted.size());
  for (const Facet& facet : wanted) {
    const auto found = std::ranges::find_if(got, [&](const Facet& other) {
      return std::ranges::equal(facet.corners, other.corners,
                                [](const Vec3& a, const Vec3& b) { return distance(a, b) < 1e-5; });
    });
    ASSERT_NE(found, got.end());
    if (with_colors) EXPECT_EQ(color_bytes(found->color), color_bytes(facet.color));
  }
}

struct Format {
  const char* name;
  void (*write)(const Model&, OutputFile&, Report&);
  Scene (*read)(const std::filesystem::path&);
  bool precise = true, has_wires = false;  // The precise ones all have colours too.
};

template <stl::Encoding kEncoding>
void write_stl(const Model& model, OutputFile& file, Report& report) {
  stl::write(model, file, report, kEncoding);
}

const Format kStl{"stl", write_stl<stl::Encoding::binary>, read_binary_stl, false};
const Format kTextStl{"text_stl", write_stl<stl::Encoding::text>, read_text_stl, false};
const Format kPly{"ply", ply::write, read_ply}, kObj{"obj", obj::write, read_obj, true, true};
const Format k3mf{"3mf", threemf::write, read_3mf}, kGlb{"glb", glb::write, read_glb, true, true};

class MeshFile : public testing::Test {
 protected:
  void SetUp() override { std::filesystem::create_directory(folder_); }
  void TearDown() override { std::filesystem::remove_all(folder_); }

  Scene round_trip(const Format& format, const Model& model) {
    OutputFile file(folder_ / (std::string("my model.") + format.name));
    format.write(model, file, report_);
    file.commit();
    return format.read(file.path());
  }

  std::string codes() const {
    std::string all;
    for (const Diagnostic& diagnostic : report_) all += diagnostic.code;
    return all;
  }

 private:
  std::filesystem::path folder_ = testing::TempDir() + "tenon-meshes-" + std::to_string(std::random_device{}());
  Report report_;
};

class EveryFormat : public MeshFile, public testing::WithParamInterface<Format> {};

TEST_P(EveryFormat, ShowsEachPlacementFacingOutward) {
  expect_same(round_trip(GetParam(), assembly()).facets, facets_of(assembly()), GetParam().precise);
  EXPECT_EQ(codes(), std::string_view(GetParam().name) == "obj" ? "obj-names-changed" : "");  // One name has blanks.
}

TEST_P(EveryFormat, KeepsAPartAKilometreAwayOrSaysThatItCannot) {
  const Model model = model_of({tetrahedron({1e6 + 0.01, 0.3, -1e6})});
  const Scene scene = round_trip(GetParam(), model);
  if (GetParam().precise) expect_same(scene.facets, facets_of(model), true);
  EXPECT_EQ(codes(), GetParam().precise ? "" : "mesh-rounded");
}

TEST_P(EveryFormat, KeepsWiresAndPointsOrSaysThatItCannot) {
  TriangleMesh mesh = tetrahedron();
  mesh.polylines = {{{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}}}, {{{4, 4, 4}}}};
  const Scene scene = round_trip(GetParam(), model_of({mesh}));
  EXPECT_EQ(scene.segments, GetParam().has_wires ? 2U : 0U);
  EXPECT_EQ(scene.points, GetParam().has_wires ? 1U : 0U);
  EXPECT_EQ(codes(), GetParam().has_wires ? "" : "mesh-wires-dropped");

  const Model wires_alone = model_of({TriangleMesh{.polylines = mesh.polylines}});
  if (GetParam().has_wires) {
    EXPECT_EQ(round_trip(GetParam(), wires_alone).segments, 2U);
  } else {
    EXPECT_THROW(round_trip(GetParam(), wires_alone), Error);
  }
}

TEST_P(EveryFormat, KeepsALargeMeshInOrder) {
  constexpr std::uint32_t kTriangles = 5000;
  TriangleMesh strip{.normals = {{0, 0, 1}, {0, 0, -1}}, .patches = {{0, 7}, {7, kTriangles - 7}}, .bodies = {{0, 2}}};
  for (std::uint32_t i = 0; i < kTriangles + 2; ++i) strip.points.push_back({i / 64.0, i % 2 * 1.0, 0});
  for (std::uint32_t i = kTriangles; i-- > 0;) {
    strip.triangles.push_back({i, i + 1, i + 2});
    strip.corner_normals.push_back({1 - i % 2, 1 - i % 2, 1 - i % 2});
  }
  const Scene scene = round_trip(GetParam(), model_of({strip}));
  ASSERT_EQ(scene.facets.size(), kTriangles);
  for (std::size_t i = 0; i < kTriangles; ++i) {
    for (int k = 0; k < 3; ++k)
      ASSERT_LT(distance(scene.facets[i].corners[k], strip.points[strip.triangles[i][k]]), 1e-4);
  }
}

INSTANTIATE_TEST_SUITE_P(MeshFile, EveryFormat, testing::Values(kStl, kTextStl, kPly, kObj, k3mf, kGlb),
                         [](const auto& test) { return test.param.name; });

TEST_F(MeshFile, StlStaysClosedWherePointsRoundToOne) {
  TriangleMesh mesh = tetrahedron({1, 1, 1});  // With its last face fanned round a point very near a corner.
  mesh.points.push_back(mesh.points[1] + Vec3{-1e-9, 1e-9, 1e-9});
  mesh.triangles.pop_back();
  mesh.triangles.insert(mesh.triangles.end(), {{1, 2, 4}, {4, 2, 3}, {3, 1, 4}});
  mesh.corner_normals.clear();
  mesh.patches[1].count = 3;
  expect_same(round_trip(kStl, model_of({mesh})).facets, facets_of(model_of({tetrahedron({1, 1, 1})})), false);
}

TEST_F(MeshFile, GlbJoinsThePatchesOfALargeBodyByColour) {
  constexpr std::uint32_t kTriangles = 75'000;
  TriangleMesh strip{.patches = {{0, 7}, {7, 39'993}, {40'000, 10'000, {.color = kRed}}, {50'000, 25'000}},
                     .bodies = {{0, 4}}};
  for (std::uint32_t i = 0; i < kTriangles + 2; ++i) strip.points.push_back({i / 256.0, i % 2 * 1.0, 0});
  for (std::uint32_t i = 0; i < kTriangles; ++i) strip.triangles.push_back({i, i + 1, i + 2});
  const Scene scene = round_trip(kGlb, model_of({strip}));
  ASSERT_EQ(scene.facets.size(), kTriangles);
  for (std::size_t i = 0; i < kTriangles; ++i) {
    const std::size_t was = i < 40'000 ? i : i < 65'000 ? i + 10'000 : i - 25'000;
    ASSERT_EQ(color_bytes(scene.facets[i].color), color_bytes(i < 65'000 ? kPlainColor : kRed)) << i;
    for (int k = 0; k < 3; ++k) ASSERT_LT(distance(scene.facets[i].corners[k], strip.points[was + k]), 1e-4) << i;
  }
}

TEST_F(MeshFile, GlbKeepsNamesAndStoresAPartOnce) {
  const Scene scene = round_trip(kGlb, assembly());
  EXPECT_EQ(scene.names, (std::set<std::string>{"", "root", "a<b> & c", "leaning", "pair", "left", "tip"}));
  EXPECT_EQ(scene.stored_triangles, 4U);
}

TEST_F(MeshFile, ThreeMfKeepsNamesAndStoresAPartOnceForEachColourAndHand) {
  const Scene scene = round_trip(k3mf, assembly());
  EXPECT_EQ(scene.names, (std::set<std::string>{"root", "a&#60;b&#62; &#38; c", "leaning", "pair", "left", "tip"}));
  EXPECT_EQ(scene.stored_triangles, 4U * 5);  // Of the six, two are the blue mirror image.
}

TEST_F(MeshFile, ThreeMfWarnsOfSheets) {
  TriangleMesh mesh = tetrahedron();
  mesh.bodies[0].solid = false;
  round_trip(k3mf, model_of({mesh}));
  EXPECT_EQ(codes(), "mesh-not-printable");
}

TEST_F(MeshFile, ObjNamesEachPlacementByItsPath) {
  EXPECT_TRUE(round_trip(kObj, assembly()).names.contains("a<b>_&_c/left"));
}

TEST_F(MeshFile, ATreeTooLargeToFlattenIsRefused) {
  Model model = model_of({tetrahedron()});
  for (int level = 0; level < 70; ++level) model.parts.add({{}, {{model.root()}, {model.root()}}});
  for (const Format& format : {kStl, kPly, kObj, kGlb}) EXPECT_THROW(round_trip(format, model), Error);
}

}  // namespace
}  // namespace tenon::test
