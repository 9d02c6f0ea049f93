// The splines of ACIS, whose end knots stand only `degree` times.
#pragma once

#include <array>

#include "geom/nurbs.hpp"
#include "sat/read/fields.hpp"

namespace tenon::sat::in {

class Repetition;

/// Lengths, parameters and weights beyond these are not computed with.
inline constexpr double kLargest = 1e15, kSmallest = 1 / kLargest;

/// How to take the numbers of a file.
struct Measures {
  double unit = 1;           ///< In millimetres.
  double resolution = 1e-6;  ///< In millimetres.
  ReadLimits limits{};
  std::string_view file_name{};
  Repetition* repetition = nullptr;  ///< Needed for surfaces.

  /// In millimetres. They reject what is too large to compute with.
  double length(Fields& in) const;
  Vec3 position(Fields& in) const { return {length(in), length(in), length(in)}; }
};

/// Whether the next word starts a spline.
bool at_spline(const Fields& in);

struct StoredCurve {
  NurbsCurve spline;
  bool closed;  ///< Or periodic.
};

/// In space if it has three dimensions, and in a parameter plane if two.
StoredCurve read_spline_curve(Fields& in, int dimensions, const Measures& measures);

struct StoredSurface {
  NurbsSurface spline;
  std::array<bool, 2> closed;
};

StoredSurface read_spline_surface(Fields& in, const Measures& measures);

}  // namespace tenon::sat::in
