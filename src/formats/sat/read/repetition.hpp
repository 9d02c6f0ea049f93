// Faces and edges may share geometry, of which each gets a copy, and a sweep has more points than its curves. This
// holds all that to the limit on expansion, in words of the file.
#pragma once

#include <atomic>
#include <cstdint>

#include "sat/read/entities.hpp"

namespace tenon::sat::in {

class Repetition {
 public:
  /// Counts the geometry that the entities will read. Throws LimitExceeded if that is too much.
  Repetition(const Entities& entities, const ReadOptions& options);

  /// Counts more, before it is made, and throws likewise. Any thread may call it.
  void add(std::uint64_t words);

 private:
  const ReadOptions& options_;
  std::uint64_t spelled_ = 0;  ///< So much is no repetition.
  std::atomic<std::uint64_t> total_ = 0;
};

}  // namespace tenon::sat::in
