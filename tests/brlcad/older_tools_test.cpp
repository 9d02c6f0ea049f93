// Seeded property tests of the forms that are written for older tools.
#include <gtest/gtest.h>

#include "brlcad/trees.hpp"
#include "databases.hpp"
#include "geom/closest.hpp"
#include "geom/polygon.hpp"
#include "geom/transform.hpp"
#include "model/boolean_form.hpp"
#include "trace/scene.hpp"

namespace tenon::test {
namespace {

using csg::Operation;

/// The leaves come first.
std::vector<csg::Step> random_expression(Random& random, int leaves) {
  std::vector<csg::Step> steps(leaves);
  std::vector<int> loose(leaves);
  for (int i = 0; i < leaves; ++i) loose[i] = i;
  while (loose.size() > 1) {
    const int at = random.below(static_cast<int>(loose.size()) - 1);
    steps.emplace_back(csg::Boolean{static_cast<Operation>(random.below(3)), loose[at], loose[at + 1]});
    loose[at] = static_cast<int>(steps.size()) - 1;
    loose.erase(loose.begin() + at + 1);
  }
  return steps;
}

/// `inside` has a value for each leaf.
bool holds(const std::vector<csg::Step>& steps, std::vector<bool> inside) {
  for (std::size_t i = inside.size(); i < steps.size(); ++i) {
    const auto [operation, left, right] = steps[i].value();
    inside.push_back(operation == Operation::unite
                         ? inside[left] || inside[right]
                         : inside[left] && inside[right] == (operation == Operation::intersect));
  }
  return inside.back();
}

bool holds(const std::vector<csg::Sum>& sums, std::vector<bool> inside) {
  inside.resize(sums.back().node + 1);
  for (const csg::Sum& sum : sums) {
    inside[sum.node] = std::ranges::any_of(sum.terms, [&](const csg::Term& term) {
      bool within = inside[term[0].node];
      for (std::size_t i = 1; i < term.size(); ++i) within = within && inside[term[i].node] != term[i].subtracted;
      return within;
    });
  }
  return inside.back();
}

TEST(NormalForm, HasTheSameTruthTable) {
  int split = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const int leaves = 1 + random.below(9);
    const std::vector<csg::Step> steps = random_expression(random, leaves);
    const std::vector<csg::Sum> sums = csg::normal_form(steps, seed % 2 == 0 ? 256 : random.below(12));
    split += sums.size() > 1 ? 1 : 0;
    for (int row = 0; row < 1 << leaves; ++row) {
      std::vector<bool> inside(leaves);
      for (int i = 0; i < leaves; ++i) inside[i] = (row >> i & 1) != 0;
      ASSERT_EQ(holds(sums, inside), holds(steps, inside)) << "seed " << seed << ", row " << row;
    }
  }
  EXPECT_GT(split, 20);
}

TEST(NormalForm, AProductOfSumsDoesNotExplode) {
  std::vector<csg::Step> steps(200);
  int product = -1;
  for (int i = 0; i < 200; i += 2) {
    steps.emplace_back(csg::Boolean{Operation::unite, i, i + 1});
    if (product >= 0)
      steps.emplace_back(csg::Boolean{Operation::intersect, product, static_cast<int>(steps.size()) - 1});
    product = static_cast<int>(steps.size()) - 1;
  }
  std::vector<double> leaves_in(steps.size());
  std::fill_n(leaves_in.begin(), 200, 1);
  for (const csg::Sum& sum : csg::normal_form(steps)) {
    for (const csg::Term& term : sum.terms) {
      for (const csg::Factor& factor : term) leaves_in[sum.node] += leaves_in[factor.node];
    }
  }
  EXPECT_GT(leaves_in.back(), 200);
  EXPECT_LT(leaves_in.back(), 200 + 256);
}

bool has_union_below_another_operator(const brlcad::Combination& combination) {
  std::vector<bool> has_union;
  for (const brlcad::Token token : combination.expression) {
    if (token == brlcad::Token::member) {
      has_union.push_back(false);
      continue;
    }
    const bool right = has_union.back();
    has_union.pop_back();
    if (token != brlcad::Token::unite && (right || has_union.back())) return true;
    has_union.back() = token == brlcad::Token::unite;
  }
  return false;
}

TEST(NormalForm, IsWrittenAndHoldsTheSameMaterial) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    CsgTree tree;
    for (const csg::Step& step : random_expression(random, 4 + random.below(24))) {
      tree.nodes.push_back(step ? CsgNode{*step, translation(random.within(0.1))}
                                : CsgNode{csg::Ball{random.between(1, 2)}, translation(random.within(1))});
    }
    // A tree may well be empty, and the rays must meet something.
    const int top = static_cast<int>(tree.nodes.size()) - 1;
    brlcad::add_boolean(tree, Operation::unite, top, brlcad::add_node(tree, {csg::Ring{2, 0.3}}));
    const Model model = tenon::model_of({tree});
    const std::string bytes = written(model, {.normal_form = true});
    for (const auto& [name, object] : objects_of(bytes)) {
      EXPECT_FALSE(object.kind == Kind::combination &&
                   has_union_below_another_operator(brlcad::decode_combination(object.body)));
    }
    expect_same_material(model, loaded(bytes));
  }
}

/// A star about (4, 0) in the plane z = 0, some of whose sides bulge, with a round hole.
csg::Profile random_profile(Random& random) {
  const int count = 5 + random.below(5);
  const auto toward = [&](double step, double radius) {
    return Vec3{4 + radius * std::cos(step * kTurn / count), radius * std::sin(step * kTurn / count), 0};
  };
  std::vector<Vec3> corners(count);
  for (int i = 0; i < count; ++i) corners[i] = toward(i, random.between(1.5, 3.5));
  std::vector<Arc> outline = polygon(corners);
  for (int i = 0; i < count; i += 2) {
    const Vec4 middle = weighted(toward(i + 0.5, random.between(1.5, 3.5)), random.between(0.5, 2));
    outline[i] = whole({Knots::bezier(2), {weighted(outline[i].start()), middle, weighted(outline[i].end())}});
  }
  return {outline, {circular_arc({{4, 0, 0}}, 0.6)}};
}

/// The point's distance from the profile's outline, negative inside.
double signed_distance(const csg::Profile& profile, const Vec3& point) {
  double nearest = kInfinity;
  bool inside = false;
  for (const std::vector<Arc>& loop : profile) {
    std::vector<Uv> corners;
    for (const Arc& arc : loop) {
      nearest = std::min(nearest, closest_point(arc.curve, arc.range, point).distance);
      append_polyline(arc.curve, arc.range, false, 1e-4, corners);
    }
    inside = inside != encloses(corners, as_uv(point));
  }
  return inside ? -nearest : nearest;
}

TEST(ClassicSweeps, DifferOnlyWithinTheToleranceOfTheSurface) {
  constexpr double kChord = 0.02, kScale = 2;
  for (unsigned seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool turned = seed % 3 != 0;
    const double angle = seed % 3 == 1 ? kTurn : random.between(1, 6);
    const csg::Profile flat = random_profile(random);
    csg::Profile upright = flat;
    for (std::vector<Arc>& loop : upright) {
      for (Arc& arc : loop) arc = transformed(arc, rotation({}, {1, 0, 0}, kPi / 2));
    }
    Model model = turned ? model_of(csg::Revolution{upright, angle}) : model_of(csg::Extrusion{flat, {0, 0, kTurn}});
    model.parts.add({.instances = {{model.root(), scaling(kScale)}}});
    Report report;
    const std::string bytes = written(model, {.classic_sweeps = true, .chord = kChord}, &report);
    EXPECT_EQ(count_of("g-sweep-approximated", report), 1);
    EXPECT_EQ(count_of(Kind::brep, bytes) + count_of(Kind::sketch, bytes), 0);

    const Model copy = loaded(bytes);
    const trace::Scene scene(copy);
    trace::Shot shot;
    for (int i = 0; i < 400; ++i) {
      // Most points are just beyond the tolerance from the outline, where a fault would show first.
      const std::vector<Arc>& loop = flat[random.below(2)];
      const Vec3 near = loop[random.below(static_cast<int>(loop.size()))].at(random.between(0, 1)) +
                        random.within(i % 4 == 0 ? 1 : 2 * kChord);
      const double apart = signed_distance(flat, {near.x, near.y, 0}), along = random.between(0, kTurn);
      if (std::abs(apart) * kScale <= kChord || near.x < 0) continue;
      const Vec3 point =
          turned ? Vec3{near.x * std::cos(along), near.x * std::sin(along), near.y} : Vec3{near.x, near.y, along};
      scene.shoot({point * kScale, normalized({3, 2, 1})}, shot);
      ASSERT_EQ(!shot.segments.empty() && shot.segments[0].in == 0, apart < 0 && (!turned || along < angle))
          << "point " << i;
    }
  }
}

TEST(ClassicSweeps, AreExactOnPolygons) {
  const Model model =
      model_of(csg::Revolution{{polygon({{}, {4, 0, 0}, {4, 0, 3}, {3, 0, 3}, {2, 0, 1}, {0, 0, 2}})}, kPi});
  Report report;
  const std::string bytes = written(model, {.classic_sweeps = true}, &report);
  EXPECT_EQ(count_of("g-sweep-approximated", report), 0);
  EXPECT_EQ(count_of(Kind::tgc, bytes), 4);
  expect_same_material(model, loaded(bytes));
}

}  // namespace
}  // namespace tenon::test
