#pragma once

#include <cstdint>
#include <optional>

namespace tenon {

/// How far loading goes to make solids of loose faces.
struct Healing {
  enum class Level {
    off,   ///< Build each face, and keep only the joins that the file states.
    safe,  ///< Also sew faces, orient shells and recognise analytic shapes. Nothing is removed.
    full,  ///< Also remove duplicate faces, and edges and faces that are thinner than the gaps around them.
  };

  Level level = Level::full;
  /// The widest gap to bridge, in millimetres. The default is a thousandth of each part's diagonal.
  std::optional<double> max_repair;

  /// Rebuilds the faceted cylinders, cones, spheres and tori of VRML, STL and OBJ files as true surfaces.
  bool recognize = false;
  /// How far such a surface may be from its facets, in millimetres. The default is a fiftieth of each body's diagonal.
  std::optional<double> recognize_tolerance;
  /// A faceted part that would have more faces than this stays a mesh of triangles, welded and oriented.
  std::uint64_t max_facet_faces = 200'000;
};

}  // namespace tenon
