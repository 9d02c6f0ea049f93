#include "sat/write/blocks.hpp"

namespace tenon::sat::out {

Blocks::Blocks(Version version, std::size_t shared_labels, std::size_t count,
               const std::function<void(std::size_t, Block&)>& fill)
    : shared_(std::make_shared<std::vector<std::uint32_t>>(shared_labels)), blocks_(count) {
  parallel_for(count, [&](std::size_t i) {
    Block own(version, *shared_);  // Neighbours in the list would share a line of the cache.
    fill(i, own);
    blocks_[i] = std::move(own);
  });
  for (Block& block : blocks_) {
    block.follow(record_count_, subtype_count_);
    record_count_ += block.record_count();
    subtype_count_ += block.subtype_count();
    bytes_ += block.bytes();
  }
}

void Blocks::spool_rest(const Numbering& numbering, Spool& out) const {
  for (const Block& block : blocks_) block.spool_rest(numbering, out);
}

}  // namespace tenon::sat::out
