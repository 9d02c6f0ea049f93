// The records of topology and attributes, with their pointers followed.
#pragma once

#include <string_view>

#include "sat/read/fields.hpp"

namespace tenon::sat::in {

/// A record's base class.
enum class Kind : std::uint8_t {
  body,
  lump,
  shell,
  subshell,
  face,
  loop,
  wire,
  coedge,
  edge,
  vertex,
  point,
  curve,
  surface,
  pcurve,
  transform,
  attrib,
  other,
};

std::string_view name_of(Kind kind);

using Ref = Id<Record>;

/// Each pointer is null or leads to a record of the kind that belongs there. The lists that they form may be in any
/// disorder: they may loop, and share their members.
struct Entity {
  Kind kind = Kind::other;
  bool broken = false;  ///< A field could not be read, or a pointer had to be made null.
  bool reversed = false, double_sided = false, tolerant = false;
  Ref attribute;
  Ref next, previous, partner;
  Ref owner;  ///< An edge's is one of its coedges, and a vertex's is one of its edges.
  Ref child;  ///< The first lump, shell, face, loop or coedge; a coedge's edge.
  Ref wire, subshell;
  Ref start, end;
  Ref geometry;          ///< A transform, surface, pcurve, curve or point.
  Interval range;        ///< Of an edge or a tolerant coedge; empty if the file has none.
  double tolerance = 0;  ///< In the file's unit.
};

class Entities {
 public:
  /// Reports each record and pointer that cannot be read.
  Entities(const File& file, Report& report);

  const File& file() const { return file_; }
  const Entity& operator[](Ref id) const { return entities_[id]; }
  IdRange<Record> ids() const { return entities_.ids(); }
  Source source(Ref id) const { return file_.records()[id].source(); }

  Ref start_of(const Entity& coedge) const { return vertex_of(coedge, coedge.reversed); }
  Ref end_of(const Entity& coedge) const { return vertex_of(coedge, !coedge.reversed); }

 private:
  Ref vertex_of(const Entity& coedge, bool at_end) const {
    return !coedge.child ? Ref{} : at_end ? entities_[coedge.child].end : entities_[coedge.child].start;
  }

  const File& file_;
  Table<Record, Entity> entities_;
};

}  // namespace tenon::sat::in
