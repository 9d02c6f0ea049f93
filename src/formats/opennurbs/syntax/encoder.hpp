// Values and nested chunks as bytes.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "geom/vec.hpp"
#include "opennurbs/syntax/codes.hpp"
#include "tenon/color.hpp"

namespace tenon::opennurbs {

class Encoder {
 public:
  using Content = std::function<void()>;

  explicit Encoder(int archive_version) : archive_version_(archive_version) {}

  int archive_version() const { return archive_version_; }
  std::size_t size() const { return bytes_.size(); }

  std::string take() { return std::move(bytes_); }

  /// Makes room for large arrays of so many bytes, and for the fields round them.
  void reserve(std::size_t bytes) { bytes_.reserve(size() + bytes + bytes / 64); }
  void raw(std::string_view bytes) { bytes_ += bytes; }
  void zeros(std::size_t count) { bytes_.append(count, '\0'); }
  /// Little-endian, in `size` bytes.
  void bits(std::uint64_t value, int size);
  void byte(auto value) { bits(static_cast<std::uint64_t>(value), 1); }
  void integer(auto value) { bits(static_cast<std::uint64_t>(value), 4); }
  /// Their number, and then each.
  void integers(std::span<const int> values);
  void real(double value);
  void interval(Interval range);
  void point(const Vec3& p);
  /// An empty box becomes the one that means "unknown".
  void box(const Box& box);
  void plane(const Frame& frame);
  void uuid(const Uuid& id);
  void color(const std::optional<Color>& color);
  void text(std::string_view utf8);
  /// As a buffer of openNURBS, which may be compressed; these are stored as they are.
  void buffer(std::string_view bytes);
  /// The version of what follows, in one byte.
  void version(int major, int minor) { byte(major * 16 + minor); }

  /// The length itself, or an Error if no chunk of this version can have it.
  std::uint64_t checked_length(std::uint64_t length) const;
  void short_chunk(Code code, std::uint64_t value = 0);
  void chunk(Code code, const Content& content);
  /// A chunk that starts with the version 1.`minor` in two integers.
  void versioned_chunk(Code code, int minor, const Content& content);
  void object(Class type, const Content& content);

  /// What write(i, encoder) adds for each i below `count`. A long list is encoded on all threads.
  void each(std::size_t count, const std::function<void(std::size_t, Encoder&)>& write);

 private:
  /// It leaves out the chunks within.
  struct Checksum {
    std::uint32_t value = 0;
    std::size_t bytes = 0;
  };

  void update_checksum();

  int archive_version_;
  std::string bytes_;
  Checksum checksum_;  ///< Of the innermost open chunk, up to `summed_`.
  std::size_t summed_ = 0;
};

}  // namespace tenon::opennurbs
