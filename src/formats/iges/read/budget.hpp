// Holding a load to the ReadLimits. Any entity may be pointed to any number of times, and is read anew each time, so a
// few lines can stand for more than memory holds.
#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <vector>

#include "base/limits.hpp"
#include "base/report.hpp"
#include "iges/syntax/file.hpp"

namespace tenon::iges {

/// Expansion is counted in bytes of parameters that are read again. What is made costs about as its memory does.
namespace cost {

inline constexpr double kLine = 64;
inline constexpr double kItem = kLine;  ///< An array element, a member of a list, an edge or a point.
inline constexpr double kControlPoint = 4;
inline constexpr double kFault = 4 * kLine;

}  // namespace cost

/// Shared by all the files of one load, and by all threads. Whether it runs out does not depend on their order.
class Budget {
 public:
  /// `file_name` starts every refusal.
  Budget(const ReadLimits& limits, std::string file_name) : limits_(limits), file_name_(std::move(file_name)) {}

  /// Ordinary files share entities too, so each brings several times its own size.
  void allow(const File& file);
  /// Throws LimitExceeded once the allowances and the limit on expansion are used up.
  void spend(double amount);
  void require(Limit limit, std::uint64_t amount, const Source& source) const;

 private:
  ReadLimits limits_;
  std::string file_name_;
  std::atomic<std::int64_t> excess_ = 0;  ///< Over the allowances.
};

/// A file whose Records spend from a budget. Both must outlive it.
class MeteredFile {
 public:
  MeteredFile(const File& file, Budget& budget);

  const File& records() const { return file_; }
  Budget& budget() const { return budget_; }
  std::size_t size() const { return file_.entities.size(); }
  const Entity& entity(std::size_t i) const { return file_.entities[i]; }

  /// The first few times are free, so that threads seldom meet at the budget.
  void count_reading(std::size_t i) const;
  /// The first fit of an entity is free.
  void count_fit(std::size_t i, std::size_t control_points) const;

 private:
  const File& file_;
  Budget& budget_;
  mutable std::vector<std::atomic<std::uint32_t>> readings_;
  mutable std::vector<std::atomic<bool>> fitted_;
};

}  // namespace tenon::iges
