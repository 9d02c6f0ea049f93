// Fitting forms to the corners of facets. A mesher puts its corners on the surface, while the facets' normals only
// come near the surface's, so they serve for a first guess and no more.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "facets/form.hpp"
#include "facets/planes.hpp"

namespace tenon::facets {

/// The direction along which the facets' normals differ least: the axis, if they are a band round one.
Vec3 band_axis(std::span<const Flat> facets);

/// A form that is within `tolerance` of all the points, if one can be found. A cone or a torus is also tried
/// round the axis of `beside`, if that is not null: a fillet shares its neighbour's.
std::optional<Form> find_form(Form::Kind kind, std::span<const Vec3> points, std::span<const Flat> facets,
                              double tolerance, const Form* beside);

enum class Axis { free, fixed };

/// Moves the form to the least sum of squared distances that is downhill from it, and returns the largest distance.
double refine(Form& form, std::span<const Vec3> points, Axis axis = Axis::free);

}  // namespace tenon::facets
