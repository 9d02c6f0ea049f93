#pragma once

#include <span>
#include <vector>

#include "facets/mosaic.hpp"
#include "model/draft.hpp"

namespace tenon::facets {

/// What a face stands for.
struct Likeness {
  Index flat;   ///< Its own, or the largest of its round.
  double area;  ///< Of its facets.
  /// Positions in the list of rounds: its own, or for a flat face those beside it.
  std::vector<Index> rounds;
};

/// Adds a face for each round and for each flat that is in none, with every join stated, and says what each stands for.
/// The faces have no attributes. One whose Likeness::flat is marked `straight` keeps its straight edges.
std::vector<Likeness> add_true_faces(const Mosaic& mosaic, std::span<const Round> rounds,
                                     const std::vector<bool>& straight, Draft& draft);

}  // namespace tenon::facets
