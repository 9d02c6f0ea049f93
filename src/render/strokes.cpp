#include "render/strokes.hpp"

#include <algorithm>
#include <utility>

#include "base/parallel.hpp"

namespace tenon::draw {
namespace {

constexpr double kPixelsBetweenTests = 1;
/// Faces nearer than this to a line, in pixels, do not hide it: they are the ones that it lies on.
constexpr double kClearance = 0.4;
/// Edges would blot out a part that is smaller than this, in pixels.
constexpr double kSmallestWithEdges = 6;

double brightness(const Color& color) { return 0.3 * color.red + 0.59 * color.green + 0.11 * color.blue; }

/// The colour, darkened or lightened if it would be lost on the background.
Color legible(Color color, const Color& background) {
  const double own = brightness(color);
  const bool light_paper = brightness(background) > 0.5;
  for (double* channel : {&color.red, &color.green, &color.blue}) {
    if (light_paper && own > 0.55) *channel *= 0.55 / own;
    if (!light_paper && own < 0.45) *channel = 1 - (1 - *channel) * 0.55 / (1 - own);
  }
  color.opacity = 1;
  return color;
}

/// How much of a line's opacity is left where it is hidden.
double hidden_opacity(LineKind kind, const RenderOptions& options) {
  using enum RenderOptions::HiddenLines;
  if (kind == LineKind::free_edge && options.mark_free_edges) return 0.3;
  if (options.style == RenderOptions::Style::shaded || options.hidden_lines == removed) return 0;
  return options.hidden_lines == solid ? 1 : 0.2;
}

bool is_drawn(const Polyline& line, bool tiny, const RenderOptions& options) {
  if (options.style == RenderOptions::Style::wireframe || !line.on_face()) return true;
  if (line.kind == LineKind::free_edge && options.mark_free_edges) return true;
  return options.edges && !tiny && line.kind != LineKind::iso_curve;
}

/// A stretch of a line that is wholly hidden or wholly visible.
struct Run {
  bool hidden = false;
  LineKind kind = LineKind::edge;
  Stroke stroke;
};

/// Walks along one line, and cuts it into runs.
class LineWalk {
 public:
  LineWalk(const trace::Scene& scene, const Camera& camera, const RenderOptions& options)
      : scene_(scene), camera_(camera), options_(options) {}

  std::vector<Run> runs_of(const Polyline& line, const Subject::Placed& at) && {
    kind_ = line.kind;
    tolerance_ = line.tolerance * length(at.placement.x);
    pen_ = pen_for(kind_, line.color ? line.color : at.color, options_);
    for (std::size_t i = 1; i < line.points.size(); ++i) {
      straight_ = false;
      follow(at.placement.point(line.points[i - 1]), at.placement.point(line.points[i]));
    }
    return std::move(runs_);
  }

 private:
  void follow(const Vec3& from, const Vec3& to, int depth = 0) {
    const ScreenPoint start = camera_.project(from);
    const ScreenPoint end = camera_.project(to);
    const Vec3 middle = (from + to) / 2;
    if (is_outside(start, end)) {
      joined_ = false;
    } else if (length(end - start) > kPixelsBetweenTests && depth < 60) {
      follow(from, middle, depth + 1);
      follow(middle, to, depth + 1);
    } else {
      extend(start, end, is_hidden(middle, start));
    }
  }

  bool is_outside(ScreenPoint a, ScreenPoint b) const {
    return std::max(a.u, b.u) < -pen_.width || std::min(a.u, b.u) > options_.width + pen_.width ||
           std::max(a.v, b.v) < -pen_.width || std::min(a.v, b.v) > options_.height + pen_.width;
  }

  bool is_hidden(const Vec3& point, ScreenPoint place) {
    if (hidden_opacity(kind_, options_) == 1) return false;
    if (joined_ && length(place - last_test_) < kPixelsBetweenTests / 2) return runs_.back().hidden;
    last_test_ = place;
    trace::Ray ray = camera_.ray_to_eye(point);
    ray.t_min = kClearance * camera_.pixel_size(point) + 4 * tolerance_;
    return scene_.any_hit(ray);
  }

  void extend(ScreenPoint start, ScreenPoint end, bool hidden) {
    if (!joined_ || runs_.back().hidden != hidden) {
      Pen pen = pen_;
      if (hidden) pen.color.opacity *= hidden_opacity(kind_, options_);
      runs_.push_back({hidden, kind_, {pen, {start, end}}});
    } else if (straight_) {
      runs_.back().stroke.points.back() = end;
    } else {
      runs_.back().stroke.points.push_back(end);
    }
    joined_ = straight_ = true;
  }

  const trace::Scene& scene_;
  const Camera& camera_;
  const RenderOptions& options_;
  LineKind kind_ = LineKind::edge;
  double tolerance_ = 0;
  Pen pen_;
  std::vector<Run> runs_;
  ScreenPoint last_test_;
  bool joined_ = false;    ///< The next step starts where the last run ends.
  bool straight_ = false;  ///< It also goes on in the same direction.
};

}  // namespace

Pen pen_for(LineKind kind, const std::optional<Color>& own, const RenderOptions& options) {
  const double unit = std::max(0.65, std::min(options.width, options.height) / 900.0);
  const bool dark_paper = brightness(options.background) <= 0.5;
  const bool wireframe = options.style == RenderOptions::Style::wireframe;
  const Color ink = wireframe && dark_paper ? Color{0.92, 0.93, 0.95} : Color{0.09, 0.11, 0.14};
  const Color blue = legible({0.16, 0.42, 0.72}, options.background);
  const Color own_or_blue = own ? legible(*own, options.background) : blue;
  switch (kind) {
    case LineKind::iso_curve:
      return {{blue.red, blue.green, blue.blue, 0.7}, 0.8 * unit};
    case LineKind::smooth_edge:
      return {{ink.red, ink.green, ink.blue, wireframe ? 0.8 : 0.42}, unit};
    case LineKind::wire:
      return {own_or_blue, 1.4 * unit};
    case LineKind::point:
      return {own_or_blue, 5 * unit};
    case LineKind::free_edge:
      if (options.mark_free_edges) return {{0.93, 0.09, 0.12}, 3 * unit};
      break;
    case LineKind::edge:
      break;
  }
  return {ink, 1.4 * unit};
}

std::vector<Stroke> strokes_of(const Subject& subject, const trace::Scene& scene, const Camera& camera,
                               const RenderOptions& options) {
  std::vector<std::pair<const Subject::Placed*, const Polyline*>> lines;
  for (const Subject::Placed& at : subject.placed()) {
    const Vec3 somewhere = at.placement.point(subject.lines(at)[0].points[0]);
    const bool tiny = at.size < kSmallestWithEdges * camera.pixel_size(somewhere);
    for (const Polyline& line : subject.lines(at)) {
      if (is_drawn(line, tiny, options)) lines.emplace_back(&at, &line);
    }
  }
  std::vector<std::vector<Run>> found(lines.size());
  parallel_for(lines.size(), [&](std::size_t i) {
    found[i] = LineWalk(scene, camera, options).runs_of(*lines[i].second, *lines[i].first);
  });

  std::vector<Run*> order;
  for (std::vector<Run>& runs : found) {
    for (Run& run : runs) {
      if (run.stroke.pen.color.opacity > 0) order.push_back(&run);
    }
  }
  std::ranges::stable_sort(order, {}, [](const Run* run) { return std::pair(!run->hidden, run->kind); });
  std::vector<Stroke> strokes;
  strokes.reserve(order.size());
  for (Run* run : order) strokes.push_back(std::move(run->stroke));
  return strokes;
}

}  // namespace tenon::draw
