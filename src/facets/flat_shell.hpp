#pragma once

#include "facets/planes.hpp"
#include "model/brep.hpp"

namespace tenon::facets {

/// Adds a flat face for each flat, with its edges and vertices and their measured tolerances. Straight stretches of
/// border become single edges. `body` has the attributes that the faces need not repeat.
Shell add_flat_shell(const Skin& shell, const Flats& flats, const Looks& looks, const Attributes& body, Brep& brep);

}  // namespace tenon::facets
