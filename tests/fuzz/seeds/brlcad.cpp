#include "brlcad/database.hpp"
#include "fuzz/seeds/seeds.hpp"
#include "geom/transform.hpp"
#include "support/shapes.hpp"

namespace tenon::test {
namespace {

using brlcad::Combination;
using brlcad::Encoder;
using enum brlcad::Token;

/// A line, an arc, a Bézier curve and a rational spline, round a whole circle.
std::string curved_sketch() {
  Encoder out =
      sketch_head({{1, 0, 0}, {5, 0, 0}, {5, 4, 0}, {3, 5, 0}, {1, 4, 0}, {0.5, 2, 0}, {3, 2, 0}, {4, 2, 0}}, 5);
  add_segment(out, brlcad::kLineTag, {1, 0});
  add_segment(out, brlcad::kArcTag, {1, 2, 0, 1}).real(3);
  add_segment(out, brlcad::kBezierTag, {2, 2, 3, 4});
  add_segment(out, brlcad::kSplineTag, {3, 1, 6}).bytes += reals({0, 0, 0, 1, 1, 1}).bytes;
  out.integer(3).integer(4).integer(5).integer(0).vector({1, 2, 1});
  return add_segment(out, brlcad::kArcTag, {7, 6, 0, 0}).real(-1).bytes;
}

std::string open_sketch() {
  Encoder out = sketch_head({{-1, 0, 0}, {-2, 1, 0}, {-1, 2, 0}}, 2);
  add_segment(out, brlcad::kLineTag, {1, 2});
  return add_segment(out, brlcad::kLineTag, {0, 1}).bytes;
}

std::string revolve(std::string_view sketch, double angle) {
  return Database()
      .add("r", Kind::revolve, reals({0, 0, 0, 0, 0, 1, 1, 0, 0, angle}).text("k").bytes)
      .add("k", Kind::sketch, sketch)
      .bytes;
}

/// Two tetrahedra, one within the other.
std::string bot(brlcad::BotOrientation orientation, brlcad::BotMode mode) {
  Encoder out;
  out.integer(8).integer(8).integer(static_cast<int>(orientation), 1).integer(static_cast<int>(mode), 1).integer(0, 1);
  out.bytes += reals({0, 0, 0, 9, 0, 0, 0, 9, 0, 0, 0, 9, 1, 1, 1, 2, 1, 1, 1, 2, 1, 1, 1, 2}).bytes;
  for (const int corner : {0, 1, 2, 0, 3, 1, 1, 3, 2, 2, 3, 0, 4, 6, 5, 4, 5, 7, 5, 6, 7, 6, 4, 7}) out.integer(corner);
  return Database().add("b", Kind::bot, out.bytes).bytes;
}

std::string pipe() {
  Encoder out;
  out.integer(3).bytes += reals({0, 0, 0, 1, 2, 2, 9, 0, 0, 1, 2, 2, 9, 9, 0, 0.5, 1, 2}).bytes;
  return Database().add("p", Kind::pipe, out.bytes).bytes;
}

std::string combinations() {
  Database database;
  database.add("_GLOBAL", Kind::attributes, "",
               {{"title", "all"}, {"units", "25.4"}, {"regionid_colortable", "{1 9 0 255 0} {4 5 9 9 9}"}});
  database.add_ball("a", {}, 2).add_ball("b", {1, 0, 0}, 2).add("h", Kind::half, {0, 0, 1, 0.5});
  database.add("x", Combination{{{"a"}, {"b"}, {"h"}}, {member, member, exclusive_or, member, intersect}},
               {{"region", "R"}, {"region_id", "5"}});
  database.add("y", Combination{{{"a"}, {"b", scaling(0.5)}, {"gone"}}, {member, member, subtract, member, unite}},
               {{"region", "R"}, {"rgb", "255/0/0"}, {"shader", "plastic {tr 0.25}"}, {"tenon::layers", "3 4"}});
  database.add("air", Combination{{{"a"}}}, {{"region", "R"}, {"aircode", "1"}});
  database.add("i", Combination{{{"y"}}}, {{"tenon::instance", "1"}, {"tenon::name", "left one"}});
  database.add("g", Combination{{{"x"}, {"g"}}}, {{"color", "0/0/255"}, {"inherit", "1"}});
  database.add("n", static_cast<Kind>(0x10b), "nmg");
  return database.add("all", Combination{{{"g"}, {"i", translation({9, 0, 0})}, {"air"}, {"n"}}}).bytes;
}

}  // namespace

Seeds g_seeds() {
  using brlcad::BotMode;
  using brlcad::BotOrientation;
  const auto lone = [](Kind kind, std::initializer_list<double> numbers) {
    return Database().add("s", kind, numbers).bytes;
  };
  return {lone(Kind::arb8, {0, 0, 0, 2, 0, 0, 2, 3, 0, 0, 3, 0, 0, 0, 1, 2, 0, 1, 2, 3, 1, 0, 3, 1}),
          lone(Kind::tgc, {0, 0, 0, 1, 0, 4, 2, 0, 0, 0, 1, 0, 1, 0, 0, 0, 2, 0}),
          lone(Kind::rec, {0, 0, 0, 0, 0, 4, 2, 0, 0, 0, 2, 0, 2, 0, 0, 0, 2, 0}),
          lone(Kind::ell, {1, 1, 1, 3, 0, 0, 0, 2, 0, 0, 0, 1}),
          lone(Kind::tor, {0, 0, 0, 0, 0, 1, 3, 1}),
          lone(Kind::eto, {0, 0, 0, 0, 0, 1, 1, 0, 1, 4, 0.5}),
          Database().add_extrude("e", "k").add("k", Kind::sketch, curved_sketch()).bytes,
          revolve(curved_sketch(), 2),
          revolve(open_sketch(), kTurn),
          bot(BotOrientation::none, BotMode::solid),
          bot(BotOrientation::clockwise, BotMode::plate),
          pipe(),
          combinations(),
          written(healed_model(cone(3, 0, 4)), ".g"),
          written(healed_model(sphere(5)), ".g")};
}

}  // namespace tenon::test
