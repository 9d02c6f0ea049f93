// Times parsing, healing, preparing and tracing on one thread:  tenon_bench [FILE.igs] [--benchmark_...]
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include "base/input.hpp"
#include "base/parallel.hpp"
#include "trace/scene.hpp"
#include "workload.hpp"

namespace tenon::bench {
namespace {

constexpr std::size_t kRays = 100'000;

template <class Stage>
void register_stage(const char* name, const Stage& stage) {
  benchmark::RegisterBenchmark(name, [stage](benchmark::State& state) {
    while (state.KeepRunning()) benchmark::DoNotOptimize(stage());
  })->Unit(benchmark::kMillisecond);
}

/// One iteration is one ray, and query(scene, ray, shot) returns its number of hits.
template <class Query>
void register_query(const char* name, const Model& model, const Query& query) {
  for (const trace::Kernels& kernels : trace::offered_kernels()) {
    benchmark::RegisterBenchmark(fmt::format("{}/{}", name, kernels.name).c_str(), [&, query](benchmark::State& state) {
      const trace::Scene scene(model, kernels);
      const std::vector<trace::Ray> rays = rays_through(scene.box(), kRays, Aim::random, 1);
      trace::Shot shot;
      double hits = 0;
      for (std::size_t i = 0; state.KeepRunning(); ++i) hits += query(scene, rays[i % kRays], shot);
      state.SetItemsProcessed(state.iterations());
      state.counters["hits"] = {hits, benchmark::Counter::kAvgIterations};
    });
  }
}

void run(const std::string& path) {
  const std::string text = read_input(path);
  const Model drafts = parse(text, path), model = healed(drafts);
  register_stage("parse", [&] { return parse(text, path); });
  register_stage("heal", [&] { return healed(drafts); });
  register_stage("prepare", [&] { return trace::Scene(model); });
  register_query("all_hits", model, [](const trace::Scene& scene, const trace::Ray& ray, trace::Shot& shot) {
    scene.shoot(ray, shot);
    return shot.hits.size();
  });
  register_query("first_hit", model, [](auto& scene, auto& ray, auto&) { return scene.first_hit(ray).has_value(); });
  register_query("any_hit", model, [](auto& scene, auto& ray, auto&) { return scene.any_hit(ray); });
  register_box_queries(model);
  with_threads(1, [] { benchmark::RunSpecifiedBenchmarks(); });
}

}  // namespace
}  // namespace tenon::bench

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  tenon::bench::run(argc > 1 ? argv[1] : TENON_EXAMPLE);
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
