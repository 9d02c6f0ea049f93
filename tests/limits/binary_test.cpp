// BRL-CAD and Rhino files.
#include <limits>

#include "brlcad/database.hpp"
#include "fuzz/seeds/rhino.hpp"
#include "geom/transform.hpp"
#include "limits/capped.hpp"
#include "opennurbs/write/geometry.hpp"

namespace tenon::test {
namespace {

using brlcad::Combination;
using opennurbs::Class;
using opennurbs::Encoder;

/// Each combination has the next as a member so many times, and the last has a ball.
std::string nested_database(int depth, std::size_t copies) {
  Database database;
  for (int i = 0; i < depth; ++i) {
    database.add(std::to_string(i), Combination{{copies, {std::to_string(i + 1), translation({1, 0, 0})}}});
  }
  return database.add_ball(std::to_string(depth), {}, 1).bytes;
}

/// Lines that meet nothing, or that all start at one vertex.
std::string loose_lines(int count, bool as_star) {
  std::vector<Vec3> vertices(count + 1);
  for (int i = 0; i < count; ++i) vertices[i + 1] = {1, 1.0 * i, 0};
  brlcad::Encoder out = sketch_head(vertices, count / 2);
  for (int i = 1; i < count; i += 2) add_segment(out, brlcad::kLineTag, {as_star ? 0 : i, i + 1});
  return out.bytes;
}

std::string extruded(const brlcad::Encoder& sketch) {
  return Database().add_extrude("e", "k").add("k", Kind::sketch, sketch.bytes).bytes;
}

TEST(GLimits, CountsNestingAndPlacements) {
  EXPECT_TRUE(is_refused(nested_database(3, 1), "limit.entities", {"--set", "limit.entities=6"}));
  EXPECT_TRUE(is_refused(nested_database(257, 1), "limit.nesting"));
  EXPECT_TRUE(is_refused(nested_database(100, 2), "limit.expansion"));
  EXPECT_TRUE(is_reported(Database().add("a", Combination{{{"a"}}}).bytes, "g-cycle"));
}

TEST(GLimits, SketchesThatAreSharedOrTangled) {
  Database shared;
  shared.add("k", Kind::sketch, loose_lines(10'000, false));
  for (int i = 0; i < 5000; ++i) shared.add_extrude(std::to_string(i), "k");
  EXPECT_TRUE(is_refused(shared.bytes, "limit.expansion"));
  EXPECT_TRUE(is_refused(extruded({loose_lines(60'000, true)}), "limit.expansion"));
  EXPECT_TRUE(is_reported(extruded({loose_lines(100'000, false)}), "error"));
}

TEST(GLimits, SplinesOfHighDegreeOrWithoutSense) {
  brlcad::Encoder bezier = sketch_head({{}, {1, 0, 0}}, 1);
  add_segment(bezier, brlcad::kBezierTag, {32});
  for (int i = 0; i <= 32; ++i) bezier.integer(i % 2);
  EXPECT_TRUE(is_refused(extruded(bezier), "limit.degree"));
  EXPECT_TRUE(is_reported(extruded(bezier), "g-object-invalid", {"--set", "limit.degree=40"}));
  for (const auto& [knot, weight] :
       {std::pair{-1.0, 1.0}, {1.0, 0.0}, {std::numeric_limits<double>::quiet_NaN(), 1.0}}) {
    brlcad::Encoder spline = sketch_head({{}, {1, 0, 0}}, 1);
    add_segment(spline, brlcad::kSplineTag, {2, 1, 4}).real(0).real(0).real(knot).real(1);
    EXPECT_TRUE(
        is_reported(extruded(spline.integer(2).integer(0).integer(1).real(1).real(weight)), "g-object-invalid"));
  }
}

TEST(GLimits, ALongNameOnManyMembers) {
  Database database;
  database.add("a", Kind::sph, reals({0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1}).bytes,
               {{brlcad::kNameKey, std::string(1 << 20, 'n')}});
  EXPECT_TRUE(is_refused(database.add("all", Combination{{5000, {"a"}}}, {{"region", "R"}}).bytes, "limit.expansion"));
}

std::string file_of(Class type, const Fields& fields, std::string name = {}) {
  return rhino_file({rhino_record(type, fields, 1, std::move(name))});
}

/// Each block places the next so many times.
std::string nested_blocks(int depth, int copies) {
  constexpr int kFirstBlock = 1'000'000;
  std::vector<std::string> records{rhino_record(
      Class::block_instance, [](Encoder& out) { write_block_use(out, kFirstBlock); }, 0)};
  std::vector<opennurbs::Block> blocks;
  for (int i = 0; i < depth; ++i) {
    blocks.push_back({opennurbs::serial_id(kFirstBlock + i)});
    for (int copy = 0; copy < copies && i + 1 < depth; ++copy) {
      blocks.back().members.push_back(opennurbs::serial_id(records.size()));
      records.push_back(rhino_record(
          Class::block_instance, [&](Encoder& out) { write_block_use(out, kFirstBlock + i + 1); }, records.size()));
    }
  }
  return rhino_file(records, blocks);
}

std::string spline_file(int degree, double last_knot, double weight) {
  return file_of(Class::nurbs_curve, [=](Encoder& out) {
    out.version(1, 0);
    for (const int field : {2, 1, degree + 1, degree + 1, 0, 0}) out.integer(field);
    out.box({});
    out.integer(2 * degree);
    for (int i = 0; i < 2 * degree; ++i) out.real(i < degree ? 0 : last_knot);
    out.integer(degree + 1);
    for (int i = 0; i <= degree; ++i) out.point({1.0 * i, 1, weight});
  });
}

TEST(RhinoLimits, CountsNestingAndPlacements) {
  EXPECT_TRUE(is_refused(nested_blocks(9, 1), "limit.entities", {"--set", "limit.entities=15"}));
  EXPECT_TRUE(is_refused(nested_blocks(257, 1), "limit.nesting"));
  EXPECT_TRUE(is_refused(nested_blocks(100, 2), "limit.expansion"));
  const std::string deep = file_of(Class::polycurve, [](Encoder& out) { write_polycurves(out, 600); });
  EXPECT_TRUE(is_refused(deep, "limit.nesting"));
  EXPECT_TRUE(is_reported(deep, "nested too deeply", {"--set", "limit.nesting=1e6"}));
}

TEST(RhinoLimits, SplinesOfHighDegreeOrWithoutSense) {
  EXPECT_TRUE(is_refused(spline_file(32, 1, 1), "limit.degree"));
  EXPECT_TRUE(is_reported(spline_file(32, 1, 1), "degree is above 31", {"--set", "limit.degree=40"}));
  EXPECT_TRUE(is_reported(spline_file(2, -1, 1), "knots do not ascend"));
  EXPECT_TRUE(is_reported(spline_file(2, kInfinity, 1), "out of range"));
  EXPECT_TRUE(is_reported(spline_file(2, 1, 0), "weight that is not positive"));
  EXPECT_TRUE(is_reported(spline_file(2, 1, 1e-300), "out of range"));
}

TEST(RhinoLimits, NetsAndNamesThatMultiply) {
  EXPECT_TRUE(is_refused(file_of(Class::sum_surface, [](Encoder& out) { write_sum(out, 10'000); }), "limit.expansion"));
  const auto cloud = [](Encoder& out) { write_polyline(out, 10'000); };
  EXPECT_TRUE(is_refused(file_of(Class::point_cloud, cloud, std::string(200'000, 'n')), "limit.expansion"));
}

TEST(RhinoLimits, AChangedNumberIsReadOnceItsChecksumIsMended) {
  std::string file = spline_file(2, 0.3, 1);
  const double knot = 0.3;
  file[file.find(std::string_view(reinterpret_cast<const char*>(&knot), sizeof knot))] ^= 1;
  EXPECT_TRUE(is_reported(file, "checksum is wrong"));
  EXPECT_EQ(checked_within_caps(with_checksums(file)).code, 0);
}

}  // namespace
}  // namespace tenon::test
