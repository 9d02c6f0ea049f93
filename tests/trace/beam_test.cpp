// Rays traced together must get the hits that they get singly.
#include "trace/beam.hpp"

#include "geom/transform.hpp"
#include "solids.hpp"
#include "support/shapes.hpp"
#include "trace/brep_tracer.hpp"

namespace tenon::test {
namespace {

using trace::Ray;
using trace::Scene;
using Hits = std::vector<std::optional<trace::Hit>>;

/// 8 x 8 rays round `middle`, which pass its target at the given pitch; parallel, or all from its origin.
std::vector<Ray> beam_round(const Ray& middle, double pitch, bool parallel) {
  const Frame frame = Frame::along(middle.origin, middle.direction);
  std::vector<Ray> rays;
  for (int y = -4; y < 4; ++y) {
    for (int x = -4; x < 4; ++x) {
      const Vec3 offset = frame.vector({x * pitch, y * pitch, 0});
      rays.push_back(parallel ? Ray{middle.origin + offset, middle.direction}
                              : Ray{middle.origin, middle.direction * (2 * kSolidRadius) + offset});
    }
  }
  return rays;
}

testing::AssertionResult match_single_rays(const Scene& scene, const std::vector<Ray>& rays) {
  const Hits hits = scene.first_hits(rays);
  for (std::size_t i = 0; i < rays.size(); ++i) {
    const std::optional<trace::Hit> a = scene.first_hit(rays[i]), b = hits[i];
    const bool same = a && b ? std::abs(a->t - b->t) < 1e-9 && distance(a->normal, b->normal) < 1e-5 &&
                                   a->face == b->face && a->site == b->site && a->entering == b->entering
                             : !a && !b;
    if (!same)
      return testing::AssertionFailure() << "ray " << i << ": " << (a ? a->t : -1) << " alone, " << (b ? b->t : -1);
  }
  return testing::AssertionSuccess();
}

class BeamsAtEverySolid : public testing::TestWithParam<std::tuple<int, bool>> {
 protected:
  const Solid solid =
      std::get<1>(GetParam()) ? squeezed(solids()[std::get<0>(GetParam())]) : solids()[std::get<0>(GetParam())];
  const Model model = healed_model(solid.draft);
  const Brep& brep = *model.parts[model.root()].brep();
  Dice dice;
};

TEST_P(BeamsAtEverySolid, MatchSingleRaysOverAnyRange) {
  const Scene scene(model);
  for (int i = 0; i < 100; ++i) {
    std::vector<Ray> rays =
        beam_round(ray_through(dice.point(3), i % 5 == 0 ? Vec3{0, 0, -1} : dice.direction()), 0.05, i % 2 == 0);
    for (Ray& ray : rays) {
      if (i % 3 == 0) ray.t_min = dice.between(10, 18), ray.t_max = dice.between(14, 22);
    }
    ASSERT_TRUE(match_single_rays(scene, rays)) << i;
  }
}

TEST_P(BeamsAtEverySolid, DoNotLeakThroughGaps) {
  constexpr double kGap = 1e-3;
  const Model loose_model = model_of_brep(loosened(brep, kGap, dice));
  const Scene scene(loose_model);
  for (const Edge& edge : brep.edges) {
    for (const double fraction : {0.0, 0.3, 0.5, 0.8}) {
      const Vec3 point =
          edge.is_pole() ? brep.vertices[edge.start].point : point_at(brep.curves[edge.curve], edge.range.at(fraction));
      ASSERT_TRUE(match_single_rays(scene, beam_round(ray_through(point, dice.direction()), kGap / 2, fraction < 0.4)));
    }
  }
}

TEST_P(BeamsAtEverySolid, GiveTheSameBitsOnEveryInstructionSet) {
  std::vector<Ray> rays;
  for (int i = 0; i < 20; ++i)
    std::ranges::copy(beam_round(ray_through(dice.point(3), dice.direction()), 0.05, false), std::back_inserter(rays));
  const Hits scalar = Scene(model, trace::offered_kernels().back()).first_hits(rays);
  const auto same = [](const auto& a, const auto& b) {
    return a && b ? a->t == b->t && a->normal == b->normal : !a && !b;
  };
  for (const trace::Kernels& kernels : trace::offered_kernels()) {
    EXPECT_TRUE(std::ranges::equal(scalar, Scene(model, kernels).first_hits(rays), same)) << kernels.name;
  }
}

INSTANTIATE_TEST_SUITE_P(Trace, BeamsAtEverySolid,
                         testing::Combine(testing::Range<int>(0, solids().size()), testing::Bool()));

TEST(Beams, FollowShearedAndMirroredInstances) {
  Model model = healed_model(together(pillow({4, 3, 2}, 1), moved(cylinder(1, 3), translation({-3, 0, 0}))));
  const Id<Part> shape = model.root();
  const Transform shear{{-0.8, 0.3, 0}, {0, 1, 0.5}, {0.2, 0, 0.7}, {1, 0, 1}};
  const Id<Part> pair = model.parts.add({healed(sphere(1)), {{shape, shear}, {shape, translation({0, -4, 0})}}});
  model.parts.add({.instances = {{pair, rotation({1, 0, 0}, {1, 1, 0}, 1)}, {pair, translation({0, 0, -4})}}});
  const Scene scene(model);
  Dice dice;
  for (int i = 0; i < 300; ++i) {
    std::vector<Ray> rays =
        beam_round(ray_through(dice.point(4), dice.direction()), i % 4 == 0 ? 0.3 : 0.03, i % 2 == 0);
    rays[7].direction = {};
    rays[9].origin.x = kInfinity;
    rays[11].direction = rays[11].direction * 1e-200;
    rays.resize(i % 3 == 0 ? 13 : 64);
    ASSERT_TRUE(match_single_rays(scene, rays)) << i;
  }
}

TEST(Beams, AreTakenTogetherOnlyIfTheyAreNarrow) {
  const Brep brep = healed(block({10, 10, 10}));
  const trace::BrepTracer tracer(brep);
  const auto probe = std::make_unique<trace::BeamProbe>();
  const auto together = [&](double pitch) {
    trace::RayLanes lanes;
    const std::vector<Ray> rays = beam_round(ray_through({4, 3, 0}, {0, 0, 1}), pitch, true);
    for (std::size_t i = 0; i < rays.size(); ++i) lanes.set(i, rays[i]);
    return tracer.first_hits({lanes, trace::first_lanes(64), {}}, *probe);
  };
  EXPECT_FALSE(together(1));
  ASSERT_TRUE(together(0.1));
  EXPECT_EQ(probe->hit & ~probe->in_doubt, trace::first_lanes(64));
}

}  // namespace
}  // namespace tenon::test
