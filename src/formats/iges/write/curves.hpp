// Points, matrices and curves as entities.
#pragma once

#include <span>

#include "iges/write/styles.hpp"
#include "model/brep.hpp"

namespace tenon::iges::out {

/// 116.
Entity point_entity(const Vec3& position);

/// 124. The map must be rigid, or a mirror of a rigid one.
Pointer add_matrix(Entities& entities, const Transform& map);
Pointer add_matrix_unless_identity(Entities& entities, const Transform& map);

/// A line (110), a circular arc (100), an elliptic arc (104) or a spline (126). Its parameter is a linear function of
/// the arc's. A circular arc starts at the angle zero.
Entity curve_entity(Entities& entities, const Arc& arc);

/// A composite curve (102), or the only piece itself.
Entity chain_entity(Entities& entities, std::span<const Arc> arcs, Use use = Use::geometry);

Pointer add_curve(Entities& entities, const Arc& arc, Use use = Use::geometry);
Pointer add_chain(Entities& entities, std::span<const Arc> arcs, Use use = Use::geometry);

/// The weights of a spline and then its points, as 126 and 128 list them.
Parameters control_points(std::span<const Vec4> points);

/// The edge's ellipse or circle if it runs all the way round one, and otherwise null.
const Ellipse* whole_conic(const Brep& brep, const Edge& edge);

/// The range itself, or its two halves.
std::vector<Interval> halved_if(bool halve, Interval range);

}  // namespace tenon::iges::out
