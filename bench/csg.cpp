// Rays through large Boolean trees.
#include <benchmark/benchmark.h>

#include <random>

#include "geom/transform.hpp"
#include "trace/scene.hpp"

namespace tenon::bench {
namespace {

/// A cube with a ball at each of side^3 places, in one chain of differences; if `mixed`, every other step is a union.
Model foam(int side, bool mixed) {
  const double size = side;
  CsgTree tree{{{csg::Wedge{{size, size, size}, size}}}};
  for (int i = 0; i < side * side * side; ++i) {
    const int so_far = static_cast<int>(tree.nodes.size()) - 1, row = i / side, layer = row / side;
    tree.nodes.push_back({csg::Ball{0.3}, translation({i % side + 0.5, row % side + 0.5, layer + 0.5})});
    const csg::Operation operation = mixed && i % 2 == 0 ? csg::Operation::unite : csg::Operation::subtract;
    tree.nodes.push_back({csg::Boolean{operation, so_far, so_far + 1}});
  }
  return model_of({std::move(tree)});
}

void prepare_tree(benchmark::State& state) {
  const Model model = foam(static_cast<int>(state.range(0)), false);
  for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(trace::Scene(model));
}
BENCHMARK(prepare_tree)->Arg(47)->Unit(benchmark::kMillisecond)->MeasureProcessCPUTime();

/// Each ray goes through two random points of the cube.
void shoot_tree(benchmark::State& state) {
  const Model model = foam(static_cast<int>(state.range(0)), state.range(1) != 0);
  const trace::Scene scene(model);
  std::mt19937_64 bits(state.range(0));
  std::uniform_real_distribution<double> place(0, static_cast<double>(state.range(0)));
  const auto point = [&] { return Vec3{place(bits), place(bits), place(bits)}; };
  trace::Shot shot;
  double hits = 0;
  for ([[maybe_unused]] auto _ : state) {
    const Vec3 origin = point();
    scene.shoot({origin, point() - origin, -kInfinity}, shot);
    hits += static_cast<double>(shot.hits.size());
  }
  state.counters["hits"] = {hits, benchmark::Counter::kAvgIterations};
}
BENCHMARK(shoot_tree)->ArgsProduct({{2, 10, 47}, {0, 1}});

}  // namespace
}  // namespace tenon::bench
