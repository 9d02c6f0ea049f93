// The bodies of BRL-CAD's own primitives.
#pragma once

#include <optional>
#include <string>

#include "brlcad/syntax/object.hpp"
#include "model/model.hpp"

namespace tenon::brlcad {

struct Native {
  Kind kind;
  std::string body;    ///< That of an extrude or a revolve still lacks its end, the sketch's name.
  std::string sketch;  ///< The body of that sketch.
};

/// The arb8, tgc, ell, tor or half that is exactly the placed primitive, if there is one.
std::optional<Native> as_simple(const csg::Primitive& primitive, const Transform& map);

/// The extrude or revolve that is exactly the placed sweep, if there is one that BRL-CAD traces rightly.
std::optional<Native> as_extrude(const csg::Extrusion& solid, const Transform& map);
std::optional<Native> as_revolve(const csg::Revolution& solid, const Transform& map);

std::string bot_body(const TriangleMesh& mesh, const TriangleMesh::Body& body, const Transform& map);

}  // namespace tenon::brlcad
