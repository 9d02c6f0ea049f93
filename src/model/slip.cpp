#include "model/slip.hpp"

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>

namespace tenon {
namespace {

constexpr auto kPowersOfTen = [] {
  std::array<std::int64_t, 16> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

/// A number rounded to 12 digits, which is `digits` / 10^`decimals`.
struct Rounded {
  std::int64_t digits = 0;
  int decimals = 0;
};

/// None where it is spelled with an exponent, or where one product cannot tell which way it rounds.
std::optional<Rounded> rounded_simply(double size) {
  if (size == 0) return Rounded{};
  const bool is_plain = size >= 1e-4 && size < 1e11;
  if (!is_plain) return std::nullopt;
  const auto scaled_by = [&](int decimals) { return size * static_cast<double>(kPowersOfTen[decimals]); };
  const int exponent = static_cast<int>(std::bit_cast<std::uint64_t>(size) >> 52) - 1023;
  int decimals = 10 - (exponent * 1233 >> 12);  // 1233 / 4096 is about log10(2).
  decimals += scaled_by(decimals) < 1e11 ? 1 : 0;
  // Halves are doubles too, so the product's own rounding may reach one, but never passes it.
  const double scaled = scaled_by(decimals);
  const auto whole = static_cast<std::int64_t>(scaled);
  const double rest = scaled - static_cast<double>(whole);
  if (rest == 0.5) return std::nullopt;
  return Rounded{whole + (rest > 0.5 ? 1 : 0), decimals};
}

}  // namespace

void Slip::grow(std::size_t more) { room_.resize(2 * (size_ + more)); }

// The same text as std::to_chars() gives, which takes several times as long.
Slip& Slip::operator<<(double number) {
  const std::optional<Rounded> rounded = rounded_simply(std::abs(number));
  if (!rounded) return print(number, std::chars_format::general, 12);
  char *const start = room_for(kLongest), *const limit = start + kLongest;
  *start = '-';
  const std::int64_t one = kPowersOfTen[rounded->decimals], fraction = rounded->digits % one;
  char* end = std::to_chars(start + (number < 0 ? 1 : 0), limit, rounded->digits / one).ptr;
  if (fraction != 0) {
    char* const point = std::exchange(end, std::to_chars(end, limit, one + fraction).ptr);
    *point = '.';  // Over the 1 that kept the fraction's leading zeros.
    while (end[-1] == '0') --end;
  }
  size_ += end - start;
  return *this;
}

}  // namespace tenon
