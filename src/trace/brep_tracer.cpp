#include "trace/brep_tracer.hpp"

#include <limits>
#include <variant>

#include "base/parallel.hpp"
#include "trace/analytic.hpp"
#include "trace/bvh.hpp"
#include "trace/crossings.hpp"
#include "trace/referee.hpp"
#include "trace/spline.hpp"

namespace tenon::trace {
namespace {

PartScale scale_of(const Brep& brep) {
  Box box;
  for (const Vertex& vertex : brep.vertices) box.add(vertex.point);
  for (const Edge& edge : brep.edges) {
    if (!edge.is_pole()) box.add(hull_box(brep.curves[edge.curve], edge.range));
  }
  if (box.empty()) return {};
  constexpr double kOfSize = 1e-11, kOfPosition = 16 * std::numeric_limits<double>::epsilon();
  constexpr double kShareOfRays = 1e-4;  // that one more box must spare a test
  return {box.center(), kOfSize * box.diagonal() + kOfPosition * length(box.center()), kShareOfRays * half_area(box)};
}

double reach_of(const Brep& brep, const Face& face, const PartScale& scale) {
  double reach = 0;
  for (const Loop& loop : face.loops) {
    for (const Coedge& use : loop) reach = std::max(reach, edge_reach(brep, brep.edges[use.edge], scale));
  }
  return reach;
}

struct PreparedFace {
  TrimmedFace trimmed;
  std::variant<AnalyticFace, SplineFace> shape;
};

PreparedFace prepare_face(const Brep& brep, Id<Face> id, const PartScale& scale, std::vector<Box>& boxes) {
  const Face& face = brep.faces[id];
  TrimmedFace trimmed{FaceRegion(brep, face), reach_of(brep, face, scale), id, face.reversed ? -1 : 1};
  if (const auto* spline = std::get_if<NurbsSurface>(&face.surface)) {
    SplineFace shape(*spline, trimmed, scale, boxes);
    return {std::move(trimmed), std::move(shape)};
  }
  AnalyticFace shape(face.surface, trimmed, scale, boxes);
  return {std::move(trimmed), std::move(shape)};
}

/// A frame about a unit vector, without a branch or a root (Duff and others 2017).
Frame frame_about(const Vec3& origin, const Vec3& z) {
  const double sign = std::copysign(1.0, z.z), a = -1 / (sign + z.z), b = z.x * z.y * a;
  return {origin, {1 + sign * z.x * z.x * a, sign * b, -sign * z.x}, {b, sign + z.y * z.y * a, -z.y}, z};
}

/// Memory that a thread reuses from ray to ray. Nothing in it bears on the next ray.
struct Workspace {
  Candidates candidates;
  Probe probe;
  std::uint64_t round = 0;
  std::vector<std::uint64_t> last_round;  ///< In which each face was met.
  Ledger ledger;
  std::vector<std::uint32_t> patches;
  std::vector<SplineFace::Sighting> sightings;
  Shot shot;
  std::vector<LaneSet> lanes_done;  ///< For each face that this round has met.

  void restart() {
    probe.roots.clear();
    probe.in_doubt = probe.grazed = false;
    ++round;
  }

  /// True only the first time in a round.
  bool meet(Id<Face> face) { return std::exchange(last_round[face.index], round) != round; }
};

Workspace& workspace() {
  thread_local Workspace own;
  return own;
}

}  // namespace

class BrepTracer::Prepared {
 public:
  Prepared(const Brep& brep, const Kernels& kernels)
      : brep_(brep), kernels_(kernels), scale_(scale_of(brep)), referee_(brep, scale_) {
    std::vector<std::optional<PreparedFace>> faces(brep.faces.size());
    std::vector<std::vector<Box>> face_boxes(faces.size());
    parallel_for(faces.size(),
                 [&](std::size_t i) { faces[i] = prepare_face(brep, Id<Face>(i), scale_, face_boxes[i]); });

    const auto bodies = body_of_faces(brep);
    std::vector<Box> boxes;
    for (const Id<Face> id : brep.faces.ids()) {
      TrimmedFace& trimmed = faces_[faces_.add(std::move(*faces[id.index]))].trimmed;
      trimmed.body = bodies[id];
      trimmed.solid = trimmed.body && brep.bodies[trimmed.body].solid;
      for (std::uint32_t i = 0; i < face_boxes[id.index].size(); ++i) leaves_.push_back({id, i});
      boxes.insert(boxes.end(), face_boxes[id.index].begin(), face_boxes[id.index].end());
    }
    bvh_ = Bvh(boxes, kernels);
    boxes_ = std::move(boxes);
    if (bvh_.box().empty()) return;
    box_ = Box{bvh_.box().min + scale_.center, bvh_.box().max + scale_.center}.padded(scale_.rounding);
    half_length_ = length(bvh_.box().center()) + bvh_.box().diagonal();
  }

  const Box& box() const { return box_; }

  /// The whole line is traced, whatever the ray's range: only then do the crossings of a solid add up to nothing.
  void add_to(Shot& shot, const Ray& ray) const {
    Workspace& work = workspace();
    const double start = begin(ray, {-kInfinity, kInfinity}, work);
    if (work.candidates.size() == 0) return;
    intersect(0, work.candidates.size(), work);
    if (work.probe.grazed) step_aside(work);
    if (work.probe.roots.empty() && !work.probe.in_doubt) return;

    if (work.probe.in_doubt) {
      shot.near_edge = true;
      settle(work, false);
    }
    if (!work.ledger.balanced(work.probe.roots)) {
      shot.odd = true;
      settle(work, true);
    }
    work.ledger.report(work.probe, ray, start, shot);
  }

  std::optional<Hit> one_hit(const Ray& ray, Want want) const {
    Workspace& work = workspace();
    const double start = begin(ray, {ray.t_min, ray.t_max}, work);
    Candidates& candidates = work.candidates;
    std::optional<Hit> best;
    for (std::size_t i = 0; i < candidates.size() && (!best || want == Want::first); ++i) {
      candidates.bring_nearest_to(i);
      if (best && start + candidates.entry(i) > best->t) break;
      work.probe.roots.clear();
      intersect(i, i + 1, work);
      if (work.probe.in_doubt) return first_of_all(ray, work.shot);
      for (const Root& root : work.probe.roots) {
        const double t = start + root.t;
        if (ray.t_min <= t && t <= ray.t_max && (!best || t < best->t)) best = hit_at(root, t);
      }
    }
    return best;
  }

  bool first_hits(const BeamEntry& entry, BeamProbe& probe) const {
    Beam& beam = probe.beam;
    if (!beam.aim(entry, scale_.center, bvh_.box(), kernels_)) return false;
    Workspace& work = workspace();
    probe.hit = probe.in_doubt = 0;
    probe.rounding = scale_.rounding;
    probe.kernels = &kernels_;
    prepare(work);
    bvh_.collect(beam.axis_origin, beam.axis_direction, beam.spread, {-kInfinity, kInfinity}, work.candidates);
    for (std::size_t i = 0; i < work.candidates.size(); ++i) {
      work.candidates.bring_nearest_to(i);
      const std::uint32_t item = work.candidates.item(i);
      intersect(leaves_[item], boxes_[item], probe, work);
    }
    return true;
  }

 private:
  struct Leaf {
    Id<Face> face;
    std::uint32_t piece;
  };

  /// Finds the candidates within `range`, and aims the probe. It returns the ray's t at the probe's origin.
  double begin(const Ray& ray, Interval range, Workspace& work) const {
    const double start = dot(scale_.center - ray.origin, ray.direction);
    const Vec3 origin = ray.origin - scale_.center + ray.direction * start;
    bvh_.collect(origin, ray.direction, {range.min - start, range.max - start}, work.candidates);
    if (work.candidates.size() == 0) return start;
    prepare(work);
    work.probe.frame = frame_about(origin, ray.direction);
    return start;
  }

  void prepare(Workspace& work) const {
    Probe& probe = work.probe;
    probe.half_length = half_length_;
    probe.rounding = scale_.rounding;
    probe.kernels = &kernels_;
    work.restart();
    if (work.last_round.size() < faces_.size()) {
      work.last_round.resize(faces_.size());
      work.lanes_done.resize(faces_.size());
    }
    work.ledger.make_room(brep_.bodies.size());
  }

  /// For the rays of the beam that meet the leaf's box before their nearest hit so far.
  void intersect(const Leaf& leaf, const Box& box, BeamProbe& probe, Workspace& work) const {
    const PreparedFace& face = faces_[leaf.face];
    const auto* spline = std::get_if<SplineFace>(&face.shape);
    LaneSet& done = work.lanes_done[leaf.face.index];
    if (spline != nullptr || work.meet(leaf.face)) done = 0;
    LaneSet lanes = kernels_.beam->meet_box(probe.beam, probe.beam.lanes & ~probe.in_doubt & ~done, box);
    if (lanes == 0) return;
    done |= lanes;
    lanes = spline != nullptr ? spline->intersect(leaf.piece, face.trimmed, lanes, probe)
                              : std::get<AnalyticFace>(face.shape).intersect(face.trimmed, lanes, probe);
    for_each_lane(lanes, [&](int lane) {
      Probe& single = work.probe;
      single.frame = frame_about(probe.beam.origin[lane], probe.beam.direction[lane]);
      single.roots.clear();
      single.in_doubt = false;
      if (spline == nullptr) {
        std::get<AnalyticFace>(face.shape).intersect(face.trimmed, single);
      } else if (const auto sighting = spline->sight(leaf.piece, face.trimmed, single)) {
        sighting->intersect(single);
      }
      probe.take(lane, single);
    });
  }

  /// Adds the roots of candidates `first` to `last` - 1.
  void intersect(std::size_t first, std::size_t last, Workspace& work) const {
    work.patches.clear();
    for (std::size_t i = first; i < last; ++i) {
      const Leaf& leaf = leaves_[work.candidates.item(i)];
      const PreparedFace& face = faces_[leaf.face];
      if (const auto* spline = std::get_if<SplineFace>(&face.shape)) {
        spline->prefetch(leaf.piece);
        work.patches.push_back(work.candidates.item(i));
      } else if (work.meet(leaf.face)) {
        std::get<AnalyticFace>(face.shape).intersect(face.trimmed, work.probe);
      }
    }
    if (work.patches.empty()) return;
    work.sightings.clear();
    for (const std::uint32_t item : work.patches) {
      const PreparedFace& face = faces_[leaves_[item].face];
      const auto sighting = std::get<SplineFace>(face.shape).sight(leaves_[item].piece, face.trimmed, work.probe);
      if (sighting) work.sightings.push_back(*sighting);
    }
    for (const SplineFace::Sighting& sighting : work.sightings) sighting.intersect(work.probe);
  }

  /// Where a line lies in a surface, rounding hides whether it crosses. A line a billionth of the part away shows it.
  void step_aside(Workspace& work) const {
    constexpr Uv kSteps[] = {{47.3, 43.1}, {-110.7, 19.9}};  // in roundings; at no round angle, and not parallel
    Frame& frame = work.probe.frame;
    for (const Uv& step : kSteps) {
      frame.origin += frame.vector(as_vec3(step * scale_.rounding));
      work.restart();
      intersect(0, work.candidates.size(), work);
      work.probe.in_doubt = true;
      if (!work.probe.grazed) return;
    }
  }

  std::optional<Hit> first_of_all(const Ray& ray, Shot& shot) const {
    shot.hits.clear();
    shot.segments.clear();
    add_to(shot, ray);
    return shot.hits.empty() ? std::nullopt : std::optional(shot.hits.front());
  }

  /// Has the referee settle every face whose boxes the line meets, or, as the fallback, every face of the part.
  void settle(Workspace& work, bool fallback) const {
    std::vector<Root>& roots = work.probe.roots;
    work.probe.in_doubt = true;
    merge_repeats(work.probe);
    const std::size_t count = roots.size();
    const auto settle_face = [&](Id<Face> face) {
      const auto own = std::ranges::equal_range(roots.begin(), roots.begin() + count, face, {},
                                                [](const Root& root) { return root.face->id; });
      referee_.settle(faces_[face].trimmed, own.begin() - roots.begin(), own.end() - roots.begin(), work.probe);
    };
    ++work.round;
    for (std::size_t i = 0; i < work.candidates.size(); ++i) {
      if (const Id<Face> face = leaves_[work.candidates.item(i)].face; work.meet(face)) settle_face(face);
    }
    if (fallback) {
      for (const Id<Face> face : faces_.ids()) {
        if (work.meet(face)) settle_face(face);
      }
    }
    std::erase_if(roots, [](const Root& root) { return !root.counted; });
  }

  const Brep& brep_;
  const Kernels& kernels_;
  PartScale scale_;
  Referee referee_;
  Table<Face, PreparedFace> faces_;
  std::vector<Leaf> leaves_;
  std::vector<Box> boxes_;  ///< Of the leaves.
  Bvh bvh_;
  Box box_;
  double half_length_ = 0;
};

BrepTracer::BrepTracer(const Brep& brep, const Kernels& kernels)
    : prepared_(std::make_unique<Prepared>(brep, kernels)) {}
BrepTracer::BrepTracer(BrepTracer&&) noexcept = default;
BrepTracer& BrepTracer::operator=(BrepTracer&&) noexcept = default;
BrepTracer::~BrepTracer() = default;

std::vector<Hit> BrepTracer::all_hits(const Ray& ray) const {
  Shot shot;
  if (const std::optional<Ray> unit = with_unit_direction(ray)) add_to(shot, *unit);
  return std::move(shot.hits);
}

void BrepTracer::add_to(Shot& shot, const Ray& ray) const { prepared_->add_to(shot, ray); }
std::optional<Hit> BrepTracer::one_hit(const Ray& ray, Want want) const { return prepared_->one_hit(ray, want); }
bool BrepTracer::first_hits(const BeamEntry& entry, BeamProbe& probe) const {
  return prepared_->first_hits(entry, probe);
}
const Box& BrepTracer::box() const { return prepared_->box(); }

}  // namespace tenon::trace
