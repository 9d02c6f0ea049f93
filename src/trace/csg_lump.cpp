#include "trace/csg_lump.hpp"

#include <algorithm>
#include <utility>

#include "base/disjoint_sets.hpp"
#include "geom/box_tree.hpp"
#include "geom/transform.hpp"

namespace tenon::trace {
namespace {

constexpr int kLinesASide = 160;
/// In steps of the grid, the longest path that is tried between neighbouring lines.
constexpr double kLongestLink = 16;
/// As a share of the solid's size, how far outside it a point "on" it may be.
constexpr double kOnSurface = 1e-5;
/// No face of a real part is likely to be parallel to any of these.
constexpr Vec3 kDirections[] = {{0.5377, 0.3188, 0.7806},  {0.8622, -0.4336, -0.2621}, {-0.1241, 0.9172, -0.3786},
                                {0.5613, 0.5927, -0.5776}, {0.6107, -0.5519, 0.5678},  {-0.5902, 0.5714, 0.5703},
                                {0.5781, 0.5836, 0.5703}};

void shoot_line(const CsgTracer& solid, const Vec3& origin, const Vec3& direction, Shot& shot) {
  shot.hits.clear();
  shot.segments.clear();
  solid.add_to(shot, {origin, normalized(direction), -kInfinity, kInfinity});
}

/// The middle of the nearest stretch on a few lines through the point.
std::optional<Vec3> anchor_near(const CsgTracer& solid, const Vec3& point) {
  std::optional<Vec3> anchor;
  std::pair best{kOnSurface * solid.core().diagonal(), 0.0};
  Shot shot;
  for (const Vec3& direction : kDirections) {
    shoot_line(solid, point, direction, shot);
    for (const Segment& segment : shot.segments) {
      const std::pair rank{std::max({segment.in, -segment.out, 0.0}), segment.in - segment.out};
      if (rank >= best) continue;
      best = rank;
      anchor = point + normalized(direction) * ((segment.in + segment.out) / 2);
    }
  }
  return anchor;
}

/// The boxes that are joined to the point through their overlaps.
std::vector<CutBox> cluster_round(const std::vector<CutBox>& cover, const Vec3& point, double margin) {
  std::vector<Box> boxes;
  boxes.reserve(cover.size());
  for (const CutBox& box : cover) boxes.push_back(box.cut);
  const BoxTree tree(boxes);
  std::vector<bool> taken(cover.size());
  std::vector<CutBox> cluster;
  for (std::size_t done = 0; done <= cluster.size(); ++done) {
    tree.for_each_overlap((done == 0 ? Box{point, point} : cluster[done - 1].cut).padded(margin), [&](std::size_t i) {
      if (!taken[i]) cluster.push_back(cover[i]);
      taken[i] = true;
    });
  }
  return cluster;
}

}  // namespace

Lump::Lump(CsgTracer solid, const Vec3& point) : solid_(std::move(solid)), anchor_(anchor_near(solid_, point)) {
  if (!anchor_) return;
  cover_ = cluster_round(solid_.cover(), point, kOnSurface * solid_.core().diagonal());
  box_.add(*anchor_);
  for (const CutBox& box : cover_) box_.add(box.cut);
  sample();
  choose(*anchor_);
}

double Lump::thickness() const {
  const Vec3 size = box_.max - box_.min;
  return box_.empty() ? 0 : std::min({size.x, size.y, size.z});
}

Vec3 Lump::point_on(int line, double t) const {
  const auto [row, column] = std::div(line, kLinesASide);
  return grid_.point({column * step_, row * step_, t});
}

void Lump::sample() {
  grid_ = Frame::along(box_.center(), kDirections[0]);
  const Box seen = transformed(box_, inverse(placement(grid_)));
  grid_.origin = grid_.point(seen.min);
  step_ = std::max(seen.max.x - seen.min.x, seen.max.y - seen.min.y) / (kLinesASide - 1);
  Shot shot;
  firsts_.assign(1, 0);
  for (int line = 0; line < kLinesASide * kLinesASide; ++line) {
    shoot_line(solid_, point_on(line, 0), grid_.z, shot);
    for (const Segment& segment : shot.segments) stretches_.push_back({{segment.in, segment.out}});
    firsts_.push_back(stretches_.size());
  }
}

void Lump::choose(const Vec3& anchor) {
  using Key = Id<Stretch>;
  DisjointSets<Stretch> sets(stretches_.size() + 1);
  const auto join_lines = [&](int line, int other) {
    for (std::size_t i = firsts_[line]; i < firsts_[line + 1]; ++i) {
      for (std::size_t k = firsts_[other]; k < firsts_[other + 1]; ++k) {
        const Interval a = stretches_[i].range, b = stretches_[k].range;
        const Interval overlap{std::max(a.min, b.min), std::min(a.max, b.max)};
        if (overlap.width() < -kLongestLink * step_ || sets.root(Key(i)) == sets.root(Key(k))) continue;
        const auto sees = [&](double from, double to) { return is_clear(point_on(line, from), point_on(other, to)); };
        if ((overlap.width() > 0 && sees(overlap.middle(), overlap.middle())) || sees(a.middle(), b.middle())) {
          sets.join(Key(i), Key(k));
        }
      }
    }
  };
  // The outermost lines pass outside the box, so it does no harm that a row's end is taken to be beside the next's
  // start.
  for (int line = kLinesASide + 1; line < kLinesASide * kLinesASide; ++line) {
    for (const int back : {1, kLinesASide - 1, kLinesASide, kLinesASide + 1}) join_lines(line, line - back);
  }
  const Key seed(stretches_.size());
  for (const Landing& landing : landings_near(anchor, 8)) {
    if (is_clear(anchor, landing.point)) sets.join(seed, Key(landing.stretch));
  }
  for (std::size_t i = 0; i < stretches_.size(); ++i) stretches_[i].chosen = sets.root(Key(i)) == sets.root(seed);
}

bool Lump::is_clear(const Vec3& inside, const Vec3& to) const {
  if (inside == to) return true;
  thread_local Shot spare;  // Only memory to reuse. It is taken out for the call, which may come back here.
  Shot shot = std::move(spare);
  shot.hits.clear();
  shot.segments.clear();
  solid_.add_to(shot, {inside, normalized(to - inside), 0, distance(inside, to)});
  const bool clear = shot.hits.empty() && !shot.segments.empty();
  spare = std::move(shot);
  return clear;
}

/// On the chosen stretches of the lines within so many steps, the nearest first.
std::vector<Lump::Landing> Lump::landings_near(const Vec3& point, int steps) const {
  const Vec3 local = grid_.local_point(point);
  const auto cell = [&](double x) { return static_cast<int>(std::clamp<double>(x / step_, 0, kLinesASide - 1)); };
  const int column = cell(local.x), row = cell(local.y);
  std::vector<Landing> landings;
  for (int y = std::max(row + 1 - steps, 0); y <= std::min(row + steps, kLinesASide - 1); ++y) {
    for (int x = std::max(column + 1 - steps, 0); x <= std::min(column + steps, kLinesASide - 1); ++x) {
      const int line = y * kLinesASide + x;
      for (std::size_t i = firsts_[line]; i < firsts_[line + 1]; ++i) {
        const auto& [range, chosen] = stretches_[i];
        if (!chosen) continue;
        const Vec3 target = point_on(line, range.padded(-std::min(step_, range.width() / 2)).clamp(local.z));
        landings.push_back({distance(point, target), target, i});
      }
    }
  }
  std::ranges::sort(landings, {}, &Landing::distance);
  return landings;
}

bool Lump::holds(const Vec3& inside) const {
  constexpr std::size_t kMostTries = 12;
  for (const int steps : {1, 8}) {
    const std::vector<Landing> landings = landings_near(inside, steps);
    for (const Landing& landing : std::span(landings).first(std::min(landings.size(), kMostTries))) {
      if (is_clear(inside, landing.point)) return true;
    }
  }
  return is_clear(inside, *anchor_);
}

void Lump::cross(const FormLine& line, std::vector<Crossing>& crossings) const {
  if (!anchor_) return;
  Shot shot;
  shoot_line(solid_, line.origin, line.direction, shot);
  for (std::size_t i = 0; i + 1 < shot.hits.size(); i += 2) {
    if (!holds(line.at((shot.hits[i].t + shot.hits[i + 1].t) / 2))) continue;
    for (const Hit& hit : {shot.hits[i], shot.hits[i + 1]}) crossings.push_back({hit.t, hit.normal, hit.face.index});
  }
}

}  // namespace tenon::trace
