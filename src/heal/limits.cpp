#include "heal/limits.hpp"

#include <utility>

#include "base/parallel.hpp"
#include "geom/flaw.hpp"
#include "heal/steps.hpp"

namespace tenon::heal {
namespace {

Box rough_box(const DraftFace& face) {
  Box box;
  for (const TrimLoop& loop : face.loops) {
    for (const Trim& trim : loop) {
      for (const double fraction : {0.0, 0.25, 0.5, 0.75, 1.0}) box.add(trim.arc.at(fraction));
    }
  }
  if (!face.loops.empty()) return box;
  const bool spline = frame_of(face.surface) == nullptr;
  const UvBox domain = spline ? domain_of(face.surface) : UvBox{{0, kTurn}, {-kPi, kPi}};
  for (int i = 0; i < 25; ++i) box.add(point_at(face.surface, domain.at((i % 5) / 4.0, std::floor(i / 5.0) / 4)));
  return box;
}

/// A face a million times the size of most others has wild numbers in it, and must not set the scale for the rest.
Box part_box(const Draft& draft) {
  std::vector<Box> boxes(draft.faces.size());
  parallel_blocks(boxes.size(), 64, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) boxes[i] = rough_box(draft.faces[i]);
  });
  std::erase_if(boxes, [](const Box& own) { return own.diagonal() == 0; });
  Box box;
  if (boxes.empty()) return box;
  const auto middle = boxes.begin() + static_cast<std::ptrdiff_t>((boxes.size() - 1) / 2);
  std::ranges::nth_element(boxes, middle, {}, &Box::diagonal);
  const double largest = 1e6 * middle->diagonal();
  for (const Box& own : boxes) {
    if (own.diagonal() <= largest) box.add(own);
  }
  return box;
}

Repairs repairs_of(std::span<const RepairStep> pass, Healing::Level level) {
  using enum RepairStep::Kind;
  const bool safe = level != Healing::Level::off, full = level == Healing::Level::full;
  Repairs repairs;
  for (const RepairStep& step : pass) {
    if (step.kind == fix_shape) return {safe, safe, full, full};
    repairs.recognize |= step.kind == recognize_splines;
    repairs.sew |= step.kind != recognize_splines;
    repairs.drop_edges |= step.kind == drop_small_edges;
    repairs.drop_duplicates |= step.kind == drop_duplicate_faces;
  }
  return repairs;
}

}  // namespace

Limits::Limits(const Draft& draft, const Healing& options)
    : precision(options.precision == Healing::Precision::user ? options.user_precision : 0),
      forced(options.max_repair_forced),
      exact_pcurves(options.exact_pcurves) {
  const std::span<const RepairStep> pass = first_pass(options.sequence.steps);
  repairs = repairs_of(pass, options.level);
  const Box box = part_box(draft);
  size = box.diagonal();
  const double rounding = std::max(kSmallestLength, box.empty() ? 0 : 1e-14 * length(box.center()));
  fit = 1e-9 * size + rounding;
  same = 2e-7 * size + rounding;
  point = 1e-6 * size + rounding;
  max_repair = options.max_repair.value_or(1e-3 * size);
  if (!pass.empty()) max_repair = pass.back().limit.value_or(max_repair);
  max_repair = std::max(max_repair, precision);
}

void Limits::report_gap(Report& report, std::string code, const Source& source, std::string message, double gap) const {
  (gap <= precision ? inform : warn)(report, std::move(code), source, std::move(message), gap);
}

Limits Limits::for_face(const DraftFace& face) const {
  const double face_size = rough_box(face).diagonal();
  Limits limits = *this;
  limits.fit = std::max(fit, 1e-10 * face_size);  // only a wild face is larger than its part
  limits.same = std::max(limits.fit, std::min(2e-5 * face_size, same));
  limits.point = std::max(limits.fit, std::min(1e-4 * face_size, point));
  return limits;
}

}  // namespace tenon::heal
