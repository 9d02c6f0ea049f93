// What the surface solvers share: a line through a part, and the roots found on it.
#pragma once

#include <utility>
#include <vector>

#include "model/face_region.hpp"
#include "trace/kernels.hpp"

namespace tenon::trace {

/// The halves of a box along `axis`.
inline std::pair<UvBox, UvBox> halves_of(const UvBox& box, int axis) {
  std::pair halves{box, box};
  halves.first[axis].max = halves.second[axis].min = box[axis].middle();
  return halves;
}

/// A part is traced in coordinates about its own centre, so that its distance from the origin costs no precision.
struct PartScale {
  Vec3 center;
  double rounding = 0;  ///< A length well above the arithmetic's error anywhere in the part.
  double box_cost = 0;  ///< The half_area() that one more box in the hierarchy must save.
};

/// A face without its surface.
struct TrimmedFace {
  FaceRegion region;
  double reach = 0;  ///< The largest edge_reach() of its edges.
  Id<Face> id;
  int orientation = 1;  ///< -1 where the face's normal is opposite to the surface's.
  Id<Body> body;
  bool solid = false;
};

/// A place where the line meets a face's surface, on the face or within reach of it.
struct Root {
  double t = 0;
  Vec3 normal;  ///< The face's.
  const TrimmedFace* face = nullptr;
  std::int8_t sign = 0;   ///< 1 against the normal, -1 with it, 0 where the line lies in the surface.
  bool counted = false;   ///< It is a crossing of the face, as far as is known.
  bool doubtful = false;  ///< It may belong to a neighbour, or have been found twice.
};

/// One line on its way through one part.
struct Probe {
  Frame frame;             ///< The line is its z axis, and t is z.
  double half_length = 0;  ///< The part lies within this of t = 0.
  double rounding = 0;
  const Kernels* kernels = nullptr;
  std::vector<Root> roots;
  bool in_doubt = false;   ///< The roots alone do not settle where the line crosses.
  bool grazed = false;     ///< Somewhere the line lies in a surface, as nearly as rounding can tell.
  std::vector<Vec4> nets;  ///< Room for the spline solver.

  const Vec3& origin() const { return frame.origin; }
  const Vec3& direction() const { return frame.z; }

  /// How far along the line a root may be from where the edges would put it. The limit is for a tangent line, which a
  /// curved surface still leaves.
  double leeway(const Root& root) const {
    const double reach = root.face->reach;
    return 2 * std::min(reach / std::abs(dot(root.normal, direction())), std::sqrt(reach * half_length));
  }

  /// `normal` and `sign` are the surface's. A root that is clearly off the face is left out.
  void add(const TrimmedFace& face, double t, const Vec3& normal, int sign, FaceRegion::Location location) {
    if (!location.inside && !location.near_boundary) return;
    Root& root = roots.emplace_back();  // In place, as append() makes a hit.
    root.t = t;
    root.normal = normal * face.orientation;
    root.face = &face;
    root.sign = static_cast<std::int8_t>(sign * face.orientation);
    root.counted = location.inside && sign != 0;
    root.doubtful = location.near_boundary;
    in_doubt |= location.near_boundary;
    grazed |= sign == 0;
  }
};

}  // namespace tenon::trace
