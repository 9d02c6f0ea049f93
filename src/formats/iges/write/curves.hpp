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

/// A line (110), a circular arc (100), an elliptic arc (104) or a spline (126). Its parameter is a linear function of
/// the arc's. A circular arc starts at the angle zero.
Entity curve_entity(Entities& entities, const Arc& arc);

/// A composite curve (102), or the only piece itself.
Entity chain_entity(Entities& entities, std::span<const Arc> arcs, Use use = Use::geometry);

Pointer add_curve(Entities& entities, const Arc& arc, Use use = Use::geometry);
Pointer add_chain(Entities& entities, std::span<const Arc> arcs, Use use = Use::geometry);

/// The weights of a spline and then its points, as 126 and 128 list them.
Parameters control_points(std::span<const Vec4> points);

/// The ranges in which an edge is written: its own, or two halves for a whole ellipse. Receivers start a whole ellipse
/// on its major axis whatever the file says, which would part it from its vertex.
std::vector<Interval> written_ranges(const Brep& brep, const Edge& edge);

}  // namespace tenon::iges::out
