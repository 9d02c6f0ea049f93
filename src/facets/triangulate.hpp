#pragma once

#include <span>

#include "facets/skin.hpp"

namespace tenon::facets {

struct Cut {
  double warp = 0;       ///< How far the corners are from one plane.
  bool crossed = false;  ///< The polygon crosses itself, so some triangles overlap or face backwards.
  bool tangled = false;  ///< It was too hard to fill, and is cut as a fan.
};

/// Adds triangles whose border is exactly the polygon, which has at least four corners. One that is flat to within
/// `tolerance` and convex is cut the same way wherever it starts and whichever way it runs, so that its doubles can be
/// found.
Cut triangulate(std::span<const Vec3> points, std::span<const Index> polygon, double tolerance, const Origin& origin,
                Skin& skin);

}  // namespace tenon::facets
