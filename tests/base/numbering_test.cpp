// Grouping, welding and renumbering, on lists that are long enough to be shared among threads.
#include <gtest/gtest.h>

#include <algorithm>
#include <limits>
#include <random>

#include "base/bulk.hpp"
#include "base/groups.hpp"
#include "model/point_numbers.hpp"
#include "model/used_values.hpp"

namespace tenon::test {
namespace {

using Indices = std::vector<std::uint32_t>;

Indices random_below(std::uint32_t limit, std::size_t count) {
  std::mt19937 random(1);
  Indices indices(count);
  for (std::uint32_t& index : indices) index = random() % limit;
  return indices;
}

TEST(Bulk, GrowingKeepsWhatWasThere) {
  std::vector<std::uint64_t> items = bulk_vector<std::uint64_t>(kLeastBulk / 7, 5);
  bulk_resize(items, kLeastBulk / 2);
  EXPECT_EQ(std::count(items.begin(), items.begin() + kLeastBulk / 7, 5U), kLeastBulk / 7);
  EXPECT_EQ(std::ranges::count(items, 0U), kLeastBulk / 2 - kLeastBulk / 7);
}

TEST(Grouping, ListsThePositionsOfEachKeyInOrder) {
  for (const auto& [groups, count] : {std::pair{1U, 0U}, {9U, 4U}, {3U, 150'001U}, {20'000U, 150'001U}}) {
    const Indices keys = random_below(groups, count);
    std::vector<Indices> wanted(groups);
    for (std::uint32_t i = 0; i < count; ++i) wanted[keys[i]].push_back(i);
    const Groups got(keys, groups);
    ASSERT_EQ(got.size(), groups);
    for (std::uint32_t key = 0; key < groups; ++key) ASSERT_TRUE(std::ranges::equal(got[key], wanted[key])) << key;
  }
}

TEST(Welding, NumbersTheWantedPointsAsTheyFirstCome) {
  std::vector<Vec3> points;
  std::vector<std::uint8_t> wanted;
  PointNumbers one_by_one;
  Indices numbers;
  for (const std::uint32_t place : random_below(30'000, 70'000)) {
    wanted.push_back(points.size() % 5 == 0 ? 0 : 1);
    const double zero = points.size() % 2 == 0 ? 0.0 : -0.0;
    points.push_back({0.1 * place, zero, points.size() % 10 == 0 ? std::numeric_limits<double>::quiet_NaN() : 1});
    numbers.push_back(wanted.back() != 0 ? one_by_one.number_of(points.back()) : kNoNumber);
  }
  EXPECT_EQ(weld_equal(points, wanted), numbers);
  EXPECT_EQ(points, one_by_one.points());
}

TEST(Renumbering, KeepsEachUsedValueOnce) {
  Renumbering renumbering;
  // Short, long with every value used, long with gaps, and short again.
  for (const auto& [range, count] : {std::pair{50U, 30U}, {1000U, 70'000U}, {60'000U, 70'000U}, {7U, 30U}}) {
    Indices given = random_below(range, count);
    for (std::uint32_t& index : given) index += 123;
    Indices indices = given;
    Indices old = renumbering.in_place(indices);
    for (std::size_t i = 0; i < count; ++i) ASSERT_EQ(old.at(indices[i]), given[i]);
    std::ranges::sort(old);
    std::ranges::sort(given);
    given.erase(std::unique(given.begin(), given.end()), given.end());
    EXPECT_EQ(old, given);
  }
}

}  // namespace
}  // namespace tenon::test
