// The records of a body from its lump down.
#pragma once

#include "model/brep.hpp"
#include "sat/write/block.hpp"

namespace tenon::sat::out {

struct Lump {
  Block block{Version::v7};     ///< The lump's own record is the first. It has none if there is nothing to write.
  double widest_gap = 0;        ///< The largest tolerance of a tolerant edge or vertex.
  double widest_move = 0;       ///< Of a polyhedron's vertices, to make it exact.
  std::size_t added_faces = 0;  ///< By cutting faces into triangles, for the same reason.
};

Lump lump_of(const Brep& brep, const Body& body, Version version);
Lump lump_of(const Wire& wire, Version version);

}  // namespace tenon::sat::out
