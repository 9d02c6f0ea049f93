// Models of any size, for the benchmarks.
#pragma once

#include <cstddef>
#include <string>

#include "model/model.hpp"

namespace tenon::bench {

/// So many copies of the example's bracket, each a part of its own.
Model bracket_parts(std::size_t count);
/// The same copies as the unjoined faces of one part.
Model loose_brackets(std::size_t count);

/// A knotted, rippled tube of 192 bicubic faces, none of them analytic.
Model knot();

/// A cube with so many balls in one chain of differences; if `mixed`, every other step is a union.
Model foam(std::size_t balls, bool mixed = false);

/// The same tube as the text of a VRML97 file, with about so many triangles.
std::string knot_as_vrml(std::size_t triangles);

}  // namespace tenon::bench
