#include "analyze/csg_survey.hpp"

#include <algorithm>
#include <random>

#include "analyze/csg_climb.hpp"
#include "analyze/line_lattice.hpp"
#include "base/parallel.hpp"
#include "geom/largest_stretch.hpp"
#include "geom/transform.hpp"
#include "model/bounds_extent.hpp"

namespace tenon::analyze {
namespace {

constexpr int kRounds = 16, kRoundsWithSpots = 4;
/// The error is this many standard errors. By Student's t, the mean of 16 rounds is further off once in 40,000 times.
constexpr double kStandardErrors = 6;
/// Whatever no line meets is smaller across than the share of this many lines, but for once in 160,000 times.
constexpr double kUnseenLines = 12;
constexpr double kLeastLines = 1e4;
/// Where lines are dear, that many would take too long: the least then costs as much as so many cheap ones.
constexpr double kLeastCost = 2e5, kLeastDearLines = 500;

/// The frames of one round's lattices.
std::array<Frame, 3> frames_of(int round, const Vec3& center, double step) {
  std::mt19937_64 bits(round + 1);
  const auto fraction = [&] { return static_cast<double>(bits() >> 11) * 0x1p-53; };
  const auto direction = [&] {
    const double z = 2 * fraction() - 1, angle = kTurn * fraction();
    return Vec3{std::cos(angle), std::sin(angle), 0} * std::sqrt(1 - z * z) + Vec3{0, 0, z};
  };
  const Vec3 first = direction();
  const Frame axes = Frame::along(center, first, direction());
  std::array<Frame, 3> frames;
  for (int i = 0; const Vec3& axis : {axes.x, axes.y, axes.z}) {
    Frame& frame = frames[i++] = Frame::along(center, axis, direction());
    frame.origin = frame.point({fraction() * step, fraction() * step, 0});
  }
  return frames;
}

/// Neighbours in a tree are mostly neighbours in space, so runs of them share a box where there are too many.
std::vector<trace::CutBox> fewer_boxes(const std::vector<trace::CutBox>& cover) {
  constexpr std::size_t kMost = 256;
  if (cover.size() <= kMost) return cover;
  std::vector<trace::CutBox> groups(kMost);
  for (std::size_t i = 0; i < cover.size(); ++i) {
    trace::CutBox& group = groups[i * kMost / cover.size()];
    group.cut.add(cover[i].cut);
    group.own = group.cut;
  }
  return groups;
}

/// The step that gives a lattice about this many lines.
double step_for(double lines, const Box& box, std::span<const trace::CutBox> cover) {
  constexpr int kMostTries = 12;
  double step = box.diagonal() / std::sqrt(lines);
  for (int i = 0; i < kMostTries; ++i) {
    double cost = 0;
    for (const Frame& frame : frames_of(-1, box.center(), step)) cost += LineLattice(frame, step, cover).cost() / 3;
    const double factor = std::clamp(std::sqrt(cost / lines), 0.125, 1.0);
    step *= factor;
    if (factor > 0.8) break;
  }
  return step;
}

/// How many times as much a line costs as one through a small tree.
double dearness_of(const trace::CsgTracer& tracer, std::span<const trace::CutBox> cover) {
  constexpr double kTrialLines = 100, kFewOperands = 20;
  const double step = step_for(kTrialLines, tracer.core(), cover);
  std::size_t lines = 0, operands = 0;
  for (const Frame& frame : frames_of(-1, tracer.core().center(), step)) {
    LineLattice(frame, step, cover).for_each([&](const Vec3& origin) {
      ++lines;
      operands += tracer.operands_near(origin, frame.z);
    });
  }
  return std::max(1.0, static_cast<double>(operands) / static_cast<double>(lines + 1) / kFewOperands);
}

/// Of the mean of the rounds' amounts.
template <class Round, class Amount>
double scatter_error(const std::vector<Round>& rounds, const Amount& amount_of) {
  double mean = 0, squares = 0;
  for (const Round& round : rounds) mean += amount_of(round) / kRounds;
  for (const Round& round : rounds) squares += std::pow(amount_of(round) - mean, 2);
  return kStandardErrors * std::sqrt(squares / (kRounds - 1) / kRounds);
}

}  // namespace

/// Sums over one round's lines, with points counted from the centre of the box.
struct CsgSurvey::Round {
  double area = 0, length = 0;
  Vec3 area_moment, moment;
  Symmetric second_moment;
  std::vector<Spot> spots;
  std::vector<bool> seen;  ///< For each face.

  void add_stretch(const Vec3& middle, const Vec3& direction, double size) {
    length += size;
    moment += middle * size;
    second_moment.add_square(middle, size);
    second_moment.add_square(direction, size * size * size / 12);
  }
};

CsgSurvey::CsgSurvey(const trace::CsgStock& stock, Id<Part> part, double lines)
    : tracer_(stock, part), cover_(fewer_boxes(tracer_.cover())), climbs_(lines > 1e5 ? 4 : 1) {
  const double rounding = 1e-13 * length(tracer_.core().center());
  if (cover_.empty() || !(tracer_.core().diagonal() > rounding)) return;
  const double dearness = dearness_of(tracer_, cover_);
  lines = std::max(lines / dearness, std::clamp(kLeastCost / dearness, kLeastDearLines, kLeastLines));
  step_ = step_for(lines / (3 * kRounds), tracer_.core(), cover_);
  const std::vector<Round> rounds = run_all({});
  mass_ = {.max_tolerance = tracer_.widest_gap(), .area = area_of(rounds, {}), .volume = volume_of(rounds)};
  for (const Round& round : rounds) spots_.insert(spots_.end(), round.spots.begin(), round.spots.end());
  for (std::uint32_t face = 0; face < tracer_.face_count(); ++face) {
    if (std::ranges::none_of(rounds, [&](const Round& round) { return round.seen[face]; })) continue;
    ++mass_.counts.faces;
    mass_.counts.solids = 1;
    endless_ |= tracer_.is_horizon(Id<Face>(face));
  }
}

CsgSurvey::Round CsgSurvey::run(int round, const Transform& map) const {
  const Transform areas{cross(map.y, map.z), cross(map.z, map.x), cross(map.x, map.y), {}};
  const Vec3 center = tracer_.core().center();
  Round sums{.seen = std::vector<bool>(tracer_.face_count())};
  trace::Shot shot;
  for (const Frame& frame : frames_of(round, center, step_)) {
    LineLattice(frame, step_, cover_).for_each([&](const Vec3& origin) {
      shot.hits.clear();
      shot.segments.clear();
      tracer_.add_to(shot, {origin, frame.z, -kInfinity, kInfinity});
      for (const auto& [in, out, site] : shot.segments) {
        sums.add_stretch(origin - center + frame.z * ((in + out) / 2), frame.z, out - in);
      }
      for (const trace::Hit& hit : shot.hits) {
        const double share = std::abs(dot(hit.normal, frame.z)) * length(areas.vector(hit.normal));
        sums.area += share;
        sums.area_moment += (origin - center + frame.z * hit.t) * share;
        if (round < kRoundsWithSpots || !sums.seen[hit.face.index])
          sums.spots.push_back({origin + frame.z * hit.t, hit.face});
        sums.seen[hit.face.index] = true;
      }
    });
  }
  return sums;
}

std::vector<CsgSurvey::Round> CsgSurvey::run_all(const Transform& map) const {
  std::vector<Round> rounds(kRounds);
  parallel_for(kRounds, [&](std::size_t i) { rounds[i] = run(static_cast<int>(i), map); });
  return rounds;
}

double CsgSurvey::unseen_section() const { return kUnseenLines * step_ * step_ / (3 * kRounds); }

/// A convex body's area is four times its mean section (Cauchy).
Distribution CsgSurvey::area_of(const std::vector<Round>& rounds, const Transform& map) const {
  const double weight = step_ * step_;
  double area = 0;
  Vec3 moment;
  for (const Round& round : rounds) {
    area += round.area * weight / kRounds;
    moment += round.area_moment * (weight / kRounds);
  }
  const double error = weight * scatter_error(rounds, [](const Round& round) { return round.area; }) +
                       4 * unseen_section() * std::pow(largest_stretch(map), 2);
  return Distribution::from_moments(tracer_.core().center(), area, moment, {}, error);
}

Distribution CsgSurvey::volume_of(const std::vector<Round>& rounds) const {
  const double weight = step_ * step_ / 3;
  Distribution volume;
  for (const Round& round : rounds) {
    const auto own = Distribution::from_moments({}, round.length, round.moment, round.second_moment, 0);
    volume.add(own.placed(translation(tracer_.core().center()), weight / kRounds));
  }
  const Vec3 size = tracer_.core().max - tracer_.core().min;
  volume.error = weight * scatter_error(rounds, [](const Round& round) { return round.length; }) +
                 unseen_section() * std::min({std::sqrt(unseen_section()), size.x, size.y, size.z});
  return volume;
}

Distribution CsgSurvey::stretched_area(const Transform& map) const {
  return step_ > 0 ? area_of(run_all(map), map) : Distribution{};
}

double CsgSurvey::reach_of_cover(const Vec3& direction) const {
  double bound = -kInfinity;
  for (const auto& [own, map, cut] : cover_) {
    const Vec3 turned{dot(direction, map.x), dot(direction, map.y), dot(direction, map.z)};
    bound = std::max(bound, std::min(reach_of(own, turned) + dot(direction, map.origin), reach_of(cut, direction)));
  }
  return bound;
}

double CsgSurvey::reach(const Vec3& direction, double floor) const {
  const double size = tracer_.core().diagonal(), scale = length(direction), close = 1e-7 * size;
  const Vec3 up = direction / scale;
  const double bound = reach_of_cover(up);
  if (bound <= floor / scale || spots_.empty()) return floor;
  const auto height = [&](const Spot& spot) { return dot(up, spot.point); };
  double best = std::max(floor / scale, height(std::ranges::max(spots_, {}, height)));
  const auto climb_from = [&](const Vec3& point) {
    const double start = dot(up, point);
    best = std::max(best, start + climb(tracer_, Frame::along(point, up), step_, bound - start));
  };

  // First from the highest spots that are on different faces or far apart. A spike shows spots well below its tip.
  std::vector<Spot> starts;
  std::ranges::copy_if(spots_, std::back_inserter(starts),
                       [&](const Spot& spot) { return height(spot) > best - 4 * step_; });
  for (int i = 0; i < climbs_ && !starts.empty() && best < bound - close; ++i) {
    const Spot start = std::ranges::max(starts, {}, height);
    climb_from(start.point);
    std::erase_if(starts, [&](const Spot& spot) {
      return spot.face == start.face && distance(spot.point, start.point) < size / 4;
    });
  }
  // Then from whatever still stands out of the plane just above.
  constexpr int kMostSlices = 8, kLinesPerClimb = 1000;
  for (int i = 0; i < kMostSlices && best < bound - close; ++i) {
    const Vec3 center = tracer_.core().center();
    const Frame above = Frame::along(center + up * (best + close - dot(up, center)), up, frames_of(i, {}, 0)[0].x);
    const std::optional<Vec3> point = point_in_plane(tracer_, above, climbs_ * kLinesPerClimb);
    if (!point) break;
    climb_from(*point);
  }
  return std::max(floor, scale * (best < bound - close ? best : bound));
}

CsgSurveys::CsgSurveys(const Model& model, double accuracy) : surveys_(model.parts.size()) {
  constexpr double kLinesInAll = 3e6, kMostLines = 6e5, kLinesTimesAccuracy = 30;
  const Table<Part, std::uint64_t> placements = placement_counts(model);
  std::vector<Id<Part>> trees;
  for (const Id<Part> id : model.parts.ids()) {
    const Part& part = model.parts[id];
    if (placements[id] > 0 && std::holds_alternative<CsgTree>(part.shape) && part.boundary() == nullptr)
      trees.push_back(id);
  }
  if (trees.empty()) return;
  stock_.emplace(model);
  const double wanted = std::min(kLinesTimesAccuracy / accuracy, kLinesInAll / static_cast<double>(trees.size()));
  parallel_for(trees.size(), [&](std::size_t i) {
    surveys_[trees[i].index] =
        std::make_unique<CsgSurvey>(*stock_, trees[i], std::clamp(wanted, kLeastLines, kMostLines));
  });
}

}  // namespace tenon::analyze
