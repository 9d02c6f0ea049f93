#include "workload.hpp"

#include <random>

#include "heal/heal.hpp"
#include "iges/read.hpp"

namespace tenon::bench {

Model parse(const std::string& text, const std::string& name) {
  Report report;
  return iges::read(text, {name}, report);
}

Model healed(Model drafts) {
  Report report;
  heal::heal(drafts, {}, report);
  return drafts;
}

std::vector<trace::Ray> rays_through(const Box& box, std::size_t count, Aim aim, std::uint64_t seed) {
  std::mt19937_64 engine(seed);
  std::uniform_real_distribution<double> fraction;
  std::normal_distribution<double> normal;
  std::vector<trace::Ray> rays(count);
  for (trace::Ray& ray : rays) {
    if (aim == Aim::random) {
      ray.direction = normalized({normal(engine), normal(engine), normal(engine)});
    } else {
      const std::uint64_t side = engine() % 6;
      ray.direction[side / 2] = side % 2 == 0 ? 1 : -1;
    }
    for (int axis = 0; axis < 3; ++axis) ray.origin[axis] = Interval{box.min[axis], box.max[axis]}.at(fraction(engine));
    ray.origin -= ray.direction * box.diagonal();
  }
  return rays;
}

}  // namespace tenon::bench
