// Faces as a file gives them, which healing turns into a Brep. A reader only has to say where things are in space:
// order, direction, gaps, seams, poles and neighbours are found by healing.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "model/brep.hpp"

namespace tenon {

/// A piece of a face's boundary.
struct Trim {
  Arc arc;                ///< In space. It may be a single point, as at a pole.
  bool reversed = false;  ///< The file says that the loop runs against the arc.
  /// The same piece in a NurbsSurface's parameter plane, if the file has it; it may have other parameters, and may run
  /// either way. It settles which side of a seam or a fold is meant.
  std::optional<Arc> sketch;
  /// Trims with the same key, other than zero, are one edge according to the file, and have the same arc.
  std::uint64_t edge_key = 0;
  Source source;
};

using TrimLoop = std::vector<Trim>;

enum class Outline {
  first_loop,  ///< loops[0] is the outer boundary; the direction of the loops is not to be relied on.
  directed,    ///< The face is on the left of each loop, seen from the side of the surface's normal.
};

struct DraftFace {
  Surface surface;
  std::vector<TrimLoop> loops;  ///< None for a whole sphere, torus or spline.
  Outline outline = Outline::first_loop;
  bool reversed = false;  ///< The file's normal is opposite to the surface's.
  /// Loops on a closed surface bound two regions. These are points of the surface, if the file implies any, that are
  /// in the face and that are not.
  std::optional<Vec3> inside, outside;
  int group = -1;  ///< An index into Draft::groups, or -1.
  Attributes attributes;
};

/// Faces that the file keeps together. They are sewn to each other first, and give their attributes to their bodies.
struct FaceGroup {
  bool solid = false;  ///< The file says that they bound one solid, so they are never sewn to other faces.
  Attributes attributes;
};

/// Polygons over numbered points, as a faceted format gives them: they may be concave, warped, degenerate and turned
/// either way, and points may repeat. Healing welds all the sets of a Draft together.
struct FacetSet {
  std::vector<Vec3> points;
  std::vector<std::uint32_t>
      corners;                      ///< Indices into `points`, polygon after polygon, counter-clockwise from outside.
  std::vector<std::uint32_t> ends;  ///< Where each polygon ends in `corners`.
  std::vector<Color> colors;        ///< One for each polygon, or none.
  Attributes attributes;
};

struct Draft {
  std::vector<DraftFace> faces;
  std::vector<FaceGroup> groups;
  std::vector<Wire> wires;
  std::vector<Point> points;
  std::vector<FacetSet> facets{};
};

/// The four sides of a finite box of parameters, counter-clockwise, with sketches on a spline.
TrimLoop box_outline(const Surface& surface, const UvBox& box);

/// The face that covers a finite box of parameters.
DraftFace box_face(Surface surface, const UvBox& box);

/// The loop of these arcs.
TrimLoop loop_of(const std::vector<Arc>& arcs);

}  // namespace tenon
