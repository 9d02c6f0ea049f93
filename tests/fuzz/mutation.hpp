#pragma once

#include <cstdint>
#include <string>

namespace tenon::test {

/// The bytes with one change that mostly leaves a file's syntax whole, so that it reaches the geometry: a number made
/// extreme or swapped for another, or a line dropped or repeated. The same seed gives the same change.
std::string mutated(std::string bytes, std::uint32_t seed);

}  // namespace tenon::test
