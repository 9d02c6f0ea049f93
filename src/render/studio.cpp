#include "render/studio.hpp"

#include <algorithm>
#include <array>

namespace tenon::draw {
namespace {

constexpr Color kUnpainted{0.72, 0.76, 0.81};
constexpr int kPatternSize = Studio::kPatternSide * Studio::kPatternSide;
/// For each pixel. The floor takes more, because grain shows on it most and its rays mostly miss.
constexpr int kSkyRays = 5, kKeyRays = 3, kFloorRays = 16;
/// The tangent of the angle between the key light's middle and its rim.
constexpr double kKeySpread = 0.4;
/// How far away, in radii of the subject, a face still shuts out the sky.
constexpr double kSkyReach = 0.6;

/// Numbers from 0 to 1 that depend only on the pixel.
class Jitter {
 public:
  Jitter(int x, int y) : state_(static_cast<std::uint64_t>(x) << 32 ^ static_cast<std::uint32_t>(y)) {}

  /// By SplitMix64 (Steele, Lea and Flood 2014).
  double next() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return static_cast<double>(bits >> 11) * 0x1p-53;
  }

 private:
  std::uint64_t state_;
};

/// A point in one cell of the unit disc, which is cut into rings of equal area, and those into the pattern's sectors.
Uv disc_point(int ring, int rings, int sector, Jitter& jitter) {
  const double angle = kTurn * (sector + jitter.next()) / kPatternSize;
  return Uv{std::cos(angle), std::sin(angle)} * std::sqrt((ring + jitter.next()) / rings);
}

/// Bayer's order, in which neighbours are far apart.
int place_in_pattern(int x, int y) {
  constexpr std::array<int, kPatternSize> kOrder{0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5};
  constexpr int kMask = Studio::kPatternSide - 1;
  return kOrder[(y & kMask) * Studio::kPatternSide + (x & kMask)];
}

/// Lights one sRGB channel. No paint is quite black or white, so that the shape shows in both.
double lit(double channel, double diffuse, double highlight) {
  constexpr double kGamma = 2.2;
  const double albedo = 0.045 + 0.87 * std::pow(std::clamp(channel, 0.0, 1.0), kGamma);
  return std::pow(std::min(albedo * diffuse + highlight, 1.0), 1 / kGamma);
}

/// So that red marks show on a red or a dark face.
Color washed_out(const Color& color) {
  const auto wash = [](double channel) { return 0.68 + 0.2 * channel; };
  return {wash(color.red), wash(color.green), wash(color.blue)};
}

double smooth_step(double x) {
  x = std::clamp(x, 0.0, 1.0);
  return x * x * (3 - 2 * x);
}

}  // namespace

Studio::Studio(const Subject& subject, const trace::Scene& scene, const Camera& camera, const RenderOptions& options)
    : subject_(subject),
      scene_(scene),
      camera_(camera),
      options_(options),
      key_(Frame::along({}, camera.frame().vector({-0.45, 0.58, 0.68}))),
      fill_(normalized(camera.frame().vector({0.75, -0.1, 0.65}))) {
  const bool from_above = options.view.elevation_degrees > 5 && options.view.elevation_degrees < 85;
  if (options.shadows && from_above && !subject.face_box().empty()) {
    floor_height_ = dot(subject.face_box().min, camera.up()) - 0.002 * camera.radius();
  }
}

Sight Studio::look(ScreenPoint at) const {
  const trace::Ray ray = camera_.ray_through(at);
  return sight_of(at, ray, scene_.first_hit(ray));
}

std::vector<Sight> Studio::look(std::span<const ScreenPoint> points) const {
  std::vector<trace::Ray> rays;
  rays.reserve(points.size());
  for (const ScreenPoint at : points) rays.push_back(camera_.ray_through(at));
  std::vector<std::optional<trace::Hit>> hits(rays.size());
  scene_.first_hits(rays, hits);
  std::vector<Sight> sights;
  sights.reserve(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) sights.push_back(sight_of(points[i], rays[i], hits[i]));
  return sights;
}

Sight Studio::sight_of(ScreenPoint at, const trace::Ray& ray, const std::optional<trace::Hit>& hit) const {
  if (hit) {
    return {at,
            Sight::Kind::face,
            ray.origin + ray.direction * hit->t,
            dot(hit->normal, ray.direction) > 0 ? -hit->normal : hit->normal,
            scene_.color_of(*hit).value_or(kUnpainted),
            hit->site,
            hit->face};
  }
  const double descent = -dot(ray.direction, camera_.up());
  if (!floor_height_ || descent <= 0) return {at};
  const Vec3 point = ray.origin + ray.direction * ((dot(ray.origin, camera_.up()) - *floor_height_) / descent);
  if (!scene_.box().padded(kSkyReach * camera_.radius()).contains(point)) return {at};
  return {at, Sight::Kind::floor, point, camera_.up()};
}

Exposure Studio::sample_exposure(const Sight& sight, int x, int y) const {
  if (sight.kind == Sight::Kind::nothing || !options_.shadows) return {};
  const Frame local = Frame::along(sight.point + sight.normal * (0.3 * camera_.pixel_size(sight.point)), sight.normal,
                                   camera_.frame().x);
  const int place = place_in_pattern(x, y);
  const auto sector = [place](int ring) { return (place + 7 * ring) % kPatternSize; };
  Jitter jitter(x, y);
  Exposure exposure;
  const double reach = kSkyReach * camera_.radius();
  const int rings = sight.kind == Sight::Kind::floor ? kFloorRays : kSkyRays;
  for (int ring = 0; ring < rings; ++ring) {
    // Lifting the disc onto the hemisphere weights directions by their cosine.
    const Uv seed = disc_point(ring, rings, sector(ring), jitter);
    const Vec3 direction = local.vector({seed.u, seed.v, std::sqrt(std::max(0.0, 1 - dot(seed, seed)))});
    if (const std::optional<trace::Hit> hit = scene_.first_hit({local.origin, direction, 0, reach})) {
      exposure.sky -= smooth_step(1 - hit->t / reach) / rings;
    }
  }
  if (sight.kind == Sight::Kind::floor || dot(sight.normal, key_.z) < -kKeySpread) return exposure;
  for (int ring = 0; ring < kKeyRays; ++ring) {
    const Uv seed = disc_point(ring, kKeyRays, sector(ring), jitter) * kKeySpread;
    if (scene_.any_hit({local.origin, key_.vector({seed.u, seed.v, 1})})) exposure.key -= 1.0 / kKeyRays;
  }
  return exposure;
}

Paint Studio::shade(const Sight& sight, const Exposure& exposure) const {
  if (sight.kind == Sight::Kind::nothing) return {};
  if (sight.kind == Sight::Kind::floor) {
    const double to_border =
        std::min({sight.at.u, sight.at.v, options_.width - sight.at.u, options_.height - sight.at.v});
    // The shadow of a framed subject ends within the picture, which then sits on a page without a visible border.
    const double fade =
        options_.view.zoom > 1 ? 1 : smooth_step(to_border / (0.07 * std::min(options_.width, options_.height)));
    return Paint::of({0.05, 0.07, 0.11, 0.55 * (1 - exposure.sky) * fade});
  }
  const Frame& view = camera_.frame();
  const auto facing = [&](const Vec3& direction) { return std::max(0.0, dot(sight.normal, direction)); };
  const double sky = 0.22 + 0.78 * exposure.sky;
  const double key = 0.3 + 0.7 * exposure.key;
  const double diffuse =
      sky * (0.4 + 0.1 * dot(sight.normal, view.y) + 0.17 * facing(fill_)) + key * 0.68 * facing(key_.z);
  const double glint = facing(normalized(key_.z + view.z));
  const double rim = std::pow(1 - facing(view.z), 4);
  const double highlight = key * (0.16 * std::pow(glint, 70) + 0.04 * std::pow(glint, 10)) + sky * 0.04 * rim;
  const Color paint = options_.mark_free_edges ? washed_out(sight.color) : sight.color;
  return Paint::of(
      {lit(paint.red, diffuse, highlight), lit(paint.green, diffuse, highlight), lit(paint.blue, diffuse, highlight)});
}

}  // namespace tenon::draw
