#include "render/contours.hpp"

#include <algorithm>

namespace tenon::draw {
namespace {

/// Sweeps rays along axis `along` across one section, and joins the hits that follow each other on a face. It leaves
/// the stretches that the rays meet flatly to the sweep along the other axis.
void sweep(const trace::PartTracer& shape, Vec3 origin, int along, int across, int rays, std::vector<Polyline>& lines) {
  struct Tip {
    trace::Hit hit;
    std::size_t line;
  };
  const Box& box = shape.core();
  const Interval width{box.min[across], box.max[across]};
  const double margin = 1e-6 * box.diagonal();
  Vec3 direction;
  direction[along] = 1;
  std::vector<Tip> tips, last_tips;
  for (int i = 0; i <= rays; ++i) {
    origin[across] = width.padded(-margin).at(static_cast<double>(i) / rays);
    trace::Shot shot;
    shape.add_to(shot, {origin, direction, box.min[along] - margin, box.max[along] + margin});
    last_tips = std::exchange(tips, {});
    for (const trace::Hit& hit : shot.hits) {
      if (std::abs(hit.normal[along]) < 0.8 * std::abs(hit.normal[across])) continue;
      const Vec3 point = origin + direction * hit.t;
      const auto last = std::ranges::find_if(last_tips, [&](const Tip& tip) {
        const bool alike = tip.hit.face == hit.face && tip.hit.entering == hit.entering;
        return alike && std::abs(tip.hit.t - hit.t) < 1.5 * width.width() / rays;
      });
      tips.push_back({hit, last != last_tips.end() ? last->line : lines.size()});
      if (last == last_tips.end()) lines.push_back({LineKind::iso_curve, {point}});
      lines[tips.back().line].points.push_back(point);
    }
  }
}

}  // namespace

std::vector<Polyline> contours_of(const trace::PartTracer& shape, int count, int rays) {
  const Box& box = shape.core();
  std::vector<Polyline> lines;
  for (int axis = 0; axis < 3 && !box.empty(); ++axis) {
    for (int i = 0; i < count; ++i) {
      Vec3 origin;
      origin[axis] = Interval{box.min[axis], box.max[axis]}.at((i + 0.5) / count);
      sweep(shape, origin, (axis + 1) % 3, (axis + 2) % 3, rays, lines);
      sweep(shape, origin, (axis + 2) % 3, (axis + 1) % 3, rays, lines);
    }
  }
  return lines;
}

}  // namespace tenon::draw
