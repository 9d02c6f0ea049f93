#include "render/subject.hpp"

#include <algorithm>

#include "base/parallel.hpp"
#include "geom/transform.hpp"
#include "model/bounds.hpp"
#include "render/contours.hpp"

namespace tenon::draw {
namespace {

constexpr double kSagInPixels = 0.03;
/// A shaded picture does not show iso-curves, but they tell how far a face bulges beyond its edges.
constexpr int kIsoCurvesForFraming = 8;
/// For a Boolean or a mesh, the number of sections to frame it by, and of rays across each.
constexpr int kContoursForFraming = 17, kRaysForFraming = 40, kRaysForWireframe = 300;
/// A placement below this share of the whole is framed by a few of its points.
constexpr double kSmallShare = 0.01;
/// Wires and points are framed if they make the subject no more than this many times as large.
constexpr double kLargestGrowth = 3;

/// The size of the faces, or of whatever else there is. The sag must be fine for them even beside a far-off wire.
double size_for_sag(const Brep& brep) {
  Box box;
  for (const Face& face : brep.faces) box.add(hull_box(brep, face));
  return (box.empty() ? hull_box(brep) : box).diagonal();
}

/// Lines without length, which are not seen but are framed: a few sections say little about a shape's extent.
void add_corners(const Box& box, std::vector<Polyline>& lines) {
  for (int i = 0; i < 8 && !box.empty(); ++i) {
    Vec3 corner;
    for (int axis = 0; axis < 3; ++axis) corner[axis] = (i >> axis & 1) != 0 ? box.max[axis] : box.min[axis];
    lines.push_back({LineKind::iso_curve, {corner}});
  }
}

}  // namespace

Subject::Subject(const Model& model, const RenderOptions& options)
    : lines_(model.parts.size()), lacks_edges_(model.parts.size()) {
  const bool wireframe = options.style == RenderOptions::Style::wireframe;
  const double pixels = std::max(options.width, options.height) * std::clamp(options.view.zoom, 1.0, 100.0);
  Table<Part, Box> boxes(model.parts.size());
  const Table<Part, std::uint64_t> placements = placement_counts(model);
  for (const Id<Part> id : model.parts.ids()) {
    const Part& part = model.parts[id];
    lacks_edges_[id] =
        placements[id] > 0 && part.boundary() == nullptr && !std::holds_alternative<std::monostate>(part.shape);
  }
  const trace::CsgStock stock(model);
  parallel_for(model.parts.size(), [&](std::size_t index) {
    const Id<Part> part(index);
    if (const auto shape = lacks_edges(part) ? trace::PartTracer::of(stock, part) : std::nullopt) {
      boxes[part] = shape->core();
      lines_[part] = wireframe ? contours_of(*shape, options.iso_curves, kRaysForWireframe)
                               : contours_of(*shape, kContoursForFraming, kRaysForFraming);
      if (wireframe) add_corners(shape->core(), lines_[part]);
    }
    const Brep* brep = model.parts[part].boundary();
    if (brep == nullptr) return;
    boxes[part] = hull_box(*brep);
    const double sag = size_for_sag(*brep) * kSagInPixels / pixels;
    lines_[part] = lines_of(*brep, sag, wireframe ? options.iso_curves : kIsoCurvesForFraming);
  });
  for_each_occurrence(model, [&](const Occurrence& at) {
    if (lines_[at.part].empty()) return;
    placed_.push_back({at.part, at.placement, at.color, transformed(boxes[at.part], at.placement).diagonal()});
  });

  const Box hull = hull_box(model);
  size_ = hull.diagonal();
  for_each_point(true, [&](const Vec3& point) { face_box_.add(point); });
  whole_box_ = face_box_;
  for_each_point(false, [&](const Vec3& point) { whole_box_.add(point); });
  frames_wires_ = face_box_.empty() || whole_box_.diagonal() <= kLargestGrowth * face_box_.diagonal();
  if (whole_box_.empty()) whole_box_ = hull;
}

void Subject::for_each_point(const std::function<void(const Vec3&)>& visit) const {
  for_each_point(true, visit);
  if (frames_wires_) for_each_point(false, visit);
}

void Subject::for_each_point(bool on_faces, const std::function<void(const Vec3&)>& visit) const {
  for (const Placed& at : placed_) {
    const std::vector<Polyline>& all = lines(at);
    const bool sparse = placed_.size() > 1 / kSmallShare && at.size < kSmallShare * size_;
    for (std::size_t i = 0; i < all.size(); i += sparse ? all.size() / 4 + 1 : 1) {
      if (all[i].on_face() != on_faces) continue;
      const std::size_t count = sparse ? 1 : all[i].points.size();
      for (std::size_t k = 0; k < count; ++k) visit(at.placement.point(all[i].points[k]));
    }
  }
}

}  // namespace tenon::draw
