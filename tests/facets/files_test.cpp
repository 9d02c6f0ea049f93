// Reading STL and OBJ, and writing what facets become.
#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "api/sample_files.hpp"
#include "polygons.hpp"

namespace tenon::test {
namespace {

using FacetFiles = SampleFiles;

Polygons cube_at(double x) { return triangulated(box({x, 0, 0}, {x + 2, 2, 2})); }

std::string binary_stl(const Polygons& triangles, std::string header = "", std::uint16_t spare = 0) {
  header.resize(80, ' ');
  const auto put = [&](auto value) {
    header.resize(header.size() + sizeof value);
    std::memcpy(&header[header.size() - sizeof value], &value, sizeof value);
  };
  put(static_cast<std::uint32_t>(triangles.size()));
  for (const Polygon& triangle : triangles) {
    for (const Vec3& p : {Vec3{}, triangle[0], triangle[1], triangle[2]}) {
      for (int axis = 0; axis < 3; ++axis) put(static_cast<float>(p[axis]));
    }
    put(spare);
  }
  return header;
}

std::string text_stl(const Polygons& triangles, const std::string& name) {
  std::string text = "solid " + name + "\n";
  for (const Polygon& triangle : triangles) {
    text += "facet normal 0 0 0\n outer loop\n";
    for (const Vec3& p : triangle) text += fmt::format("  vertex {:+e} {:e} {:e}\n", p.x, p.y, p.z);
    text += " endloop\nendfacet\n";
  }
  return text + "endsolid " + name + "\n";
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

const Brep& brep_of(const Loaded& loaded) {
  const Model& model = DocumentAccess::model(loaded.document);
  return std::get<Brep>(model.parts[model.root()].shape);
}

const Attributes& body_of(const Loaded& loaded, int body = 0) {
  return brep_of(loaded).bodies[Id<Body>(body)].attributes;
}

void expect_cubes(const Loaded& loaded, std::uint64_t count) {
  const Measures got = measure(loaded.document).total;
  EXPECT_EQ(got.counts.solids, count);
  EXPECT_EQ(got.counts.faces, 6 * count);
  EXPECT_NEAR(got.volume, 8.0 * static_cast<double>(count), 1e-12);
}

TEST(Stl, BinaryIsReadEvenIfItStartsWithSolid) {
  const Loaded loaded = load_bytes(binary_stl(cube_at(0), "solid vertex endsolid"), "a.stl");
  expect_cubes(loaded, 1);
  EXPECT_EQ(loaded.document.provenance().format, "STL (binary)");
  EXPECT_FALSE(body_of(loaded).color);
  const Loaded inches = load_bytes(binary_stl(cube_at(0)), "a.stl", {.millimetres_per_unit = 25.4});
  EXPECT_EQ(measure(inches.document).total.box.max, (Vec3{50.8, 50.8, 50.8}));
}

TEST(Stl, BothConventionsOfColourAreRead) {
  const auto color = [](const std::string& header, std::uint16_t spare) {
    return body_of(load_bytes(binary_stl(cube_at(0), header, spare), "a.stl")).color;
  };
  const std::string green("COLOR=\0\xff\0\xff", 10);
  EXPECT_EQ(color("", 0x801f), (Color{0, 0, 1}));
  EXPECT_EQ(color("", 0x2020), std::nullopt);
  EXPECT_EQ(color(green, 0x001f), kRed);
  EXPECT_EQ(color(green, 0x8000), (Color{0, 1, 0}));
  EXPECT_EQ(color(green, 0), (Color{0, 1, 0}));
}

TEST(Stl, TheCountIsNotTrusted) {
  std::string bytes = binary_stl(cube_at(0));
  bytes[80] = 0;
  expect_cubes(load_bytes(bytes, "a.stl"), 1);
  EXPECT_NE(find(load_bytes(bytes, "a.stl").report, "stl-count-wrong"), nullptr);
  bytes[83] = '\x7f';
  EXPECT_NE(find(load_bytes(bytes, "a.stl").report, "stl-cut-short"), nullptr);
  EXPECT_THROW(load_bytes(bytes, "a.stl", {.limits = {.entities = 11}}), Error);
}

TEST(Stl, TextHasNamedSolidsInAnyLayout) {
  const std::string text = text_stl(cube_at(0), "left one") + text_stl(cube_at(2), "r\xe9ght");
  for (const std::string& form :
       {text, replaced(text, "\n", "\r"), replaced(text, "\n", " "), replaced(text, ".", ","),
        replaced(replaced(text, "vertex", "VERTEX"), "solid", "SOLID"), "\xef\xbb\xbf" + text}) {
    const Loaded loaded = load_bytes(form, "a.stl");
    expect_cubes(loaded, 2);
    EXPECT_FALSE(has_errors(loaded.report));
    EXPECT_EQ(body_of(loaded, 0).name, "left one");
    EXPECT_EQ(body_of(loaded, 1).name, "r\u00e9ght");
  }
}

TEST(Stl, ABadFacetIsNamedByItsLine) {
  const Loaded loaded =
      load_bytes(text_stl(cube_at(0), "a") + text_stl({{{0, 0, 0}, {kInfinity, 0, 0}, {}}}, "b"), "a.stl");
  expect_cubes(loaded, 1);
  ASSERT_NE(find(loaded.report, "stl-bad-facet"), nullptr);
  EXPECT_EQ(find(loaded.report, "stl-bad-facet")->entity, "L91");
}

TEST(Stl, ACutFileNeverPassesAsWhole) {
  for (const std::string& whole : {binary_stl(cube_at(0)), text_stl(cube_at(0), "")}) {
    for (std::size_t size = 0; size + 2 < whole.size(); size += 7) {
      try {
        EXPECT_TRUE(has_errors(load_bytes(whole.substr(0, size), "a.stl").report)) << size;
      } catch (const Error& refusal) {
        EXPECT_TRUE(holds(refusal.what(), "a.stl"));
      }
    }
  }
}

const std::string kCorners = "v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\nv 0 0 2\nv 2 0 2\nv 2 2 2\nv 0 2 2 1.0\n";
const std::string kTub =
    "f -5 -6 -7 -8\nf -8/1 -7/1 -3/1 -4/1\nf -7//1 -6//1 -2//1 -3//1\nf -6/1/1 -5/1/1 \\\n -1 -2\n"
    "f -5 -8 -4 -1 # a side\n";
const std::string kLid = "f -4 -3 -2 -1\n";

TEST_F(FacetFiles, ObjHasObjectsGroupsMaterialsLinesAndPoints) {
  put("My Paints.MTL", "newmtl red paint\nd 0.5\nKd 1 0 0\nnewmtl grey\nKd 0.25\nTr 0.25\n");
  const std::string text = "# test\nmtllib C:\\work\\my paints.mtl\no jar\nvt 0 0\nvn 0 0 1\ns off\n" + kCorners +
                           "usemtl red paint\n" + kTub + "g lid\nusemtl grey\n" + kLid +
                           "o axis\nl 1 7 9\np 1 2\nv 5 5 5\n";
  const Loaded loaded = load(put("a.obj", replaced(text, "\n", "\r\n")));
  expect_cubes(loaded, 1);
  for (const Diagnostic& note : loaded.report) EXPECT_EQ(note.severity, Severity::info) << to_string(note);
  const Brep& brep = brep_of(loaded);
  EXPECT_EQ(brep.faces[Id<Face>(0)].attributes.name, "jar");
  EXPECT_EQ(brep.faces[Id<Face>(0)].attributes.color, (Color{1, 0, 0, 0.5}));
  EXPECT_EQ(brep.faces[Id<Face>(5)].attributes.name, "jar/lid");
  EXPECT_EQ(brep.faces[Id<Face>(5)].attributes.color, (Color{0.25, 0.25, 0.25, 0.75}));
  EXPECT_EQ(brep.wires.at(0).attributes.name, "axis");
  EXPECT_EQ(brep.wires.at(0).arcs.at(1).end(), (Vec3{5, 5, 5}));
  EXPECT_EQ(brep.points.size(), 2U);
}

TEST_F(FacetFiles, AMaterialFileOutsideTheFolderIsNotRead) {
  std::filesystem::create_directory(folder / "in");
  put("secret.mtl", "newmtl red\nKd 1 0 0\n");
  const std::filesystem::path file = put("in/a.obj", "mtllib ../secret.mtl\nusemtl red\n" + kCorners + kTub + kLid);
  const Loaded confined = load(file);
  EXPECT_FALSE(body_of(confined).color);
  EXPECT_NE(find(confined.report, "obj-material-missing"), nullptr);
  EXPECT_EQ(body_of(load(file, {.references = {.anywhere = true}})).color, kRed);
}

TEST(Obj, VertexColoursColourTheFaces) {
  const std::string corners = replaced(replaced(kCorners, " 1.0", ""), "\n", " 1 0 0\n");
  EXPECT_EQ(body_of(load_bytes(corners + kTub + kLid, "a.obj")).color, kRed);
}

TEST(Obj, WhatCannotBeReadIsAnError) {
  const std::string cube = kCorners + kTub + kLid;
  for (const char* line :
       {"f 1 2 0", "f 1 2 -9", "f 1 2 9", "f 1 2", "f 1 2 x", "f 1 2 99999999999", "v 1 nan 2", "surf 0 1"}) {
    const Loaded loaded = load_bytes(cube + line, "a.obj");
    expect_cubes(loaded, 1);
    EXPECT_TRUE(has_errors(loaded.report)) << line;
  }
  EXPECT_THROW(load_bytes(kCorners + "f 1 2 0", "a.obj"), Error);
  EXPECT_THROW(load_bytes(kCorners + kTub, "a.obj", {.limits = {.entities = 10}}), Error);
}

TEST_F(FacetFiles, EveryWriterTakesFlatFacesTrueSurfacesAndMeshes) {
  for (const Healing& options : {Healing{}, Healing{.recognize = true}, Healing{.max_facet_faces = 1}}) {
    const Healed plate(in_single_precision(askew(bored_plate(16))), options);
    for (const Format& format : formats()) {
      // STEP needs a module that this program does not build.
      if (!format.writable || !format.readable || format.name == "STEP") continue;
      SCOPED_TRACE(fmt::format("{}, {} faces", format.name, plate.counts.faces));
      const std::filesystem::path file = folder / fmt::format("plate{}", format.extensions[0]);
      EXPECT_FALSE(has_errors(save(DocumentAccess::make(plate.model, "plate"), file)));
      const Measures back = measure(load(file).document).total;
      EXPECT_EQ(back.counts.solids, 1U);
      EXPECT_NEAR(back.volume, plate.measures.volume, plate.measures.volume * (options.recognize ? 2e-3 : 1e-5));
    }
  }
}

}  // namespace
}  // namespace tenon::test
