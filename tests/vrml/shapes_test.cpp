// What each node becomes, and which part it stands in.
#include <fmt/core.h>

#include "scenes.hpp"
#include "tenon/mesh.hpp"

namespace tenon::test {
namespace {

using std::numbers::pi;

const std::string kQuarterTurn = " 1.5707963267948966 ";
const Color kRed{1, 0, 0}, kGreen{0, 1, 0}, kBlue{0, 0, 1};

void expect_solids(const Scene& scene, std::size_t solids, std::size_t faces, double volume) {
  EXPECT_EQ(scene.total.counts, (Counts{.faces = faces, .solids = solids}))
      << scene.total.counts.faces << " faces, " << scene.total.counts.solids << " solids";
  EXPECT_NEAR(scene.total.volume, volume, 1e-8 * volume);
}

TEST(VrmlPrimitives, AreExactSolidsUnderAnyScale) {
  const std::tuple<std::string, std::size_t, double> primitives[] = {{"Box { size 2 4 2 }", 6, 16},
                                                                     {"Sphere {}", 1, 4 * pi / 3},
                                                                     {"Cylinder { height 4 }", 3, 4 * pi},
                                                                     {"Cone { height 4 }", 2, 4 * pi / 3}};
  for (const auto& [geometry, faces, volume] : primitives) {
    SCOPED_TRACE(geometry);
    const double y = faces == 1 ? 1 : 2;
    const Scene plain(kVrml97 + shape(geometry)), uneven(kVrml97 + moved_by("scale 2 -3 5", shape(geometry)));
    expect_solids(plain, 1, faces, volume);
    expect_box(plain, {-1, -y, -1}, {1, y, 1});
    expect_solids(uneven, 1, faces, 30 * volume);
    expect_box(uneven, {-2, -3 * y, -5}, {2, 3 * y, 5}, 1e-6);
    const Scene sheared(kVrml97 + moved_by("scale 2 3 5 scaleOrientation 1 2 3 0.7", shape(geometry)));
    expect_solids(sheared, 1, faces, 30 * volume);
  }
  EXPECT_NEAR(Scene(kVrml97 + shape("Cone { height 4 }")).total.centroid->y, -1, 1e-9);
}

TEST(VrmlPrimitives, ACylinderStretchedAlongItsAxisIsStillOne) {
  const Scene scene(kVrml97 + moved_by("scale 2 7 2", shape("Cylinder {}")));
  EXPECT_EQ(scene.root().bodies.at(0).made_of, "cylinder");
  EXPECT_NEAR(scene.total.area, 2 * pi * 2 * 14 + 2 * pi * 4, 1e-7);
}

TEST(VrmlPrimitives, TheirPartsAreExactSheets) {
  const std::tuple<std::string, double, double> parts[] = {
      {kVrml97 + shape("Cylinder { top FALSE bottom FALSE }"), 4 * pi, 0},
      {kVrml97 + shape("Cylinder { top FALSE }"), 5 * pi, -0.2},
      {kVrml97 + moved_by("scale 2 -1 3", shape("Cylinder { side FALSE bottom FALSE }")), 6 * pi, -1},
      {kVrml97 + shape("Cone { bottom FALSE }"), std::sqrt(5) * pi, -1.0 / 3},
      {kVrml1 + "Cone { parts BOTTOM }", pi, -1},
      {kVrml1 + "Cylinder { parts(SIDES | TOP) }", 5 * pi, 0.2}};
  for (const auto& [text, area, middle] : parts) {
    const Scene scene(text);
    EXPECT_EQ(scene.total.counts.sheets, 1U) << text;
    EXPECT_NEAR(scene.total.area, area, 1e-8) << text;
    EXPECT_NEAR(scene.total.centroid.value().y, middle, 1e-8) << text;
  }
}

TEST(VrmlPrimitives, WithNoThicknessTheyHaveAFrontAndABack) {
  for (const auto& [geometry, area] :
       {std::pair{"Box { size 2 0 2 }", 8.0}, {"Cylinder { height 0 }", 2 * pi}, {"Cone { height 0 }", 2 * pi}}) {
    const Scene scene(kVrml97 + shape(geometry));
    EXPECT_EQ(scene.total.counts.sheets, 2U) << geometry;
    EXPECT_NEAR(scene.total.area, area, 1e-8) << geometry;
    expect_box(scene, {-1, 0, -1}, {1, 0, 1});
  }
}

TEST(VrmlPrimitives, ValuesOutOfRangeAreWarnings) {
  const Scene scene(kVrml97 + shape("Sphere { radius 0 }") + shape("Box { size -1 2 3 }", "diffuseColor 255 0 -1") +
                    moved_by("scale 0 0 0", shape("Cone {}")) + moved_by("rotation 0 0 0 1", shape("Box {}")));
  expect_solids(scene, 2, 12, 14);
  EXPECT_EQ(scene.complaints(), Codes(5, "vrml-value-range"));
  EXPECT_TRUE(scene.has_colors({kRed}));
}

TEST(VrmlTransforms, ApplyTheirFieldsInTheStandardsOrder) {
  const std::string fields =
      "translation 10 0 0 center 1 0 0 rotation 0 0 1" + kQuarterTurn + "scaleOrientation 0 1 0" + kQuarterTurn;
  // The factor 3 acts along z, and the cube swings about its edge at x = 1.
  expect_box(Scene(kVrml97 + moved_by(fields + "scale 3 2 1", shape(cube_faces()))), {9, -1, 0}, {11, 0, 3});
  const std::string cube = "Translation { translation .5 .5 .5 } Scale { scaleFactor .5 .5 .5 } Cube {}";
  expect_box(Scene(kVrml1 + "Transform { scaleFactor 3 2 1 " + fields + "}" + cube), {9, -1, 0}, {11, 0, 3});
  expect_box(Scene(kVrml1 + "MatrixTransform { matrix 2 0 0 0  4 2 0 0  0 0 -2 0  10 20 30 2 }" + cube), {5, 10, 14},
             {8, 11, 15});
  expect_box(Scene(kVrml1 + "Rotation { rotation 1 0 0" + kQuarterTurn + "} RotationXYZ { axis Z angle" + kQuarterTurn +
                   "}" + cube),
             {-1, -1, 0}, {0, 0, 1});
}

TEST(VrmlState, LeaksFromGroupsButNotFromSeparators) {
  const std::string change = " { Translation { translation 10 0 0 } Material { diffuseColor 1 0 0 } } Cube {}";
  const std::tuple<std::string, double, bool> groups[] = {
      {"Separator", 0, false}, {"WWWAnchor", 0, false}, {"Group", 10, true}, {"TransformSeparator", 0, true}};
  for (const auto& [type, x, is_red] : groups) {
    const Scene scene(fmt::format("{}{}{}", kVrml1, type, change));
    EXPECT_NEAR(scene.total.centroid->x, x, 1e-9) << type;
    EXPECT_EQ(scene.has_colors({kRed}), is_red) << type;
  }
}

TEST(VrmlState, AUseSeesTheStateWhereItStands) {
  const Scene scene(kVrml1 + "Coordinate3 { point [0 0 0, 1 0 0, 0 1 0] } DEF T IndexedFaceSet { coordIndex [0 1 2] }" +
                    "Coordinate3 { point [0 0 5, 4 0 5, 0 4 5] } USE T");
  EXPECT_NEAR(scene.total.area, 8.5, 1e-9);
  const Scene twins(kVrml1 + "DEF pair Separator { Cube {} Translation { translation 0 5 0 } Sphere {} }" +
                    "Translation { translation 5 0 0 } Coordinate3 { point 1 2 3 } USE pair");
  EXPECT_EQ(twins.total.counts.solids, 4U);
  EXPECT_EQ(twins.root().instances.at(0).part, twins.root().instances.at(1).part);
}

TEST(VrmlGroups, ShowTheChosenChildAndTheFinestLevel) {
  const std::string two = shape("Box { size 1 1 1 }") + shape("Box {}"), old_two = "Cube { width .25 } Cube {} ";
  const std::pair<std::string, double> choices[] = {
      {kVrml97 + "Switch { choice [" + two + "] }", 0},
      {kVrml97 + "Switch { whichChoice 1 choice [" + two + "] }", 8},
      {kVrml97 + "Switch { whichChoice 2 choice [" + two + "] }", 0},
      {kVrml97 + "LOD { range 5 level [" + two + "] }", 1},
      {kVrml97 + "Collision { proxy " + shape("Sphere {}") + "children Billboard { children [" + two + "] } }", 9},
      {kVrml1 + "Switch { " + old_two + "}", 0},
      {kVrml1 + "Switch { whichChild -3 " + old_two + "}", 9},
      {kVrml1 + "Switch { whichChild 1 Sphere {} Switch { whichChild -2 " + old_two + "} }", 8},
      {kVrml1 + "LOD { range [5] " + old_two + "}", 1}};
  for (const auto& [text, volume] : choices) EXPECT_NEAR(Scene(text).total.volume, volume, 1e-9) << text;
}

TEST(VrmlPolygons, BecomeSolids) {
  const std::string unended = kNearFaces + kFarFaces.substr(0, kFarFaces.size() - 3);
  expect_solids(Scene(kVrml97 + shape(cube_faces(unended))), 1, 6, 1);
  expect_solids(Scene(kVrml97 + moved_by("scale -2 1 1", shape(cube_faces(unended, "ccw FALSE")))), 1, 6, 2);
  const std::string points = kVrml1 + "Coordinate3 {" + kCubePoints + "}";
  expect_solids(Scene(points + "IndexedFaceSet { coordIndex [" + unended + "] }"), 1, 6, 1);
  expect_solids(Scene(points + "IndexedTriangleStripSet { coordIndex [4 0 5 1 6 2 7 3 4 0 -1 0 3 1 2 -1 4 5 7 6] }"), 1,
                6, 1);
  EXPECT_NEAR(Scene(points + "FaceSet { startIndex 1 numVertices [3, -1] }").total.area, 1.5, 1e-9);
}

TEST(VrmlPolygons, OnesWithMissingPointsAreLeftOut) {
  const Scene scene(kVrml97 + shape(cube_faces(kNearFaces + "0 1 99 -1 0 1 -1 -1 " + kFarFaces)));
  expect_solids(scene, 1, 6, 1);
  EXPECT_EQ(scene.complaints(), Codes(2, "vrml-value-range"));
}

TEST(VrmlPolygons, ExtrusionsFollowTheirSpine) {
  const auto extrusion = [](const std::string& fields) { return Scene(kVrml97 + shape("Extrusion {" + fields + "}")); };
  expect_solids(extrusion(""), 1, 6, 4);
  expect_solids(extrusion("scale [1 1, 0 0] spine [0 0 0, 0 3 0]"), 1, 5, 4);
  expect_solids(extrusion("crossSection [0 0, 2 0, 2 1, 1 1, 1 2, 0 2, 0 0] convex FALSE"), 1, 8, 3);
  EXPECT_NEAR(extrusion("beginCap FALSE").total.area, 12, 1e-9);
  expect_box(extrusion("spine [0 0 0, 2 0 0, 5 0 0] scale 2 3"), {0, -2, -3}, {5, 2, 3});
  expect_box(extrusion("scale 2 3 orientation 0 1 0" + kQuarterTurn), {-3, 0, -2}, {3, 1, 2});
  // The section lies in the planes that halve the corners, so the frame is 2 by the square root of 2 across.
  expect_solids(extrusion("spine [0 0 0, 9 0 0, 9 0 9, 0 0 9, 0 0 0]"), 1, 10, 36 * 2 * std::sqrt(2));
  // The section's z is normal to the bends, and does not turn over where the spine bends back.
  const Scene snake = extrusion("spine [0 0 0, 0 9 0, 9 9 0, 9 18 0] crossSection [1 1, 1 0, -1 0, -1 1, 1 1]");
  EXPECT_NEAR(snake.total.box.max.z - snake.total.box.min.z, 1, 1e-9);
  EXPECT_EQ(snake.total.counts.solids, 1U);
}

TEST(VrmlPolygons, ElevationGridsRunAlongXFirst) {
  const Scene scene(kVrml97 + shape("ElevationGrid { xDimension 3 zDimension 2 xSpacing 4 zSpacing 7 "
                                    "height [0 3 3 0 3 3] }"));
  EXPECT_NEAR(scene.total.area, 7 * (5 + 4), 1e-9);
  expect_box(scene, {0, 0, 0}, {8, 3, 7});
}

TEST(VrmlLines, AreWiresAndPoints) {
  const std::string points = "coord Coordinate {" + kCubePoints + "}";
  const Scene scene(kVrml97 +
                    moved_by("scale 2 2 2", shape("IndexedLineSet {" + points + "coordIndex [0 1 2 -1 4 6] }") +
                                                shape("PointSet {" + points + "}")));
  EXPECT_EQ(scene.total.counts, (Counts{.wires = 2, .points = 8}));
  expect_box(scene, {0, 0, 0}, {2, 2, 2});
  const Scene old(kVrml1 + "Coordinate3 {" + kCubePoints + "} PointSet { startIndex 4 numPoints 2 }");
  expect_box(old, {0, 0, 1}, {1, 0, 1});
}

TEST(VrmlColors, StayWithTheirFacesInALongList) {
  constexpr int kSquares = 20'000, kRedOne = 17'000;
  std::string points = "0 0 0, 0 1 0, ", indices = "0 1 -1 -1 ", colors = "2 ";
  for (int i = 0; i < kSquares; ++i) {
    points += fmt::format("{0} 0 0, {0} 1 0, ", i + 1);
    indices += fmt::format("{} {} {} {} -1 ", 2 * i, 2 * i + 2, 2 * i + 3, 2 * i + 1);
    colors += i == kRedOne ? "0 " : "1 ";
  }
  const Scene scene(
      kVrml97 +
      shape(fmt::format("IndexedFaceSet {{ coord Coordinate {{ point [{}] }} coordIndex [{}] colorPerVertex FALSE "
                        "color Color {{ color [1 0 0, 0 0 1, 0 1 0] }} colorIndex [{}] }}",
                        points, indices, colors)));
  EXPECT_NEAR(scene.total.area, kSquares, 1e-6);
  EXPECT_EQ(scene.complaints().size(), 1U);  // of the first polygon, which is too short
  const Mesh mesh = flattened(tessellate(scene.document));
  ASSERT_EQ(mesh.faces.size(), 3U);
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const auto [a, b, c] = mesh.triangles[i];
    const double x = (mesh.points[a].x + mesh.points[b].x + mesh.points[c].x) / 3;
    EXPECT_EQ(mesh.faces[mesh.triangle_faces[i]].color, std::floor(x) == kRedOne ? kRed : kBlue) << x;
  }
}

TEST(VrmlColors, ComeFromMaterialsFacesAndCorners) {
  const std::string all = kNearFaces + kFarFaces, three = "color Color { color [1 0 0, 0 1 0, 0 0 1] } ";
  EXPECT_TRUE(
      Scene(kVrml97 + shape(cube_faces(), "diffuseColor 1 0 0 transparency .25")).has_colors({{1, 0, 0, 0.75}}));
  EXPECT_TRUE(Scene(kVrml97 + shape("Box {}", "diffuseColor 0 0 0 emissiveColor 0 1 0")).has_colors({kGreen}));
  EXPECT_TRUE(Scene(kVrml97 + shape("Box {}")).has_colors({}));
  const Scene by_face(kVrml97 + shape(cube_faces(all, three + "colorPerVertex FALSE colorIndex [0 0 0 2 2 2]")));
  EXPECT_TRUE(by_face.has_colors({kRed, kBlue}));
  const Scene blended(kVrml97 + shape(cube_faces("0 1 2 3", three + "colorIndex [0 0 1 2]"), "transparency .5"));
  EXPECT_TRUE(blended.has_colors({{0.5, 0.25, 0.25, 0.5}}));
  EXPECT_EQ(blended.complaints(), Codes{"vrml-colors-blended"});

  const std::string old = kVrml1 + "Material { diffuseColor [1 0 0, 0 1 0, 0 0 1] } Coordinate3 {" + kCubePoints + "}";
  const std::string faces = "IndexedFaceSet { coordIndex [" + all + "] materialIndex [1 1 1 2 2 2] }";
  EXPECT_TRUE(Scene(old + faces).has_colors({kRed}));
  EXPECT_TRUE(Scene(old + "MaterialBinding { value PER_FACE_INDEXED }" + faces).has_colors({kGreen, kBlue}));
  EXPECT_TRUE(Scene(old + "MaterialBinding { value PER_FACE }" + faces).has_colors({kRed, kGreen, kBlue}));
  const Scene drum(old + "MaterialBinding { value PER_PART } Cylinder {}");
  EXPECT_TRUE(drum.has_colors({kRed, kGreen, kBlue}));
  expect_solids(drum, 1, 3, 2 * pi);
}

TEST(VrmlParts, SetsThatCloseTogetherAreOneSolid) {
  const std::string near = shape(cube_faces(kNearFaces), "diffuseColor 1 0 0");
  const std::string far = shape(cube_faces(kFarFaces), "diffuseColor 0 0 1");
  const std::string there_and_back = moved_by("translation -.3 0 0", moved_by("translation .3 0 0", far));
  for (const std::string& text : {near + far, "DEF red " + moved_by("", near) + "DEF blue " + there_and_back,
                                  "DEF red " + moved_by("", near) + "DEF blue " +
                                      moved_by("", shape(cube_faces(kFarFaces, "ccw FALSE"), "diffuseColor 0 0 1"))}) {
    const Scene scene(kVrml97 + text);
    expect_solids(scene, 1, 6, 1);
    EXPECT_TRUE(scene.has_colors({kRed, kBlue}));
  }
}

TEST(VrmlParts, CopiesThatCloseTogetherAreOneSolid) {
  const std::string half = "DEF half " + shape(cube_faces(kNearFaces));
  expect_solids(Scene(kVrml97 + half + moved_by("center .5 .5 .5 scale -1 -1 -1", "USE half")), 1, 6, 1);
  const Scene apart(kVrml97 + half + moved_by("translation 5 0 0", "USE half"));
  EXPECT_EQ(apart.total.counts.sheets, 2U);
  EXPECT_EQ(apart.document.part_count(), 2U);
}

TEST(VrmlParts, NamedGroupsThatCloseStayPartsThoughTheyTouch) {
  const std::string halves = "DEF a " + moved_by("", shape(cube_faces(kNearFaces))) + shape(cube_faces(kFarFaces));
  const Scene scene(
      kVrml97 + "DEF robot " +
      moved_by("scale 2 2 2", "DEF base " + moved_by("", halves) + "DEF arm " + moved_by("translation 1 0 0", halves)));
  expect_solids(scene, 2, 12, 16);
  const PartInfo robot = scene.root();
  EXPECT_EQ(robot.name, "robot");
  ASSERT_EQ(robot.instances.size(), 2U);
  EXPECT_EQ(scene.document.part(robot.instances[1].part).name, "arm");
  EXPECT_EQ(robot.instances[1].placement, (Transform{.origin = {2, 0, 0}}));
}

TEST(VrmlParts, AVoidJoinsTheSolidAroundIt) {
  const std::string inward = shape(cube_faces(kNearFaces + kFarFaces, "ccw FALSE"));
  const Scene scene(kVrml97 + "DEF outside " + moved_by("scale 3 3 3", shape(cube_faces())) + "DEF inside " +
                    moved_by("translation 1 1 1", inward));
  expect_solids(scene, 1, 12, 26);
}

TEST(VrmlParts, WhatIsUsedAgainIsStoredOnce) {
  const Scene scene(kVrml97 + "DEF first " + moved_by("", shape("DEF cube " + cube_faces(), "diffuseColor 1 0 0")) +
                        "DEF second " +
                        moved_by("translation 5 0 0 scale 1 -2 3", shape("USE cube", "diffuseColor 0 0 1")),
                    {});
  expect_solids(scene, 2, 12, 7e9);
  ASSERT_EQ(scene.document.part_count(), 2U);
  const std::vector<InstanceInfo> instances = scene.root().instances;
  EXPECT_EQ(instances.at(0).placement, Transform{});
  EXPECT_EQ(instances.at(1).name, "second");
  EXPECT_EQ(instances.at(1).color, kBlue);
  EXPECT_EQ(scene.document.part(0).bodies.at(0).name, "cube");
}

}  // namespace
}  // namespace tenon::test
