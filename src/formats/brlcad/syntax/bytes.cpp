#include "brlcad/syntax/bytes.hpp"

#include <bit>

#include "tenon/diagnostic.hpp"

namespace tenon::brlcad {
namespace {

constexpr double kLargestReal = 1e30;

}  // namespace

std::string_view Decoder::take(std::uint64_t size) {
  if (size > rest_.size()) throw Error("its data ends too soon");
  const std::string_view taken = rest_.substr(0, size);
  rest_.remove_prefix(size);
  return taken;
}

std::uint64_t Decoder::integer(std::size_t size) {
  std::uint64_t value = 0;
  for (const char byte : take(size)) value = value << 8 | static_cast<unsigned char>(byte);
  return value;
}

std::size_t Decoder::count(std::size_t item_size, std::size_t size) {
  const std::uint64_t value = integer(size);
  if (value > rest_.size() / item_size) throw Error("it counts more items than it holds");
  return value;
}

double Decoder::real() {
  const auto value = std::bit_cast<double>(integer(8));
  if (!(std::abs(value) <= kLargestReal)) throw Error("one of its numbers is not finite, or is beyond 1e30");
  return value;
}

Vec3 Decoder::vector() { return {real(), real(), real()}; }

std::string_view Decoder::text() {
  const std::string_view value = take(rest_.find('\0'));
  rest_.remove_prefix(1);
  return value;
}

Encoder& Encoder::integer(std::uint64_t value, std::size_t size) {
  static_assert(std::endian::native == std::endian::little);
  const std::uint64_t swapped = __builtin_bswap64(value);
  bytes.append(reinterpret_cast<const char*>(&swapped) + sizeof swapped - size, size);
  return *this;
}

Encoder& Encoder::real(double value) { return integer(std::bit_cast<std::uint64_t>(value), 8); }

Encoder& Encoder::text(std::string_view value) {
  bytes.append(value).push_back('\0');
  return *this;
}

}  // namespace tenon::brlcad
