#pragma once

#include <cstddef>

#include "heal/stitches.hpp"

namespace tenon::heal {

/// Cuts each free edge where another ends that has run along it, so that the pieces can find mates. Returns the
/// number of cuts. It passes over an edge that would take that number beyond `most`.
std::size_t cut_at_junctions(Stitches& stitches, double tolerance, std::size_t most);

}  // namespace tenon::heal
