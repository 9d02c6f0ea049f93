// The values that a database is made of. All are big-endian.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "tenon/space.hpp"

namespace tenon::brlcad {

/// Takes values from the front of some bytes. Going past their end is an Error that gives only the cause.
class Decoder {
 public:
  explicit Decoder(std::string_view bytes) : rest_(bytes) {}

  std::string_view take(std::uint64_t size);
  std::uint64_t integer(std::size_t size = 4);
  /// A count of items that take at least `item_size` bytes each, and that therefore must fit in what is left.
  std::size_t count(std::size_t item_size, std::size_t size = 4);
  /// One that could not be a length, because it is not finite or is absurdly large, is an Error.
  double real();
  Vec3 vector();
  /// Up to a zero byte, which is taken too.
  std::string_view text();

  std::size_t left() const { return rest_.size(); }

 private:
  std::string_view rest_;
};

struct Encoder {
  std::string bytes;

  Encoder& integer(std::uint64_t value, std::size_t size = 4);
  Encoder& real(double value);
  Encoder& vector(const Vec3& value) { return real(value.x).real(value.y).real(value.z); }
  Encoder& text(std::string_view value);
};

/// A length stands in 1, 2, 4 or 8 bytes, as a width code of 0 to 3 says.
constexpr std::size_t size_of_width(unsigned code) { return std::size_t{1} << (code & 3); }

/// The narrowest width that holds the value without being all ones, which means "none".
constexpr unsigned width_for(std::uint64_t value) {
  return value < 0xff ? 0 : value < 0xffff ? 1 : value < 0xffffffff ? 2 : 3;
}

}  // namespace tenon::brlcad
