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

/// Whether a curve that a face uses twice cuts the surface open, rather than being both sides of a face of no width.
bool is_seam(const Trim& trim, const Chart& chart, double tolerance) {
  const auto at_pole = [&](const Vec3& end) {
    return std::ranges::any_of(chart.poles,
                               [&](const Pole& pole) { return distance(pole.point, end) <= 10 * tolerance; });
  };
  return distance(trim.arc.start(), trim.arc.end()) <= tolerance ||
         (at_pole(trim.arc.start()) && at_pole(trim.arc.end()));
}

void remove_twins(DraftFace& face, const std::vector<Twins>& twins, const Chart& chart, const Limits& limits) {
  std::vector<const Trim*> doomed;
  for (const Twins& pair : twins) doomed.insert(doomed.end(), {pair.first, pair.second});
  std::ranges::sort(doomed);
  const Trim witness = *twins.front().first;

  TrimLoop loose;
  std::vector<TrimLoop> intact;
  for (TrimLoop& loop : face.loops) {
    const auto is_doomed = [&](const Trim& trim) { return std::ranges::binary_search(doomed, &trim); };
    if (std::ranges::none_of(loop, is_doomed)) {
      intact.push_back(std::move(loop));
      continue;
    }
    for (Trim& trim : loop) {
      if (!is_doomed(trim)) loose.push_back(std::move(trim));
    }
  }
  face.loops = gather_loops(std::move(loose), limits);
  for (TrimLoop& loop : intact) face.loops.push_back(std::move(loop));
  if (face.loops.empty() && !face.inside && twins.size() == 1 && !is_seam(witness, chart, limits.point)) {
    throw EmptyFace();
  }
  if (!face.inside) face.inside = witness.arc.at(0.37);  // the face lies on both sides of it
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

bool is_sketched(const DraftFace& face) {
  return !face.loops.empty() && std::ranges::all_of(face.loops, [](const TrimLoop& loop) {
    return std::ranges::all_of(loop, [](const Trim& trim) { return trim.sketch.has_value(); });
  });
}

void prepare_boundary(DraftFace& face, const Chart& chart, const Limits& limits, Report& report) {
  const bool had_loops = !face.loops.empty();
  for (TrimLoop& given : std::exchange(face.loops, {})) {
    for (TrimLoop& loop : chain(std::move(given), limits, face.attributes.source, report)) {
      face.loops.push_back(std::move(loop));
    }
  }
  if (const std::vector<Twins> twins = find_twins(face, limits.point); !twins.empty()) {
    const bool lies_flat = frame_of(face.surface) == nullptr && (is_sketched(face) || !chart.is_periodic());
    if (lies_flat) {
      key_twins(twins);
    } else {
      remove_twins(face, twins, chart, limits);
    }
  }
  if (!face.loops.empty() || chart.is_closed()) return;
  if (had_loops) throw EmptyFace();
  throw BadFace("its surface is infinite and it has no boundary");
}

}  // namespace tenon::heal
