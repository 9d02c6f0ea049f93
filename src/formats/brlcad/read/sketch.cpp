// A sketch is a list of vertices in a plane, and segments through them in any order and direction.
#include <algorithm>

#include "brlcad/read/primitives.hpp"
#include "geom/box_tree.hpp"

namespace tenon::brlcad {
namespace {

/// Ends that are nearer than this share of the length of their segments meet.
constexpr double kJoint = 1e-5;

class SegmentReader {
 public:
  SegmentReader(Decoder in, ReadBudget& budget) : in_(in), budget_(budget) {
    in_.take(9 * sizeof(double));  // Its own plane, which an extrude or a revolve replaces.
    vertices_.resize(in_.count(2 * sizeof(double)));
    count_ = in_.count(3 * sizeof(std::uint32_t));
    budget.add_entities(count_);
    for (Vec3& vertex : vertices_) vertex = {in_.real(), in_.real(), 0};
  }

  std::vector<Arc> all() {
    std::vector<Arc> arcs;
    for (std::size_t i = 0; i < count_; ++i) arcs.push_back(next());
    std::erase_if(arcs, [](const Arc& arc) { return !(rough_length(arc.curve, arc.range) > 0); });
    return arcs;
  }

 private:
  Arc next() {
    const std::string_view tag = in_.take(4);
    if (tag == kArcTag) return circular();
    if (tag == kBezierTag) return bezier();
    if (tag == kSplineTag) return spline();
    if (tag != kLineTag) throw Error("its sketch has a segment of an unknown kind");
    const Vec3 start = vertex();
    return segment(start, vertex());
  }

  Vec3 vertex() {
    const std::uint64_t index = in_.integer();
    if (index >= vertices_.size()) throw Error("its sketch uses a vertex that is not there");
    return vertices_[index];
  }

  int checked_degree(std::size_t degree) const {
    budget_.require(&ReadLimits::degree, degree);
    if (degree < 1 || degree > kMaxDegree) throw Error("its sketch has a curve of a degree that is not from 1 to 31");
    return static_cast<int>(degree);
  }

  /// Without a positive radius it is a whole circle, through its start and about its end.
  Arc circular() {
    const Vec3 start = vertex(), end = vertex();
    const bool clockwise = in_.integer() != 0, center_is_left = in_.integer() != 0;
    const double radius = in_.real(), half_chord = distance(start, end) / 2;
    const auto left_of = [](const Vec3& v) { return Vec3{-v.y, v.x, 0}; };
    if (radius <= 0) return {Ellipse{end, start - end, left_of(start - end)}, {0, kTurn}};
    if (half_chord == 0) return segment(start, end);
    if (half_chord > radius * (1 + kJoint)) throw Error("its sketch has an arc that is too small to join its ends");
    const double rise = std::sqrt(std::max(0.0, (radius - half_chord) * (radius + half_chord)));
    const Vec3 center = (start + end) / 2 + left_of(normalized(end - start)) * (center_is_left ? rise : -rise);
    const Vec3 x = start - center, y = clockwise ? -left_of(x) : left_of(x);
    const double angle = std::atan2(dot(end - center, y), dot(end - center, x));
    return {Ellipse{center, x, y}, {0, angle > 0 ? angle : angle + kTurn}};
  }

  Arc bezier() {
    NurbsCurve curve{Knots::bezier(checked_degree(in_.count(sizeof(std::uint32_t))))};
    for (int i = 0; i <= curve.knots.degree; ++i) curve.points.push_back(weighted(vertex()));
    return whole(std::move(curve));
  }

  Arc spline() {
    const std::size_t order = in_.count(sizeof(double));
    NurbsCurve curve{{checked_degree(std::max<std::size_t>(order, 1) - 1)}};
    const bool rational = (in_.integer() & 1) != 0;
    curve.knots.values.resize(in_.count(sizeof(double)));
    for (double& knot : curve.knots.values) knot = in_.real();
    curve.points.resize(in_.count(sizeof(std::uint32_t)));
    for (Vec4& point : curve.points) point = weighted(vertex());
    for (Vec4& point : curve.points) point = point * (rational ? in_.real() : 1);
    const auto is_sound = [](const Vec4& point) {
      return point.w > 0 && std::isnormal(point.w) && is_finite(point.point());
    };
    if (curve.knots.count() == std::ssize(curve.points) && curve.knots.count() > curve.knots.degree &&
        std::ranges::is_sorted(curve.knots.values) && curve.range().width() > 0 &&
        std::ranges::all_of(curve.points, is_sound)) {
      curve = restricted(curve, curve.range());
      if (std::ranges::all_of(curve.points, is_sound)) return whole(std::move(curve));
    }
    throw Error("its sketch has a spline with bad knots or weights");
  }

  Decoder in_;
  const ReadBudget& budget_;
  std::vector<Vec3> vertices_;
  std::size_t count_ = 0;
};

double slack_of(const Arc& arc) { return kJoint * rough_length(arc.curve, arc.range); }

/// Boxes 2i and 2i + 1 are the start and the end of arc i.
std::vector<Box> ends_of(const std::vector<Arc>& arcs) {
  std::vector<Box> ends;
  for (const Arc& arc : arcs) {
    for (const Vec3& end : {arc.start(), arc.end()}) ends.push_back({end, end});
  }
  return ends;
}

class Chainer {
 public:
  Chainer(std::vector<Arc> arcs, ReadBudget& budget)
      : arcs_(std::move(arcs)), ends_(ends_of(arcs_)), index_(ends_), taken_(arcs_.size()), budget_(budget) {}

  csg::Profile chains() && {
    csg::Profile chains;
    for (std::size_t i = 0; i < arcs_.size(); ++i) {
      if (taken_[i]) continue;
      std::vector<Arc>& chain = chains.emplace_back(1, take(i));
      extend(chain);
      if (is_closed(chain)) continue;
      std::ranges::reverse(chain);
      for (Arc& arc : chain) arc = reversed(arc);
      extend(chain);
    }
    return chains;
  }

 private:
  Arc take(std::size_t arc) {
    taken_[arc] = true;
    return std::move(arcs_[arc]);
  }

  /// Continues the chain from its end for as long as a loose arc starts or ends there; of several, with the first.
  void extend(std::vector<Arc>& chain) {
    while (!is_closed(chain)) {
      const Vec3 end = chain.back().end();
      const double slack = slack_of(chain.back());
      std::size_t first = arcs_.size(), met = 0;
      index_.for_each_overlap(Box{end, end}.padded(slack), [&](std::size_t i) {
        ++met;
        if (!taken_[i / 2] && distance(ends_[i].min, end) <= slack) first = std::min(first, i / 2);
      });
      if (met > 2) budget_.repeat(met);  // a crowd at one vertex is gone through for each of them
      if (first == arcs_.size()) return;
      const Arc next = take(first);
      chain.push_back(distance(next.start(), end) <= distance(next.end(), end) ? next : reversed(next));
    }
  }

  std::vector<Arc> arcs_;
  std::vector<Box> ends_;
  BoxTree index_;
  std::vector<bool> taken_;
  ReadBudget& budget_;
};

}  // namespace

bool is_closed(const std::vector<Arc>& chain) {
  return distance(chain.front().start(), chain.back().end()) <= slack_of(chain.back());
}

csg::Profile read_sketch(Decoder in, ReadBudget& budget) {
  return Chainer(SegmentReader(in, budget).all(), budget).chains();
}

}  // namespace tenon::brlcad
