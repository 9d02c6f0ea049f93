#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace tenon {

enum class LengthUnit { millimetre, centimetre, metre, kilometre, micrometre, inch, foot, mile, mil, microinch };

/// 25.4 for the inch.
constexpr double millimetres_in(LengthUnit unit) {
  constexpr std::array<double, 10> kSizes{1, 10, 1e3, 1e6, 1e-3, 25.4, 304.8, 1609344, 0.0254, 2.54e-5};
  return kSizes[static_cast<std::size_t>(unit)];
}

/// Such as "mm" or "in".
constexpr std::string_view symbol_of(LengthUnit unit) {
  constexpr std::array<std::string_view, 10> kSymbols{"mm", "cm", "m", "km", "um", "in", "ft", "mi", "mil", "uin"};
  return kSymbols[static_cast<std::size_t>(unit)];
}

}  // namespace tenon
