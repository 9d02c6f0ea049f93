#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace tenon {

/// The positions 0 to keys.size() - 1, gathered by their keys in linear time.
class Groups {
 public:
  /// Each key is below `count`.
  Groups(std::span<const std::uint32_t> keys, std::uint32_t count);

  std::uint32_t size() const { return static_cast<std::uint32_t>(starts_.size() - 1); }
  /// Ascending.
  std::span<const std::uint32_t> operator[](std::uint32_t key) const {
    return std::span(members_).subspan(starts_[key], starts_[key + 1] - starts_[key]);
  }

  /// How many members the groups before it have.
  std::uint32_t start_of(std::uint32_t key) const { return starts_[key]; }

 private:
  std::vector<std::uint32_t> starts_, members_;
};

}  // namespace tenon
