#pragma once

#include <optional>
#include <string_view>

namespace tenon::comparison {

/// What a format can hold. Two documents are compared in what both of their formats can.
struct Capacity {
  std::string_view format;
  bool curved = true;   ///< Otherwise facets stand for curved faces, and what has no colour may be painted grey.
  double rounding = 0;  ///< Of a point, as a share of its distance from its part's origin.
  bool wires = true;
  bool tree = true;
  bool names = true;
  bool part_names = true;   ///< That of a part whose instance has one too.
  bool outer_names = true;  ///< Those further up the tree than the nearest.
  bool face_names = true;
  bool colors = true;
  bool face_colors = true;  ///< Several on one body.
  bool opacity = true;
  bool invents = false;   ///< Its writer makes up names, and puts bodies into parts of their own.
  bool respells = false;  ///< Its writer replaces characters in names, numbers them or joins them.
};

/// How one document takes part in a comparison.
struct Terms {
  Capacity capacity;
  /// How far a mesh may be from its curved faces. Without one, the default chord of each part.
  std::optional<double> chord;
  bool gaps = true;    ///< The gaps at its edges are allowed for.
  bool strict = true;  ///< All its names and instances must be in the other, and not only those that both know.
};

}  // namespace tenon::comparison
