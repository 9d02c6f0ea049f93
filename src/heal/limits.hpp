#pragma once

#include "model/draft.hpp"
#include "tenon/diagnostic.hpp"
#include "tenon/healing.hpp"

namespace tenon::heal {

/// What one pass of healing does beyond building the faces.
struct Repairs {
  bool recognize = false, sew = false, drop_edges = false, drop_duplicates = false;
};

/// The lengths that healing compares with, all relative to the part.
struct Limits {
  Limits(const Draft& draft, const Healing& options);

  /// The same, but no coarser than a face of this size can bear.
  Limits for_face(const DraftFace& face) const;

  /// A warning, unless the gap is within the stated precision.
  void report_gap(Report& report, std::string code, const Source& source, std::string message, double gap) const;

  Repairs repairs;
  double size;                 ///< The diagonal of the part.
  double fit;                  ///< How closely a pcurve follows an edge that lies exactly on its surface.
  double same;                 ///< Shapes that differ by less differ only in the digits that files leave out.
  double point;                ///< A curve or a side of a surface that is smaller is a point.
  double max_repair;           ///< The widest gap that may be bridged.
  double precision;            ///< How exact the file is said to be, or zero.
  bool forced, exact_pcurves;  ///< As in Healing.
};

/// A fault that costs one face. The text gives the cause.
class BadFace : public Error {
 public:
  using Error::Error;
};

/// A face that is only a line or a point, so that nothing is lost with it.
class EmptyFace : public BadFace {
 public:
  EmptyFace() : BadFace("it has no area") {}
};

}  // namespace tenon::heal
