#include "comparison/material.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/parallel.hpp"
#include "comparison/scatter.hpp"
#include "comparison/seeker.hpp"
#include "trace/scene.hpp"

namespace tenon::comparison {
namespace {

constexpr std::size_t kRaysForEach = 250;

/// A ray has the part of its line that is near the models, which keeps it short of the horizon of a half space.
void add_rays(const Subject& subject, const std::vector<Pair>& pairs, const Box& box, std::vector<Ray>& rays) {
  const double reach = 1.25 * box.diagonal();
  Samples room;
  for (std::size_t i = 0; i < kRaysForEach && !pairs.empty(); ++i) {
    const Vec3 choice = in_unit_cube(i);
    const auto pick = [](double fraction, std::size_t count) {
      return static_cast<std::size_t>(fraction * static_cast<double>(count));
    };
    const Site& site = *pairs[pick(choice.x, pairs.size())].own;
    const Shape& shape = *subject[site.part].shape;
    const std::size_t groups = shape.facts().groups - shape.facts().wires;
    if (groups == 0) continue;
    const std::vector<Spot>& spots = shape.samples(pick(choice.y, groups), room).spots;
    if (spots.empty()) continue;
    const Vec3 aside = on_unit_sphere(7 * i) * (1e-3 * subject[site.part].size);  // many samples are on edges
    const Vec3 origin = site.to_world.point(spots[pick(choice.z, spots.size())].point + aside);
    rays.push_back({origin, on_unit_sphere(rays.size()), -reach, reach});
  }
}

struct Stretch {
  double length = 0;
  Vec3 middle;
  int side = 0;  ///< That for which it is material.
};

struct Outcome {
  std::array<double, 2> material{};
  Stretch longest;  ///< Of those that differ.
};

/// Whether the point is within the tolerance of a face, as one between the two forms of that face is.
bool is_at_face(const Subject& subject, const Subject& other, const Vec3& point, double tolerance) {
  const double allowed = tolerance + other.most_play();
  const Query query{
      .point = point, .faceted = true, .allowed = {allowed, allowed}, .enough_if_covered = kInfinity, .limit = 0};
  return Seeker(subject, subject.root()).find(query).covers();
}

Outcome judge(const Subjects& subjects, const Ray& ray, const std::array<trace::Shot, 2>& shots, double tolerance) {
  struct Event {
    double t;
    int side, change;
  };
  std::vector<Event> events;
  for (const int side : {0, 1}) {
    for (const trace::Segment& segment : shots[side].segments) {
      events.insert(events.end(), {{segment.in, side, 1}, {segment.out, side, -1}});
    }
  }
  std::ranges::sort(events, {}, &Event::t);
  Outcome outcome;
  std::array<int, 2> depths{};
  for (std::size_t i = 0; i + 1 < events.size(); ++i) {
    depths[events[i].side] += events[i].change;
    const double length = events[i + 1].t - events[i].t;
    for (const int side : {0, 1}) outcome.material[side] += depths[side] > 0 ? length : 0;
    if ((depths[0] > 0) == (depths[1] > 0) || length <= std::max(tolerance, outcome.longest.length)) continue;
    const Vec3 middle = ray.at(events[i].t + length / 2);
    if (is_at_face(*subjects[0], *subjects[1], middle, tolerance) &&
        is_at_face(*subjects[1], *subjects[0], middle, tolerance))
      continue;
    outcome.longest = {length, middle, depths[0] > 0 ? 0 : 1};
  }
  return outcome;
}

}  // namespace

void compare_material(const Subjects& subjects, const std::array<Survey, 2>& surveys, Comparison& result) {
  Box box;
  for (const Subject* subject : subjects) box.add(subject->box_at(subject->root()));
  std::vector<Ray> rays;
  for (const int side : {0, 1}) add_rays(*subjects[side], surveys[side].pairing->pairs(), box, rays);
  std::array<std::optional<trace::Scene>, 2> scenes;
  parallel_for(2, [&](std::size_t side) { scenes[side].emplace(subjects[side]->model()); });
  std::vector<Outcome> outcomes(rays.size());
  parallel_blocks(rays.size(), 16, [&](std::size_t begin, std::size_t end) {
    std::array<trace::Shot, 2> shots;
    for (std::size_t i = begin; i < end; ++i) {
      for (const int side : {0, 1}) scenes[side]->shoot(rays[i], shots[side]);
      outcomes[i] = judge(subjects, rays[i], shots, result.tolerance);
    }
  });

  Stretch longest;
  result.rays = rays.size();
  for (const Outcome& outcome : outcomes) {
    for (const int side : {0, 1}) result.sides[side].material += outcome.material[side];
    if (outcome.longest.length > 0) ++result.rays_differing;
    if (outcome.longest.length > longest.length) longest = outcome.longest;
  }
  if (result.rays_differing == 0) return;
  result.differences.push_back(
      {Aspect::material,
       fmt::format("{} of {} rays cross material that only one has; the longest stretch is {:.4g} mm in {}",
                   result.rays_differing, result.rays, longest.length, "AB"[longest.side]),
       longest.middle});
}

}  // namespace tenon::comparison
