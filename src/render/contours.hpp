#pragma once

#include <vector>

#include "render/lines.hpp"
#include "trace/part_tracer.hpp"

namespace tenon::draw {

/// For a shape without edges or parameters: its sections by `count` planes across each axis, as iso-curves. Each is
/// followed with `rays` rays each way.
std::vector<Polyline> contours_of(const trace::PartTracer& shape, int count, int rays);

}  // namespace tenon::draw
