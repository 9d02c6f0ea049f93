#include <gtest/gtest.h>

#include <algorithm>

#include "analyze/measure.hpp"
#include "base/input.hpp"
#include "geom/closest.hpp"
#include "old_brep.hpp"
#include "opennurbs/brep_archive.hpp"
#include "opennurbs/write/archive.hpp"
#include "opennurbs/write/flat_face.hpp"
#include "opennurbs/write/geometry.hpp"
#include "samples.hpp"
#include "support/shapes.hpp"

namespace tenon::test {
namespace {

using namespace opennurbs;

std::string bytes_of(const Model& model) {
  const Folder folder;
  save(model, folder.path / "a.3dm");
  return read_file(folder.path / "a.3dm");
}

bool has(const Report& report, const std::string& code) {
  return std::ranges::count(report, code, &Diagnostic::code) > 0;
}

/// A file of one object, whose fields the test writes.
std::string file_of(Class type, const std::function<void(Encoder&)>& fields, std::vector<Block> blocks = {}) {
  Encoder out(kRhino7);
  write_record(out, ObjectType::brep, {.id = serial_id(1)}, [&] { out.object(type, [&] { fields(out); }); });
  return write_archive(kRhino7, {{{"Default"}}, std::move(blocks), {out.take()}});
}

TEST(OpenNurbs, TrimsFollowTheirEdgesAndCloseExactly) {
  for (const auto& [name, brep] : samples()) {
    SCOPED_TRACE(name);
    for (const Face& face : brep.faces) {
      const FlatFace flat = flatten_face(brep, face);
      const Box hull = hull_box(flat.surface.points);
      const double slack = 1e-8 * hull.diagonal() + 1e-14 * length(hull.max);
      for (const std::vector<FlatTrim>& loop : flat.loops) {
        Vec3 previous = loop.back().curve.points.back().point();
        for (const FlatTrim& trim : loop) {
          EXPECT_LT(distance(previous, trim.curve.points.front().point()), 1e-14 * hull.diagonal());
          previous = trim.curve.points.back().point();
          const Edge& edge = brep.edges[trim.use.edge];
          if (edge.is_pole()) continue;
          EXPECT_LT(trim.tolerance, 2 * max_tolerance(brep) + 10 * slack);
          for (const double t : subdivided({trim.curve.range().min, trim.curve.range().max}, 23)) {
            const Vec3 point = flat.surface.point(as_uv(trim.curve.point(t)));
            EXPECT_LT(closest_point(brep.curves[edge.curve], edge.range, point).distance, trim.tolerance + slack);
          }
        }
      }
    }
  }
}

TEST(OpenNurbs, CutsASurfaceDownToItsFace) {
  const NurbsSurface wide = std::get<NurbsSurface>(ellipsoid({300, 200, 100}).faces[0].surface);
  const UvBox domain = wide.domain();
  const UvBox small{{domain.u.at(0.3), domain.u.at(0.31)}, {domain.v.at(0.4), domain.v.at(0.41)}};
  const Brep brep = healed({.faces = {box_face(wide, small)}});
  EXPECT_LT(hull_box(flatten_face(brep, *brep.faces.begin()).surface.points).diagonal(),
            1.1 * hull_box(restricted(wide, small).points).diagonal());
}

TEST(OpenNurbs, APrimitiveComesBackTheSame) {
  for (const auto& [name, brep] : samples()) {
    SCOPED_TRACE(name);
    Report report;
    const std::string bytes = write_brep_archive(brep, *brep.bodies.begin(), report);
    const Measures before = analyze::measure(model_of({brep})).total;
    ReadBudget budget({}, name);
    const Measures after = analyze::measure(healed_model(read_brep_archive(bytes, {}, budget, report))).total;
    EXPECT_TRUE(report.empty());
    EXPECT_EQ(after.counts, before.counts);
    EXPECT_NEAR(after.area, before.area, 1e-7 * before.area + before.errors.area);
    EXPECT_NEAR(after.volume, before.volume, 1e-7 * before.volume + before.errors.volume);
  }
}

TEST(Rhino, AnAssemblyComesBackTheSame) {
  const Model before = assembly();
  Report report;
  const Model after = load(bytes_of(before), report);
  EXPECT_FALSE(has_errors(report));
  ASSERT_EQ(after.parts.size(), 3);
  EXPECT_EQ(after.layer_names, (std::map<int, std::string>{{7, "Steel"}, {12, "Level 12"}}));
  const Brep& brick = *after.parts.begin()->brep();
  const Attributes& body = brick.bodies.begin()->attributes;
  EXPECT_EQ(body.name, "Körper \U0001f529");
  EXPECT_EQ(body.color, (Color{1, 0, 0}));
  EXPECT_EQ(body.layers, std::vector{7});
  EXPECT_EQ(std::ranges::count_if(brick.faces, [](const Face& face) { return face.attributes.color.has_value(); }), 1);
  EXPECT_NEAR(brick.faces.begin()->attributes.color.value_or(Color{}).opacity, 0.2, 1e-9);

  const Part& root = after.parts[after.root()];
  EXPECT_EQ(root.instances.at(0).attributes.color, (Color{0, 1, 0}));
  EXPECT_EQ(root.instances.at(1).attributes.color, std::nullopt);
  EXPECT_EQ(root.instances.at(1).placement, before.parts[before.root()].instances.at(1).placement);
  EXPECT_EQ(root.brep()->points.at(0).position, (Vec3{1, 2, 3}));
  const Arc& outline = root.brep()->wires.at(0).arcs.at(0);
  EXPECT_NEAR(rough_length(outline.curve, outline.range), 2 + kPi, 0.01);
  EXPECT_NEAR(analyze::measure(after).total.volume, 18, 1e-9);
}

TEST(Rhino, KeepsAMeshInDoublePrecisionWithItsColours) {
  const TriangleMesh mesh = sample_mesh();
  Report report;
  const Model model = load(bytes_of(model_of({mesh})), report);
  EXPECT_FALSE(has_errors(report));
  const Brep& brep = *model.parts.begin()->brep();
  ASSERT_EQ(brep.bodies.size(), 2);
  EXPECT_NEAR(analyze::measure(model).total.volume, 1, 1e-9);
  for (const Vertex& vertex : brep.vertices) {
    EXPECT_TRUE(std::ranges::any_of(mesh.points, [&](const Vec3& p) { return distance(p, vertex.point) < 1e-9; }));
  }
  const auto color_of = [](const Face& face) { return face.attributes.color; };
  EXPECT_EQ(std::ranges::count(brep.faces, Color{1, 0, 0}, color_of), 1);
  EXPECT_EQ(brep.bodies[Id<Body>(0)].attributes.name, "tip");
  EXPECT_FALSE(brep.bodies[Id<Body>(0)].attributes.color);
  EXPECT_EQ(brep.bodies[Id<Body>(1)].attributes.color, (Color{0, 1, 0}));
  EXPECT_EQ(brep.wires.at(0).attributes.name, "pole");
  EXPECT_EQ(brep.points.at(0).position, mesh.polylines[1].corners[0]);
}

TEST(Rhino, LeavesOutADamagedMesh) {
  const std::string whole = bytes_of(model_of({sample_mesh()}));
  const Vec3 corner = sample_mesh().points[0];
  const std::size_t point = whole.find(std::string_view(reinterpret_cast<const char*>(&corner), sizeof corner));
  const std::size_t index = whole.find(std::string_view("\4\0\0\0\0\0\0\0\1\0\0\0\2\0\0\0", 16)) + 4;
  for (const std::size_t place : {point, index}) {
    std::string damaged = whole;
    damaged.at(place) ^= 0x40;
    Report report;
    EXPECT_EQ(load(damaged, report).parts.begin()->brep()->bodies.size(), 1);
    EXPECT_TRUE(has(report, "3dm-object-lost"));
  }
}

TEST(Rhino, RefusesAMeshOfPointsThatNothingUses) {
  const std::string file = file_of(Class::mesh, [](Encoder& out) {
    out.version(3, 0);
    out.integer(1'000'000'000);
    out.integer(0);
    out.zeros(153);
    out.integer(4);
  });
  Report report;
  EXPECT_THROW(load(file, report), LimitExceeded);
}

TEST(Rhino, SaysWhatItCannotWrite) {
  const Folder folder;
  Model model = assembly();
  std::get<Brep>(model.parts.begin()->shape).faces.begin()->attributes.name = "top";
  model.parts[Id<Part>(1)].shape = CsgTree{{{csg::Ball{1}}}};
  const Report report = save(model, folder.path / "a.3dm");
  EXPECT_TRUE(has(report, "3dm-attributes-dropped"));
  EXPECT_TRUE(has(report, "3dm-shape-dropped"));
  EXPECT_THROW(save(model_of({}), folder.path / "b.3dm"), Error);
}

TEST(Rhino, ReadsAMitredExtrusion) {
  const std::string file = file_of(Class::extrusion, [](Encoder& out) {
    out.versioned_chunk(Code::anonymous, 0, [&] {
      write_arc(out, circular_arc({.origin = {1, 0, 0}}, 1));
      for (const Vec3& end : {Vec3{}, Vec3{0, 0, 10}}) out.point(end);
      out.interval({0, 0.5});
      out.point({0, 1, 0});
      out.byte(false);
      out.byte(true);
      for (const Vec3& normal : {Vec3{}, normalized({1, 0, 1})}) out.point(normal);
      out.interval({0, 1});
      out.byte(false);
    });
  });
  Report report;
  EXPECT_NEAR(analyze::measure(load(file, report)).total.volume, 4 * kPi, 1e-7);
}

TEST(Rhino, ReadsTheBrepsOfRhino2) {
  const std::string file = file_of(Class::brep, write_old_brep);
  Report report;
  EXPECT_NEAR(analyze::measure(load(file, report)).total.area, 6.25 * kPi, 1e-7);
  EXPECT_FALSE(has_errors(report));
}

TEST(Rhino, RefusesABlockThatHoldsItself) {
  const auto instance = [](Encoder& out) {
    out.version(1, 0);
    out.uuid(serial_id(9));
    for (int i = 0; i < 16; ++i) out.real(i % 5 == 0 ? 1 : 0);
  };
  Encoder out(kRhino7);
  for (const int serial : {1, 2}) {
    write_record(out, ObjectType::block_instance, {.id = serial_id(serial)},
                 [&] { out.object(Class::block_instance, [&] { instance(out); }); });
  }
  Report report;
  const Model model =
      load(write_archive(kRhino7, {{}, {{serial_id(9), "loop", {serial_id(1)}}}, {out.take()}}), report);
  EXPECT_TRUE(has(report, "3dm-block-lost"));
  ASSERT_EQ(model.parts.size(), 2);
  EXPECT_TRUE(model.parts.begin()->instances.empty());
}

TEST(Rhino, TrustsNoCount) {
  Report report;
  load(file_of(Class::point_cloud,
               [](Encoder& out) {
                 out.version(1, 0);
                 out.integer(0x7fffffff);
               }),
       report);
  EXPECT_TRUE(has(report, "3dm-object-lost"));
}

TEST(Rhino, RefusesAFileThatIsCutAnywhere) {
  const std::string whole = bytes_of(healed_model(sphere(1)));
  for (std::size_t size = 0; size < whole.size(); ++size) {
    Report report;
    EXPECT_THROW(load(whole.substr(0, size), report), Error) << size;
  }
}

TEST(Rhino, AWrongByteIsReportedOrChangesNothing) {
  const std::string whole = bytes_of(healed_model(cone(2, 0, 3)));
  Report clean;
  const std::string expected = bytes_of(load(whole, clean));
  std::size_t noticed = 0;
  for (std::size_t i = 0; i < whole.size(); i += 3) {
    std::string damaged = whole;
    damaged[i] = static_cast<char>(damaged[i] ^ (1 << i % 8));
    try {
      Report report;
      const Model model = load(damaged, report);
      if (has_errors(report) || has(report, "3dm-unit-assumed")) {
        ++noticed;
      } else {
        EXPECT_TRUE(bytes_of(model) == expected) << "byte " << i;
      }
    } catch (const Error&) {
      ++noticed;
    }
  }
  EXPECT_GT(noticed, whole.size() / 4);
}

}  // namespace
}  // namespace tenon::test
