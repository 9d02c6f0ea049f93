#pragma once

#include <optional>
#include <span>

#include "facets/facets.hpp"
#include "facets/nesting.hpp"
#include "facets/planes.hpp"

namespace tenon::facets {

/// The body with true surfaces in place of its faceted cylinders, cones, spheres and tori, or nothing if it has none.
/// `flats` are those of its shells, and `tolerance` is Healing::recognize_tolerance.
std::optional<Brep> recognize(const Polyhedron& body, std::span<const Flats> flats, const Looks& looks,
                              const Rounding& rounding, std::optional<double> tolerance, const FaceBuilder& build,
                              Report& report);

}  // namespace tenon::facets
