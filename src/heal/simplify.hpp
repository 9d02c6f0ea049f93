#pragma once

#include "heal/limits.hpp"

namespace tenon::heal {

/// How many splines were replaced, and the furthest that any was from its replacement.
struct Simplified {
  int surfaces = 0, curves = 0;
  double deviation = 0;
};

/// Replaces the face's splines with the planes, quadrics, tori, lines and circles that they stand for.
Simplified simplify(DraftFace& face, const Limits& limits);

}  // namespace tenon::heal
