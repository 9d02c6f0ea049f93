// A surface entity as a face needs it: the best exact form of its shape, and the sender's own parameters, in which
// the two-dimensional trimming curves are drawn.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "iges/read/record.hpp"
#include "model/draft.hpp"

namespace tenon::iges {

/// One way in which senders count along a parameter: the parameter is scale * written + shift.
struct Reading {
  double scale = 1, shift = 0;

  /// For a parameter that is written as 0 to 1.
  static Reading fraction_of(Interval range) { return {range.width(), range.min}; }
  friend bool operator==(const Reading&, const Reading&) = default;
};

inline constexpr Reading kDegrees{kPi / 180};

struct Support {
  Surface surface;
  bool turned_over = false;  ///< Its normal is opposite to the sender's du x dv.

  /// The point at the sender's parameters; empty where those are the surface's own. Where the surface is a spline,
  /// the two are at least close.
  std::function<Vec3(Uv)> function;
  UvBox range;  ///< Of the sender's parameters; infinite on an unbounded surface.
  /// For u and v, the likeliest first; empty where the entity defines no parameters.
  std::array<std::vector<Reading>, 2> readings{{{Reading{}}, {Reading{}}}};
  std::array<bool, 2> closed{};  ///< Along which parameters a spline meets itself.

  std::optional<UvBox> box;     ///< The range in the surface's parameters, if it is a finite box there.
  TrimLoop rim;                 ///< The boundary that a plane carries with it.
  std::optional<Vec3> outside;  ///< A point of a sphere or torus that the range leaves out.

  /// Past the seam of a closed spline, the parameters wrap round.
  Vec3 point(Uv uv) const;
  /// The surface, if it is a spline with the sender's parameters.
  const NurbsSurface* own_spline() const { return function ? nullptr : std::get_if<NurbsSurface>(&surface); }
  bool is_bounded() const { return box || !rim.empty(); }
};

/// A spline over its whole domain, with the sender's parameters unless a function is given.
Support spline_support(NurbsSurface spline, std::function<Vec3(Uv)> function = {});

/// The same where there is no exact form, so that the function is fitted and `record` gets a warning.
Support fitted_support(const std::function<Vec3(Uv)>& function, const std::array<std::vector<double>, 2>& breaks,
                       const Record& record, Report& report);

/// The image under a map. Its sender's normal is that of the mapped parameters, so a mirror turns it over.
Support transformed(Support support, const Transform& map);

}  // namespace tenon::iges
