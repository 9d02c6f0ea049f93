// Integrals over a trimmed face, by Green's theorem and Gauss quadrature on the exact surface.
#pragma once

#include <array>

#include "model/brep.hpp"

namespace tenon {

/// A face's area, and its share (by the divergence theorem) of the moments of the volume that it helps to bound.
/// Positions are counted from the `origin` given to integrate_face.
struct FaceIntegral {
  double area = 0;
  Vec3 area_moment;  ///< Of x, y and z over the area.
  double volume = 0;
  Vec3 volume_moment;                     ///< Of x, y and z over the volume.
  std::array<double, 6> second_moment{};  ///< Of xx, yy, zz, xy, yz and zx over the volume.
  double area_error = 0, volume_error = 0;
};

/// `accuracy` is the relative error aimed at. `map` is applied to the face first; a mirror does not change the sign.
FaceIntegral integrate_face(const Brep& brep, const Face& face, const Vec3& origin, double accuracy,
                            const Transform& map = {});

}  // namespace tenon
