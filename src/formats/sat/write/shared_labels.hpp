#pragma once

#include <utility>
#include <vector>

#include "model/brep.hpp"
#include "sat/write/block.hpp"

namespace tenon::sat::out {

/// The labels of the records that one block of a lump may need from another.
class SharedLabels {
 public:
  SharedLabels(const Brep& brep, std::size_t shells)
      : first_face_(kFirstShell + shells),
        first_edge_(first_face_ + brep.faces.size()),
        first_vertex_(first_edge_ + brep.edges.size()),
        count_(first_vertex_ + brep.vertices.size()) {
    for (const Face& face : brep.faces) {
      first_loops_.add(first_coedges_.size());
      for (const Loop& loop : face.loops) first_coedges_.push_back(std::exchange(count_, count_ + loop.size()));
    }
  }

  std::size_t count() const { return count_; }
  static Label lump() { return Label(kTop.index + 1); }
  static Label shell(std::size_t number) { return Label(kFirstShell + number); }
  Label of(Id<Face> id) const { return Label(first_face_ + id.index); }
  Label of(Id<Edge> id) const { return Label(first_edge_ + id.index); }
  Label of(Id<Vertex> id) const { return Label(first_vertex_ + id.index); }
  Label of(const EdgeUse& use) const { return Label(first_coedges_[first_loops_[use.face] + use.loop] + use.position); }

 private:
  static constexpr std::size_t kFirstShell = kTop.index + 2;

  std::size_t first_face_, first_edge_, first_vertex_, count_;
  Table<Face, std::size_t> first_loops_;
  std::vector<std::size_t> first_coedges_;  ///< For each loop.
};

}  // namespace tenon::sat::out
