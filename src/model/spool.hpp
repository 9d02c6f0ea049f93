// Long runs of text or binary values, spelled on all threads and written in order.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "base/output_file.hpp"
#include "base/parallel.hpp"
#include "model/slip.hpp"

namespace tenon {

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
