#include "iges/write/bodies.hpp"

#include <utility>

#include "iges/write/apart.hpp"
#include "model/inheritance.hpp"

namespace tenon::iges::out {
namespace {

struct ListedBody {
  std::size_t place;  ///< Of its B-rep.
  const Brep& brep;
  const Body& body;
  bool as_brep;

  /// The face that needs no group, if the body is no more than that.
  const Face* lone_face() const {
    const bool is_alone = body.shells.size() == 1 && body.shells[0].faces.size() == 1;
    return !as_brep && is_alone && is_blank(body.attributes) ? &brep.faces[body.shells[0].faces[0]] : nullptr;
  }
};

std::vector<ListedBody> bodies_of(std::span<const Brep* const> breps, BrepMode mode) {
  std::vector<ListedBody> bodies;
  for (std::size_t i = 0; i < breps.size(); ++i) {
    for (const Body& body : breps[i]->bodies) {
      bodies.push_back({i, *breps[i], body, mode == BrepMode::brep || (mode == BrepMode::automatic && body.solid)});
    }
  }
  return bodies;
}

}  // namespace

void for_each_body_entity(Entities& entities, Styles& styles, std::span<const Brep* const> breps,
                          const Attributes& outer, const WriteOptions& options,
                          const std::function<void(std::size_t, Entity, const Attributes&)>& take) {
  const std::vector<ListedBody> bodies = bodies_of(breps, options.mode);
  const auto define_styles = [&] {
    for (const auto& [place, brep, body, as_brep] : bodies) {
      const Attributes shared = inheriting(body.attributes, outer);
      for (const Id<Face> face : faces_of(body)) styles.define(inheriting(brep.faces[face].attributes, shared));
    }
  };
  // Faces repeat their body's colour and layers, since many receivers look no further than the face.
  const auto make = [&](std::size_t i, Entities& own, Styles& own_styles) {
    const auto& [place, brep, body, as_brep] = bodies[i];
    if (const Face* face = bodies[i].lone_face()) return trimmed_surface_entity(own, brep, *face);
    const Attributes shared = inheriting(body.attributes, outer);
    return as_brep ? brep_entity(own, own_styles, brep, body, shared, options.analytic_surfaces)
                   : face_group_entity(own, own_styles, brep, body, shared);
  };
  const auto faces_in = [&](std::size_t i) { return faces_of(bodies[i].body).size(); };
  make_all({bodies.size(), make, define_styles, faces_in}, entities, styles, [&](std::size_t i, Entity entity) {
    const Face* face = bodies[i].lone_face();
    const Attributes& own = face != nullptr ? face->attributes : bodies[i].body.attributes;
    take(bodies[i].place, std::move(entity), inheriting(own, outer));
  });
}

}  // namespace tenon::iges::out
