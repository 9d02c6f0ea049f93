#pragma once

#include <cstdint>

namespace tenon {

/// The most that a file may ask of a reader. Each is far above real use; past one, loading is refused at once with an
/// Error that names its setting.
struct ReadLimits {
  std::uint64_t file_bytes = std::uint64_t{1} << 34;          ///< Of the input, and of each file that it refers to.
  std::uint64_t decompressed_bytes = std::uint64_t{1} << 32;  ///< What compressed data may grow to.
  std::uint64_t entities = 100'000'000;                       ///< Entities, records, nodes or objects in a file.
  std::uint64_t nesting = 256;                                ///< Of definitions, trees and references.
  std::uint64_t degree = 64;                                  ///< Of a spline.
  /// The things that are made by repeating others: array elements, prototype bodies, swept and gridded facets.
  std::uint64_t expansion = 50'000'000;
  std::uint64_t referenced_files = 100'000;
};

}  // namespace tenon
