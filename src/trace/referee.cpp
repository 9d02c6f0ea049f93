#include "trace/referee.hpp"

#include "base/parallel.hpp"
#include "geom/bezier.hpp"
#include "geom/closest.hpp"

namespace tenon::trace {
namespace {

constexpr int kMaxDepth = 64;

EdgeTrack track_of(const Brep& brep, const Edge& edge, const Vec3& center) {
  EdgeTrack track{brep.vertices[edge.start].point - center, brep.vertices[edge.end].point - center};
  if (edge.is_pole() || edge.range.width() <= 0) return track;
  NurbsCurve curve = bezier_form(to_nurbs(brep.curves[edge.curve], edge.range));
  track.degree = curve.knots.degree;
  track.controls = std::move(curve.points);
  for (Vec4& control : track.controls) {
    control = weighted(control.point() - center, control.w);
    track.sag = std::max(track.sag, distance_to_segment(control.point(), track.start, track.end));
  }
  track.start_gap = distance(track.start, track.controls.front().point());
  track.end_gap = distance(track.end, track.controls.back().point());
  return track;
}

/// A straight stretch of a loop in the probe's frame, where the line is the z axis.
struct Chord {
  Vec3 start, end;

  /// 1 or -1 as it crosses the half-plane y = 0, x > 0 counter-clockwise or clockwise.
  int winding() const {
    const bool rises = end.y > 0;
    if ((start.y > 0) == rises || (side() > 0) != rises) return 0;
    return rises ? 1 : -1;
  }
  /// Positive where the line passes on its left.
  double side() const { return cross(as_uv(start), as_uv(end) - as_uv(start)); }

  /// Its point nearest to the line, between two fractions of the way along it.
  Vec3 nearest(Interval fractions = {0, 1}) const {
    const Uv step = as_uv(end - start);
    const double squared = dot(step, step);
    const double fraction = fractions.clamp(squared > 0 ? -dot(as_uv(start), step) / squared : 0.5);
    return start * (1 - fraction) + end * fraction;
  }
};

/// Follows an edge with chords that get shorter towards the line, so that they pass it on the same side as the curve.
/// They depend on nothing but the edge and the line.
template <class Visit>
struct Follower {
  const EdgeTrack& track;
  const Frame& frame;
  double rounding;
  const Visit& visit;

  void follow() const {
    const Chord whole{frame.local_point(track.start), frame.local_point(track.end)};
    follow(track.controls, whole, track.sag, {track.start_gap, track.end_gap}, 0);
  }

  /// `gaps` are how far the chord's two ends are from the curve's.
  void follow(std::span<const Vec4> controls, const Chord& chord, double sag, Uv gaps, int depth) const {
    const Uv offset = as_uv(chord.nearest());
    const double gap = std::max(gaps.u, gaps.v);
    if (4 * sag <= rounding || 16 * sag * sag <= dot(offset, offset) || depth == kMaxDepth ||
        (sag <= 2 * gap && distance(chord.start, chord.end) <= 4 * gap)) {
      return visit(chord);
    }
    const BezierHalves halves(controls, track.degree);
    const Vec3 middle = frame.local_point(halves.middle());
    follow(halves.first(), {chord.start, middle}, sag_bound(halves.first()) + gaps.u, {gaps.u, 0}, depth + 1);
    follow(halves.second(), {middle, chord.end}, sag_bound(halves.second()) + gaps.v, {0, gaps.v}, depth + 1);
  }
};

/// Where the line comes nearest to some chords.
struct Approach {
  double distance = kInfinity;
  double t = 0;
  double left = 0;  ///< How far the line passes to the left of the chord, as the loop runs.
  const Coedge* coedge = nullptr;

  /// Takes the part of the chord that is within `window` along the line into account.
  void consider(const Chord& chord, const Coedge& use, Interval window) {
    Interval fractions{0, 1};
    if (const double rise = chord.end.z - chord.start.z; rise != 0) {
      const double a = (window.min - chord.start.z) / rise, b = (window.max - chord.start.z) / rise;
      fractions = {std::max(0.0, std::min(a, b)), std::min(1.0, std::max(a, b))};
    } else if (!window.contains(chord.start.z)) {
      return;
    }
    if (fractions.width() < 0) return;
    const Vec3 point = chord.nearest(fractions);
    const double own_distance = length(as_uv(point));
    if (own_distance > distance) return;
    const double size = length(as_uv(chord.end - chord.start));
    const double own_left = size > 0 ? chord.side() / size * (use.reversed ? -1 : 1) : 0;
    // Where a corner is nearest, the chord that is seen more squarely tells the side.
    if (own_distance < distance || std::abs(own_left) > std::abs(left)) *this = {own_distance, point.z, own_left, &use};
  }
};

/// One face against one line.
class Case {
 public:
  Case(const Face& face, const TrimmedFace& trimmed, const Table<Edge, EdgeTrack>& tracks, const Probe& probe)
      : face_(face), trimmed_(trimmed), tracks_(tracks), probe_(probe), frame_(probe.frame) {
    // A step aside, at no round angle, breaks every tie the same way for all the faces.
    frame_.origin += (frame_.x * 0.7390851332 + frame_.y * 0.6736120292) * (probe.rounding / 2);
  }

  /// The sum of the signs of the face's crossings.
  int signed_crossings() const {
    int winding = 0;
    for_each_chord(false, [&](const Chord& chord, const Coedge& use) {
      winding += use.reversed ? -chord.winding() : chord.winding();
    });
    return -winding * trimmed_.orientation;
  }

  Approach approach(bool inner, Interval window = {-kInfinity, kInfinity}) const {
    Approach nearest;
    for_each_chord(inner, [&](const Chord& chord, const Coedge& use) { nearest.consider(chord, use, window); });
    return nearest;
  }

  Approach approach_beside(const Root& root, bool inner) const {
    return approach(inner, Interval{root.t, root.t}.padded(probe_.leeway(root)));
  }

  /// Each edge has its own reach, so that one loose edge does not cast doubt on the rest.
  bool is_close(const Approach& edge) const {
    return edge.coedge != nullptr && edge.distance <= tracks_[edge.coedge->edge].reach;
  }

  /// The nearest approach that is not beside any of the roots.
  Approach approach_apart_from(std::span<const Root> roots) const {
    Approach nearest;
    for_each_chord(false, [&](const Chord& chord, const Coedge& use) {
      const auto is_beside = [&, t = chord.nearest().z](const Root& root) {
        return root.sign != 0 && std::abs(root.t - t) <= 2 * probe_.leeway(root);
      };
      if (std::ranges::none_of(roots, is_beside)) nearest.consider(chord, use, {-kInfinity, kInfinity});
    });
    return nearest;
  }

  /// Counts a doubtful root or not by the edge beside it. The winding number cannot do that alone where the line
  /// enters one face at an edge and leaves it at an edge.
  void judge(Root& root) const {
    if (const Approach edge = approach_beside(root, false); is_close(edge)) {
      set_counted(root, edge.left * root.sign * trimmed_.orientation < 0);
    } else if (!root.counted && is_close(approach_beside(root, true))) {
      root.counted = true;
    }
  }

  /// A grazing line meets the surface far beyond the edge, so a root from there is brought back to the edge.
  void set_counted(Root& root, bool counted) const {
    if (counted && !root.counted) {
      const Approach edge = approach_beside(root, false);
      if (is_close(edge)) root.t = Interval{edge.t, edge.t}.padded(4 * trimmed_.reach).clamp(root.t);
    }
    root.counted = counted;
  }

  /// The root that is the best one to change so that the sum of signs changes by `change`, and its price: the
  /// distance to its edge, or more than the reach where no edge explains the change.
  std::pair<Root*, double> cheapest(std::span<Root> roots, int change) const {
    std::pair<Root*, double> best{nullptr, kInfinity};
    for (Root& root : roots) {
      if (!root.doubtful || (root.sign != 0 && root.sign != (root.counted ? -change : change))) continue;
      const double price = std::min(root.sign == 0 ? kInfinity : approach_beside(root, false).distance,
                                    trimmed_.reach * (root.sign == 0 ? 2 : 3));
      if (price < best.second) best = {&root, price};
    }
    return best;
  }

 private:
  template <class Visit>
  void for_each_chord(bool inner, const Visit& visit) const {
    for (const Loop& loop : face_.loops) {
      for (const Coedge& use : loop) {
        if (tracks_[use.edge].inner != inner) continue;
        const auto visit_chord = [&](const Chord& chord) { visit(chord, use); };
        Follower<decltype(visit_chord)>{tracks_[use.edge], frame_, probe_.rounding, visit_chord}.follow();
      }
    }
  }

  const Face& face_;
  const TrimmedFace& trimmed_;
  const Table<Edge, EdgeTrack>& tracks_;
  const Probe& probe_;
  Frame frame_;
};

/// The surface's normal at the point of a coedge that is nearest to `point`.
Vec3 normal_beside(const Brep& brep, const Face& face, const Coedge& use, const Vec3& point) {
  const Edge& edge = brep.edges[use.edge];
  const double t = edge.is_pole() ? edge.range.middle() : closest_point(brep.curves[edge.curve], edge.range, point).t;
  return normal_at(face.surface, as_uv(point_at(brep.curves[use.pcurve], t)));
}

}  // namespace

double edge_reach(const Brep& brep, const Edge& edge, const PartScale& scale) {
  constexpr double kSafety = 1.5;  // tolerances are measured at samples
  constexpr double kRoundings = 256;
  return kSafety * std::max({edge.tolerance, brep.vertices[edge.start].tolerance, brep.vertices[edge.end].tolerance}) +
         kRoundings * scale.rounding;
}

Referee::Referee(const Brep& brep, const PartScale& scale)
    : brep_(brep), center_(scale.center), tracks_(brep.edges.size()) {
  constexpr std::size_t kBlock = 256;
  const EdgeUses uses(brep);
  parallel_blocks(brep.edges.size(), kBlock, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Id<Edge> id(i);
      tracks_[id] = track_of(brep, brep.edges[id], center_);
      tracks_[id].reach = edge_reach(brep, brep.edges[id], scale);
      tracks_[id].inner =
          brep.edges[id].is_pole() || (uses[id].size() == 2 && uses[id][0].face == uses[id][1].face &&
                                       coedge_at(brep, uses[id][0]).reversed != coedge_at(brep, uses[id][1]).reversed);
    }
  });
}

void Referee::settle(const TrimmedFace& face, std::size_t first, std::size_t last, Probe& probe) const {
  const Case own(brep_.faces[face.id], face, tracks_, probe);
  const auto roots = [&] { return std::span(probe.roots).subspan(first, last - first); };
  int missing = own.signed_crossings();
  for (Root& root : roots()) {
    if (root.doubtful && root.sign != 0) own.judge(root);
    if (root.counted) missing -= root.sign;
  }

  // What is still missing is sought first at an edge that has no root, where the line slips past the surface.
  for (bool first_try = true; missing != 0; first_try = false) {
    const std::int8_t change = missing > 0 ? 1 : -1;
    missing -= change;
    Approach edge = first_try ? own.approach_apart_from(roots()) : Approach{};
    if (!own.is_close(edge)) {
      const auto [root, price] = own.cheapest(roots(), change);
      if (price > face.reach) edge = own.approach(false);
      if (root != nullptr && edge.distance > face.reach) {
        if (root->sign == 0) root->sign = change;
        own.set_counted(*root, !root->counted);
        continue;
      }
    }
    if (edge.coedge == nullptr) return;  // the face has no edge but seams
    const Vec3 point = center_ + probe.origin() + probe.direction() * edge.t;
    const Vec3 normal = normal_beside(brep_, brep_.faces[face.id], *edge.coedge, point) * face.orientation;
    probe.roots.push_back({edge.t, normal, &face, change, true, true});
  }
}

}  // namespace tenon::trace
