// The records of a body from its lump down.
#pragma once

#include <variant>

#include "model/brep.hpp"
#include "sat/write/blocks.hpp"
#include "sat/write/linked_lump.hpp"

namespace tenon::sat::out {

struct Lump {
  /// The lump's own record is the first. There are none if there is nothing to write.
  std::variant<Blocks, LinkedLump> records{};
  double widest_gap = 0;        ///< The largest tolerance of a tolerant edge or vertex.
  double widest_move = 0;       ///< Of a polyhedron's vertices, to make it exact.
  std::size_t added_faces = 0;  ///< By cutting faces into triangles, for the same reason.

  std::uint32_t record_count() const {
    return std::visit([](const auto& own) { return own.record_count(); }, records);
  }
};

Lump lump_of(const Brep& brep, const Body& body, Version version);
Lump lump_of(const Wire& wire, Version version);

}  // namespace tenon::sat::out
