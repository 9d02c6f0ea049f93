// The records of edges and vertices. Each is a tolerant one if it is given a tolerance.
#pragma once

#include "sat/write/block.hpp"

namespace tenon::sat::out {

/// With its point.
void write_vertex(Block& out, Label label, Label attribute, Label edge, const Vec3& point, double tolerance = 0);

struct EdgeLinks {
  Label attribute, start, end, coedge;
};

/// With its curve, which is null at a singular point.
void write_edge(Block& out, Label label, const EdgeLinks& links, const Curve* curve, Interval range,
                double tolerance = 0);

}  // namespace tenon::sat::out
