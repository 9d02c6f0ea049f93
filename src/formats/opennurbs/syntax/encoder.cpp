#include "opennurbs/syntax/encoder.hpp"

#include <zlib.h>

#include <bit>
#include <limits>
#include <utility>

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::opennurbs {
namespace {

std::u16string to_utf16(std::string_view valid_utf8) {
  std::u16string units;
  for (std::size_t i = 0; i < valid_utf8.size();) {
    const auto first = static_cast<unsigned char>(valid_utf8[i++]);
    const int ones = std::countl_one(first);
    char32_t letter = first & (0x7fU >> ones);
    for (int more = 1; more < ones; ++more) letter = letter << 6 | (valid_utf8[i++] & 0x3f);
    if (letter >= 0x10000) {
      units += static_cast<char16_t>(0xd800 + ((letter - 0x10000) >> 10));
      letter = 0xdc00 + (letter & 0x3ff);
    }
    units += static_cast<char16_t>(letter);
  }
  return units;
}

}  // namespace

void Encoder::bits(std::uint64_t value, int size) {
  static_assert(std::endian::native == std::endian::little);
  bytes_.append(reinterpret_cast<const char*>(&value), size);
}

void Encoder::integers(std::span<const int> values) {
  integer(values.size());
  for (const int value : values) integer(value);
}

void Encoder::real(double value) { bits(std::bit_cast<std::uint64_t>(value), 8); }

void Encoder::interval(Interval range) {
  real(range.min);
  real(range.max);
}

void Encoder::point(const Vec3& p) {
  for (const double coordinate : {p.x, p.y, p.z}) real(coordinate);
}

void Encoder::box(const Box& box) {
  point(box.empty() ? Vec3{1, 0, 0} : box.min);
  point(box.empty() ? Vec3{-1, 0, 0} : box.max);
}

void Encoder::plane(const Frame& frame) {
  for (const Vec3& p : {frame.origin, frame.x, frame.y, frame.z, frame.z}) point(p);
  real(-dot(frame.z, frame.origin));
}

void Encoder::uuid(const Uuid& id) {
  bits(id.high >> 32, 4);
  bits(id.high >> 16, 2);
  bits(id.high, 2);
  for (int shift = 56; shift >= 0; shift -= 8) byte(id.low >> shift);
}

void Encoder::color(const std::optional<Color>& color) {
  if (!color) return integer(-1);
  for (const double channel : {color->red, color->green, color->blue, 1 - color->opacity}) {
    byte(std::lround(255 * std::clamp(channel, 0.0, 1.0)));
  }
}

void Encoder::text(std::string_view utf8) {
  std::u16string units = to_utf16(to_utf8(utf8));
  if (!units.empty()) units += u'\0';
  integer(units.size());
  for (const char16_t unit : units) bits(unit, 2);
}

void Encoder::buffer(std::string_view bytes) {
  if (bytes.size() > std::numeric_limits<std::uint32_t>::max()) throw Error("a mesh is too large for openNURBS");
  integer(bytes.size());
  if (bytes.empty()) return;
  integer(crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
  byte(Packing::stored);
  raw(bytes);
}

void Encoder::update_checksum() {
  checksum_.value = crc32_z(checksum_.value, reinterpret_cast<const Bytef*>(bytes_.data()) + summed_, size() - summed_);
  checksum_.bytes += size() - summed_;
  summed_ = size();
}

std::uint64_t Encoder::checked_length(std::uint64_t length) const {
  if (length >> (8 * length_size(archive_version_) - 1) == 0) return length;
  throw Error("an object is too large for an openNURBS archive of this version");
}

void Encoder::short_chunk(Code code, std::uint64_t value) {
  update_checksum();
  integer(code);
  bits(value, length_size(archive_version_));
  summed_ = size();
}

void Encoder::chunk(Code code, const Content& content) {
  short_chunk(code);
  const std::size_t start = size();
  const Checksum outer = std::exchange(checksum_, {});
  content();
  if (has_checksum(code)) {
    update_checksum();
    integer(checksum_.value);
  }
  checksum_ = outer;
  summed_ = size();

  const int width = length_size(archive_version_);
  const std::uint64_t length = checked_length(size() - start);
  for (int i = 0; i < width; ++i) bytes_[start - width + i] = static_cast<char>(length >> (8 * i));
}

void Encoder::versioned_chunk(Code code, int minor, const Content& content) {
  chunk(code, [&] {
    integer(1);
    integer(minor);
    content();
  });
}

void Encoder::object(Class type, const Content& content) {
  chunk(Code::instance_of_class, [&] {
    chunk(Code::class_id, [&] { uuid(id_of(type)); });
    chunk(Code::class_data, content);
    short_chunk(Code::class_end);
  });
}

void Encoder::each(std::size_t count, const std::function<void(std::size_t, Encoder&)>& write) {
  constexpr std::size_t kInTask = 512;
  if (count <= kInTask) {
    for (std::size_t i = 0; i < count; ++i) write(i, *this);
    return;
  }
  update_checksum();
  parallel_blocks_in_order(count, kInTask, [&](std::size_t begin, std::size_t end) -> Turn {
    Encoder own(archive_version_);
    for (std::size_t i = begin; i < end; ++i) write(i, own);
    own.update_checksum();
    return [this, own = std::move(own)] {
      const auto [value, bytes] = own.checksum_;
      checksum_.value = crc32_combine(checksum_.value, value, static_cast<z_off_t>(bytes));
      checksum_.bytes += bytes;
      bytes_ += own.bytes_;
      summed_ = size();
    };
  });
}

}  // namespace tenon::opennurbs
