#include "heal/boundary.hpp"

#include <algorithm>
#include <utility>

#include "heal/arc_gap.hpp"
#include "heal/chain.hpp"

namespace tenon::heal {
namespace {

struct Twins {
  Trim *first, *second;
  bool opposite;  ///< Their arcs run opposite ways.
};

/// The pairs of trims that lie on each other.
std::vector<Twins> find_twins(DraftFace& face, double tolerance) {
  // Twins have the same ends, so they are neighbours when sorted by where their ends lie along any direction.
  constexpr Vec3 kSkew{0.48, 0.6, 0.64};
  std::vector<std::pair<double, Trim*>> sorted;
  for (TrimLoop& loop : face.loops) {
    for (Trim& trim : loop) sorted.emplace_back(dot(trim.arc.start() + trim.arc.end(), kSkew) / 2, &trim);
  }
  std::ranges::stable_sort(sorted, {}, [](const auto& entry) { return entry.first; });
  std::vector<Twins> twins;
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    for (std::size_t k = i + 1; k < sorted.size() && sorted[k].first - sorted[i].first <= tolerance; ++k) {
      Trim *a = sorted[i].second, *b = sorted[k].second;
      if (a == nullptr || b == nullptr) continue;
      if (a->edge_key != b->edge_key && a->edge_key != 0 && b->edge_key != 0) continue;
      const ArcGap found = gap_between({&a->arc.curve, a->arc.range}, {&b->arc.curve, b->arc.range}, tolerance);
      if (found.gap > tolerance) continue;
      twins.push_back({a, b, found.opposite});
      sorted[i].second = sorted[k].second = nullptr;
    }
  }
  return twins;
}

void key_twins(const std::vector<Twins>& twins) {
  std::uint64_t key = kFirstSeamKey;
  for (const auto& [first, second, opposite] : twins) {
    if (first->edge_key == 0) first->edge_key = key++;
    second->edge_key = first->edge_key;
    second->arc = first->arc;
    second->reversed = second->reversed != opposite;
  }
}

}  // namespace

void prepare_boundary(DraftFace& face, const Chart& chart, const Limits& limits, Report& report) {
  const bool had_loops = !face.loops.empty();
  for (TrimLoop& given : std::exchange(face.loops, {})) {
    for (TrimLoop& loop : chain(std::move(given), face, limits, report)) {
      face.loops.push_back(std::move(loop));
    }
  }
  key_twins(find_twins(face, limits.point));
  if (!face.loops.empty() || chart.is_closed()) return;
  if (had_loops) throw EmptyFace();
  throw BadFace("its surface is infinite and it has no boundary");
}

}  // namespace tenon::heal
