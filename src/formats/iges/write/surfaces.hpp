// The surfaces of faces as entities.
#pragma once

#include <optional>

#include "iges/write/entities.hpp"
#include "model/brep.hpp"

namespace tenon::iges::out {

struct WrittenSurface {
  Pointer pointer;
  /// Takes the face's (u, v, 0) to the entity's parameters. None where its loops go without parameter curves.
  std::optional<Transform> parameters{};
  UvBox extent{};  ///< In the face's parameters; empty where the entity is unbounded.
};

/// For a trimmed surface, which has no flag for its side: the entity's normal is the face's. It is a plane (108), a
/// surface of revolution (120) or a spline (128).
WrittenSurface add_trimmable_surface(Entities& entities, const Brep& brep, const Face& face);

/// For a B-rep face: the entity's normal is the surface's. It is an analytic surface (190 to 198) where one can hold
/// the shape, and otherwise as above. Without `analytic` only a plane is.
WrittenSurface add_brep_surface(Entities& entities, const Brep& brep, const Face& face, bool analytic);

}  // namespace tenon::iges::out
