#include "analyze/line_lattice.hpp"

#include <algorithm>
#include <array>

#include "geom/transform.hpp"

namespace tenon::analyze {
namespace {

/// False for NaN, and for a box that is so far from the lattice's origin that its lines cannot be told apart.
bool is_countable(Interval steps) { return std::abs(steps.min) < 1e15 && std::abs(steps.max) < 1e15; }

/// The shadow of a box in the plane z = 0: a hexagon, which three strips have in common.
class Shadow {
 public:
  Shadow(const Box& box, const Transform& map) : center_(as_uv(map.point(box.center()))) {
    const Vec3 half = (box.max - box.min) / 2;
    sides_ = {as_uv(map.x * half.x), as_uv(map.y * half.y), as_uv(map.z * half.z)};
    for (int i = 0; i < 3; ++i) {
      for (const Uv& other : sides_) half_widths_[i] += std::abs(cross(sides_[i], other));
    }
  }

  Interval rows() const {
    return Interval{center_.v, center_.v}.padded(std::abs(sides_[0].v) + std::abs(sides_[1].v) + std::abs(sides_[2].v));
  }

  /// Cuts a stretch of a row to the shadow.
  void cut(double row, Interval& columns) const {
    for (int i = 0; i < 3; ++i) {
      if (sides_[i].v == 0) continue;
      const double middle = center_.u + sides_[i].u * (row - center_.v) / sides_[i].v;
      const double half = half_widths_[i] / std::abs(sides_[i].v);
      columns = {std::max(columns.min, middle - half), std::min(columns.max, middle + half)};
    }
  }

 private:
  Uv center_;
  std::array<Uv, 3> sides_;
  std::array<double, 3> half_widths_{};
};

}  // namespace

LineLattice::LineLattice(const Frame& frame, double step, std::span<const trace::CutBox> boxes)
    : frame_(frame), step_(step) {
  for (const trace::CutBox& box : boxes) add_runs(box);
  std::ranges::sort(runs_);
  std::size_t kept = 0;
  for (const Run& run : runs_) {
    if (kept > 0 && runs_[kept - 1].row == run.row && run.first <= runs_[kept - 1].last) {
      runs_[kept - 1].last = std::max(runs_[kept - 1].last, run.last);
    } else {
      runs_[kept++] = run;
    }
  }
  runs_.resize(kept);
}

void LineLattice::add_runs(const trace::CutBox& box) {
  const Transform into_lattice = scaling(1 / step_) * inverse(placement(frame_));
  const Shadow own(box.own, into_lattice * box.placement), cut(box.cut, into_lattice);
  const Interval rows{std::max(own.rows().min, cut.rows().min), std::min(own.rows().max, cut.rows().max)};
  if (!is_countable(rows)) return;
  most_rows_ = std::max(most_rows_, rows.width());
  for (std::int64_t row = std::llround(std::ceil(rows.min)); static_cast<double>(row) <= rows.max; ++row) {
    Interval columns{-kInfinity, kInfinity};
    own.cut(static_cast<double>(row), columns);
    cut.cut(static_cast<double>(row), columns);
    if (is_countable(columns) && std::ceil(columns.min) <= columns.max) {
      runs_.push_back({row, std::llround(std::ceil(columns.min)), std::llround(std::floor(columns.max))});
    }
  }
}

double LineLattice::cost() const {
  std::int64_t lines = 0;
  for (const Run& run : runs_) lines += run.last - run.first + 1;
  return std::max(static_cast<double>(lines), most_rows_);
}

}  // namespace tenon::analyze
