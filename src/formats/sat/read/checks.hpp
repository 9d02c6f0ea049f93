// The validator: the rules that the files of ACIS itself keep. Each fault is a warning, since healing may mend it.
#pragma once

#include "sat/read/shapes.hpp"

namespace tenon::sat::in {

/// That the pointers among coedges, edges, vertices and attributes agree with each other, that partners have opposite
/// senses, and that each coedge starts where the one before it ends.
void check_links(const Entities& entities, Report& report);

/// That the curve ends at the vertices.
void check_edge(const Entities& entities, const SatEdge& edge, const Measures& measures, Report& report);

/// That edges lie on the surface, that pcurves follow them, and that the loops run the right way round.
void check_face(const Entities& entities, const SatFace& face, const Measures& measures, Report& report);

}  // namespace tenon::sat::in
