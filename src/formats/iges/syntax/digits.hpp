// Whole numbers in fixed columns. Every line has two and every entity sixteen more, so this is inline.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string_view>

#include "base/text.hpp"

namespace tenon::iges {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// The value of eight characters, the first in the lowest byte, that are blanks and then digits; otherwise -1.
constexpr int right_justified(std::uint64_t bytes) {
  constexpr std::uint64_t kEach = 0x0101010101010101;
  const std::uint64_t digits = (bytes >> 4 & kEach) * 0xFF;
  std::uint64_t value = bytes & 0x0F * kEach;
  const std::uint64_t foreign = ((bytes & 0xE0 * kEach) ^ 0x20 * kEach) | ((value + 6 * kEach) & 0x10 * kEach);
  if ((foreign | ((value | digits << 8) & ~digits)) != 0) return -1;
  value = (value * 10 + (value >> 8)) & 0x00FF00FF00FF00FF;
  value = (value * 100 + (value >> 16)) & 0x0000FFFF0000FFFF;
  return static_cast<int>((value * 10000 + (value >> 32)) & 0xFFFFFFFF);
}

/// The first in the lowest byte.
inline std::uint64_t eight_bytes(const char* text) {
  std::uint64_t bytes = 0;
  std::memcpy(&bytes, text, sizeof bytes);
  return std::endian::native == std::endian::little ? bytes : __builtin_bswap64(bytes);
}

inline std::optional<int> loose_integer(std::string_view field) {
  field = trimmed(field);
  const bool negative = field.starts_with('-');
  if (negative || field.starts_with('+')) field.remove_prefix(1);
  if (field.size() > 9) return {};
  int value = 0;
  for (const char c : field) {
    if (!is_digit(c)) return {};
    value = 10 * value + (c - '0');
  }
  return negative ? -value : value;
}

/// A number padded with blanks; zero if there are only blanks.
[[gnu::always_inline]] inline std::optional<int> fixed_integer(std::string_view field) {
  if (const int value = field.size() == 8 ? right_justified(eight_bytes(field.data())) : -1; value >= 0) return value;
  return loose_integer(field);
}

}  // namespace tenon::iges
