#include "render/outline.hpp"

#include <algorithm>

namespace tenon::draw {
namespace {

constexpr int kHalvings = 4;
/// In pixels.
constexpr double kLeastJump = 2.5;
/// The cosine of the least bend that is drawn as an edge where the shape has none of its own.
constexpr double kCrease = 0.9;

bool on_face(const Sight& sight) { return sight.kind == Sight::Kind::face; }

double jump(const Sight& a, const Sight& b) {
  if (on_face(a) != on_face(b)) return kInfinity;
  return on_face(a) ? distance(a.point, b.point) : 0;
}

/// Whether each is close to the other's tangent plane, as on a smooth face however steep.
bool in_one_plane(const Sight& a, const Sight& b, double slack) {
  const Vec3 step = b.point - a.point;
  return on_face(a) && on_face(b) && std::max(std::abs(dot(step, a.normal)), std::abs(dot(step, b.normal))) < slack;
}

/// A curve melts away as the two close in on it, and a crease stays.
std::optional<ScreenPoint> crease_between(const Studio& studio, Sight first, Sight second) {
  const auto lacks_edges = [&](const Sight& sight) { return studio.subject().lacks_edges(sight.site.part); };
  for (int halvings = 0;; ++halvings) {
    if (!on_face(first) || !on_face(second) || dot(first.normal, second.normal) > kCrease) return std::nullopt;
    if (!lacks_edges(first) && !lacks_edges(second)) return std::nullopt;
    const ScreenPoint middle = (first.at + second.at) * 0.5;
    if (halvings == kHalvings) return middle;
    const Sight between = studio.look(middle);
    (dot(first.normal, between.normal) < dot(between.normal, second.normal) ? second : first) = between;
  }
}

}  // namespace

std::optional<ScreenPoint> outline_between(const Studio& studio, const Sight& one, const Sight& other) {
  if (!on_face(one) && !on_face(other)) return std::nullopt;
  if (const std::optional<ScreenPoint> crease = crease_between(studio, one, other)) return crease;
  const double pixel = studio.camera().pixel_size(on_face(one) ? one.point : other.point);
  Sight first = one, second = other;
  // A slope or a crease melts away as the two close in on it, and a real jump stays.
  for (int halvings = 0;; ++halvings) {
    if (jump(first, second) < kLeastJump * pixel || in_one_plane(first, second, pixel / 4)) return std::nullopt;
    const ScreenPoint middle = (first.at + second.at) * 0.5;
    if (halvings == kHalvings) return middle;
    const Sight between = studio.look(middle);
    (jump(first, between) > jump(between, second) ? second : first) = between;
  }
}

}  // namespace tenon::draw
