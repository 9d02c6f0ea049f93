// Holding what a file makes by repetition, rather than spelling it out, to the limit on expansion.
#pragma once

#include <cstdint>
#include <string_view>
#include <unordered_map>

#include "base/limits.hpp"
#include "base/report.hpp"
#include "vrml/read/options.hpp"

namespace tenon::vrml {

/// What things count for. One is about a dozen bytes, or the time to read a number, so that the default limit is
/// reached within a few seconds and well within a gigabyte.
namespace cost {
inline constexpr std::uint64_t kIndex = 4;     ///< Of a polygon's corner or of a colour.
inline constexpr std::uint64_t kElement = 16;  ///< A point of a grid, a line or a PointSet; a visit to a node; a link.
inline constexpr std::uint64_t kItem = 64;     ///< A shape, a group, or an instance of a prototype.
}  // namespace cost

/// Each call throws LimitExceeded, naming the source's line, if it goes past a limit.
class Budget {
 public:
  explicit Budget(const ReadOptions& options) : options_(options) {}

  void require(Limit limit, std::uint64_t amount, const Source& source) const;
  void spend(std::uint64_t things, const Source& source) { require(&ReadLimits::expansion, spent_ += things, source); }
  /// For `taken` members of a list. As many as it has are free, since the file spells them out.
  void draw(const void* list, std::uint64_t size, std::uint64_t taken, std::uint64_t each, const Source& source);
  /// For reading or copying a name or a value so often. One of ordinary length is free.
  void spend_on_text(std::string_view text, std::uint64_t times, const Source& source);

 private:
  const ReadOptions& options_;
  std::unordered_map<const void*, std::uint64_t> unused_;  ///< Of each list.
  std::uint64_t spent_ = 0;
};

}  // namespace tenon::vrml
