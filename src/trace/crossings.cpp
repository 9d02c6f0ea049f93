#include "trace/crossings.hpp"

#include <tuple>

namespace tenon::trace {

void merge_repeats(Probe& probe) {
  std::vector<Root>& roots = probe.roots;
  std::ranges::sort(roots, {},
                    [](const Root& root) { return std::tie(root.face->id.index, root.sign, root.t, root.counted); });
  const auto repeats = [&](const Root& earlier, const Root& later) {
    return earlier.face == later.face && earlier.sign == later.sign && (earlier.doubtful || later.doubtful) &&
           later.t - earlier.t <= std::min(probe.leeway(earlier), probe.leeway(later));
  };
  std::size_t kept = 0;
  for (const Root& root : roots) {
    if (kept == 0 || !repeats(roots[kept - 1], root)) {
      roots[kept++] = root;
      continue;
    }
    Root& last = roots[kept - 1];
    if (root.counted && !last.counted) last = root;
    last.doubtful = true;
  }
  roots.resize(kept);
}

bool Ledger::balanced(const std::vector<Root>& roots) {
  for (const Root& root : roots) {
    if (root.face->solid) passage_of(root).depth += root.sign;
  }
  return clear_depths(roots);
}

/// Returns whether they were all zero already.
bool Ledger::clear_depths(const std::vector<Root>& roots) {
  bool all_zero = true;
  for (const Root& root : roots) {
    if (root.face->solid) all_zero &= std::exchange(passage_of(root).depth, 0) == 0;
  }
  return all_zero;
}

/// A line that only touches a body at an edge may be given a crossing each way there: at one place, or, where the
/// faces overlap, in the wrong order. Such a pair is no crossing.
void Ledger::drop_touches(Probe& probe) {
  constexpr double kOnePlace = 16;  // in roundings
  std::vector<Root>& roots = probe.roots;
  for (auto root = roots.begin(); root != roots.end(); ++root) {
    if (!root->counted) continue;
    const int depth = root->face->solid ? passage_of(*root).depth + root->sign : 0;
    const auto is_opposite = [&](const Root& other) {
      return other.counted && other.sign != root->sign && other.face->body == root->face->body;
    };
    const auto next = root->doubtful ? std::find_if(root + 1, roots.end(), is_opposite) : roots.end();
    const bool in_order = depth == 0 || depth == 1;
    if (next != roots.end() &&
        next->t - root->t <= (in_order ? kOnePlace * probe.rounding : probe.leeway(*root) + probe.leeway(*next))) {
      root->counted = next->counted = false;
    } else if (root->face->solid) {
      passage_of(*root).depth = depth;
    }
  }
  clear_depths(roots);
  std::erase_if(roots, [](const Root& root) { return !root.counted; });
}

void Ledger::report(Probe& probe, const Ray& ray, double start, Shot& shot) {
  // Where two bodies touch, the line leaves one before it enters the other.
  std::ranges::sort(probe.roots, [](const Root& a, const Root& b) {
    return a.t != b.t ? a.t < b.t : std::pair(a.sign, a.face->id) < std::pair(b.sign, b.face->id);
  });
  if (probe.in_doubt) drop_touches(probe);

  // A solid holds the stretches over which the line has entered it more often than it has left.
  for (const Root& root : probe.roots) {
    const double t = start + root.t;
    if (ray.t_min <= t && t <= ray.t_max)
      append(shot.hits, t, root.normal, root.face->body, root.face->id, root.sign > 0);
    if (!root.face->solid) continue;
    Passage& passage = passage_of(root);
    passage.depth += root.sign;
    if (root.sign > 0 && passage.depth == 1) passage.entry = std::max(t, ray.t_min);
    if (root.sign < 0 && passage.depth == 0 && passage.entry < std::min(t, ray.t_max)) {
      append(shot.segments, passage.entry, std::min(t, ray.t_max), root.face->body);
    }
  }
  clear_depths(probe.roots);
}

}  // namespace tenon::trace
