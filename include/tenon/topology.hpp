// The faces, edges and vertices of a document: counting them, their tolerances, and taking some of them out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tenon/document.hpp"

namespace tenon {

/// A piece of a part's boundary representation. Booleans and meshes have none.
struct Element {
  enum class Kind { vertex, edge, face };
  Kind kind = Kind::face;
  std::size_t part = 0;   ///< For Document::part().
  std::size_t index = 0;  ///< Among those of its kind in the part; a face's is Hit::face.
  std::string entity{};   ///< The place in the file, such as "D143"; it may be empty.
  /// The gap that it bridges, in the document's unit; a face's is the widest of its edges'.
  double tolerance = 0;
};

std::string_view to_string(Element::Kind kind);

/// Part by part, each once however often it is placed.
std::vector<Element> elements(const Document& document, Element::Kind kind);

struct ToleranceStatistics {
  std::size_t count = 0;
  double least = 0, mean = 0, greatest = 0;
};

ToleranceStatistics tolerance_statistics(std::span<const Element> elements);

/// Only these elements, each in all of its places in the tree. A solid that keeps all of its faces stays a solid;
/// other faces become sheets, edges wires, and vertices points. Throws std::out_of_range for one that is not there.
Document extract(const Document& document, std::span<const Element> elements);

struct Census {
  std::uint64_t parts = 0, solids = 0, shells = 0, faces = 0, loops = 0, edges = 0, vertices = 0;
  std::uint64_t wires = 0, wire_curves = 0, points = 0;  ///< Those that bound no face.
  std::uint64_t booleans = 0, triangles = 0;
  /// The faces, by their surface. A creased spline has a knot at which it may be only continuous.
  std::uint64_t planes = 0, cylinders = 0, cones = 0, spheres = 0, tori = 0, spline_surfaces = 0, creased_surfaces = 0;
  /// The edges and the wires' curves, by their curve. A pole is an edge with no curve.
  std::uint64_t lines = 0, ellipses = 0, spline_curves = 0, creased_curves = 0, poles = 0;
  std::uint64_t seams = 0, free_edges = 0, smooth_edges = 0;
};

enum class Counting {
  distinct,  ///< Each part once.
  placed,    ///< Each part as often as it is placed; a count stops growing at the largest value.
};

Census census(const Document& document, Counting counting = Counting::distinct);

}  // namespace tenon
