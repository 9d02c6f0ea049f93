// The real roots of a polynomial of low degree in [0, 1].
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "geom/vec.hpp"

namespace tenon::trace {

/// Coefficients, the constant first.
template <std::size_t kCount>
using Polynomial = std::array<double, kCount>;

/// A Chebyshev interpolant of atan(z) / z in z squared, for z up to one.
inline constexpr Polynomial<12> kArcTangent{0.9999999999293016,    -0.3333333129085777,  0.1999990110129012,
                                            -0.14283813245671934,  0.11091922902426976,  -0.08974171736743607,
                                            0.07228277842402048,   -0.05395667328411947, 0.03382621230472675,
                                            -0.015828319131590735, 0.004732483163631211, -0.0006633953501780828};

template <std::size_t kCount>
double value_at(const Polynomial<kCount>& polynomial, double x) {
  double value = polynomial.back();
#pragma GCC unroll 4
  for (std::size_t i = 2; i <= kCount; ++i) value = value * x + polynomial[kCount - i];
  return value;
}

template <std::size_t kCount>
Polynomial<kCount - 1> derivative(const Polynomial<kCount>& polynomial) {
  Polynomial<kCount - 1> slope;
#pragma GCC unroll 4
  for (std::size_t i = 1; i < kCount; ++i) slope[i - 1] = polynomial[i] * static_cast<double>(i);
  return slope;
}

/// The sign changes among the Bernstein coefficients: the number of roots, or an even number more.
template <std::size_t kCount>
int most_roots(Polynomial<kCount> polynomial) {
  double binomial = 1;
#pragma GCC unroll 4
  for (std::size_t i = 1; i < kCount; ++i) {
    binomial = binomial * static_cast<double>(kCount - i) / static_cast<double>(i);
    polynomial[i] *= 1 / binomial;
  }
  int changes = 0;
#pragma GCC unroll 4
  for (std::size_t done = 1; done < kCount; ++done) {
#pragma GCC unroll 4
    for (std::size_t i = kCount - 1; i >= done; --i) polynomial[i] += polynomial[i - 1];
    changes += (polynomial[done] < 0) != (polynomial[done - 1] < 0);
  }
  return changes;
}

/// The only root between two points at which the values differ in sign: Chebyshev's method, kept inside by bisection.
template <std::size_t kCount>
double root_between(const Polynomial<kCount>& polynomial, double low, double high, bool falling) {
  constexpr int kMaxSteps = 60;
  constexpr double kLastStep = 1e-9;  // the error after it is below its square
  const auto slope = derivative(polynomial);
  const auto bend = derivative(slope);
  double x = (low + high) / 2;
  for (int i = 0; i < kMaxSteps; ++i) {
    const double value = value_at(polynomial, x), rate = value_at(slope, x), newton = value / rate;
    // The correction is bounded, so that a step is short only at a root.
    const double step = newton * (1 + std::min(std::max(newton * (value_at(bend, x) / (2 * rate)), -0.5), 0.5));
    if (std::abs(step) < kLastStep) return x - step;
    const bool past = (value < 0) == falling;
    low = past ? low : x;
    high = past ? x : high;
    x -= step;
    x = low < x && x < high ? x : (low + high) / 2;
  }
  return x;
}

/// Calls found(x, falling) for each change of sign, in ascending order. Between neighbouring roots of the derivative
/// there is at most one (Yuksel 2022), so none is lost and their directions alternate, however close they are.
template <std::size_t kCount, class Found>
void for_each_root(const Polynomial<kCount>& polynomial, const Found& found) {
  const int most = most_roots(polynomial);
  if (most == 0) return;
  double low = 0;
  bool negative = polynomial[0] < 0;
  const auto search_up_to = [&](double high, bool /*falling*/) {
    if ((value_at(polynomial, high) < 0) != negative) {
      negative = !negative;
      found(root_between(polynomial, low, high, negative), negative);
    }
    low = high;
  };
  if constexpr (kCount > 3) {
    if (most == 2 && (value_at(polynomial, 0.5) < 0) != negative) {
      search_up_to(0.5, false);  // It parts the two, and spares the search for a turning point.
    } else if (most > 1) {
      for_each_root(derivative(polynomial), search_up_to);
    }
  } else if (most > 1) {
    search_up_to(std::clamp(-polynomial[1] / (2 * polynomial[2]), 0.0, 1.0), false);
  }
  search_up_to(1, false);
}

/// Negative where start + x * step is in the tube of a torus about z. With s = |p|^2 + major^2 - minor^2, it is
/// s^2 - (2 * major * distance from the axis)^2.
inline Polynomial<5> torus_quartic(double major, double minor, const Vec3& start, const Vec3& step) {
  const Polynomial<3> s{squared_length(start) + major * major - minor * minor, 2 * dot(start, step),
                        squared_length(step)};
  const Uv flat_start = as_uv(start) * (2 * major), flat_step = as_uv(step) * (2 * major);
  return {s[0] * s[0] - dot(flat_start, flat_start), 2 * (s[0] * s[1] - dot(flat_start, flat_step)),
          s[1] * s[1] + 2 * s[0] * s[2] - dot(flat_step, flat_step), 2 * s[1] * s[2], s[2] * s[2]};
}

}  // namespace tenon::trace
