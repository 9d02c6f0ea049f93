#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "geom/closest.hpp"
#include "geom/transform.hpp"
#include "sat/read/checks.hpp"

namespace tenon::sat::in {
namespace {

/// Two things that are each within a tolerance of a third may be twice that apart.
constexpr double kSlack = 2;

/// The error that ACIS allows a fitted curve (its "resfit"), in the file's unit.
constexpr double kFitResolution = 1e-3;

/// Judges the gaps of one edge.
struct Gauge {
  const Arc& arc;
  const Measures& measures;
  Source source;
  Report& report;

  /// Files from ACIS itself exceed what they allow by a few resolutions, and their imported splines by up to the error
  /// of a fit. So much is only noted.
  void check(double gap, double allowed, std::string_view what) const {
    const double limit = kSlack * allowed + 1e-14 * length(arc.start());
    if (gap <= limit) return;
    const bool is_spline = std::holds_alternative<NurbsCurve>(arc.curve);
    std::string message = fmt::format("{} by {:.3g} mm, where {:.3g} mm is allowed", what, gap, allowed);
    if (gap <= limit + (is_spline ? kFitResolution * measures.unit : 4 * measures.resolution)) {
      inform(report, "sat-loose-geometry", source, std::move(message), gap);
    } else {
      warn(report, "sat-invalid-geometry", source, std::move(message), gap);
    }
  }
};

/// The area on the left of loops, as the integral of -v du, and a bound on the error that their chords cause.
class SignedArea {
 public:
  explicit SignedArea(double v_origin) : v_origin_(v_origin) {}

  /// An odd number of points along one coedge.
  void add(const std::vector<Uv>& points) {
    for (std::size_t i = 1; i < points.size(); ++i) {
      area_ -= ((points[i - 1].v + points[i].v) / 2 - v_origin_) * (points[i].u - points[i - 1].u);
      if (i % 2 == 0) error_ += std::abs(cross(points[i - 1] - points[i - 2], points[i] - points[i - 2]));
    }
  }
  /// Allows for the step from one coedge to the next.
  void add_gap(Uv from, Uv to) { error_ += std::abs((from.v - v_origin_) * (to.u - from.u)); }
  bool has_sign(double sign) const { return area_ * sign > error_; }

 private:
  double v_origin_, area_ = 0, error_ = 0;
};

class FaceChecker {
 public:
  FaceChecker(const Entities& entities, const SatFace& face, const Measures& measures, Report& report)
      : all_(entities),
        face_(face),
        surface_(face.surface.surface),
        measures_(measures),
        report_(report),
        unsquash_(inverse(face.surface.squash.value_or(Transform{}))) {}

  void check() {
    std::optional<SignedArea> area;
    for (const std::vector<SatCoedge>& loop : face_.loops) {
      std::vector<std::vector<Uv>> tracks;
      for (const SatCoedge& use : loop) {
        if (all_[use.edge.id].owner == use.id) check_edge(all_, use.edge, measures_, report_);
        if (use.edge.arc) tracks.push_back(follow(use));
      }
      for (std::size_t i = 0; i < tracks.size(); ++i) {
        const auto* cone = std::get_if<Cone>(&surface_);
        if (!area) area.emplace(cone != nullptr ? cone->apex_height() : tracks[i].front().v);
        area->add(tracks[i]);
        const Uv end = tracks[i].back(), next = tracks[(i + 1) % tracks.size()].front();
        area->add_gap(end, {nearest_turn(next.u, end.u, period_of(surface_, 0)), next.v});
      }
    }
    const bool reversed = all_[face_.id].reversed != face_.surface.turned_over;
    if (area && has_one_region() && area->has_sign(reversed ? 1 : -1)) {
      warn(report_, "sat-invalid-sense", all_.source(face_.id), "the face's loops run clockwise about its normal");
    }
  }

 private:
  /// On a closed surface, loops bound a region whichever way they run.
  bool has_one_region() const {
    return !face_.surface.closed[0] && !face_.surface.closed[1] && !std::holds_alternative<Sphere>(surface_) &&
           !std::holds_alternative<Torus>(surface_);
  }

  std::vector<double> samples_of(const Arc& arc) const {
    const bool exact = std::holds_alternative<Line>(arc.curve) && std::holds_alternative<Plane>(surface_);
    const std::vector<double> breaks = smooth_breaks(arc.curve, arc.range);
    return subdivided(breaks, exact || breaks.size() > 4 ? 2 : 6);
  }

  /// Searches the whole of a spline only if the seed does not lead to a point within `good_enough`.
  SurfaceFoot foot_of(const Vec3& point, Uv seed, double good_enough) {
    const SurfaceFoot near = closest_point_near(surface_, point, seed);
    if (near.distance <= good_enough || frame_of(surface_) != nullptr) return near;
    if (!search_) search_.emplace(surface_);
    const SurfaceFoot anywhere = search_->closest(point, good_enough);
    return anywhere.distance < near.distance ? anywhere : near;
  }

  /// Checks the coedge, and gives its course in tenon's parameter plane.
  std::vector<Uv> follow(const SatCoedge& use) {
    const Arc& arc = *use.edge.arc;
    const double allowed = measures_.resolution + all_[use.edge.id].tolerance * measures_.unit +
                           use.edge.approximation.error + face_.surface.approximation.error;
    std::vector<double> samples = samples_of(arc);
    if (all_[use.id].reversed) std::ranges::reverse(samples);
    std::vector<Uv> track;
    double off_surface = 0, off_pcurve = 0;
    for (const double t : samples) {
      const Vec3 point = point_at(arc.curve, t);
      if (use.pcurve) {
        const Uv uv = as_uv(use.pcurve->curve.point(t));
        const SatSurface& own = use.pcurve->own_surface ? *use.pcurve->own_surface : face_.surface;
        off_pcurve = std::max(off_pcurve, distance_from_edge(own.point(uv), use, t, allowed));
        if (!use.pcurve->own_surface) reached_ = uv;
      }
      const SurfaceFoot foot = foot_of(unsquash_.point(point), reached_, kSlack * allowed);
      const Vec3 on_surface = face_.surface.squash.value_or(Transform{}).point(point_at(surface_, foot.uv));
      off_surface = std::max(off_surface, distance(point, on_surface));
      track.push_back(reached_ = foot.uv);
    }
    const Source source = all_.source(use.id);
    const Gauge gauge{arc, measures_, source, report_};
    gauge.check(off_surface, allowed, "the coedge's curve leaves the face's surface");
    if (use.pcurve) {
      const double fit = std::max(use.pcurve->error, kFitResolution * measures_.unit);
      gauge.check(off_pcurve, allowed + fit, "the coedge's pcurve leaves its curve");
    }
    if (frame_of(surface_) == nullptr && !all_[use.id].geometry) {
      warn(report_, "sat-invalid-geometry", source, "the coedge is on a spline, but has no pcurve");
    }
    return track;
  }

  /// Between its own ends, a pcurve may run ahead of the curve or behind it. So one that the pieces of a split edge
  /// share may pass the end of a piece.
  static double distance_from_edge(const Vec3& point, const SatCoedge& use, double t, double good_enough) {
    const Arc& arc = *use.edge.arc;
    const Interval own = use.pcurve->curve.range(), inner = own.padded(-1e-6 * own.width());
    const double direct = distance(point, point_at(arc.curve, t));
    if (direct <= good_enough || !inner.contains(t)) return direct;
    const CurveFoot foot = closest_point_near(arc.curve, arc.range, point, t);
    const bool is_past_piece = (foot.t == arc.range.min || foot.t == arc.range.max) && inner.contains(foot.t);
    return is_past_piece ? 0 : foot.distance;
  }

  const Entities& all_;
  const SatFace& face_;
  const Surface& surface_;
  const Measures& measures_;
  Report& report_;
  Transform unsquash_;
  std::optional<SurfaceSearch> search_;
  Uv reached_;
};

}  // namespace

void check_edge(const Entities& entities, const SatEdge& edge, const Measures& measures, Report& report) {
  if (!edge.arc) return;
  const Entity& own = entities[edge.id];
  const Gauge gauge{*edge.arc, measures, entities.source(edge.id), report};
  for (const bool at_end : {false, true}) {
    const Vec3& vertex = at_end ? edge.end : edge.start;
    const double tolerance = entities[at_end ? own.end : own.start].tolerance * measures.unit;
    gauge.check(distance(edge.arc->at(at_end ? 1 : 0), vertex),
                measures.resolution + tolerance + edge.approximation.error,
                at_end ? "the edge's curve misses its end vertex" : "the edge's curve misses its start vertex");
  }
}

void check_face(const Entities& entities, const SatFace& face, const Measures& measures, Report& report) {
  FaceChecker(entities, face, measures, report).check();
}

}  // namespace tenon::sat::in
