// Bounds on what a file may ask of a reader. docs/limits.md says what each reader counts.
#pragma once

#include <cstdint>

#include "tenon/diagnostic.hpp"

namespace tenon {

/// Each is far above real use; past one, loading is refused at once.
struct ReadLimits {
  std::uint64_t file_bytes = std::uint64_t{1} << 34;          ///< Of the input, and of each file that it refers to.
  std::uint64_t decompressed_bytes = std::uint64_t{1} << 31;  ///< What compressed data may grow to.
  std::uint64_t entities = 100'000'000;                       ///< Entities, records, nodes or objects in a file.
  std::uint64_t nesting = 256;                                ///< Of definitions, trees and references.
  std::uint64_t degree = 31;  ///< Of a spline. One above 31 that this lets pass is reported and left out.
  /// The things that are made by repeating others: array elements, prototype bodies, swept and gridded facets.
  std::uint64_t expansion = 50'000'000;
  std::uint64_t referenced_files = 100'000;
};

/// The refusal of a file that is past one of the ReadLimits. Its text names the setting.
class LimitExceeded : public Error {
 public:
  using Error::Error;
};

}  // namespace tenon
