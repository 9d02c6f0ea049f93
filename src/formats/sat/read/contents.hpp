// What belongs to what: the file's lists, each followed once.
#pragma once

#include <vector>

#include "sat/read/entities.hpp"

namespace tenon::sat::in {

/// No entity is listed twice, however the file's pointers loop or meet.
struct Contents {
  struct Face {
    Ref id;
    std::vector<std::vector<Ref>> loops;  ///< Their coedges.
    bool whole = true;                    ///< None of its loops and coedges is lost.
    int lump = -1;
  };
  struct Wire {
    Ref id;                    ///< Of the wire, or of an edge by itself.
    std::vector<Ref> coedges;  ///< Head to tail, as far as it does not branch.
    int lump = -1;
  };
  struct Lump {
    Ref id;  ///< None for the wires that a body owns itself.
    Ref body;
  };

  std::vector<Lump> lumps;  ///< Those of a body stand together.
  std::vector<Face> faces;
  std::vector<Wire> wires;
  std::vector<Ref> points;  ///< Vertices and points that stand by themselves.
};

/// Reports the members of lists that name another owner or are in two lists, and loops that do not close.
Contents contents_of(const Entities& entities, Report& report);

}  // namespace tenon::sat::in
