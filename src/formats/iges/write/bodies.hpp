// The two ways in which IGES holds a body.
#pragma once

#include <functional>

#include "iges/write/styles.hpp"
#include "iges/write/write.hpp"
#include "model/brep.hpp"

namespace tenon::iges::out {

/// A trimmed surface (144) whose normal is the face's.
Entity trimmed_surface_entity(Entities& entities, const Brep& brep, const Face& face);

/// A group (402, form 7) of trimmed surfaces. Faces take the colour and the layers of `outer` where they have none.
Entity face_group_entity(Entities& entities, Styles& styles, const Brep& brep, const Body& body,
                         const Attributes& outer);

/// A manifold solid (186) or an open shell (514, form 2). Faces take from `outer` as above. `analytic` is as for
/// add_brep_surface().
Entity brep_entity(Entities& entities, Styles& styles, const Brep& brep, const Body& body, const Attributes& outer,
                   bool analytic);

/// Gives `take` each body in turn, in whichever way the options ask, with the place of its B-rep in the list.
void for_each_body_entity(Entities& entities, Styles& styles, std::span<const Brep* const> breps,
                          const Attributes& outer, const WriteOptions& options,
                          const std::function<void(std::size_t, Entity, const Attributes&)>& take);

}  // namespace tenon::iges::out
