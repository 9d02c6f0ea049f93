#include "vrml/read/indexed_sets.hpp"

#include <algorithm>

namespace tenon::vrml {
namespace {

using Per = Paint::Per;

/// One polygon or polyline, and how many things of each kind came before it.
struct Run {
  std::span<const std::int32_t> indices;
  std::size_t position = 0, runs = 0, corners = 0;
};

/// Visits the runs that have at least `least` points, all of them sound.
template <class Visit>
void for_each_run(const View& node, const IndexedSet& set, std::size_t least, Visit visit) {
  const auto exists = [&](std::int32_t index) { return static_cast<std::size_t>(index) < set.points.size(); };
  const auto is_sound = [&](std::int32_t index) { return is_finite(set.points[index]); };
  bool has_short = false, has_missing = false;
  for (Run run; run.position < set.indices.size(); run.position += run.indices.size() + 1) {
    const std::span<const std::int32_t> rest = std::span(set.indices).subspan(run.position);
    run.indices = {rest.begin(), std::ranges::find_if(rest, [](std::int32_t index) { return index < 0; })};
    if (run.indices.empty()) continue;
    if (run.indices.size() < least) {
      has_short = true;
    } else if (!std::ranges::all_of(run.indices, exists)) {
      has_missing = true;
    } else if (std::ranges::all_of(run.indices, is_sound)) {  // the bad number has its note
      visit(run);
    }
    ++run.runs;
    run.corners += run.indices.size();
  }
  if (has_short) node.warn_of_value("coordIndex", "has a polygon or line with too few points, which is left out");
  if (has_missing) node.warn_of_value("coordIndex", "names points that do not exist; what uses them is left out");
}

class Painter {
 public:
  explicit Painter(const Paint& paint) : paint_(paint) {}

  bool paints() const { return paint_.per != Per::shape && !paint_.colors.rgb.empty(); }

  /// Of the whole run, or of one of its segments if each has its own.
  Color color_of(const Run& run, std::size_t segment = 0) {
    if (paint_.per == Per::run) return pick(run.runs, run.runs);
    if (paint_.per == Per::segment) return pick(run.corners - run.runs + segment, run.corners - run.runs + segment);
    Blend blend;
    for (std::size_t i = 0; i < run.indices.size(); ++i) {
      blend.add(pick(run.position + i, paint_.per == Per::point ? run.indices[i] : run.corners + i));
    }
    is_blended_ |= blend.is_mixed();
    return blend.mean();
  }

  void report(const View& node) const {
    if (is_blended_) note_blending(node);
    // VRML 1.0 says that too few colours are used in rotation.
    if (is_short_ && node.node().file->version == Version::vrml97) {
      node.warn_of_value("color", "has too few colours or indices; they are used in rotation");
    }
  }

 private:
  Color pick(std::size_t position, std::size_t without_indices) {
    const std::vector<std::int32_t>& indices = paint_.indices;
    const std::size_t index = indices.empty() ? without_indices : std::max(indices[position % indices.size()], 0);
    is_short_ |= index >= paint_.colors.rgb.size() || (!indices.empty() && position >= indices.size());
    return paint_.colors.at(index);
  }

  const Paint& paint_;
  bool is_blended_ = false, is_short_ = false;
};

/// In time that does not grow with the points that other sets use.
void keep_used_points(std::span<const Vec3> points, FacetSet& facets, std::vector<std::uint32_t>& renumbering) {
  if (renumbering.size() < points.size()) renumbering.resize(points.size());
  std::vector<std::uint32_t> used;
  for (std::uint32_t& corner : facets.corners) {
    if (renumbering[corner] == 0) {
      used.push_back(corner);
      renumbering[corner] = static_cast<std::uint32_t>(used.size());
    }
    corner = renumbering[corner] - 1;
  }
  facets.points.reserve(used.size());
  for (const std::uint32_t index : used) {
    facets.points.push_back(points[index]);
    renumbering[index] = 0;
  }
}

}  // namespace

FacetSet polygons_of(const View& node, const IndexedSet& set) {
  FacetSet facets;
  const auto breaks = static_cast<std::size_t>(std::ranges::count(set.indices, -1));
  facets.corners.reserve(set.indices.size() - breaks);
  facets.ends.reserve(breaks + 1);
  Painter painter(set.paint);
  for_each_run(node, set, 3, [&](const Run& run) {
    const auto first = facets.corners.insert(facets.corners.end(), run.indices.begin(), run.indices.end());
    if (set.clockwise) std::reverse(first + 1, facets.corners.end());
    facets.ends.push_back(static_cast<std::uint32_t>(facets.corners.size()));
    if (painter.paints()) facets.colors.push_back(painter.color_of(run));
  });
  painter.report(node);
  keep_used_points(set.points, facets, node.context().renumbering);
  if (!facets.colors.empty() && std::ranges::count(facets.colors, facets.colors[0]) == std::ssize(facets.colors)) {
    facets.attributes.color = facets.colors[0];
    facets.colors = std::vector<Color>();
  }
  return facets;
}

std::vector<Wire> wires_of(const View& node, const IndexedSet& set) {
  std::vector<Wire> wires;
  Painter painter(set.paint);
  for_each_run(node, set, 2, [&](const Run& run) {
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
  painter.report(node);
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
