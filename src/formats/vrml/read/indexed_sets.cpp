#include "vrml/read/indexed_sets.hpp"

#include <algorithm>

#include "base/parallel_gather.hpp"
#include "model/mean_color.hpp"

namespace tenon::vrml {
namespace {

using Per = Paint::Per;

/// One polygon or polyline, and how many things of each kind came before it.
struct Run {
  std::span<const std::int32_t> indices;
  std::size_t position = 0, runs = 0, corners = 0;
};

bool is_break(std::int32_t index) { return index < 0; }

/// A set's runs, in stretches that are each worth a task, and then an empty one. Each is a Run of all its indices.
std::vector<Run> stretches_of(std::span<const std::int32_t> indices) {
  std::vector<Run> stretches;
  for (std::span rest = indices; !rest.empty(); rest = rest.subspan(stretches.back().indices.size())) {
    const std::span beyond = rest.subspan(std::min(rest.size(), 4 * kItemsInTask));
    stretches.push_back({{rest.begin(), std::ranges::find_if(beyond, is_break)}, indices.size() - rest.size()});
  }
  stretches.emplace_back();
  parallel_for(stretches.size() - 1, [&](std::size_t i) {
    const std::span own = stretches[i].indices;
    std::size_t runs = is_break(own[0]) ? 0 : 1;
    for (std::size_t k = 1; k < own.size(); ++k) runs += is_break(own[k - 1]) && !is_break(own[k]) ? 1 : 0;
    stretches[i + 1].runs = runs;
    stretches[i + 1].corners = own.size() - std::ranges::count_if(own, is_break);
  });
  for (std::size_t i = 1; i < stretches.size(); ++i) {
    stretches[i].runs += stretches[i - 1].runs;
    stretches[i].corners += stretches[i - 1].corners;
  }
  return stretches;
}

/// What was amiss with some runs or their colours.
struct Faults {
  bool has_short = false, has_missing = false, is_blended = false, lacks_colors = false;

  void add(const Faults& more) {
    *this = {has_short || more.has_short, has_missing || more.has_missing, is_blended || more.is_blended,
             lacks_colors || more.lacks_colors};
  }

  void report(const View& node) const {
    if (has_short) node.warn_of_value("coordIndex", "has a polygon or line with too few points, which is left out");
    if (has_missing) node.warn_of_value("coordIndex", "names points that do not exist; what uses them is left out");
    if (is_blended) note_blending(node);
    // VRML 1.0 says that too few colours are used in rotation.
    if (lacks_colors && node.node().file->version == Version::vrml97) {
      node.warn_of_value("color", "has too few colours or indices; they are used in rotation");
    }
  }
};

/// Visits the runs of a stretch that have at least `least` points, all of them sound.
template <class Visit>
void for_each_run(const Run& stretch, std::span<const Vec3> points, std::size_t least, Faults& faults, Visit visit) {
  const auto exists = [&](std::int32_t index) { return static_cast<std::size_t>(index) < points.size(); };
  const auto is_sound = [&](std::int32_t index) { return is_finite(points[index]); };
  for (Run run = stretch; run.position < stretch.position + stretch.indices.size();
       run.position += run.indices.size() + 1) {
    const std::span<const std::int32_t> rest = stretch.indices.subspan(run.position - stretch.position);
    run.indices = {rest.begin(), std::ranges::find_if(rest, [](std::int32_t index) { return is_break(index); })};
    if (run.indices.empty()) continue;
    if (run.indices.size() < least) {
      faults.has_short = true;
    } else if (!std::ranges::all_of(run.indices, exists)) {
      faults.has_missing = true;
    } else if (std::ranges::all_of(run.indices, is_sound)) {  // the bad number has its note
      visit(run);
    }
    ++run.runs;
    run.corners += run.indices.size();
  }
}

class Painter {
 public:
  Painter(const Paint& paint, Faults& faults) : paint_(paint), faults_(faults) {}

  bool paints() const { return paint_.per != Per::shape && !paint_.colors.rgb.empty(); }

  /// Of the whole run, or of one of its segments if each has its own.
  Color color_of(const Run& run, std::size_t segment = 0) {
    if (paint_.per == Per::run) return pick(run.runs, run.runs);
    if (paint_.per == Per::segment) return pick(run.corners - run.runs + segment, run.corners - run.runs + segment);
    Blend blend;
    for (std::size_t i = 0; i < run.indices.size(); ++i) {
      blend.add(pick(run.position + i, paint_.per == Per::point ? run.indices[i] : run.corners + i));
    }
    faults_.is_blended |= blend.is_mixed();
    return blend.mean();
  }

 private:
  Color pick(std::size_t position, std::size_t without_indices) {
    const std::vector<std::int32_t>& indices = paint_.indices;
    const std::size_t index = indices.empty() ? without_indices : std::max(indices[position % indices.size()], 0);
    faults_.lacks_colors |= index >= paint_.colors.rgb.size() || (!indices.empty() && position >= indices.size());
    return paint_.colors.at(index);
  }

  const Paint& paint_;
  Faults& faults_;
};

/// Its corners are still those of the set, and it has no points.
FacetSet polygons_in(const Run& stretch, const IndexedSet& set, Faults& faults) {
  FacetSet facets;
  facets.corners.reserve(stretch.indices.size());
  facets.ends.reserve(stretch.indices.size() / 4 + 1);
  Painter painter(set.paint, faults);
  for_each_run(stretch, set.points, 3, faults, [&](const Run& run) {
    for (const std::int32_t index : run.indices) facets.corners.push_back(index);
    if (set.clockwise) std::reverse(facets.corners.end() - std::ssize(run.indices) + 1, facets.corners.end());
    facets.ends.push_back(static_cast<std::uint32_t>(facets.corners.size()));
    if (painter.paints()) facets.colors.push_back(painter.color_of(run));
  });
  return facets;
}

void add_polygons(FacetSet more, FacetSet& facets) {
  for (std::uint32_t& end : more.ends) end += facets.corners.size();
  facets.ends.insert(facets.ends.end(), more.ends.begin(), more.ends.end());
  facets.corners.insert(facets.corners.end(), more.corners.begin(), more.corners.end());
  facets.colors.insert(facets.colors.end(), more.colors.begin(), more.colors.end());
}

}  // namespace

FacetSet polygons_of(const View& node, const IndexedSet& set) {
  const std::vector<Run> stretches = stretches_of(set.indices);
  FacetSet facets;
  bulk_reserve(facets.corners, stretches.back().corners);
  bulk_reserve(facets.ends, stretches.back().runs);
  Faults faults;
  parallel_in_order(stretches.size() - 1, [&](std::size_t i) -> Turn {
    Faults found;
    FacetSet more = polygons_in(stretches[i], set, found);
    return [&, found, more = std::move(more)]() mutable {
      faults.add(found);
      add_polygons(std::move(more), facets);
    };
  });
  faults.report(node);
  const std::vector<std::uint32_t> used = node.context().renumbering.in_place(facets.corners);
  facets.points = parallel_map(used.size(), [&](std::size_t i) { return set.points[used[i]]; });
  if (!facets.colors.empty() && std::ranges::count(facets.colors, facets.colors[0]) == std::ssize(facets.colors)) {
    facets.attributes.color = facets.colors[0];
    facets.colors = std::vector<Color>();
  }
  return facets;
}

std::vector<Wire> wires_of(const View& node, const IndexedSet& set) {
  std::vector<Wire> wires;
  Faults faults;
  Painter painter(set.paint, faults);
  for_each_run({set.indices}, set.points, 2, faults, [&](const Run& run) {
    bool starts = true;
    for (std::size_t i = 0; i + 1 < run.indices.size(); ++i) {
      const Vec3 &start = set.points[run.indices[i]], &end = set.points[run.indices[i + 1]];
      if (start == end) continue;
      if (starts) {
        wires.emplace_back();
        if (painter.paints()) wires.back().attributes.color = painter.color_of(run, i);
      }
      wires.back().arcs.push_back(segment(start, end));
      starts = painter.paints() && set.paint.per == Per::segment;
    }
  });
  faults.report(node);
  return wires;
}

std::vector<Point> points_of(const View& node, std::span<const Vec3> points, const Colors& colors) {
  std::vector<Point> made;
  made.reserve(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!is_finite(points[i])) continue;
    made.push_back({points[i], {}});
    if (!colors.rgb.empty()) made.back().attributes.color = colors.at(i);
  }
  if (!colors.rgb.empty() && colors.rgb.size() < points.size() && node.node().file->version == Version::vrml97) {
    node.warn_of_value("color", "has too few colours; they are used in rotation");
  }
  return made;
}

}  // namespace tenon::vrml
