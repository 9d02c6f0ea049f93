// Rays through large Boolean trees.
#include <benchmark/benchmark.h>

#include <random>

#include "samples.hpp"
#include "trace/scene.hpp"

namespace tenon::bench {
namespace {

void prepare_tree(benchmark::State& state) {
  const Model model = foam(state.range(0) * state.range(0) * state.range(0));
  for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(trace::Scene(model));
}
BENCHMARK(prepare_tree)->Arg(47)->Unit(benchmark::kMillisecond)->MeasureProcessCPUTime();

/// Each ray goes through two random points of the cube.
void shoot_tree(benchmark::State& state) {
  const Model model = foam(state.range(0) * state.range(0) * state.range(0), state.range(1) != 0);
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
