// A document's triangles, as plain arrays.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "tenon/document.hpp"
#include "tenon/files.hpp"

namespace tenon {

/// What a run of triangles stands for. Its colour and layers are its own or else its body's.
struct MeshFace : Identity {
  std::size_t body = 0;  ///< The bodies of a mesh are numbered from zero.
  bool solid = false;    ///< Whether that body is closed.
};

/// Triangles over shared points, counter-clockwise seen from outside. Those of a solid meet edge to edge.
struct Mesh {
  std::vector<Vec3> points;
  std::vector<std::array<std::uint32_t, 3>> triangles;
  std::vector<std::uint32_t> triangle_faces;  ///< For each triangle, an index into `faces`.
  std::vector<MeshFace> faces;
};

/// One copy of a part's mesh.
struct MeshPlacement {
  std::size_t part = 0;
  Transform transform;         ///< Into the root's coordinates. A mirror turns the triangles inside out.
  std::optional<Color> color;  ///< For the faces that have none.
};

struct Tessellation {
  /// Numbered as in Document::part(), each in its own coordinates and without the parts that it places.
  std::vector<Mesh> parts;
  std::vector<MeshPlacement> placements;  ///< One for each path from the root to a part that has triangles.
  Report report;                          ///< What was approximated beyond the chord, or left out.
};

/// The triangles that save() writes to a mesh format, in the document's unit and without wires and points. Throws
/// Error if an option is out of range, or parts are placed more than ten million times.
Tessellation tessellate(const Document& document, const MeshOptions& options = {}, const KernelOptions& kernel = {});

/// One mesh in the root's coordinates, with a copy of each part for each placement, facing outward and in the colour
/// that it shows there. Throws Error if 32 bits cannot number its points or faces.
Mesh flattened(const Tessellation& tessellation);

}  // namespace tenon
