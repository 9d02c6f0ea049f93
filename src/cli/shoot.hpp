// The work of the shoot command.
#pragma once

#include <cstdint>
#include <span>

#include "tenon/diagnostic.hpp"
#include "tenon/tracer.hpp"

namespace tenon::cli {

struct ShotSummary {
  std::uint64_t rays = 0, hits = 0, segments = 0, odd_rays = 0;
  double prepare_seconds = 0, trace_seconds = 0;
};

ShotSummary summarize_shots(const Document& document, std::span<const Ray> rays);

/// Prints what each ray meets, in order. The report says whether any ray was odd.
Report print_shots(const Document& document, std::span<const Ray> rays, bool json);

}  // namespace tenon::cli
