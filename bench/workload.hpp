// The models and rays that the benchmarks and the census share.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "trace/ray.hpp"

namespace tenon::bench {

/// The drafts in the text of an IGES file.
Model parse(const std::string& text, const std::string& name);
Model healed(Model drafts);

enum class Aim { random, along_axes };

/// Rays from outside the box through points spread evenly in it.
std::vector<trace::Ray> rays_through(const Box& box, std::size_t count, Aim aim, std::uint64_t seed);

/// Registers the same query of the model's face boxes on tenon's hierarchy and on Embree's.
void register_box_queries(const Model& model);

}  // namespace tenon::bench
