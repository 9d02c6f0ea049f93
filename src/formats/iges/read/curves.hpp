// Curve entities as lists of pieces.
#pragma once

#include <vector>

#include "iges/read/record.hpp"
#include "model/draft.hpp"

namespace tenon::iges {

/// The part of its own size to within which a curve or surface with no exact form is fitted.
inline constexpr double kFitAccuracy = 1e-7;

/// Each offset of an offset takes twice the work or more, so those of curves and of surfaces end at this depth.
inline constexpr int kDeepestOffset = 8;

/// The pieces of a curve of type 100 to 130, at least one, under its own matrix and then `map`. Composite curves are
/// flattened; each piece has the sender's parameters, and its entity as its source.
TrimLoop read_curve(const Record& record, const Transform& map, Report& report);

/// The points of a type 116 or 106, under its own matrix.
std::vector<Vec3> read_points(const Record& record);

/// The whole spline, or for one of two equally weighted points the line with the same parameters.
Arc simplest_arc(NurbsCurve spline);

/// Makes the pieces run the other way.
void reverse(TrimLoop& pieces);

}  // namespace tenon::iges
