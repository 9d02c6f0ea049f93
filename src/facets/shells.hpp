#pragma once

#include <vector>

#include "facets/rounding.hpp"
#include "facets/skin.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::facets {

/// Triangles that are joined by edges and face alike. Each point has one fan of them round it.
struct Hull {
  Skin skin;
  Box box;
  /// Zero unless it is closed and holds something, and negative if the file has most of it facing inward.
  double volume = 0;
};

/// Splits paired triangles into shells, and turns each triangle to agree with most of its shell. Slivers are removed.
/// A shell with only one side is cut open.
std::vector<Hull> split_into_shells(Skin skin, const Rounding& rounding, Report& report);

}  // namespace tenon::facets
