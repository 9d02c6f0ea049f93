// Choosing between the two versions of a face's boundaries.
#pragma once

#include <span>

#include "iges/read/boundaries.hpp"
#include "iges/read/comparing.hpp"

namespace tenon::iges {

/// Whether the choice asks for the curves in the parameter plane, at least where the two versions differ.
constexpr bool favours_flat(IgesCurves::Boundaries choice) {
  return choice == IgesCurves::Boundaries::preferred_2d || choice == IgesCurves::Boundaries::forced_2d;
}

/// The curves in space are preferred, since they are exact lines and circles and neighbours share them. The curves in
/// the parameter plane check them, fill in what they lack, and replace them where they are wrong. A
/// `choice` other than automatic overrules that.
class Trimmer {
 public:
  /// The boundaries are all those of one face, and share a reading of its parameters.
  Trimmer(const Support& support, std::span<const Boundary> boundaries, IgesCurves::Boundaries choice, Report& report);

  /// The boundary's loop in space. It leaves `spatial` empty, and `flat` too unless that was found to be right.
  TrimLoop settle(Boundary& boundary);

  const Lifter& lifter() const { return lifter_; }

 private:
  /// The pieces of the two versions that stand for each other.
  struct Pairing {
    std::vector<Landmarks> lifted;
    std::vector<int> partners;  ///< For each flat piece, the spatial one or -1.
    std::size_t unpaired = 0;   ///< Spatial pieces without a partner, single points aside.
  };

  Pairing pair_up(const Boundary& boundary, const std::vector<Landmarks>& spatial, double tolerance) const;
  bool find_reading(const Boundary& boundary, const Tracing& spatial, double tolerance);
  TrimLoop merged(Boundary& boundary, const Pairing& pairing, const std::vector<Landmarks>& spatial) const;
  Trim lifted(const Boundary& boundary, const Trim& flat, double tolerance) const;
  TrimLoop lifted(const Boundary& boundary) const;
  TrimLoop arbitrate(Boundary& boundary, const std::vector<Landmarks>& spatial, double apart);

  Lifter lifter_;
  IgesCurves::Boundaries choice_;
  bool confirmed_ = false;  ///< A boundary in space has borne out the reading.
  Report& report_;
};

}  // namespace tenon::iges
