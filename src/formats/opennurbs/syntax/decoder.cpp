#include "opennurbs/syntax/decoder.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <bit>
#include <charconv>

#include "base/text.hpp"

namespace tenon::opennurbs {
namespace {

constexpr int kChecksumSize = 4;

}  // namespace

Decoder Decoder::of_archive(std::string_view bytes, ReadBudget& budget) {
  Decoder all;
  all.archive_ = bytes;
  all.budget_ = &budget;
  all.end_ = bytes.size();
  all.require(bytes.starts_with(kSignature), "this is no openNURBS archive");
  all.raw(kSignature.size());
  const std::string_view digits = trimmed(all.raw(8));
  int& version = all.archive_version_;
  std::from_chars(digits.data(), digits.data() + digits.size(), version);
  all.require(version != 1, "archives of Rhino 1 cannot be read; save it with a later Rhino");
  all.require((version >= 2 && version <= 5) || (version >= 50 && version % 10 == 0), "the version is unknown");
  return all;
}

void Decoder::refuse(std::string_view cause) const { throw Error(fmt::format("byte {}: {}", position_, cause)); }

std::string_view Decoder::raw(std::size_t count) {
  require(count <= end_ - position_, code_ == Code{} ? "the archive is cut short" : "data overruns its chunk");
  position_ += count;
  return archive_.substr(position_ - count, count);
}

std::uint64_t Decoder::bits(int size) {
  const std::string_view bytes = raw(size);
  std::uint64_t value = 0;
  for (int i = 0; i < size; ++i) value |= std::uint64_t{static_cast<unsigned char>(bytes[i])} << (8 * i);
  return value;
}

int Decoder::count(std::size_t item_size) {
  const int value = integer();
  require(value >= 0 && value * item_size <= end_ - position_, "a count is more than its chunk has room for");
  return value;
}

std::vector<int> Decoder::integers() {
  std::vector<int> values(count(4));
  for (int& value : values) value = integer();
  return values;
}

double Decoder::real() {
  const auto value = std::bit_cast<double>(bits(8));
  require(std::abs(value) < kLargestReal, "a number is unset or out of range");
  return value;
}

std::vector<double> Decoder::reals() {
  std::vector<double> values(count(8));
  for (double& value : values) value = real();
  return values;
}

Interval Decoder::interval() {
  const Interval range{real(), real()};
  require(range.min <= range.max, "an interval runs backwards");
  return range;
}

Vec3 Decoder::point() { return {real(), real(), real()}; }

Frame Decoder::plane() {
  const Vec3 origin = point(), x = point(), y = point();
  raw(56);  // the normal and the equation follow from these
  require(length(cross(x, y)) > 0, "a plane has no normal");
  return Frame::along(origin, cross(x, y), x);
}

Uuid Decoder::uuid() {
  Uuid id{.high = bits(4)};
  for (int i = 0; i < 2; ++i) id.high = id.high << 16 | bits(2);
  for (int i = 0; i < 8; ++i) id.low = id.low << 8 | bits(1);
  return id;
}

std::vector<Uuid> Decoder::uuids() {
  std::vector<Uuid> ids(count(16));
  for (Uuid& id : ids) id = uuid();
  return ids;
}

std::optional<Color> unpacked_color(std::uint32_t packed) {
  if (packed == 0xffffffff) return {};
  const auto channel = [&](int i) { return static_cast<double>(packed >> (8 * i) & 0xff) / 255; };
  // The last channel is transparency. Programs that took it for opacity wrote 255 and meant "opaque".
  return Color{channel(0), channel(1), channel(2), channel(3) == 1 ? 1 : 1 - channel(3)};
}

std::string Decoder::text() {
  const std::string utf8 = utf16_to_utf8(raw(count(2) * std::size_t{2}), std::endian::little);
  return to_utf8(std::string_view(utf8).substr(0, utf8.find('\0')));
}

Decoder::Buffer Decoder::packed_buffer() {
  Buffer packed{bits(4)};
  if (packed.size == 0) return packed;
  packed.checksum = bits(kChecksumSize);
  packed.packing = static_cast<Packing>(byte());
  if (packed.packing == Packing::stored) {
    packed.bytes = raw(packed.size);
    return packed;
  }
  require(packed.packing == Packing::deflated, "a buffer is compressed in an unknown way");
  Decoder stream = chunk(Code::anonymous);
  packed.bytes = stream.raw(stream.left());
  return packed;
}

void Decoder::skip_buffer() { packed_buffer(); }

std::string Decoder::buffer(std::size_t size) {
  constexpr std::size_t kBestCompression = 1032;
  const Buffer packed = packed_buffer();
  if (packed.size == 0) return {};
  require(packed.size == size && size / kBestCompression <= packed.bytes.size(), "a buffer has the wrong size");
  std::string bytes = packed.packing == Packing::stored ? std::string(packed.bytes) : std::string(size, '\0');
  auto* const start = reinterpret_cast<Bytef*>(bytes.data());
  if (uLongf made = size; packed.packing == Packing::deflated) {
    const int status =
        uncompress(start, &made, reinterpret_cast<const Bytef*>(packed.bytes.data()), packed.bytes.size());
    require(status == Z_OK && made == size, "a compressed buffer is damaged");
  }
  require(crc32_z(0, start, size) == packed.checksum, "the checksum of a buffer is wrong");
  return bytes;
}

int Decoder::version(int major) {
  const int packed = byte();
  if (packed / 16 != major) refuse(fmt::format("its layout has the unknown version {}.{}", packed / 16, packed % 16));
  return packed % 16;
}

int Decoder::long_version() {
  require(integer() == 1, "its layout has an unknown version");
  return integer();
}

void Decoder::update_checksum() {
  checksum_ = crc32_z(checksum_, reinterpret_cast<const Bytef*>(archive_.data()) + summed_, position_ - summed_);
  summed_ = position_;
}

Decoder Decoder::chunk() {
  update_checksum();
  Decoder inner = *this;
  inner.code_ = static_cast<Code>(bits(4));
  inner.value_ = bits(length_size(archive_version_));
  inner.checksum_ = 0;
  inner.position_ = inner.summed_ = position_;
  if (!is_short(inner.code_)) raw(inner.value_);
  inner.end_ = summed_ = position_;
  if (has_checksum(inner.code_)) {
    require(inner.value_ >= kChecksumSize, "a chunk has no room for its checksum");
    inner.end_ -= kChecksumSize;
  }
  return inner;
}

Decoder Decoder::chunk(Code expected) {
  if (const Code found = next_code(); found != expected) {
    refuse(fmt::format("chunk {:#010x} stands where {:#010x} belongs", static_cast<std::uint32_t>(found),
                       static_cast<std::uint32_t>(expected)));
  }
  return chunk();
}

Object Decoder::object() {
  Decoder wrapper = chunk(Code::instance_of_class);
  Decoder id = wrapper.chunk(Code::class_id);
  const Uuid uuid = id.uuid();
  id.finish();
  return {class_of(uuid), uuid == Uuid{} ? wrapper : wrapper.chunk(Code::class_data)};
}

bool Decoder::is_at_inner_chunk() const {
  const int width = length_size(archive_version_);
  if (end_ - position_ < std::size_t{4} + width) return false;
  Decoder ahead = *this;
  const auto code = static_cast<Code>(ahead.bits(4));
  const std::uint64_t length = ahead.bits(width);
  const bool nests = (code >= Code::anonymous && code <= Code::component) || code == Code::instance_of_class;
  return nests && length >= kChecksumSize && length <= end_ - ahead.position_;
}

void Decoder::finish() {
  if (!has_checksum(code_)) return;
  const auto adds_up = [](Decoder rest) {
    rest.position_ = rest.end_;
    rest.update_checksum();
    rest.end_ += kChecksumSize;
    return rest.bits(kChecksumSize) == rest.checksum_;
  };
  if (adds_up(*this)) return;
  // Fields that tenon has no use for may include chunks, which the checksum leaves out.
  while (!at_end()) {
    if (is_at_inner_chunk()) {
      chunk();
    } else {
      ++position_;
    }
  }
  require(adds_up(*this), "the checksum is wrong");
}

}  // namespace tenon::opennurbs
