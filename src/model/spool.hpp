// Long runs of text or binary values, spelled on all threads and written in order.
#pragma once

#include <algorithm>
#include <bit>
#include <charconv>
#include <concepts>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/output_file.hpp"
#include "base/parallel.hpp"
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
  Slip& operator<<(std::string_view text) {
    std::copy_n(text.data(), text.size(), room_for(text.size()));
    size_ += text.size();
    return *this;
  }
  /// A float is written exactly, and a double to 12 digits.
  Slip& operator<<(float number) { return print(number, std::chars_format::scientific); }
  Slip& operator<<(double number) { return print(number + 0.0, std::chars_format::general, 12); }
  Slip& operator<<(std::unsigned_integral auto number) { return print(number); }
  Slip& operator<<(const Vec3& p) { return *this << p.x << " " << p.y << " " << p.z; }

  /// As std::to_chars() spells it.
  Slip& print(auto... number_and_format) {
    constexpr std::size_t kLongest = 32;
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
  char* room_for(std::size_t more) {
    if (size_ + more > room_.size()) room_.resize(2 * (size_ + more));
    return room_.data() + size_;
  }

  std::string room_;
  std::size_t size_ = 0;
};

/// Takes text as a Slip does, and lists that are still to be spelled, and hands all on in blocks. Where the blocks end
/// does not depend on the threads.
class Spool {
 public:
  /// It is given the blocks on any thread and in any order. Its Turns are taken in order.
  using Sink = std::function<Turn(std::string)>;
  using Spell = std::function<void(std::size_t begin, std::size_t end, Slip&)>;

  explicit Spool(Sink sink) : sink_(std::move(sink)) {}
  explicit Spool(OutputFile& file);

  Spool& operator<<(const auto& value) {
    text_ << value;
    if (text_.size() >= kBytesInBlock) close_block();
    return *this;
  }

  /// Adds what `spell` gives for ranges that cover [0, count). It may be called on any thread, as late as in flush(),
  /// so what it refers to must last until then.
  void add_ranges(std::size_t count, Spell spell);
  /// The same with spell(i, slip) for each i.
  void add_each(std::size_t count, auto spell) {
    add_ranges(count, [spell = std::move(spell)](std::size_t begin, std::size_t end, Slip& slip) {
      for (std::size_t i = begin; i < end; ++i) spell(i, slip);
    });
  }

  /// Must be called at the end.
  void flush();

 private:
  static constexpr std::size_t kBytesInBlock = 1 << 17;

  /// Text, and then a range of a list.
  struct Piece {
    std::string text;
    std::shared_ptr<const Spell> spell;
    std::size_t begin = 0, end = 0;
  };

  void close_block();
  void hand_on();

  Sink sink_;
  std::vector<std::vector<Piece>> closed_;
  std::vector<Piece> open_;
  std::size_t open_items_ = 0;
  Slip text_;  ///< What follows the open block's pieces.
};

}  // namespace tenon
