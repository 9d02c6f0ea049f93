// Running totals of what one file has asked for.
#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <string_view>

#include "base/limits.hpp"

namespace tenon {

/// Each function throws LimitExceeded once a limit is passed, so call it before making the thing. Threads may share it.
class ReadBudget {
 public:
  ReadBudget(const ReadLimits& limits, std::string_view file_name) : limits_(limits), file_name_(file_name) {}

  /// For a limit that has no total, such as that on nesting.
  void require(Limit limit, std::uint64_t amount) const { require_within(limits_, limit, amount, file_name_); }

  void add_entities(std::uint64_t count) { require(&ReadLimits::entities, entities_ += count); }

  /// For work or things that the file does not pay for with bytes of its own.
  void repeat(std::uint64_t count) { require(&ReadLimits::expansion, repeated_ += count); }

  /// Four bytes count as one thing, so that the default allows 200 MB.
  void repeat_bytes(std::uint64_t bytes) { repeat(bytes / 4); }

  /// For a name that each of many things gets. One of ordinary length is free.
  void repeat_name(std::size_t size, std::uint64_t copies = 1) {
    if (size > kOrdinaryName) repeat_bytes(size * copies);
  }

 private:
  static constexpr std::size_t kOrdinaryName = 256;

  ReadLimits limits_;
  std::string file_name_;
  std::atomic<std::uint64_t> entities_ = 0, repeated_ = 0;
};

}  // namespace tenon
