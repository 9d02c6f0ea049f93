// Numbers are spelled as the C library spells them.
#include "model/slip.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstdio>
#include <limits>
#include <random>

namespace tenon::test {
namespace {

std::string spelled(double number) { return (Slip() << number).take(); }

void expect_as_printf_near(double size) {
  for (const double number : {size, -size, std::nextafter(size, 0.0), std::nextafter(size, 2 * size)}) {
    std::array<char, 32> wanted{};
    std::snprintf(wanted.data(), wanted.size(), "%.12g", number);
    ASSERT_EQ(spelled(number), wanted.data()) << std::hexfloat << number;
  }
}

TEST(Slip, SpellsADoubleToTwelveDigits) {
  EXPECT_EQ(spelled(0.0), "0");
  EXPECT_EQ(spelled(-0.0), "0");
  EXPECT_EQ(spelled(-100), "-100");
  EXPECT_EQ(spelled(0.00125), "0.00125");
  EXPECT_EQ(spelled(2.0 / 3), "0.666666666667");
  EXPECT_EQ(spelled(9.9999999999996), "10");
  EXPECT_EQ(spelled(1.5e-17), "1.5e-17");
  EXPECT_EQ(spelled(std::numeric_limits<double>::infinity()), "inf");
  EXPECT_EQ(spelled(std::numeric_limits<double>::quiet_NaN()), "nan");
}

TEST(Slip, AgreesWithPrintfAtPowersOfTwoAndTen) {
  for (int exponent = -60; exponent <= 60; ++exponent) {
    for (const double base : {2, 10}) expect_as_printf_near(std::pow(base, exponent));
    expect_as_printf_near(0.9999999999995 * std::pow(10, exponent));
  }
}

TEST(Slip, AgreesWithPrintfAtTiesAndAnywhere) {
  std::mt19937_64 dice(1);
  for (int i = 0; i < 20'000 && !HasFailure(); ++i) {
    const double whole = std::floor(std::uniform_real_distribution(1e11, 1e12)(dice)), scale = std::pow(10, i % 18);
    expect_as_printf_near((whole + 0.5) / scale);
    expect_as_printf_near(std::exp(std::uniform_real_distribution(-12.0, 30.0)(dice)));
  }
}

}  // namespace
}  // namespace tenon::test
