// A document's triangles as arrays.

#include <map>

#include "sample_files.hpp"

namespace tenon::test {
namespace {

Tessellation tessellated(Model model, const MeshOptions& options = {}) {
  return tessellate(DocumentAccess::make(std::move(model), "sample"), options);
}

double volume_of(const Mesh& mesh) {
  double volume = 0;
  for (const auto& [a, b, c] : mesh.triangles) volume += dot(mesh.points[a], cross(mesh.points[b], mesh.points[c])) / 6;
  return volume;
}

TEST(Tessellation, HoldsEachPartOnceWithItsPlacements) {
  const Tessellation result = tessellated(cart());
  ASSERT_EQ(result.parts.size(), 2U);
  EXPECT_TRUE(result.parts[1].triangles.empty());
  const Mesh& mesh = result.parts[0];
  EXPECT_EQ(mesh.points.size(), 8U);
  EXPECT_NEAR(volume_of(mesh), 8000, 1e-9);
  ASSERT_EQ(mesh.faces.size(), 6U);
  EXPECT_TRUE(mesh.faces[5].solid);
  EXPECT_EQ(mesh.triangle_faces, (std::vector<std::uint32_t>{0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5}));
  ASSERT_EQ(result.placements.size(), 2U);
  EXPECT_EQ(result.placements[1].part, 0U);
  EXPECT_EQ(result.placements[1].transform, translation({100, 0, 0}));
  EXPECT_EQ(result.placements[1].color, kRed);
}

TEST(Tessellation, FlattensMirrorsOutwardAndInTheColoursShown) {
  constexpr Color kBlue{0, 0, 1}, kGreen{0, 1, 0};
  Model model = cart();
  std::get<Brep>(model.parts[Id<Part>(0)].shape).faces[Id<Face>(0)].attributes = {"LID", kGreen, {}, {'D', 7}};
  Instance& right = model.parts[model.root()].instances[1];
  right.placement.x = {-1, 0, 0};
  right.attributes.color = kBlue;

  const Mesh whole = flattened(tessellated(model));
  EXPECT_NEAR(volume_of(whole), 16000, 1e-9);
  std::map<std::string, int> triangles;
  for (const std::uint32_t index : whole.triangle_faces) {
    const MeshFace& face = whole.faces.at(index);
    const char* color = face.color == kRed ? "red" : face.color == kBlue ? "blue" : face.color == kGreen ? "green" : "";
    ++triangles[std::to_string(face.body) + color + face.name + face.entity];
  }
  EXPECT_EQ(triangles,
            (std::map<std::string, int>{{"0red", 10}, {"0greenLIDD7", 2}, {"1blue", 10}, {"1greenLIDD7", 2}}));
}

TEST(Tessellation, FollowsTheChordAndRefusesABadOne) {
  const Mesh ball = flattened(tessellated(healed_model(sphere(10)), {.chord = 0.005}));
  EXPECT_NEAR(volume_of(ball), 4000 * kPi / 3, 400 * kPi * 0.005);
  EXPECT_THROW(tessellated(cart(), {.chord = -1}), Error);
}

TEST(Tessellation, IsInTheDocumentsUnit) {
  Box box;
  const Document document = DocumentAccess::make(cart(), "cart").in_unit(LengthUnit::centimetre);
  for (const Vec3& point : flattened(tessellate(document)).points) box.add(point);
  EXPECT_NEAR(distance(box.max, {14, 2, 1}), 0, 1e-12);
}

TEST(Tessellation, RefusesMorePlacementsThanCanBeListed) {
  Model model = cart();
  for (int i = 0; i < 40; ++i) model.parts.add({{}, {{model.root()}, {model.root()}}});
  EXPECT_THROW(tessellated(model), Error);
}

}  // namespace
}  // namespace tenon::test
