#pragma once

#include "geom/vec.hpp"
#include "render/subject.hpp"
#include "tenon/picture.hpp"
#include "trace/ray.hpp"

namespace tenon::draw {

/// In pixels from the picture's top left corner: u to the right and v down. A pixel's middle is at a half.
using ScreenPoint = Uv;

/// Maps between space and the picture, in which it frames the subject.
class Camera {
 public:
  Camera(const Subject& subject, const RenderOptions& options);

  /// At the subject's middle: x points to the right, y up the picture and z to the eye.
  const Frame& frame() const { return frame_; }
  /// The world's up axis.
  const Vec3& up() const { return up_; }
  /// Of a ball about frame().origin that holds the subject.
  double radius() const { return radius_; }

  ScreenPoint project(const Vec3& point) const;
  /// It starts in front of the subject, and has a unit direction.
  trace::Ray ray_through(ScreenPoint at) const;
  trace::Ray ray_to_eye(const Vec3& point) const;
  /// The length that one pixel covers at the point's depth.
  double pixel_size(const Vec3& point) const { return 1 / (scale_ * magnification(frame_.local_point(point).z)); }

 private:
  double magnification(double nearness) const;
  /// On the plane through the frame's origin.
  Uv on_plane(const Vec3& point) const;

  Frame frame_;
  Vec3 up_;
  double radius_ = 1;
  std::optional<double> eye_distance_;  ///< None if orthographic.
  Uv middle_;                           ///< The point of the plane that is in the middle of the picture.
  ScreenPoint half_size_;
  double scale_ = 1;  ///< Pixels to a millimetre of the plane.
};

}  // namespace tenon::draw
