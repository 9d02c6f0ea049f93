#include "iges/write/bodies.hpp"

#include <utility>

#include "iges/write/apart.hpp"
#include "model/inheritance.hpp"

namespace tenon::iges::out {

void for_each_body_entity(Entities& entities, Styles& styles, const Brep& brep, const Attributes& outer,
                          const WriteOptions& options, const std::function<void(Entity, const Attributes&)>& take) {
  const std::span<const Body> bodies(brep.bodies);
  const auto is_brep = [&](const Body& body) {
    return options.mode == BrepMode::brep || (options.mode == BrepMode::automatic && body.solid);
  };
  // The face that needs no group, if the body is no more than that.
  const auto lone_face = [&](const Body& body) -> const Face* {
    const bool is_alone = body.shells.size() == 1 && body.shells[0].faces.size() == 1;
    return !is_brep(body) && is_alone && is_blank(body.attributes) ? &brep.faces[body.shells[0].faces[0]] : nullptr;
  };
  const auto define_styles = [&] {
    for (const Body& body : bodies) {
      const Attributes shared = inheriting(body.attributes, outer);
      for (const Id<Face> face : faces_of(body)) styles.define(inheriting(brep.faces[face].attributes, shared));
    }
  };
  // Faces repeat their body's colour and layers, since many receivers look no further than the face.
  const auto make = [&](std::size_t i, Entities& own, Styles& own_styles) {
    const Body& body = bodies[i];
    if (const Face* face = lone_face(body)) return trimmed_surface_entity(own, brep, *face);
    const Attributes shared = inheriting(body.attributes, outer);
    return is_brep(body) ? brep_entity(own, own_styles, brep, body, shared, options.analytic_surfaces)
                         : face_group_entity(own, own_styles, brep, body, shared);
  };
  const auto faces_in = [&](std::size_t i) { return faces_of(bodies[i]).size(); };
  make_all({bodies.size(), make, define_styles, faces_in}, entities, styles, [&](std::size_t i, Entity entity) {
    const Face* face = lone_face(bodies[i]);
    take(std::move(entity), inheriting(face != nullptr ? face->attributes : bodies[i].attributes, outer));
  });
}

}  // namespace tenon::iges::out
