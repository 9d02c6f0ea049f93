// Following one loop into the parameter plane.
#pragma once

#include <optional>

#include "heal/flat_loop.hpp"
#include "heal/pcurve.hpp"

namespace tenon::heal {

/// The loop's pcurves head to tail, with a side added wherever it passes through a pole. A loop that goes round the
/// surface ends whole periods from its start.
FlatLoop unwrap(const SpaceLoop& loop, const Table<SpaceEdge>& edges, const ReadyFace& face, const Chart& chart,
                Projector& projector);

/// The same loop, passing its first pole the other way round, so that it bounds the rest of the surface; nothing if it
/// meets no pole that has a way round.
std::optional<FlatLoop> round_the_other_way(FlatLoop loop, const Chart& chart);

/// Whether one of the loop's pcurves ends across a seam from the start of the next.
bool is_torn(const FlatLoop& loop, const Chart& chart);

}  // namespace tenon::heal
