#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace tenon::trace {

/// The steps of a plan that are due, each with a value, to be taken from the earliest on. It is a set of bits with a
/// second one over its words, since a heap's comparisons go either way by mere chance.
class Agenda {
 public:
  /// Empties it, for so many steps.
  void reset(std::size_t steps) {
    while (!empty()) pop();
    if (values_.size() < steps) {
      groups_.resize(steps / kBits / kBits + 1);
      words_.resize(steps / kBits + 1);
      values_.resize(steps);
    }
  }

  /// The step must not be due already.
  void add(std::uint32_t step, std::uint32_t value) {
    values_[step] = value;
    words_[step / kBits] |= std::uint64_t{1} << step % kBits;
    groups_[step / kBits / kBits] |= std::uint64_t{1} << step / kBits % kBits;
    group_ = std::min(group_, step / kBits / kBits);
    ++count_;
  }

  bool empty() const { return count_ == 0; }

  /// The earliest step.
  std::uint32_t front() {
    while (groups_[group_] == 0) ++group_;
    const std::uint32_t word = kBits * group_ + std::countr_zero(groups_[group_]);
    return kBits * word + std::countr_zero(words_[word]);
  }

  /// Takes out the earliest step, and gives its value.
  std::uint32_t pop() {
    const std::uint32_t step = front();
    std::uint64_t& word = words_[step / kBits];
    word &= word - 1;
    groups_[group_] &= groups_[group_] - (word == 0 ? 1 : 0);
    --count_;
    return values_[step];
  }

 private:
  static constexpr std::uint32_t kBits = 64;

  std::vector<std::uint64_t> words_, groups_;
  std::vector<std::uint32_t> values_;
  std::uint32_t count_ = 0;
  std::uint32_t group_ = 0;  ///< No earlier group has a step.
};

}  // namespace tenon::trace
