#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "trace/csg_tracer.hpp"

namespace tenon::analyze {

/// The lines along a frame's z, through whole multiples of `step` in x and y, that meet any of some boxes.
/// Empty space between the boxes costs nothing.
class LineLattice {
 public:
  LineLattice(const Frame& frame, double step, std::span<const trace::CutBox> boxes);

  /// The number of lines, or of the rows that were searched for them if that is more.
  double cost() const;

  /// Calls visit(a point of the line) for each.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (const auto& [row, first, last] : runs_) {
      for (std::int64_t column = first; column <= last; ++column) {
        visit(frame_.point({static_cast<double>(column) * step_, static_cast<double>(row) * step_, 0}));
      }
    }
  }

 private:
  struct Run {
    std::int64_t row, first, last;
    friend auto operator<=>(const Run&, const Run&) = default;
  };

  void add_runs(const trace::CutBox& box);

  Frame frame_;
  double step_;
  std::vector<Run> runs_;  ///< Ascending, and no two overlap.
  double most_rows_ = 0;
};

}  // namespace tenon::analyze
