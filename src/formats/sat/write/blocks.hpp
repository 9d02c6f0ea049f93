#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "sat/write/block.hpp"

namespace tenon::sat::out {

/// The records of a lump, in blocks that are filled on all threads. It has the same contract as one Block.
class Blocks {
 public:
  Blocks() = default;
  /// Calls fill(i, block) for each of `count` blocks. The first `shared_labels` labels are the same in all.
  Blocks(Version version, std::size_t shared_labels, std::size_t count,
         const std::function<void(std::size_t, Block&)>& fill);

  std::uint32_t record_count() const { return record_count_; }
  std::uint32_t subtype_count() const { return subtype_count_; }
  std::size_t bytes() const { return bytes_; }
  void spool_rest(const Numbering& numbering, Spool& out) const;

 private:
  std::shared_ptr<std::vector<std::uint32_t>> shared_;  ///< The blocks point into it.
  std::vector<Block> blocks_;
  std::uint32_t record_count_ = 0, subtype_count_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace tenon::sat::out
