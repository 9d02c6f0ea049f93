// The record of sewing: which edges were joined, cut or collapsed, and which are still free.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/disjoint_sets.hpp"
#include "heal/patchwork.hpp"

namespace tenon::heal {

/// Edits are noted on the edges, and reach the patches' loops only in apply(), so each costs the same however many
/// faces and neighbours there are.
class Stitches {
 public:
  /// What sewing needs to know of an edge. Those that the file itself joined are not measured.
  struct Facts {
    Vec3 start, end;
    Box box;
    double length = 0;
    std::vector<const Patch*> users;  ///< None once it has been replaced.
  };

  explicit Stitches(Patchwork& work);

  const SpaceEdge& edge(Id<SpaceEdge> id) const { return work_.edges[id]; }
  const Facts& facts(Id<SpaceEdge> id) const { return facts_[id]; }
  std::vector<Id<SpaceEdge>> free_edges() const;
  std::vector<Id<SpaceEdge>> joined_edges() const;

  /// The vertex at an end of an edge: equal for ends that loops and joins have tied together.
  Id<Vertex> corner(Id<SpaceEdge> id, bool at_end);

  /// The edge that has taken over from one that was joined, and whether it runs the other way.
  SpaceUse survivor(Id<SpaceEdge> id) const;

  /// The users of `gone` now use `kept`.
  void join(Id<SpaceEdge> kept, Id<SpaceEdge> gone, bool opposite, double gap);
  /// `cuts` ascend, strictly within the edge.
  void split(Id<SpaceEdge> id, std::span<const double> cuts);
  /// The edge becomes a vertex.
  void collapse(Id<SpaceEdge> id);

  /// Rewrites the patches' loops. A loop all of whose edges collapsed is removed.
  void apply();

 private:
  void measure(Id<SpaceEdge> id);
  void expand(const SpaceUse& use, SpaceLoop& loop) const;

  Patchwork& work_;
  Table<SpaceEdge, Facts> facts_;
  Table<SpaceEdge, SpaceUse> heirs_;                         ///< Of an edge that was joined to another.
  Table<SpaceEdge, std::optional<SpaceLoop>> replacements_;  ///< Of one that was split or collapsed.
  DisjointSets<Vertex> corners_;                             ///< Of the edges' ends.
};

}  // namespace tenon::heal
