// Frontal Delaunay refinement (Rebay, "Efficient unstructured mesh generation by means of Delaunay triangulation and
// Bowyer-Watson algorithm"). Triangles are tested from the boundary inward, and each new node is put where it makes a
// triangle of just the right size on the front. The metric only guides: the gauge decides what passes.
#include "mesh/refine.hpp"

#include <algorithm>
#include <optional>

namespace tenon::mesh {
namespace {

using Place = Triangulation::Place;
constexpr int kNone = Triangulation::kNone;

/// The circumradius aimed at, in the metric.
constexpr double kRadius = 0.95;
/// Lets a diagonal pass that has the same sag or turn as a boundary segment.
constexpr double kRounding = 1 + 1e-4;
/// The part of the chord that samples inside a doubly curved triangle may show, since they can miss its top.
constexpr double kSampledShare = 0.98;
constexpr int kMostNodes = 1 << 22;

class Refiner {
 public:
  explicit Refiner(Chart& chart) : chart_(chart), mesh_(chart.mesh), gauge_(chart.gauge), limits_(gauge_.limits()) {
    const double round = kTurn / limits_.angle, boundary = mesh_.node_count(), cells = gauge_.knot_cells();
    const double for_shape = std::min(50 * boundary, 1e5 + 4 * boundary) + 30 * round * round;
    // A ball as large as the part needs about as many nodes as the part is chords across, and n by n smaller ones n
    // times that. A face that needs many times more has wild numbers in it.
    const double for_chord = limits_.chords_across() * (16 + 4 * std::sqrt(cells)) + 16 * (cells + boundary);
    shape_budget_ = static_cast<int>(std::min<double>(kMostNodes, for_shape));
    most_nodes_ = static_cast<int>(std::min<double>(kMostNodes, for_shape + for_chord));
    if (!gauge_.is_singly_curved()) limits_.chord *= kSampledShare;
  }

  double run() {
    verdicts_.resize(mesh_.triangle_count());
    for (int triangle = 0; triangle < mesh_.triangle_count(); ++triangle) {
      if (mesh_.winding(triangle) == 1) waiting_.push_back(triangle);
    }
    for (std::vector<int> batch; !waiting_.empty(); batch.clear()) {
      batch.swap(waiting_);
      for (const int triangle : batch) visit(triangle);
    }
    double missed = 0;
    for (const Verdict& verdict : verdicts_) missed = std::max(missed, verdict.height);
    return missed > gauge_.limits().chord * 1.01 ? missed : 0;
  }

 private:
  struct Verdict {
    bool settled = false;
    bool passed = false;  ///< Then `middles` is known.
    std::array<double, 3> middles{};
    double height = 0;  ///< The largest that was seen.
  };

  /// Why a triangle fails: a side to divide or, failing that, a place inside.
  struct Fault {
    int side = kNone;
    std::array<double, 3> weights{};
    bool of_shape = false;  ///< It is about the angle, not the chord.
  };

  void visit(int triangle) {
    if (verdicts_[triangle].settled) return;
    const int front = front_side(triangle);
    if (front == kNone) return;
    Verdict verdict{.settled = true};
    if (!collapses(triangle)) {
      const std::optional<Fault> fault = test(triangle, verdict);
      if (limits_.is_wild(verdict.height)) most_nodes_ = 0;
      if (fault && mesh_.node_count() < most_nodes_ && mend(front, *fault)) {
        if (fault->of_shape) --shape_budget_;
        return;
      }
      verdict.passed = !fault;
    }
    verdicts_[triangle] = verdict;
    for (int side = 3 * triangle; side < 3 * triangle + 3; ++side) {
      const int neighbour = mesh_.twin(side) / 3;
      if (!mesh_.is_boundary(side) && !verdicts_[neighbour].settled) waiting_.push_back(neighbour);
    }
  }

  Uv vector_of(int side) const { return mesh_.at(mesh_.to(side)).real() - mesh_.at(mesh_.from(side)).real(); }
  Metric metric_of(int side) const {
    return (mesh_.node(mesh_.from(side)).metric + mesh_.node(mesh_.to(side)).metric) * 0.5;
  }
  double squared_size(int side) const { return metric_of(side).squared(vector_of(side)); }

  /// The shortest side that has the boundary or a settled triangle behind it.
  int front_side(int triangle) const {
    int front = kNone;
    for (int side = 3 * triangle; side < 3 * triangle + 3; ++side) {
      if (!mesh_.is_boundary(side) && !verdicts_[mesh_.twin(side) / 3].settled) continue;
      if (front == kNone || squared_size(side) < squared_size(front)) front = side;
    }
    return front;
  }

  bool collapses(int triangle) const {
    for (int side = 3 * triangle; side < 3 * triangle + 3; ++side) {
      const Site &a = chart_.sites[mesh_.from(side)], &b = chart_.sites[mesh_.to(side)];
      if (a.pole_axis != Site::kNoPole && b.pole_axis != Site::kNoPole && mesh_.is_boundary(side)) return true;
    }
    return false;
  }

  SideReading read(int side) const {
    const Uv &a = chart_.sites[mesh_.from(side)].probe.uv, &b = chart_.sites[mesh_.to(side)].probe.uv;
    const Uv aside = (chart_.sites[mesh_.apex(side)].probe.uv - (a + b) * 0.5) * 1e-3;
    return gauge_.read_side(chart_.approach(mesh_.from(side), b + aside), chart_.approach(mesh_.to(side), a + aside));
  }

  std::optional<Fault> test(int triangle, Verdict& verdict) const {
    std::array sides{3 * triangle, 3 * triangle + 1, 3 * triangle + 2};
    const std::array sizes{squared_size(sides[0]), squared_size(sides[1]), squared_size(sides[2])};
    std::rotate(sides.begin(), sides.begin() + (std::ranges::max_element(sizes) - sizes.begin()), sides.end());
    for (const int side : sides) {
      const int twin = mesh_.twin(side);
      if (!mesh_.side(side).fixed && verdicts_[twin / 3].passed) {
        verdict.middles[side % 3] = verdicts_[twin / 3].middles[twin % 3];
        continue;
      }
      const SideReading reading = read(side);
      verdict.middles[side % 3] = reading.middle;
      verdict.height = std::max(verdict.height, reading.worst);
      if (mesh_.is_boundary(side)) continue;
      if (reading.worst > limits_.chord * kRounding) return Fault{side};
      const bool coarse = std::max(reading.worst, reading.twist) > gauge_.grain();
      if (shape_budget_ > 0 && coarse && reading.turn > limits_.angle * kRounding) {
        return Fault{.side = side, .of_shape = true};
      }
    }

    // No node inside can bring a triangle nearer than the boundary segment that it stands on.
    const double allowed = std::max(limits_.chord, verdict.height) * kRounding;
    const std::array<Probe, 3> corners = chart_.probes(mesh_.corners(triangle));
    const Peak peak = gauge_.find_peak(corners, verdict.middles);
    verdict.height = std::max(verdict.height, peak.height);
    if (peak.height > allowed) return Fault{.weights = peak.weights};
    if (shape_budget_ <= 0) return std::nullopt;
    if (peak.cosine < least_cosine_ && peak.height > gauge_.grain()) return Fault{kNone, peak.weights, true};
    return test_tilt(triangle, corners);
  }

  /// A sliver can lie close to the surface and still stand on edge, or face backward.
  std::optional<Fault> test_tilt(int triangle, const std::array<Probe, 3>& corners) const {
    const auto& [a, b, c] = corners;
    const Vec3 facet = cross(b.point - a.point, c.point - a.point), mean = a.normal + b.normal + c.normal;
    constexpr double kCosineOfMostTilt = 0.8;
    if (dot(facet, mean) >= kCosineOfMostTilt * length(facet) * length(mean)) return std::nullopt;
    const std::array lengths{distance(a.point, b.point), distance(b.point, c.point), distance(c.point, a.point)};
    const auto longest = std::ranges::max_element(lengths);
    const int side = 3 * triangle + static_cast<int>(longest - lengths.begin());
    if (mesh_.is_boundary(side) || length(facet) < gauge_.grain() * *longest) return std::nullopt;
    return Fault{.side = side, .of_shape = true};
  }

  bool mend(int front, const Fault& fault) {
    const int triangle = front / 3;
    const std::array<int, 3> corners = mesh_.corners(triangle);
    if (advance_squarely(front) || advance_on_bisector(front)) {
      if (mesh_.corners(triangle) == corners) waiting_.push_back(triangle);
      return true;
    }
    if (fault.side != kNone) {
      const GridPoint middle = GridPoint::near(mesh_.at(mesh_.from(fault.side)).real() + vector_of(fault.side) * 0.5);
      if (!mesh_.can_divide(fault.side, middle)) return false;
      insert(middle, {Place::Kind::on_side, fault.side});
      return true;
    }
    Uv inner;  // Halfway from the peak to the centroid, to keep clear of the sides.
    for (int i = 0; i < 3; ++i) inner = inner + mesh_.at(corners[i]).real() * (fault.weights[i] / 2 + 1.0 / 6);
    const Place place = mesh_.locate(GridPoint::near(inner), front);
    if (place.kind != Place::Kind::inside || place.side / 3 != triangle) return false;
    insert(GridPoint::near(inner), place);
    return true;
  }

  /// Where the surface bends along its parameter lines, nodes in rows and columns give flat quadrilaterals. Staggered
  /// ones would make a slim fillet look crumpled.
  bool advance_squarely(int front) {
    const Metric metric = metric_of(front);
    if (metric.uv * metric.uv > 0.1 * metric.uu * metric.vv) return false;
    const Uv start = mesh_.at(mesh_.from(front)).real(), run = vector_of(front);
    const Uv unit{1 / std::sqrt(metric.uu), 1 / std::sqrt(metric.vv)};
    const Uv size{std::abs(run.u) / unit.u, std::abs(run.v) / unit.v};
    if (std::min(size.u, size.v) > 0.7) {  // It is a diagonal: complete the rectangle.
      return advance(front, start + (run.u * run.v > 0 ? Uv{0, run.v} : Uv{run.u, 0}), 0.65);
    }
    const int along = size.u > size.v ? 0 : 1, across = 1 - along;
    const double base = std::clamp(size[along], 1.0, 1.6);
    Uv step;
    step[across] =
        std::copysign(std::sqrt(4 * kRadius * kRadius - base * base) * unit[across], along == 0 ? run.u : -run.v);
    return advance(front, start + step, 0.65) || advance(front, start + run + step, 0.65);
  }

  bool advance_on_bisector(int front) {
    const Metric metric = metric_of(front);
    const Uv half = vector_of(front) * 0.5, middle = mesh_.at(mesh_.from(front)).real() + half;
    const double base = std::sqrt(metric.squared(half));
    const Uv inward = metric.perpendicular(half) * (1 / base), apex = mesh_.at(mesh_.apex(front)).real() - middle;
    const double to_circumcentre = (metric.squared(apex) - base * base) / (2 * metric.dot(apex, inward));
    const double radius = std::max(kRadius, base);
    const double reach = std::min(radius + std::sqrt(radius * radius - base * base), to_circumcentre);
    return reach > 0.3 * base && advance(front, middle + inward * reach, 0.6);
  }

  /// Inserts a node for the triangle on `front`, unless it is outside or nearer than `clearance` to another.
  bool advance(int front, const Uv& position, double clearance) {
    if (!UvBox{{0, kGridSize}, {0, kGridSize}}.contains(position)) return false;
    const GridPoint point = GridPoint::near(position);
    const Place place = mesh_.locate(point, front);
    if (place.kind == Place::Kind::beyond_boundary || place.kind == Place::Kind::at_node) return false;
    if (place.kind == Place::Kind::on_side && mesh_.is_boundary(place.side)) return false;
    if (verdicts_[place.side / 3].settled) return false;
    const Metric metric = metric_of(front);
    const auto crowds = [&](int side) {
      const Uv offset = position - mesh_.at(mesh_.from(side)).real(), run = vector_of(side);
      if (!(metric.squared(offset) > clearance * clearance)) return true;
      const double fraction = std::clamp(metric.dot(offset, run) / metric.squared(run), 0.0, 1.0);
      return mesh_.side(side).fixed && !(metric.squared(offset - run * fraction) > 0.4 * clearance * clearance);
    };
    for (int side = place.side / 3 * 3, end = side + 3; side < end; ++side) {
      if (crowds(side)) return false;
      const int twin = mesh_.twin(side);
      if (mesh_.side(side).fixed) continue;
      if (crowds(Triangulation::next(twin)) || crowds(Triangulation::previous(twin))) return false;
    }
    insert(point, place);
    return true;
  }

  void insert(const GridPoint& point, const Place& place) {
    const int first = mesh_.node(chart_.insert(point, place)).side;
    verdicts_.resize(mesh_.triangle_count());
    int side = first;
    do {
      verdicts_[side / 3] = {};
      waiting_.push_back(side / 3);
      side = mesh_.turn_left(side);
    } while (side != first);
  }

  Chart& chart_;
  const Triangulation& mesh_;
  const Gauge& gauge_;
  Limits limits_;
  double least_cosine_ = std::cos(limits_.angle * kRounding);
  int most_nodes_;
  int shape_budget_;  // On a surface that folds over itself the angle cannot be met, however many nodes are spent.
  std::vector<Verdict> verdicts_;
  std::vector<int> waiting_;
};

}  // namespace

double refine(Chart& chart) { return Refiner(chart).run(); }

}  // namespace tenon::mesh
