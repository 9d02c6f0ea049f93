#include "trace/polynomial.hpp"

#include <gtest/gtest.h>

#include <random>
#include <vector>

namespace tenon::test {
namespace {

using trace::Polynomial;

Polynomial<5> with_roots(const std::array<double, 4>& roots, double scale) {
  Polynomial<5> product{scale};
  for (const double root : roots) {
    for (std::size_t i = 4; i > 0; --i) product[i] = product[i - 1] - root * product[i];
    product[0] *= -root;
  }
  return product;
}

void expect_roots(const Polynomial<5>& quartic, const std::vector<double>& wanted, double tolerance) {
  std::vector<double> found;
  trace::for_each_root(quartic, [&](double x, bool falling) {
    EXPECT_EQ(falling, (found.size() % 2 == 0) == (quartic[0] > 0));
    found.push_back(x);
  });
  ASSERT_EQ(found.size(), wanted.size());
  for (std::size_t i = 0; i < found.size(); ++i) EXPECT_NEAR(found[i], wanted[i], tolerance);
}

TEST(Polynomial, FindsEveryRootInTheUnitRangeAtAnyScale) {
  std::mt19937_64 dice(1);
  std::uniform_real_distribution<double> first(-1, 0.9), gap(0.02, 0.6);
  for (int trial = 0; trial < 20'000 && !HasFailure(); ++trial) {
    std::array<double, 4> roots{first(dice)};
    for (std::size_t i = 1; i < roots.size(); ++i) roots[i] = roots[i - 1] + gap(dice);
    std::vector wanted(roots.begin(), roots.end());
    std::erase_if(wanted, [](double root) { return root < 0 || root > 1; });
    expect_roots(with_roots(roots, std::pow(-10.0, trial % 401 - 200)), wanted, 1e-10);
  }
}

TEST(Polynomial, PartsCloseRoots) {
  expect_roots(with_roots({-1, 0.3, 0.3 + 1e-6, 2}, 1), {0.3, 0.3 + 1e-6}, 1e-9);
  expect_roots(with_roots({-1, 0.5 - 1e-6, 0.5 + 1e-6, 2}, 1), {0.5 - 1e-6, 0.5 + 1e-6}, 1e-9);
}

TEST(Polynomial, ATurningPointIsNoRoot) {
  for (const double turn : {0.5, 0.5 + 1e-12}) {
    // (x - turn)^2 * (x - 0.9) - 1e-3 has its only root beyond 0.9, and the search starts at or beside the turn.
    const Polynomial<4> cubic{-0.9 * turn * turn - 1e-3, turn * turn + 1.8 * turn, -0.9 - 2 * turn, 1};
    const double root = trace::root_between(cubic, 0, 1, false);
    EXPECT_GT(root, 0.9);
    EXPECT_NEAR(trace::value_at(cubic, root), 0, 1e-15);
  }
}

}  // namespace
}  // namespace tenon::test
