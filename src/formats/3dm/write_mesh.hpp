#pragma once

#include "model/triangle_mesh.hpp"
#include "opennurbs/syntax/encoder.hpp"

namespace tenon::rhino {

/// One body as a mesh object in double precision. If `painted`, its points have the colours of its patches, and patches
/// share no point.
void write_mesh(opennurbs::Encoder& out, const TriangleMesh& mesh, const TriangleMesh::Body& body, bool painted);

}  // namespace tenon::rhino
