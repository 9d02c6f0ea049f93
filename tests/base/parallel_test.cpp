// Work on all threads gives what work on one would.
#include <gtest/gtest.h>

#include <atomic>
#include <numeric>
#include <stdexcept>

#include "base/parallel_gather.hpp"
#include "base/progress.hpp"
#include "model/spool.hpp"

namespace tenon::test {
namespace {

std::vector<std::size_t> numbers_below(std::size_t count) {
  std::vector<std::size_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

TEST(Parallel, TurnsAreTakenInOrder) {
  for (const std::size_t count : {0, 1, 2, 5000}) {
    std::vector<std::size_t> taken;
    parallel_in_order(count, [&](std::size_t i) -> Turn { return [&taken, i] { taken.push_back(i); }; });
    EXPECT_EQ(taken, numbers_below(count));
  }
}

TEST(Parallel, FewTurnsWait) {
  std::atomic<int> made = 0;
  int taken = 0, most_waiting = 0;
  with_threads(2, [&] {
    parallel_in_order(5000, [&](std::size_t) -> Turn {
      ++made;
      return [&] { most_waiting = std::max(most_waiting, made - taken++); };
    });
  });
  EXPECT_EQ(taken, 5000);
  EXPECT_LE(most_waiting, 16);
}

TEST(Parallel, NoTurnIsTakenAfterAFault) {
  for (const bool in_turn : {false, true}) {
    std::vector<std::size_t> taken;
    const auto task = [&](std::size_t i) -> Turn {
      if (i == 40 && !in_turn) throw std::range_error("task");
      return [&taken, i] { i == 40 ? throw std::range_error("turn") : taken.push_back(i); };
    };
    EXPECT_THROW(parallel_in_order(100, task), std::range_error);
    EXPECT_LE(taken.size(), 40U);
    EXPECT_EQ(taken, numbers_below(taken.size()));
  }
}

TEST(Parallel, TurnsAnswerToTheCallersProgress) {
  const Progress progress;
  std::size_t taken = 0;
  const auto task = [&](std::size_t) -> Turn {
    return [&] {
      if (++taken == 10) progress.cancel();
      Watch::current().check();
    };
  };
  EXPECT_THROW(with_progress(progress, [&] { parallel_in_order(1000, task); }), Cancelled);
  EXPECT_EQ(taken, 10U);
}

TEST(Parallel, GathersInOrder) {
  for (const std::size_t count : {0, 1, 7, 8, 1000}) {
    const auto both_halves = [](std::size_t i, std::vector<std::size_t>& list) {
      list.insert(list.end(), {2 * i, 2 * i + 1});
    };
    EXPECT_EQ(parallel_gather<std::size_t>(count, 7, both_halves), numbers_below(2 * count));
  }
}

/// Lists of many lengths, with text of many lengths between them.
std::vector<std::string> spooled_blocks(std::string& wanted) {
  std::vector<std::string> blocks;
  Spool out(
      [&](std::string block) -> Turn { return [&blocks, block = std::move(block)] { blocks.push_back(block); }; });
  for (const std::size_t count : {0, 1, 15, 16, 2047, 3, 300'000, 0, 2048, 5}) {
    const std::string text(count / 2, '-');
    out << text;
    out.add_each(count, [count](std::size_t i, Slip& slip) { slip << count + i << " "; });
    wanted += text;
    for (std::size_t i = 0; i < count; ++i) wanted += std::to_string(count + i) + " ";
  }
  out.flush();
  return blocks;
}

TEST(Spool, KeepsTextAndListsInOrderInTheSameBlocksOnAnyThreads) {
  std::string wanted, got;
  const std::vector<std::string> blocks = spooled_blocks(wanted);
  for (const std::string& block : blocks) got += block;
  EXPECT_TRUE(got == wanted);
  EXPECT_GT(blocks.size(), 128U);
  with_threads(1, [&] { EXPECT_TRUE(spooled_blocks(wanted) == blocks); });
}

}  // namespace
}  // namespace tenon::test
