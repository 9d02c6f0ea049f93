#include "trace/agenda.hpp"

#include <gtest/gtest.h>

#include <random>
#include <set>

namespace tenon::test {
namespace {

TEST(Agenda, GivesStepsInOrderWhileMoreAreAdded) {
  std::mt19937 dice(1);
  trace::Agenda agenda;
  for (const std::uint32_t steps : {1, 64, 4097, 300'000, 65, 4096}) {
    agenda.reset(steps);
    ASSERT_TRUE(agenda.empty());
    std::set<std::uint32_t> due;
    for (int turn = 0; turn < 3000; ++turn) {
      const std::uint32_t step = turn == 0 ? steps - 1 : dice() % steps;
      if (due.insert(step).second) agenda.add(step, ~step);
      while (!due.empty() && dice() % 3 == 0) {
        ASSERT_EQ(agenda.front(), *due.begin());
        ASSERT_EQ(agenda.pop(), ~due.extract(due.begin()).value());
      }
      ASSERT_EQ(agenda.empty(), due.empty());
    }
  }
}

}  // namespace
}  // namespace tenon::test
