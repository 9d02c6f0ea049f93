// A lump with a face for each triangle. The number of any record follows from that of its triangle, side or point, so
// the records are spelled only as they go to the file, on all threads.
#pragma once

#include <cstdint>
#include <vector>

#include "model/linked_facets.hpp"
#include "sat/write/block.hpp"

namespace tenon::sat::out {

/// It has the same contract as the Blocks of a lump.
class LinkedLump {
 public:
  /// The body must outlive it. `stretch` may mirror.
  LinkedLump(const LinkedBody& body, const Transform& stretch, Version version);

  std::uint32_t record_count() const { return record_count_; }
  static std::uint32_t subtype_count() { return 0; }
  std::size_t bytes() const;
  void spool_rest(const Numbering& numbering, Spool& out) const;

 private:
  /// The records of a shell are its own, then those of each triangle, edge and point. These count from the lump's.
  struct Layout {
    const LinkedShell* shell;
    std::uint32_t own = 0, first_vertex = 0;
    std::vector<std::uint32_t> faces{};    ///< For each triangle, and then their end.
    std::vector<std::uint32_t> edges{};    ///< For each side.
    std::vector<std::uint32_t> leaders{};  ///< For each edge, the side that runs its way.
    std::vector<std::uint32_t> leaving{};  ///< For each point, a side that starts there.

    std::uint32_t coedge(std::uint32_t side) const { return faces[side / 3 + 1] - 3 + side % 3; }
    std::uint32_t edge(std::size_t number) const { return faces.back() + 2 * number; }
    std::uint32_t vertex(std::size_t point) const { return first_vertex + 2 * point; }
  };

  Layout lay_out(const LinkedShell& shell);
  Vec3 start_of(const LinkedShell& shell, std::uint32_t side) const;
  void write_shell(const Layout& layout, Block& out) const;
  void write_triangle(const Layout& layout, std::uint32_t triangle, Block& out) const;
  void write_side(const Layout& layout, std::uint32_t side, Block& out) const;

  bool solid_, mirrored_;
  Transform stretch_;
  Version version_;
  std::vector<Layout> layouts_;
  std::uint32_t record_count_ = 1;
};

}  // namespace tenon::sat::out
