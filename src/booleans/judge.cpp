#include "booleans/judge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "base/parallel.hpp"
#include "geom/box_tree.hpp"
#include "geom/transform.hpp"
#include "trace/brep_tracer.hpp"
#include "trace/mesh_tracer.hpp"

namespace tenon::booleans {
namespace {

using trace::Hit;
using trace::Shot;

constexpr std::size_t kRaysForBox = 2000, kRaysForOperands = 4000, kFewestRaysEach = 4;
/// A face may be this share of the diagonal from where the tree has it.
constexpr double kSlack = 1e-5;
/// Within that slack a foil could vanish, so only this share of the material may differ at all.
constexpr double kMostShare = 1e-3;
/// In cells. A mesh that is further from some hit has lost something, rather than rounded it.
constexpr double kNear = 3;
/// Lines from a point of a mesh, in search of the tree.
constexpr std::size_t kMostProbes = 100;

/// The standard's distributions differ between libraries, and its generators do not.
class RayMaker {
 public:
  explicit RayMaker(const Box& box) : box_(box) {}

  Vec3 point_in(const Box& box) {
    Vec3 point;
    for (int axis = 0; axis < 3; ++axis) point[axis] = Interval{box.min[axis], box.max[axis]}.at(fraction());
    return point;
  }

  /// It starts outside the box, and its hits may be behind that start.
  Ray through(const Vec3& point) {
    const double z = 2 * fraction() - 1, angle = kTurn * fraction(), radius = std::sqrt(1 - z * z);
    const Vec3 direction{radius * std::cos(angle), radius * std::sin(angle), z};
    return {point - direction * (1.5 * box_.diagonal()), direction, -kInfinity, kInfinity};
  }

 private:
  double fraction() { return static_cast<double>(bits_() >> 11) * 0x1p-53; }

  Box box_;
  std::mt19937_64 bits_;
};

/// A point of the operand's own box, if one is soon found that is in the core too.
Vec3 target_in(const trace::CsgStock& stock, const trace::Term& term, const Box& core, RayMaker& maker) {
  const auto& form = std::get<trace::PlacedForm>(term.solid);
  const Box own = stock.box(form.part, form.node);
  for (int tries = 0; tries < 4 && std::isfinite(own.diagonal()); ++tries) {
    if (const Vec3 point = form.placement.point(maker.point_in(own)); core.contains(point)) return point;
  }
  return maker.point_in(common_box(term.box, core));
}

Shot shoot(const auto& tracer, const Ray& ray) {
  Shot shot;
  tracer.add_to(shot, ray);
  return shot;
}

/// Calls trace(ray) on all threads, and take(ray, what that gave) in order.
void for_each_shot(std::span<const Ray> rays, const auto& trace, const auto& take) {
  constexpr std::size_t kRaysInATask = 128;
  parallel_blocks_in_order(rays.size(), kRaysInATask, [&](std::size_t begin, std::size_t end) -> Turn {
    const std::span own = rays.subspan(begin, end - begin);
    std::vector<decltype(trace(own[0]))> shots(own.size());
    std::ranges::transform(own, shots.begin(), trace);
    return [&take, own, shots = std::move(shots)] {
      for (std::size_t i = 0; i < own.size(); ++i) take(own[i], shots[i]);
    };
  });
}

/// The stretches of lines that are in only one of two solids.
struct Mismatch {
  double material = 0, length = 0;
  double thickest = 0;  ///< Measured across the faces at its ends, so that a grazing line does not magnify it.
  Vec3 where;

  void add(const Ray& ray, const Shot& wanted, const Shot& got) {
    for (const trace::Segment& segment : wanted.segments) material += segment.out - segment.in;
    std::vector<std::pair<const Hit*, int>> hits;
    hits.reserve(wanted.hits.size() + got.hits.size());
    for (const Hit& hit : wanted.hits) hits.emplace_back(&hit, hit.entering ? 1 : -1);
    for (const Hit& hit : got.hits) hits.emplace_back(&hit, hit.entering ? -1 : 1);
    std::ranges::stable_sort(hits, {}, [](const auto& hit) { return hit.first->t; });
    int excess = 0;
    for (std::size_t i = 1; i < hits.size(); ++i) {
      if ((excess += hits[i - 1].second) == 0) continue;
      const Hit &from = *hits[i - 1].first, &to = *hits[i].first;
      const double cosine =
          std::min(std::abs(dot(from.normal, ray.direction)), std::abs(dot(to.normal, ray.direction)));
      length += to.t - from.t;
      if ((to.t - from.t) * cosine <= thickest) continue;
      thickest = (to.t - from.t) * cosine;
      where = ray.origin + ray.direction * ((from.t + to.t) / 2);
    }
  }

  double share() const { return length > 0 ? length / std::max(material, length) : 0; }
};

/// Between the middles of its outer edges: on the face, or at least close to it.
Vec3 point_near(const Brep& brep, const Face& face) {
  Uv sum;
  for (const Coedge& use : face.loops[0]) sum = sum + brep.uv_at(use, 0.25) + brep.uv_at(use, 0.75);
  return point_at(face.surface, sum * (0.5 / static_cast<double>(face.loops[0].size())));
}

double distance_to_triangle(const Vec3& p, const std::array<Vec3, 3>& corners) {
  const Vec3 normal = normalized(cross(corners[1] - corners[0], corners[2] - corners[0]));
  double nearest = kInfinity;
  bool over = true;
  for (int i = 0; i < 3; ++i) {
    const Vec3 &a = corners[i], &b = corners[(i + 1) % 3];
    nearest = std::min(nearest, distance_to_segment(p, a, b));
    over = over && dot(cross(b - a, p - a), normal) > 0;
  }
  return over ? std::abs(dot(p - corners[0], normal)) : nearest;
}

}  // namespace

Judge::Judge(const trace::CsgStock& stock, const trace::Terms& terms) : tracer_(stock, terms.list, terms.result) {
  const Box& core = tracer_.core();
  if (core.empty()) return;
  RayMaker maker(core);
  std::vector<const trace::Term*> operands;
  for (const trace::Term& term : terms.list) {
    if (std::holds_alternative<trace::PlacedForm>(term.solid) && term.box.overlaps(core)) operands.push_back(&term);
  }
  for (const trace::Term* operand : operands) {
    for (std::size_t i = 0; i < std::max(kFewestRaysEach, kRaysForOperands / operands.size()); ++i) {
      rays_.push_back(maker.through(target_in(stock, *operand, core, maker)));
    }
  }
  for (std::size_t i = 0; i < kRaysForBox; ++i) rays_.push_back(maker.through(maker.point_in(core)));
  const auto shoot_tree = [&](const Ray& ray) { return shoot(tracer_, ray); };
  for_each_shot(rays_, shoot_tree, [&](const Ray& ray, const Shot& shot) {
    for (const Hit& hit : shot.hits) {
      endless_ = endless_ || tracer_.is_horizon(hit.face);
      box_.add(ray.origin + ray.direction * hit.t);
    }
  });
}

std::optional<std::string> Judge::fault_of(const Brep& brep) const {
  if (brep.faces.empty()) return box_.empty() ? std::nullopt : std::optional("is empty");
  if (!std::ranges::all_of(brep.bodies, &Body::solid)) return "does not close";
  const double size = tracer_.core().diagonal(), gaps = 2 * tracer_.widest_gap();
  if (const double gap = max_tolerance(brep); gap > kWidestGap * size + gaps)
    return fmt::format("has a gap of {:.3g} mm", gap);

  const trace::BrepTracer own(brep);
  std::vector<Ray> rays = rays_;
  RayMaker maker(tracer_.core());
  for (const Face& face : brep.faces) {
    for (std::size_t i = 0; i < kFewestRaysEach; ++i) rays.push_back(maker.through(point_near(brep, face)));
  }
  Mismatch mismatch;
  const auto shoot_both = [&](const Ray& ray) { return std::pair(shoot(tracer_, ray), shoot(own, ray)); };
  for_each_shot(rays, shoot_both,
                [&](const Ray& ray, const auto& shots) { mismatch.add(ray, shots.first, shots.second); });
  if (mismatch.thickest <= kSlack * size + gaps && mismatch.share() <= kMostShare) return std::nullopt;
  const auto [x, y, z] = mismatch.where;
  return fmt::format("differs from the tree by {:.3g} mm near ({:.6g}, {:.6g}, {:.6g})", mismatch.thickest, x, y, z);
}

Fit Judge::fit_of(const TriangleMesh& mesh, double cell) const {
  if (mesh.triangles.empty()) return {0, box_.empty() ? 0.0 : 1.0, !box_.empty()};
  std::vector<std::array<Vec3, 3>> triangles;
  std::vector<Box> boxes(mesh.triangles.size());
  for (const auto& [a, b, c] : mesh.triangles) {
    for (const std::uint32_t corner : {a, b, c}) boxes[triangles.size()].add(mesh.points[corner]);
    triangles.push_back({mesh.points[a], mesh.points[b], mesh.points[c]});
  }
  const BoxTree index(boxes);
  const trace::MeshTracer own(mesh, trace::best_kernels());
  Fit fit;
  Mismatch mismatch;
  for (const Ray& ray : rays_) {
    const Shot wanted = shoot(tracer_, ray), got = shoot(own, ray);
    mismatch.add(ray, wanted, got);
    if (fit.lacks_features) continue;  // The deviation is already as large as is ever measured.
    for (const Hit& hit : wanted.hits) {
      const Vec3 point = ray.origin + ray.direction * hit.t;
      double nearest = kInfinity;
      for (const double reach : {fit.deviation, kNear * cell}) {  // most hits are settled by the small search
        if (nearest <= fit.deviation) break;
        index.for_each_overlap(Box{point, point}.padded(reach), [&](std::size_t i) {
          nearest = std::min(nearest, distance_to_triangle(point, triangles[i]));
        });
      }
      fit.lacks_features = fit.lacks_features || nearest > kNear * cell;
      fit.deviation = std::max(fit.deviation, std::min(nearest, kNear * cell));
    }
    for (const Hit& hit : got.hits) {  // The tree is no further than along the ray, or along any other line.
      double nearest = kNear * cell;
      for (const Hit& other : wanted.hits) nearest = std::min(nearest, std::abs(other.t - hit.t));
      if (nearest <= fit.deviation) continue;
      const Vec3 point = ray.origin + ray.direction * hit.t;
      for (std::size_t i = 0; i < kMostProbes && nearest > fit.deviation; ++i) {
        const Ray across{point, i == 0 ? hit.normal : rays_[i].direction, -nearest, nearest};
        for (const Hit& other : shoot(tracer_, across).hits) nearest = std::min(nearest, std::abs(other.t));
      }
      fit.deviation = std::max(fit.deviation, nearest);
    }
  }
  fit.share = mismatch.share();
  return fit;
}

}  // namespace tenon::booleans
