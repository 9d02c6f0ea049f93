// Which placements of one model have to be sampled.
//
// Each instance is given its counterpart: the instance of the other model that fills the same box. Placements of a part
// that stand alike to the same counterpart, and are named and coloured alike, would give the same result, so they form
// one pair. A million instances then cost their definitions. A wrong counterpart only costs time, since whatever is not
// found in it is looked for in the whole.
#pragma once

#include <deque>
#include <map>
#include <vector>

#include "comparison/labels.hpp"

namespace tenon::comparison {

struct Pair {
  const Site* own = nullptr;    ///< The first of the placements.
  const Site* other = nullptr;  ///< Its counterpart or, if it has none, that of its nearest ancestor.
  std::uint64_t count = 1;
  std::uint64_t name_balance = 0;  ///< The hashes along one path less those along the other.
};

class Pairing {
 public:
  struct Options {
    double tolerance = 0;
    bool colors = true;
    std::size_t most = 0;     ///< Of the pairs of one part.
    Table<Part, bool> apart;  ///< No two placements of these parts form one pair.
  };

  /// The subjects must outlive it.
  Pairing(const Subject& own, const Subject& other, const Labels& labels, Options options);

  /// Those whose part has a shape.
  const std::vector<Pair>& pairs() const { return pairs_; }
  /// The instances that have no counterpart anywhere.
  const std::vector<const Site*>& orphans() const { return orphans_; }

 private:
  using Key = std::tuple<Id<Part>, std::array<double, 13>, std::array<std::int64_t, 2>, std::uint64_t, std::size_t>;
  struct Waiting {
    std::map<Key, std::size_t> positions;
    std::vector<Pair> pairs;
  };

  void add_child(const Pair& parent, std::size_t index, bool only_child);
  Key key_of(const Pair& pair) const;
  const Site* counterpart(const Box& box, const Site& within, std::size_t likely);
  const Site* unwrapped(const Site* site);

  const Subject &own_, &other_;
  const Labels& labels_;
  Options options_;
  std::deque<Site> sites_;
  std::vector<Waiting> waiting_;  ///< For each part.
  std::vector<Pair> pairs_;
  std::vector<const Site*> orphans_;
};

}  // namespace tenon::comparison
