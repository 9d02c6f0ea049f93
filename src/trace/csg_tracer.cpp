#include "trace/csg_tracer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "geom/endless.hpp"
#include "geom/transform.hpp"
#include "trace/csg_lump.hpp"

namespace tenon::trace {
namespace {

/// Selecting a lump costs a few rays through its operand, so the cost multiplies with each one inside another.
constexpr int kMostDepth = 4;
/// How many times as far as the core the horizon is.
constexpr double kHorizon = 1000;
/// Senders give flush faces to about eight digits of a solid's thickness, and positions to about thirteen.
constexpr double kOfThickness = 1e-7, kOfPosition = 1e-12;

/// Round the points at which three of the planes meet. Each is given by its normal and its offset.
Box box_of_corners(std::span<const std::pair<Vec3, double>> planes) {
  constexpr std::size_t kMostPlanes = 128;
  planes = planes.first(std::min(planes.size(), kMostPlanes));
  Box box;
  for (std::size_t i = 0; i < planes.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (const auto& [c, along_c] : planes.first(j)) {
        const auto& [a, along_a] = planes[i];
        const auto& [b, along_b] = planes[j];
        const double volume = dot(a, cross(b, c));
        if (std::abs(volume) > 1e-4)
          box.add((cross(b, c) * along_a + cross(c, a) * along_b + cross(a, b) * along_c) / volume);
      }
    }
  }
  return box;
}

Box core_of(std::span<const Term> terms, int result) {
  if (result == Terms::kNothing) return {};
  if (!is_endless(terms[result].box)) return terms[result].box;
  Box box;
  std::vector<std::pair<Vec3, double>> planes;
  for (const Term& term : terms.first(result + 1)) {
    const auto* form = std::get_if<PlacedForm>(&term.solid);
    if (!is_endless(term.box)) {
      box.add(term.box);
    } else if (form != nullptr) {
      const Vec3 normal = transformed_normal(form->placement, {0, 0, 1});
      planes.emplace_back(normal, dot(normal, form->placement.origin));
      box.add(form->placement.origin);
    }
  }
  box.add(box_of_corners(planes));
  constexpr double kSizeOfAPlane = 1000;  // a lone half space has no size of its own
  return box.padded(box.diagonal() > 0 ? box.diagonal() / 16 : kSizeOfAPlane);
}

}  // namespace

CsgTracer::CsgTracer(const CsgStock& stock, Id<Part> part) : CsgTracer(stock, terms_of(stock, part)) {}

CsgTracer::CsgTracer(const CsgStock& stock, std::span<const Term> terms, int result, int depth)
    : depth_(depth),
      core_(core_of(terms, result)),
      box_(!core_.empty() && is_endless(terms[result].box) ? core_.padded(kHorizon * core_.diagonal()) : core_),
      plan_(terms, result, box_) {
  if (depth > kMostDepth)
    throw Error(fmt::format("cannot trace selected components that nest over {} deep", kMostDepth));
  std::vector<Box> boxes;
  for (const CsgPlan::Leaf& planned : plan_.leaves) {
    if (std::holds_alternative<PlacedForm>(terms[planned.term].solid)) {
      add_placed(stock, terms[planned.term], planned);
    } else {
      add_lump(stock, terms, planned);
    }
    leaves_.back().uses = planned.uses;
    boxes.push_back(planned.box);
  }
  bvh_ = Bvh(boxes, stock.kernels());
  if (box_.min == core_.min) return;
  horizon_ = leaves_.size();
  own_forms_.push_back(closed_form(csg::Wedge{box_.max - box_.min, box_.max.x - box_.min.x}));
  add_leaf(*own_forms_.back(), translation(box_.min), 0, {});
}

void CsgTracer::add_leaf(const Form& form, const Transform& placement, double tolerance, std::optional<Color> color) {
  const double gap = form.tolerance() * std::max({length(placement.x), length(placement.y), length(placement.z)});
  widest_gap_ = std::max(widest_gap_, gap);
  leaves_.push_back({inverse(placement), &form, tolerance});
  first_faces_.push_back(first_faces_.back() + form.face_count());
  colors_.push_back(color);
}

void CsgTracer::add_placed(const CsgStock& stock, const Term& term, const CsgPlan::Leaf& planned) {
  const auto& placed = std::get<PlacedForm>(term.solid);
  const Transform& map = placed.placement;
  const Box own = stock.box(placed.part, placed.node), cut = common_box(planned.box, core_);
  const Vec3 size = own.max - own.min;
  const double thickness =
      std::min({size.x * length(map.x), size.y * length(map.y), size.z * length(map.z), cut.diagonal()});
  const double position = length(map.origin) + (is_endless(own) ? cut : term.box).diagonal();
  add_leaf(*stock.form(placed.part, placed.node), map, kOfThickness * thickness + kOfPosition * position, placed.color);
  if (planned.covers && !cut.empty()) cover_.push_back(is_endless(own) ? CutBox{cut, {}, cut} : CutBox{own, map, cut});
}

void CsgTracer::add_lump(const CsgStock& stock, std::span<const Term> terms, const CsgPlan::Leaf& planned) {
  const auto& component = std::get<csg::Component>(terms[planned.term].solid);
  auto lump = std::make_unique<Lump>(CsgTracer(stock, terms, component.operand, depth_ + 1), component.point);
  add_leaf(*lump, {}, kOfThickness * lump->thickness(), {});
  if (planned.covers) cover_.insert(cover_.end(), lump->cover().begin(), lump->cover().end());
  own_forms_.push_back(std::move(lump));
}

void CsgTracer::add_to(Shot& shot, const Ray& ray) const {
  thread_local std::array<Loom, kMostDepth + 1> looms;
  Loom& loom = looms[depth_];
  const std::span<const Loom::End> ends = loom.weave(plan_, leaves_, bvh_, ray, horizon_);
  constexpr Id<Body> kBody(0);
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const Loom::End& end = ends[i];
    const bool entering = i % 2 == 0;
    if (ray.t_min <= end.t && end.t <= ray.t_max) {
      const Id<Face> face(first_faces_[end.leaf] + loom.face_at(end));
      append(shot.hits, end.t, loom.normal_at(end, entering), kBody, face, entering);
    }
    if (entering) continue;
    const double in = std::max(ends[i - 1].t, ray.t_min), out = std::min(end.t, ray.t_max);
    if (in < out) append(shot.segments, in, out, kBody);
  }
}

std::size_t CsgTracer::operands_near(const Vec3& origin, const Vec3& direction) const {
  thread_local Candidates candidates;
  bvh_.collect(origin, direction, {-kInfinity, kInfinity}, candidates);
  return candidates.size();
}

std::optional<Color> CsgTracer::color_of(Id<Face> face) const {
  const std::size_t leaf = std::ranges::upper_bound(first_faces_, face.index) - first_faces_.begin() - 1;
  const std::optional<Color> own = leaves_[leaf].form->color_of(face.index - first_faces_[leaf]);
  return own ? own : colors_[leaf];
}

}  // namespace tenon::trace
