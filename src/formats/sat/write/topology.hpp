// From tenon's topology to that of ACIS.
#pragma once

#include "model/brep.hpp"

namespace tenon::sat::out {

/// What ACIS takes for one point (its "resabs"), in the file's unit. Its programs keep this whatever the model's size.
inline constexpr double kResolution = 1e-6;

/// One body alone, in a Brep that keeps ACIS's rules rather than tenon's:
/// - A face on an analytic surface has no seam, so its loops may go round the surface, and it may have none.
/// - The only pole edges are the tips of cones and tori that no other edge reaches, each a loop by itself.
/// - A tolerance is zero unless the edge or the vertex has to be a tolerant one.
/// - Edges and vertices may be unused.
Brep acis_topology(const Brep& brep, const Body& body);

/// The edges of a wire, head to tail, and their vertices. Arcs that are only points are left out.
Brep acis_topology(const Wire& wire);

}  // namespace tenon::sat::out
