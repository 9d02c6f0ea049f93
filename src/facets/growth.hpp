// Growing a curved surface over facets from one of them.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "facets/mosaic.hpp"

namespace tenon::facets {

/// Searches a mosaic from flat to flat. The mosaic must outlive it.
class Walker {
 public:
  explicit Walker(const Mosaic& mosaic) : mosaic_(mosaic), visits_(mosaic.size()) {}

  /// Adds the wanted neighbours, and theirs, until there are about `most`.
  void spread(std::vector<Index>& members, const std::function<bool(Index)>& is_wanted, std::size_t most = kNone);

  enum class Shape { strip, clump };
  /// The flat and its likest neighbours, until they have enough corners; none if there are too few.
  std::vector<Index> seed_at(Index first, std::size_t corners_wanted, Shape shape);

 private:
  bool first_visit(Index flat) { return std::exchange(visits_[flat], search_) != search_; }

  const Mosaic& mosaic_;
  std::vector<Index> visits_;  ///< For each flat, the last search that came to it.
  Index search_ = 0;
};

/// Fits a form of that kind to the corners of the seed, to within `fit`, and spreads it as far as it holds over the
/// flats that are free. `beside` is as for find_form().
std::optional<Round> grow(const Mosaic& mosaic, Walker& walker, std::span<const Index> seed, Form::Kind kind,
                          double fit, const Form* beside, const std::function<bool(Index)>& is_free);

/// Adds the members of `other`, if the round's kind of form fits both, and says whether it did.
bool absorb(const Mosaic& mosaic, Round& round, const Round& other);

}  // namespace tenon::facets
