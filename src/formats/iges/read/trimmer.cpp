#include "iges/read/trimmer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "geom/closest.hpp"
#include "iges/read/computable.hpp"
#include "iges/read/curves.hpp"

namespace tenon::iges {
namespace {

using Choice = IgesCurves::Boundaries;

// Parts of a loop's size.
constexpr double kAgreement = 1e-2;  ///< Senders draw the 2D curves this coarsely.
constexpr double kPoint = 1e-6;

Lifter first_guess(const Support& support, std::span<const Boundary> boundaries) {
  if (std::ranges::none_of(boundaries, [](const Boundary& boundary) { return boundary.spatial.empty(); })) {
    const Reading u = support.readings[0].empty() ? Reading{} : support.readings[0].front();
    const Reading v = support.readings[1].empty() ? Reading{} : support.readings[1].front();
    return {support, {{u.scale, 0, 0}, {0, v.scale, 0}, {0, 0, 1}, {u.shift, v.shift, 0}}};
  }
  UvBox written;
  for (const Boundary& boundary : boundaries) {
    for (const Trim& piece : boundary.flat) {
      for (const double fraction : {0.0, 0.25, 0.5, 0.75, 1.0}) written.add(as_uv(piece.arc.at(fraction)));
    }
  }
  return lifter_by_range(support, written);
}

template <class... Lifting>
std::vector<Landmarks> landmarks_of(const TrimLoop& loop, const Lifting&... lifter) {
  std::vector<Landmarks> all;
  all.reserve(loop.size());
  for (const Trim& piece : loop) all.push_back(Landmarks::of(piece.arc, lifter...));
  return all;
}

bool lies_on(const Surface& surface, const TrimLoop& loop, double tolerance) {
  const SurfaceSearch search(surface);
  return std::ranges::all_of(Tracing(loop).samples(),
                             [&](const Vec3& p) { return search.closest(p, tolerance).distance <= tolerance; });
}

}  // namespace

Trimmer::Trimmer(const Support& support, std::span<const Boundary> boundaries, Choice choice, Report& report)
    : lifter_(first_guess(support, boundaries)), choice_(choice), report_(report) {}

Trimmer::Pairing Trimmer::pair_up(const Boundary& boundary, const std::vector<Landmarks>& spatial,
                                  double tolerance) const {
  Pairing pairing{landmarks_of(boundary.flat, lifter_)};
  const std::size_t count = spatial.size();
  std::vector<bool> taken(count);
  const std::size_t tries = std::min(count, search_width(pairing.lifted.size()));
  std::size_t next = 0;
  for (const Landmarks& lifted : pairing.lifted) {
    int& partner = pairing.partners.emplace_back(-1);
    for (std::size_t step = 0; step < tries && partner < 0; ++step) {
      const std::size_t i = (next + step) % count;
      if (taken[i]) continue;
      const double reach = std::clamp(spatial[i].extent() / 3, tolerance * (kPoint / kAgreement), tolerance);
      if (!is_same_piece(boundary.spatial[i].arc, spatial[i], lifted, reach)) continue;
      partner = static_cast<int>(i);
      taken[i] = true;
      next = i + 1;
    }
  }
  for (std::size_t i = 0; i < count; ++i) {
    if (!taken[i] && spatial[i].extent() > tolerance * (kPoint / kAgreement)) ++pairing.unpaired;
  }
  return pairing;
}

/// Takes the first reading under which the flat version passes through all of the spatial one.
bool Trimmer::find_reading(const Boundary& boundary, const Tracing& spatial, double tolerance) {
  for (const Lifter& lifter : confirmed_ ? std::vector{lifter_} : lifters_of(lifter_.support())) {
    if (!(Tracing(boundary.flat, lifter).distance_from(spatial) <= tolerance)) continue;
    lifter_ = lifter;
    confirmed_ = true;
    return true;
  }
  return false;
}

/// The flat version's pieces in turn, each replaced by its partner in space if it has one.
TrimLoop Trimmer::merged(Boundary& boundary, const Pairing& pairing, const std::vector<Landmarks>& spatial) const {
  const double size = size_of(spatial);
  std::optional<double> gap;
  TrimLoop loop;
  loop.reserve(boundary.flat.size());
  for (std::size_t i = 0; i < boundary.flat.size(); ++i) {
    const Trim& flat = boundary.flat[i];
    if (pairing.partners[i] >= 0) {
      loop.push_back(std::move(boundary.spatial[pairing.partners[i]]));
      loop.back().sketch = lifter_.sketch(flat.arc);
      continue;
    }
    // A short piece that the version in space closes without is a pole, or only fills a gap in the parameter plane.
    const double extent = pairing.lifted[i].extent();
    if (!gap) gap = widest_gap(spatial);
    const bool needless =
        extent <= kPoint * size || (pairing.unpaired == 0 && extent < kAgreement * size && *gap < extent / 2);
    if (!needless) loop.push_back(lifted(boundary, flat, kFitAccuracy * size));
  }
  return loop.empty() ? std::move(boundary.spatial) : std::move(loop);
}

Trim Trimmer::lifted(const Boundary& boundary, const Trim& flat, double tolerance) const {
  Trim trim = lifter_.lift(flat, tolerance);
  require_computable(trim.arc, boundary.record);
  const auto* spline = std::get_if<NurbsCurve>(&trim.arc.curve);
  if (spline != nullptr) boundary.record.spend(cost::kControlPoint, spline->points.size());
  return trim;
}

TrimLoop Trimmer::lifted(const Boundary& boundary) const {
  const TrimLoop& flat = boundary.flat;
  const double tolerance = kFitAccuracy * size_of(landmarks_of(flat, lifter_));
  TrimLoop loop;
  loop.reserve(flat.size());
  for (const Trim& piece : flat) loop.push_back(lifted(boundary, piece, tolerance));
  return loop;
}

/// The versions differ. The one that is evidently wrong loses; if neither is, the sender's preference decides, provided
/// that the meaning of the parameters is beyond doubt.
TrimLoop Trimmer::arbitrate(Boundary& boundary, const std::vector<Landmarks>& spatial, double apart) {
  const Support& support = lifter_.support();
  const double tolerance = kAgreement * size_of(spatial);
  const std::vector<Landmarks> flat = landmarks_of(boundary.flat, lifter_);
  const bool flat_closes = widest_gap(flat) < kAgreement * size_of(flat);
  const char* reason = choice_ == Choice::preferred_3d                          ? nullptr
                       : favours_flat(choice_)                                  ? "the settings ask for it"
                       : widest_gap(spatial) > tolerance                        ? "the 3D one does not close"
                       : !lies_on(support.surface, boundary.spatial, tolerance) ? "the 3D one is off the surface"
                       : boundary.flat_preferred && (confirmed_ || support.own_spline()) ? "the sender prefers it"
                                                                                         : nullptr;
  const bool use_flat = (flat_closes || favours_flat(choice_)) && reason != nullptr;
  warn(report_, "iges-trims-disagree", boundary.record.source(),
       fmt::format("the boundary's 2D and 3D curves are up to {:.3g} mm apart; {}{}", apart,
                   use_flat ? "the 2D one is used, because " : "the 3D one is used", use_flat ? reason : ""),
       apart);
  if (use_flat) return lifted(boundary);
  boundary.flat.clear();
  return std::move(boundary.spatial);
}

TrimLoop Trimmer::settle(Boundary& boundary) {
  const Support& support = lifter_.support();
  if (boundary.spatial.empty()) {
    if (support.readings[0].empty()) {
      warn(report_, "iges-parameters-assumed", boundary.record.source(),
           "the boundary has only a 2D curve, on a surface that defines no parameters; the usual ones are assumed");
    }
    return lifted(boundary);
  }
  if (support.readings[0].empty() || choice_ == Choice::forced_3d) boundary.flat.clear();
  if (boundary.flat.empty()) return std::move(boundary.spatial);

  const std::vector<Landmarks> spatial = landmarks_of(boundary.spatial);
  const double tolerance = kAgreement * size_of(spatial);
  Pairing pairing = pair_up(boundary, spatial, tolerance);
  if (pairing.unpaired == 0 && tolerance > 0) {
    confirmed_ = true;
    return choice_ == Choice::forced_2d ? lifted(boundary) : merged(boundary, pairing, spatial);
  }

  // The parameters are counted in another way, or the versions are cut differently, or they differ.
  const Tracing in_space(boundary.spatial);
  if (tolerance == 0 || !find_reading(boundary, in_space, tolerance)) {
    return arbitrate(boundary, spatial, Tracing(boundary.flat, lifter_).distance_from(in_space));
  }
  pairing = pair_up(boundary, spatial, tolerance);
  if (pairing.unpaired == 0 && choice_ != Choice::forced_2d) return merged(boundary, pairing, spatial);
  if (favours_flat(choice_)) return lifted(boundary);
  if (choice_ == Choice::preferred_3d) return std::move(boundary.spatial);
  const bool needs_sketches = support.own_spline() && (support.closed[0] || support.closed[1]);
  if (!needs_sketches && widest_gap(spatial) <= tolerance / 10) return std::move(boundary.spatial);
  if (widest_gap(pairing.lifted) > std::max(tolerance, widest_gap(spatial))) return std::move(boundary.spatial);
  return merged(boundary, pairing, spatial);
}

}  // namespace tenon::iges
