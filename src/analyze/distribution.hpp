// The moments of an area or a volume, in a form that can be placed and summed without integrating again.
#pragma once

#include "tenon/space.hpp"

namespace tenon::analyze {

/// A symmetric matrix.
struct Symmetric {
  double xx = 0, yy = 0, zz = 0, xy = 0, yz = 0, zx = 0;

  Vec3 times(const Vec3& v) const { return {dot({xx, xy, zx}, v), dot({xy, yy, yz}, v), dot({zx, yz, zz}, v)}; }
  /// Adds factor * v * v^T.
  void add_square(const Vec3& v, double factor);
  Symmetric& operator+=(const Symmetric& other);
};

/// The products of the images of the axes, which say how a map changes lengths and angles.
Symmetric metric_of(const Transform& map);

/// Second moments are kept about the centre, so a part loses no digits to its distance from the origin.
struct Distribution {
  double amount = 0;
  double error = 0;  ///< Of the amount. The same doubtful material bounds the errors of the moments.
  Vec3 center;
  Symmetric spread;  ///< The integral of (p - center)(p - center)^T. It is not kept for an area.

  /// From the integrals of 1, p and p p^T, with p counted from `origin`.
  static Distribution from_moments(const Vec3& origin, double amount, const Vec3& first, Symmetric second,
                                   double error);

  /// By the parallel axis theorem.
  void add(const Distribution& other);
  /// The image under a map that multiplies the amount by `factor`.
  Distribution placed(const Transform& map, double factor) const;
};

}  // namespace tenon::analyze
