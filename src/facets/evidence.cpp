#include "facets/evidence.hpp"

#include "facets/form_fit.hpp"

namespace tenon::facets {
namespace {

/// Angles that differ by less count as one.
constexpr double kSameAngle = 4e-3;

/// Whether points at these angles show a circle: five distinct ones do, and so do four in even, wide steps.
bool show_a_circle(std::vector<double> angles) {
  if (angles.empty()) return false;
  std::ranges::sort(angles);
  angles.push_back(angles[0] + kTurn);
  std::vector<double> steps;
  double last = angles[0];
  for (const double angle : angles) {
    if (angle - last > kSameAngle) steps.push_back(angle - std::exchange(last, angle));
  }
  if (steps.size() != 4) return steps.size() > 4;
  std::ranges::sort(steps);  // The last is the way back round.
  return steps[0] > 0.1 && steps[2] < 1.1 * steps[0];
}

bool is_sound(const Form& form, double size, double fit) {
  const double smallest = form.kind == Form::torus ? form.second : form.radius;
  if (!(smallest > 10 * fit) || std::abs(form.radius) >= 100 * size) return false;
  if (form.kind == Form::cone) return std::abs(form.second) < 1.55;
  return form.kind != Form::torus || std::abs(form.radius) > 0.01 * form.second;
}

/// The root of the mean square.
double misfit_of(const Form& form, std::span<const Vec3> points) {
  double squares = 0;
  for (const Vec3& point : points) squares += std::pow(form.distance_to(point), 2);
  return std::sqrt(squares / static_cast<double>(points.size()));
}

/// A tolerance is for the worst point, and about eight times the misfit that rounding gives.
bool is_rounding(double misfit, double tolerance) { return misfit < tolerance / 6; }

/// A patch of a free-form surface ends where the misfit has crept up to the allowance. A true surface has next to no
/// misfit, or else ends at a clear break.
bool fades_out(const Mosaic& mosaic, const Round& round, std::span<const Vec3> points) {
  const Form& form = round.form;
  const std::vector<Index>& members = round.members;
  const double misfit = misfit_of(form, points);
  if (is_rounding(misfit, mosaic.allowed.rounding)) return false;
  double sag = 0;
  for (const Index member : members) sag = std::max(sag, mosaic.lie_of(member, form, round.sense).sag());
  if (misfit > sag / 8) return true;  // The facets themselves are hardly further from it.
  std::vector<Index> sorted(members.begin(), members.end());
  std::ranges::sort(sorted);
  std::size_t beside = 0, near_misses = 0;
  for (const Index member : members) {
    for (const Mosaic::Neighbor& neighbor : mosaic.neighbors(member)) {
      if (std::ranges::binary_search(sorted, neighbor.flat)) continue;
      const Interval offsets = mosaic.corner_offsets(neighbor.flat, form);
      ++beside;
      near_misses += std::max(-offsets.min, offsets.max) < std::max(4 * round.fit, sag / 2) ? 1 : 0;
    }
  }
  return 6 * near_misses > beside && 8 * near_misses * near_misses > members.size();
}

}  // namespace

bool is_evident(const Mosaic& mosaic, const Round& round) {
  const Form& form = round.form;
  const std::vector<Index>& members = round.members;
  const std::vector<Vec3> points = mosaic.points_of(members);
  const std::size_t fewest = form.is_ruled() ? 8 : form.kind == Form::sphere ? 12 : 16;
  if (members.size() < 3 || points.size() < fewest) return false;
  if (!is_sound(form, box_of(points).diagonal(), round.fit)) return false;

  const Frame frame =
      Frame::along(form.origin, form.kind == Form::sphere ? band_axis(mosaic.facets_of(members)) : form.axis);
  std::vector<double> round_axis, along_profile;
  for (const Vec3& point : points) {
    const Form::Foot foot = form.foot_of(point);
    const Vec3 arm = frame.local_point(point), normal = frame.local_vector(foot.normal);
    const double reach = length(as_uv(arm));
    if (reach > 4 * round.fit) round_axis.push_back(std::atan2(arm.y, arm.x));
    along_profile.push_back(std::atan2(normal.z, reach > 0 ? dot(as_uv(normal), as_uv(arm)) / reach : 0));
  }
  return show_a_circle(round_axis) && (form.is_ruled() || show_a_circle(along_profile)) &&
         !fades_out(mosaic, round, points);
}

bool is_certain(const Mosaic& mosaic, const Round& round) {
  constexpr std::size_t kConvincing = 40;
  if (round.members.size() > 2 * kConvincing) return true;
  const std::vector<Vec3> points = mosaic.points_of(round.members);
  return points.size() > kConvincing || is_rounding(misfit_of(round.form, points), mosaic.flats.tolerance);
}

bool is_stray(const Mosaic& mosaic, const Round& round, const std::vector<bool>& explained) {
  const std::vector<Flat>& flats = mosaic.flats.all;
  double widest_turn = 0;
  std::vector<double> unexplained_turns;
  std::size_t beside = 0;
  for (const Index member : round.members) {
    for (const auto& [other, likeness] : mosaic.neighbors(member)) {
      const double turn = distance(flats[member].normal, flats[other].normal);
      if (std::ranges::count(round.members, other) > 0) {
        widest_turn = std::max(widest_turn, turn);
        continue;
      }
      ++beside;
      if (!explained[other] && flats[other].area < 4 * flats[member].area) unexplained_turns.push_back(turn);
    }
  }
  std::erase_if(unexplained_turns, [&](double turn) { return turn > 1.5 * widest_turn; });
  return 2 * unexplained_turns.size() > beside;
}

}  // namespace tenon::facets
