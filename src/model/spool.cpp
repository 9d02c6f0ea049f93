#include "model/spool.hpp"

#include <algorithm>

namespace tenon {
namespace {

constexpr std::size_t kItemsInBlock = 2048, kMostClosedBlocks = 128;
/// A shorter list is not worth putting off.
constexpr std::size_t kShortestList = 16;
/// About what an item comes to.
constexpr std::size_t kBytesInItem = 64;

}  // namespace

Spool::Spool(OutputFile& file)
    : Spool([&file](std::string block) -> Turn { return [&file, block = std::move(block)] { file.write(block); }; }) {}

void Spool::add_ranges(std::size_t count, Spell spell) {
  if (count < kShortestList) {
    spell(0, count, text_);
    if (text_.size() >= kBytesInBlock) close_block();
    return;
  }
  const auto shared = std::make_shared<const Spell>(std::move(spell));
  for (std::size_t begin = 0, end = 0; begin < count; begin = end) {
    end = std::min(count, begin + kItemsInBlock - open_items_);
    open_items_ += text_.size() / kBytesInItem + end - begin;
    open_.push_back({text_.take(), shared, begin, end});
    if (open_items_ >= kItemsInBlock) close_block();
  }
}

void Spool::flush() {
  close_block();
  hand_on();
}

void Spool::close_block() {
  if (text_.size() > 0) open_.push_back({text_.take()});
  if (!open_.empty()) closed_.push_back(std::exchange(open_, {}));
  open_items_ = 0;
  if (closed_.size() >= kMostClosedBlocks) hand_on();
}

void Spool::hand_on() {
  const std::vector<std::vector<Piece>> blocks = std::exchange(closed_, {});
  parallel_in_order(blocks.size(), [&](std::size_t i) {
    Slip slip;
    for (const Piece& piece : blocks[i]) {
      slip << piece.text;
      if (piece.spell) (*piece.spell)(piece.begin, piece.end, slip);
    }
    return sink_(slip.take());
  });
}

}  // namespace tenon
