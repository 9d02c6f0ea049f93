// Loops are right if they wind once round each point of the face, and not at all round any other. The winding number
// changes only at a loop, so it is probed on both sides of each stretch between crossings. A probe counts only if it
// is clear of every edge by that edge's tolerance: a thinner overlap is no fault.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "analyze/checks.hpp"
#include "analyze/shape_mass.hpp"
#include "geom/box_tree.hpp"
#include "geom/transform.hpp"
#include "model/face_integral.hpp"

namespace tenon::analyze {
namespace {

/// Chords follow a pcurve to this part of its size, so a shallower crossing goes unseen.
constexpr double kFineness = 2e-4;
/// In the unit square.
constexpr double kRounding = 1e-9;
/// Where a loop crosses nothing, one probe would do if it were sure to be clear.
constexpr std::size_t kProbesOfPlainLoop = 8;
/// Chords that all cross each other would cost the cube of their number. These bound the looks at them.
constexpr std::size_t kLooksForFace = 4'000'000, kLooksForChord = 1000;

/// The graver ones last.
enum class Fault { stray_hole, loops_cross, self_crossing, reversed };

struct Finding {
  Fault fault;
  double depth;
  Vec3 place;
  Source edge;
};

/// A piece of a loop, in coordinates in which the face's box of parameters is the unit square.
struct Chord {
  Uv from, to;
  double sag;        ///< From the pcurve, in those coordinates.
  double tolerance;  ///< In space.
  Id<Edge> edge;
  std::size_t loop;
  std::vector<double> cuts;  ///< The fractions at which other chords meet it.
};

struct Ring {
  std::size_t first = 0, end = 0;  ///< Its chords.
  double twice_area = 0;
  bool meets_itself = false, meets_another = false;
};

Box box_of(Uv a, Uv b) {
  Box box;
  box.add(as_vec3(a));
  box.add(as_vec3(b));
  return box;
}

/// The fraction of `chord` at which `other` meets it, if it does. Parallel chords do not meet.
std::optional<double> meeting(const Chord& chord, const Chord& other) {
  const Uv along = chord.to - chord.from, other_along = other.to - other.from, apart = other.from - chord.from;
  const double turn = cross(along, other_along), fraction = cross(apart, other_along) / turn;
  const Interval whole = Interval{0, 1}.padded(kRounding);
  if (whole.contains(fraction) && whole.contains(cross(apart, along) / turn)) return fraction;
  return std::nullopt;
}

class Outline {
 public:
  Outline(const Subject& subject, const Face& face, const UvBox& box)
      : subject_(subject),
        face_(face),
        box_(box),
        to_unit_(inverse({{box.u.width(), 0, 0}, {0, box.v.width(), 0}, {0, 0, 1}, as_vec3(box.at(0, 0))})) {
    for (const Loop& loop : face.loops) add_loop(loop);
    std::vector<Box> boxes;
    boxes.reserve(chords_.size());
    for (const Chord& chord : chords_) boxes.push_back(box_of(chord.from, chord.to).padded(chord.sag));
    tree_ = BoxTree(boxes);
    most_looks_ = kLooksForFace + kLooksForChord * chords_.size();
    for (std::size_t i = 0; i < chords_.size() && complete_; ++i) {
      look_at(boxes[i], [&](std::size_t j) { cut(i, j); });
      complete_ = looks_ < most_looks_ / 2;
    }
  }

  /// Whether gravest_fault() has looked everywhere.
  bool is_complete() const { return complete_ && looks_ < most_looks_; }

  std::optional<Finding> gravest_fault() {
    for (const Ring& ring : rings_) {
      const bool plain = !ring.meets_itself && !ring.meets_another;
      const std::size_t stride = plain ? (ring.end - ring.first) / kProbesOfPlainLoop + 1 : 1;
      for (std::size_t i = ring.first; i < ring.end; i += stride) probe_pieces(chords_[i]);
    }
    return gravest_;
  }

 private:
  /// The surface's derivatives with respect to the unit square.
  struct Metric {
    Vec3 du, dv;

    Vec3 vector(Uv step) const { return du * step.u + dv * step.v; }
    double area() const { return length(cross(du, dv)); }
  };

  void look_at(const Box& box, const auto& visit) {
    tree_.for_each_overlap(box, [&](std::size_t chord) {
      ++looks_;
      visit(chord);
    });
  }

  void add_loop(const Loop& loop) {
    const Brep& brep = subject_.brep;
    Ring& ring = rings_.emplace_back(Ring{.first = chords_.size()});
    const auto end_of = [&](const Coedge& use, double fraction) {
      return as_uv(to_unit_.point(as_vec3(brep.uv_at(use, fraction))));
    };
    Uv reached = end_of(loop.back(), 1);
    const auto go_to = [&](Uv to, double sag, double tolerance, Id<Edge> edge) {
      if (length(to - reached) <= kRounding / 16) return;
      chords_.push_back({reached, to, sag + kRounding, subject_.allowance(tolerance), edge, rings_.size() - 1});
      widest_tolerance_ = std::max(widest_tolerance_, chords_.back().tolerance);
      ring.twice_area += cross(reached, to);
      reached = to;
    };
    for (const Coedge& use : loop) {
      const Edge& edge = brep.edges[use.edge];
      go_to(end_of(use, 0), 0, brep.vertices[brep.start_of(use)].tolerance, use.edge);
      const Curve pcurve = transformed(brep.curves[use.pcurve], to_unit_);
      const double sag = std::holds_alternative<Line>(pcurve) ? 0 : kFineness * hull_box(pcurve, edge.range).diagonal();
      std::vector<double> corners = flatten(pcurve, edge.range, sag + kRounding);
      if (use.reversed) std::ranges::reverse(corners);
      for (const double t : corners) go_to(as_uv(point_at(pcurve, t)), sag, edge.tolerance, use.edge);
    }
    ring.end = chords_.size();
    if (ring.end > ring.first) chords_[ring.first].from = reached;
  }

  void cut(std::size_t i, std::size_t j) {
    Ring& ring = rings_[chords_[i].loop];
    const bool same_loop = chords_[i].loop == chords_[j].loop;
    const std::size_t apart = std::max(i, j) - std::min(i, j);
    if (same_loop && (apart <= 1 || apart == ring.end - ring.first - 1)) return;
    if (const std::optional<double> fraction = meeting(chords_[i], chords_[j])) {
      chords_[i].cuts.push_back(*fraction);
      (same_loop ? ring.meets_itself : ring.meets_another) = true;
    }
  }

  void probe_pieces(Chord& chord) {
    chord.cuts.insert(chord.cuts.end(), {0, 1});
    std::ranges::sort(chord.cuts);
    for (std::size_t i = 1; i < chord.cuts.size() && looks_ < most_looks_; ++i) {
      const Interval piece{chord.cuts[i - 1], chord.cuts[i]};
      if (piece.width() > kRounding) probe_sides(chord, chord.from + (chord.to - chord.from) * piece.middle());
    }
  }

  void probe_sides(const Chord& chord, Uv foot) {
    const SurfacePoint at = evaluate(face_.surface, box_.at(foot.u, foot.v));
    const Metric metric{at.du * box_.u.width(), at.dv * box_.v.width()};
    const Uv tangent = (chord.to - chord.from) * (1 / length(chord.to - chord.from)), left{-tangent.v, tangent.u};
    const double depth_per_step = metric.area() / length(metric.vector(tangent));
    const double first_step = 1.5 * std::max(chord.tolerance / depth_per_step, chord.sag);
    for (const double side : {1.0, -1.0}) {
      const auto fault_at_step = [&](double step) { return fault_at(foot + left * (side * step), chord.loop, metric); };
      double step = first_step;
      const std::optional<Fault> fault = step < 1 ? fault_at_step(step) : std::nullopt;
      if (!fault || (gravest_ && gravest_->fault > *fault)) continue;
      while (step < 1 && fault_at_step(2 * step) == fault) step *= 2;
      const Finding finding{*fault, step * depth_per_step, at.point, subject_.source_of(chord.edge)};
      if (!gravest_ || gravest_->fault < *fault || gravest_->depth < finding.depth) gravest_ = finding;
    }
  }

  std::optional<Fault> fault_at(Uv point, std::size_t loop, const Metric& metric) {
    int total = 0, own = 0;
    look_at(box_of(point, {kInfinity, point.v}), [&](std::size_t i) {
      const Chord& chord = chords_[i];
      const int rise = (chord.to.v > point.v) - (chord.from.v > point.v);
      if (rise * cross(chord.to - chord.from, point - chord.from) <= 0) return;
      total += rise;
      if (chord.loop == loop) own += rise;
    });
    const int sense = loop == 0 ? 1 : -1;
    const bool own_is_right = own == 0 || own == sense;
    if ((own_is_right && (total == 0 || total == 1)) || !is_clear(point, metric)) return std::nullopt;
    const Ring& ring = rings_[loop];
    if (own_is_right) return ring.meets_another ? Fault::loops_cross : Fault::stray_hole;
    return ring.meets_itself || ring.twice_area * sense > 0 ? Fault::self_crossing : Fault::reversed;
  }

  bool is_clear(Uv point, const Metric& metric) {
    const Uv reach = Uv{length(metric.dv), length(metric.du)} * (widest_tolerance_ / metric.area());
    bool clear = true;
    look_at(box_of(point - reach, point + reach), [&](std::size_t i) {
      const Chord& chord = chords_[i];
      const Uv a = chord.from - point, b = chord.to - point;
      clear = clear && distance_to_segment({}, as_vec3(a), as_vec3(b)) > chord.sag &&
              distance_to_segment({}, metric.vector(a), metric.vector(b)) > chord.tolerance;
    });
    return clear;
  }

  const Subject& subject_;
  const Face& face_;
  UvBox box_;
  Transform to_unit_;
  std::vector<Chord> chords_;
  std::vector<Ring> rings_;
  double widest_tolerance_ = 0;
  BoxTree tree_{{}};
  std::optional<Finding> gravest_;
  std::size_t looks_ = 0, most_looks_ = 0;
  bool complete_ = true;  ///< All crossings were found.
};

void report_fault(const Finding& finding, const Source& face, Report& report) {
  struct Wording {
    const char *code, *text;
  };
  constexpr std::array<Wording, 4> kWordings = {{
      {"hole-outside-face", "a hole lies outside the outer loop, or inside another hole"},
      {"loops-cross", "two loops cross"},
      {"loop-self-crossing", "a loop crosses itself"},
      {"loop-reversed", "a loop runs the wrong way round"},
  }};
  const auto [code, text] = kWordings[static_cast<std::size_t>(finding.fault)];
  fail(report, code, face,
       fmt::format("{}: at least {:.3g} mm is on the wrong side of edge {} at {}", text, finding.depth,
                   finding.edge.label(), describe(finding.place)),
       finding.depth);
}

/// A face has no area if strips along its edges, as wide as their tolerances, would cover it.
void check_area(const Subject& subject, const Face& face, Report& report) {
  const Brep& brep = subject.brep;
  const Vec3 corner = brep.vertices[brep.start_of(face.loops[0][0])].point;
  const double area = std::abs(integrate_face(brep, face, corner, 1e-2).area);
  if (area > edge_strip_area(brep, face, subject.rounding)) return;
  warn(report, "face-no-area", face.attributes.source,
       fmt::format("the face at {} is no wider than the tolerances of its edges: its area is {:.3g} mm^2",
                   describe(corner), area));
}

}  // namespace

void check_region(const Subject& subject, const Face& face, Report& report) {
  if (face.loops.empty() || std::ranges::any_of(face.loops, &Loop::empty)) return;  // check_curves() says so
  const UvBox box = uv_box(subject.brep, face);
  const double size = box.u.width() * box.v.width();
  if (size > 0 && std::isnormal(size)) {
    Outline outline(subject, face, box);
    if (const std::optional<Finding> finding = outline.gravest_fault()) {
      return report_fault(*finding, face.attributes.source, report);
    }
    if (!outline.is_complete()) {
      fail(report, "check-incomplete", face.attributes.source, "the face's loops are too tangled to be checked");
    }
  }
  check_area(subject, face, report);
}

}  // namespace tenon::analyze
