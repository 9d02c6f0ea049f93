// The scene on a floor under three lights that move with the camera: a wide sky, a soft key light from the upper left
// and a weak fill from the right. The floor shows only as the shadow on it.
#pragma once

#include <optional>

#include "render/camera.hpp"
#include "render/canvas.hpp"
#include "trace/scene.hpp"

namespace tenon::draw {

/// What is seen through one point of the picture.
struct Sight {
  enum class Kind { nothing, floor, face };

  ScreenPoint at;
  Kind kind = Kind::nothing;
  Vec3 point;
  Vec3 normal;  ///< On the eye's side.
  Color color;
  trace::Site site;
  Id<Face> face;
};

/// The shares of the lights that reach a point.
struct Exposure {
  double sky = 1, key = 1;
};

class Studio {
 public:
  /// Shadows are sampled in different directions at each pixel of a square of this side, and averaged over it
  /// (Keller and Heidrich, "Interleaved sampling", 2001).
  static constexpr int kPatternSide = 4;

  Studio(const Subject& subject, const trace::Scene& scene, const Camera& camera, const RenderOptions& options);

  const Subject& subject() const { return subject_; }
  const Camera& camera() const { return camera_; }
  const RenderOptions& options() const { return options_; }

  Sight look(ScreenPoint at) const;
  /// Quicker, for points that are close together.
  std::vector<Sight> look(std::span<const ScreenPoint> points) const;
  /// A rough estimate, from the directions that belong to pixel (x, y).
  Exposure sample_exposure(const Sight& sight, int x, int y) const;
  Paint shade(const Sight& sight, const Exposure& exposure) const;

 private:
  Sight sight_of(ScreenPoint at, const trace::Ray& ray, const std::optional<trace::Hit>& hit) const;

  const Subject& subject_;
  const trace::Scene& scene_;
  const Camera& camera_;
  const RenderOptions& options_;
  std::optional<double> floor_height_;
  Frame key_;  ///< z points to the light.
  Vec3 fill_;
};

}  // namespace tenon::draw
