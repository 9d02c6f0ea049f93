#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace tenon {

/// One thing to do to the faces of each part.
struct RepairStep {
  enum class Kind {
    fix_shape,             ///< Those of the next four that Healing::level allows.
    recognize_splines,     ///< Splines that are planes, quadrics, tori, lines or circles become so.
    sew,                   ///< Joins the faces along their edges.
    drop_small_edges,      ///< Sews, and removes the edges that lie within the gap at a corner.
    drop_duplicate_faces,  ///< Sews, and removes the faces that repeat another.
    drop_small_solids,     ///< Removes the solids whose volume is below `limit`.
    split_closed_edges,    ///< Halves each edge that ends where it starts.
    split_continuity,      ///< Cuts each edge wherever its first derivative jumps.
    surface_to_bspline,    ///< Quadrics and tori become splines of the same shape.
    direct_faces,          ///< Turns each plane and spline over whose normal is opposite to its face's.
  };

  Kind kind = Kind::fix_shape;
  /// For a step that sews, it replaces Healing::max_repair. For drop_small_solids it is in cubic millimetres, and the
  /// default is the cube of the largest repair.
  std::optional<double> limit{};
};

/// Steps in their order. docs/settings.md describes the names and the resource files.
struct RepairSequence {
  std::vector<RepairStep> steps{};
  /// If either is set, the steps are instead those of the sequence `name` in the resource file, or else those that
  /// `name` itself lists.
  std::optional<std::string> resource{}, name{};
};

/// How far loading goes to make solids of loose faces.
struct Healing {
  enum class Level {
    off,   ///< Build each face, and keep only the joins that the file states.
    safe,  ///< Also sew faces, orient shells and recognise analytic shapes. Nothing is removed.
    full,  ///< Also remove duplicate faces, and edges and faces that are thinner than the gaps around them.
  };
  /// Who says how exact the file is. Gaps within that are always bridged, and are no cause for a warning.
  enum class Precision {
    measured,  ///< Nobody: only rounding is taken for granted.
    file,      ///< The resolution in its header.
    user,      ///< `user_precision`.
  };

  Level level = Level::full;
  /// The widest gap to bridge, in millimetres. The default is a thousandth of each part's diagonal.
  std::optional<double> max_repair{};

  /// Rebuilds the faceted cylinders, cones, spheres and tori of VRML, STL and OBJ files as true surfaces.
  bool recognize = false;
  /// How far such a surface may be from its facets, in millimetres. The default is a fiftieth of each body's diagonal.
  std::optional<double> recognize_tolerance{};
  /// A faceted part that would have more faces than this stays a mesh of triangles, welded and oriented.
  std::uint64_t max_facet_faces = 200'000;

  /// Also holds edges to `max_repair`: one that is further from its surface is moved onto it, and a tolerance that is
  /// still wider is an error.
  bool max_repair_forced = false;

  Precision precision = Precision::measured;
  double user_precision = 1e-4;  ///< In the unit of the file.
  /// Fits the parameter curves of an edge that is off its surface as finely as those of an exact one.
  bool exact_pcurves = false;
  /// An edge is smooth if the normals on its two sides stay within this many radians. With zero, none is.
  double smooth_angle = 0.01;
  RepairSequence sequence{std::vector<RepairStep>(1)};
};

}  // namespace tenon
