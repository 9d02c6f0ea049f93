#include "iges/write/bodies.hpp"

#include <utility>

#include "base/parallel.hpp"
#include "iges/write/deck.hpp"
#include "model/inheritance.hpp"

namespace tenon::iges::out {
namespace {

constexpr std::size_t kFacesInTask = 256;

/// Faces repeat their body's colour and layers, since many receivers look no further than the face.
BodyEntity body_entity(Entities& entities, Styles& styles, const Brep& brep, const Body& body, const Attributes& outer,
                       const WriteOptions& options) {
  const Attributes attributes = inheriting(body.attributes, outer);
  if (options.mode == BrepMode::brep || (options.mode == BrepMode::automatic && body.solid)) {
    return {brep_entity(entities, styles, brep, body, attributes, options.analytic_surfaces), attributes};
  }
  if (body.shells.size() == 1 && body.shells[0].faces.size() == 1 && is_blank(body.attributes)) {
    const Face& face = brep.faces[body.shells[0].faces[0]];
    return {trimmed_surface_entity(entities, brep, face), inheriting(face.attributes, outer)};
  }
  return {face_group_entity(entities, styles, brep, body, attributes), attributes};
}

/// Consecutive bodies that are worth a task, and their entities, which point only to each other and to styles.
struct Share {
  std::span<const Body> bodies;
  Entities entities{};
  std::vector<BodyEntity> tops{};
};

std::vector<Share> shares_of(const Brep& brep) {
  std::vector<Share> shares;
  for (std::span<const Body> rest(brep.bodies); !rest.empty(); rest = rest.subspan(shares.back().bodies.size())) {
    std::size_t count = 0;
    for (std::size_t faces = 0; count < rest.size() && faces < kFacesInTask; ++count) {
      for (const Shell& shell : rest[count].shells) faces += shell.faces.size();
    }
    shares.push_back({rest.first(count)});
  }
  return shares;
}

void define_styles(Styles& styles, const Brep& brep, const Attributes& outer) {
  for (const Body& body : brep.bodies) {
    const Attributes shared = inheriting(body.attributes, outer);
    for (const Id<Face> face : faces_of(body)) styles.define(inheriting(brep.faces[face].attributes, shared));
  }
}

}  // namespace

void for_each_body_entity(Entities& entities, Styles& styles, const Brep& brep, const Attributes& outer,
                          const WriteOptions& options, const std::function<void(BodyEntity)>& take) {
  std::vector<Share> shares = shares_of(brep);
  if (shares.size() <= 1) {
    for (const Body& body : brep.bodies) take(body_entity(entities, styles, brep, body, outer, options));
    return;
  }
  define_styles(styles, brep, outer);
  parallel_for(shares.size(), [&](std::size_t i) {
    Share& share = shares[i];
    Styles own(share.entities, styles);
    for (const Body& body : share.bodies)
      share.tops.push_back(body_entity(share.entities, own, brep, body, outer, options));
  });
  std::vector<std::size_t> before{entities.size()};
  for (const Share& share : shares) before.push_back(before.back() + share.entities.size());
  require_numberable(2 * before.back());
  parallel_for(shares.size(), [&](std::size_t i) {
    shares[i].entities.move_pointers(before[i]);
    for (BodyEntity& top : shares[i].tops) {
      top.entity.entry.transform.move(before[i]);
      top.entity.parameters.move_pointers(before[i]);
    }
  });
  for (Share& share : shares) entities.append(std::move(share.entities));
  for (Share& share : shares) {
    for (BodyEntity& top : share.tops) take(std::move(top));
  }
}

}  // namespace tenon::iges::out
