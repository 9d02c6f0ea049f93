#pragma once

#include <algorithm>
#include <bit>
#include <charconv>
#include <concepts>
#include <string>
#include <string_view>
#include <utility>

#include "tenon/space.hpp"

namespace tenon {

/// The value's own bytes, little-endian.
std::string_view raw_bytes(const auto& value) {
  static_assert(std::endian::native == std::endian::little);
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

/// Gathers text in memory.
class Slip {
 public:
  /// Inline, so that a literal costs a store or two.
  [[gnu::always_inline]] Slip& operator<<(std::string_view text) {
    std::copy_n(text.data(), text.size(), room_for(text.size()));
    size_ += text.size();
    return *this;
  }
  /// A float is written exactly, and a double to 12 digits.
  Slip& operator<<(float number) { return print(number, std::chars_format::scientific); }
  Slip& operator<<(double number);
  Slip& operator<<(std::unsigned_integral auto number) { return print(number); }
  Slip& operator<<(const Vec3& p) { return *this << p.x << " " << p.y << " " << p.z; }

  /// As std::to_chars() spells it.
  Slip& print(auto... number_and_format) {
    char* const start = room_for(kLongest);
    size_ += std::to_chars(start, start + kLongest, number_and_format...).ptr - start;
    return *this;
  }

  std::size_t size() const { return size_; }
  std::string_view text() const { return {room_.data(), size_}; }
  /// Leaves it empty.
  std::string take() {
    room_.resize(std::exchange(size_, 0));
    return std::exchange(room_, {});
  }

 private:
  static constexpr std::size_t kLongest = 32;  ///< Of a number.

  char* room_for(std::size_t more) {
    if (size_ + more > room_.size()) grow(more);
    return room_.data() + size_;
  }
  void grow(std::size_t more);

  std::string room_;
  std::size_t size_ = 0;
};

}  // namespace tenon
