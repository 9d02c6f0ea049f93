#pragma once

#include <vector>

#include "facets/looks.hpp"
#include "facets/shells.hpp"

namespace tenon::facets {

struct Polyhedron {
  bool solid = false;
  std::vector<Skin> shells;  ///< A solid's outer shell and then its voids; a sheet's single shell.
  Attributes attributes;
};

/// Makes a sheet of each open shell and a solid of each closed one, facing outward. A closed shell inside a solid is
/// its void if it is of the same set, or if the file has the two facing opposite ways. The back of a two-sided solid is
/// a sheet.
std::vector<Polyhedron> nest(std::vector<Hull> hulls, const Looks& looks, const Rounding& rounding, Report& report);

}  // namespace tenon::facets
