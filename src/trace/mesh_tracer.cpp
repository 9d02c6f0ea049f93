// Corners are projected along the ray, each in the same way for every triangle (Woop, Benthin and Wald 2013). On which
// side of an edge the ray passes is then decided exactly, and a tie as if the ray were a hair to one side.
#include "trace/mesh_tracer.hpp"

#include <span>
#include <tuple>

namespace tenon::trace {
namespace {

/// Whether the origin is on the left of the line from a to b. Swapping two different points always turns the answer.
bool passes_left(const Vec3& a, const Vec3& b) {
  const double first = a.x * b.y, second = a.y * b.x;
  if (first != second) return first > second;
  const double first_rest = std::fma(a.x, b.y, -first), second_rest = std::fma(a.y, b.x, -second);
  if (first_rest != second_rest) return first_rest > second_rest;
  return a.y != b.y ? a.y > b.y : b.x > a.x;
}

/// Where the z axis meets the triangle, if it does, and whether the triangle is counter-clockwise about it.
std::optional<std::pair<double, bool>> meet_axis(const Vec3& a, const Vec3& b, const Vec3& c) {
  const bool left = passes_left(a, b);
  if (passes_left(b, c) != left || passes_left(c, a) != left) return std::nullopt;
  if (as_uv(a) == as_uv(b) && as_uv(b) == as_uv(c)) return std::nullopt;
  const auto weight = [](const Vec3& from, const Vec3& to) { return std::abs(cross(as_uv(from), as_uv(to))); };
  const Vec3 weights{weight(b, c), weight(c, a), weight(a, b)};
  const double sum = weights.x + weights.y + weights.z;
  return std::pair(sum > 0 ? a.z + (weights.y * (b.z - a.z) + weights.z * (c.z - a.z)) / sum : a.z, left);
}

/// Takes out each entry and exit of one body that are at one place. The hits are sorted by body and then by t.
void drop_touches(std::vector<Hit>& hits, double rounding) {
  std::size_t kept = 0;
  for (const Hit& hit : hits) {
    const Hit* last = kept > 0 ? &hits[kept - 1] : nullptr;
    if (last != nullptr && last->site == hit.site && last->entering != hit.entering && hit.t - last->t <= rounding) {
      --kept;
    } else {
      hits[kept++] = hit;
    }
  }
  hits.resize(kept);
}

/// A solid holds the stretches round which its surface winds. If it faces both ways, every other stretch is taken.
void add_segments(std::span<Hit> hits, const Ray& ray, Shot& shot) {
  const bool balanced = 2 * std::ranges::count(hits, true, &Hit::entering) == std::ssize(hits);
  shot.odd |= !balanced;
  int depth = 0;
  double entry = 0;
  for (Hit& hit : hits) {
    if (!balanced && hit.entering != (depth == 0)) hit = {hit.t, -hit.normal, hit.site, hit.face, depth == 0};
    if (depth == 0) entry = std::max(hit.t, ray.t_min);
    depth += hit.entering ? 1 : -1;
    const double exit = std::min(hit.t, ray.t_max);
    if (depth == 0 && entry < exit) append(shot.segments, entry, exit, hit.site.body);
  }
}

}  // namespace

MeshTracer::MeshTracer(const TriangleMesh& mesh, const Kernels& kernels)
    : mesh_(&mesh), owners_(mesh.triangles.size()) {
  for (std::size_t body = 0; body < mesh.bodies.size(); ++body) {
    for (std::size_t i = 0; i < mesh.bodies[body].count; ++i) {
      const std::size_t patch = mesh.bodies[body].first + i;
      std::fill_n(owners_.begin() + mesh.patches[patch].first, mesh.patches[patch].count,
                  Owner{Id<Body>(body), Id<Face>(patch)});
    }
  }
  std::vector<Box> boxes(mesh.triangles.size());
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    for (const std::uint32_t corner : mesh.triangles[i]) boxes[i].add(mesh.points[corner]);
  }
  bvh_ = Bvh(boxes, kernels);
  if (!box().empty()) rounding_ = 1e-12 * box().diagonal() + 1e-15 * length(box().center());
}

void MeshTracer::find_crossings(const Ray& ray, std::vector<Hit>& hits) const {
  thread_local Candidates candidates;
  bvh_.collect(ray.origin, ray.direction, {-kInfinity, kInfinity}, candidates);
  if (candidates.size() == 0) return;
  const Frame frame = Frame::along(ray.origin, ray.direction);
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    const std::uint32_t index = candidates.item(i);
    std::array<Vec3, 3> corners, seen;
    for (int k = 0; k < 3; ++k) {
      corners[k] = mesh_->points[mesh_->triangles[index][k]];
      seen[k] = frame.local_point(corners[k]);
    }
    if (const auto met = meet_axis(seen[0], seen[1], seen[2])) {
      const Vec3 normal = normalized(cross(corners[1] - corners[0], corners[2] - corners[0]));
      const Vec3 facing = met->second ? ray.direction : -ray.direction;  // for a triangle without area
      append(hits, met->first, normal == Vec3{} ? facing : normal, owners_[index].body, owners_[index].patch,
             !met->second);
    }
  }
}

void MeshTracer::add_to(Shot& shot, const Ray& ray) const {
  thread_local std::vector<Hit> hits;
  hits.clear();
  find_crossings(ray, hits);
  std::ranges::sort(hits, {}, [](const Hit& hit) { return std::tie(hit.site.body, hit.t, hit.entering, hit.face); });
  drop_touches(hits, rounding_);
  for (auto first = hits.begin(); first != hits.end();) {
    const auto last = std::find_if(first, hits.end(), [&](const Hit& hit) { return hit.site != first->site; });
    if (mesh_->bodies[first->site.body.index].solid) add_segments({first, last}, ray, shot);
    first = last;
  }
  std::ranges::sort(hits, {}, [](const Hit& hit) { return std::tie(hit.t, hit.entering, hit.site.body, hit.face); });
  for (const Hit& hit : hits) {
    if (ray.t_min <= hit.t && hit.t <= ray.t_max) shot.hits.push_back(hit);
  }
}

}  // namespace tenon::trace
