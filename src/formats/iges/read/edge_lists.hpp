// The vertices (502) and edges (504) that the faces of a B-rep share.
#pragma once

#include <unordered_map>
#include <vector>

#include "iges/read/record.hpp"
#include "model/draft.hpp"

namespace tenon::iges {

/// Every list of a file, decoded once. A damaged list serves as far as it can be read.
class EdgeLists {
 public:
  explicit EdgeLists(const MeteredFile& file);

  /// Vertex `index` (from 1) of the list that a pointer of `user` refers to.
  Vec3 vertex(const Record& user, int list, int index) const;

  /// Likewise an edge, under `map`: one arc from its start vertex to its end vertex, whose key is below 2^32. None if
  /// the edge has no curve in space.
  std::optional<Trim> edge(const Record& user, int list, int index, const Transform& map, Report& report) const;

 private:
  struct Entry {
    int curve, start_list, start, end_list, end;
  };
  struct Edges {
    std::vector<Entry> entries;
    std::uint64_t first_key = 0;
  };

  std::unordered_map<int, std::vector<Vec3>> vertices_;
  std::unordered_map<int, Edges> edges_;
};

}  // namespace tenon::iges
