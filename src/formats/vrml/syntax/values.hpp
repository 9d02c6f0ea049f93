// Decoding the text of a field, once it is known what the field is for.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "tenon/space.hpp"

namespace tenon::vrml {

/// What is not a number keeps its place, so that those after it keep theirs: as NaN, or as the largest integer.
template <class Number>
struct Numbers {
  std::vector<Number> values;
  std::string_view first_fault{};
  bool ragged = false;  ///< The last vector was not whole, and is left out.
};

Numbers<double> reals_in(std::string_view text, std::size_t most = std::numeric_limits<std::size_t>::max());
Numbers<Vec3> triples_in(std::string_view text);
/// Decimal or hexadecimal.
Numbers<std::int32_t> integers_in(std::string_view text);

/// The strings, with or without quotes, in UTF-8.
std::vector<std::string> strings_in(std::string_view text);

}  // namespace tenon::vrml
