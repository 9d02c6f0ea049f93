#pragma once

#include <optional>

#include "model/draft.hpp"
#include "model/triangle_mesh.hpp"

namespace tenon::comparison {

/// The triangles as the file has them, so that no repair hides a fault of its writer: only equal points are joined, and
/// nothing is turned over. All that is closed is one solid, and the rest one sheet; each patch has the name of its set.
/// There is none if the draft has faces, other polygons, curved wires, or corners that are missing or out of bounds.
std::optional<TriangleMesh> raw_mesh(const Draft& draft);

}  // namespace tenon::comparison
