// Counts the rays that enter and leave a solid unequally often before the tracer's fallback.
//
//   tenon_census [--rays N] FILE.igs...
//
// The rays, 10^7 by default, are shared evenly among the files that hold only solids; half are random and half run
// along the axes. Odd rays are printed as `tenon shoot` reads them. The exit status is 1 from one in a million up.
#include <fmt/core.h>

#include <algorithm>

#include "base/input.hpp"
#include "trace/scene.hpp"
#include "workload.hpp"

namespace tenon::bench {
namespace {

struct Tally {
  std::size_t rays = 0, hits = 0, near_edge = 0, odd = 0;

  void add(const Tally& other) {
    *this = {rays + other.rays, hits + other.hits, near_edge + other.near_edge, odd + other.odd};
  }
  void print(std::string_view name) const {
    fmt::print("{:>9} rays {:>9} hits {:>7} near an edge {:>4} odd  {}\n", rays, hits, near_edge, odd, name);
  }
};

bool is_closed(const Model& model) {
  std::size_t solids = 0, bodies = 0;
  for (const Part& part : model.parts) {
    if (part.brep() == nullptr) continue;
    bodies += part.brep()->bodies.size();
    solids += std::ranges::count_if(part.brep()->bodies, &Body::solid);
  }
  return solids > 0 && solids == bodies;
}

Tally survey(const Model& model, std::size_t count) {
  constexpr std::size_t kBatch = 10'000;
  const trace::Scene scene(model);
  Tally total;
  for (std::uint64_t batch = 0; total.rays < count; ++batch) {
    const Aim aim = batch % 2 == 0 ? Aim::random : Aim::along_axes;
    const std::vector<trace::Ray> rays = rays_through(scene.box(), std::min(kBatch, (count + 1) / 2), aim, batch);
    std::vector<Tally> tallies(rays.size());
    scene.shoot(rays, [&](std::size_t i, const trace::Shot& shot) {
      tallies[i] = {1, shot.hits.size(), shot.near_edge, shot.odd};
    });
    for (std::size_t i = 0; i < rays.size(); ++i) {
      total.add(tallies[i]);
      const Vec3 &from = rays[i].origin, &toward = rays[i].direction;
      if (tallies[i].odd > 0) fmt::print("{} {} {} {} {} {}\n", from.x, from.y, from.z, toward.x, toward.y, toward.z);
    }
  }
  return total;
}

int run(std::vector<std::string> arguments) {
  std::size_t rays = 10'000'000;
  if (arguments.size() > 1 && arguments[0] == "--rays") {
    rays = std::stoull(arguments[1]);
    arguments.erase(arguments.begin(), arguments.begin() + 2);
  }
  std::vector<std::pair<std::string, Model>> closed;
  for (const std::string& path : arguments) {
    Model model = healed(parse(read_input(path), path));
    if (is_closed(model)) closed.emplace_back(std::filesystem::path(path).filename(), std::move(model));
  }
  if (closed.empty()) throw Error("no file holds only solids; usage: tenon_census [--rays N] FILE.igs...");

  Tally total;
  for (const auto& [name, model] : closed) {
    const Tally tally = survey(model, (rays + closed.size() - 1) / closed.size());
    tally.print(name);
    total.add(tally);
  }
  total.print(fmt::format("in the {} closed files of {}", closed.size(), arguments.size()));
  return total.odd * 1'000'000 < total.rays ? 0 : 1;
}

}  // namespace
}  // namespace tenon::bench

int main(int argc, char** argv) try {
  return tenon::bench::run({argv + 1, argv + argc});
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
