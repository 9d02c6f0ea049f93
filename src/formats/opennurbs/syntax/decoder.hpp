// Values and nested chunks from bytes that may be damaged.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/read_budget.hpp"
#include "geom/vec.hpp"
#include "opennurbs/syntax/codes.hpp"
#include "tenon/color.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::opennurbs {

/// Far above any real length, and far enough below the largest number that moments of inertia do not overflow.
inline constexpr double kLargestReal = 1e30;

std::optional<Color> unpacked_color(std::uint32_t packed);

struct Object;

/// Reads through the content of one chunk, and never beyond it. Every failure is an Error that names the byte and the
/// cause.
class Decoder {
 public:
  /// The chunks of a whole archive, which like the budget must outlive all that is read from it.
  static Decoder of_archive(std::string_view bytes, ReadBudget& budget);

  ReadBudget& budget() const { return *budget_; }

  int archive_version() const { return archive_version_; }
  Code code() const { return code_; }
  /// Of a short chunk.
  std::uint64_t value() const { return value_; }
  bool at_end() const { return position_ == end_; }
  std::size_t left() const { return end_ - position_; }
  Code next_code() const { return static_cast<Code>(Decoder(*this).bits(4)); }

  [[noreturn]] void refuse(std::string_view cause) const;
  void require(bool condition, std::string_view cause) const {
    if (!condition) refuse(cause);
  }

  std::string_view raw(std::size_t count);
  /// Little-endian, from `size` bytes.
  std::uint64_t bits(int size);
  int byte() { return static_cast<int>(bits(1)); }
  int integer() { return static_cast<int>(bits(4)); }
  /// A number of items for which there is room, at `item_size` bytes each.
  int count(std::size_t item_size);
  /// Their number, and then each.
  std::vector<int> integers();
  /// Finite, and not the value that stands for "unset".
  double real();
  std::vector<double> reals();
  /// Not decreasing.
  Interval interval();
  Vec3 point();
  Frame plane();
  void skip_box() { raw(48); }
  Uuid uuid();
  std::vector<Uuid> uuids();
  std::optional<Color> color() { return unpacked_color(bits(4)); }
  /// As UTF-8.
  std::string text();
  /// The bytes of a compressed buffer, which must be `size` or none. The caller answers to the budget for that size.
  std::string buffer(std::size_t size);
  void skip_buffer();
  /// Reads a version in one byte, which must be `major`.x, and returns x.
  int version(int major);
  /// The same for the version 1.x in two integers.
  int long_version();

  /// Steps over the next chunk, and returns its content.
  Decoder chunk();
  Decoder chunk(Code expected);
  Object object();

  /// Passes over what is left, and checks the checksum.
  void finish();

 private:
  struct Buffer {
    std::size_t size = 0;
    std::uint32_t checksum = 0;
    Packing packing{};
    std::string_view bytes{};
  };

  Decoder() = default;
  Buffer packed_buffer();
  void update_checksum();
  bool is_at_inner_chunk() const;

  std::string_view archive_;
  ReadBudget* budget_ = nullptr;
  int archive_version_ = 0;
  Code code_{};
  std::uint64_t value_ = 0;
  std::size_t position_ = 0, end_ = 0;
  std::uint32_t checksum_ = 0;  ///< Up to `summed_`.
  std::size_t summed_ = 0;
};

struct Object {
  Class type;
  Decoder data;
};

}  // namespace tenon::opennurbs
