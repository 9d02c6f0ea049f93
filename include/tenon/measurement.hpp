// Counts, sizes and mass properties, in the document's unit and for a density of one.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "tenon/length_unit.hpp"
#include "tenon/space.hpp"

namespace tenon {

/// Every placed instance counts. A count stops growing at its largest value.
struct Counts {
  std::uint64_t faces = 0, solids = 0, sheets = 0;
  std::uint64_t free_edges = 0;  ///< Edges with a face on one side only; seams and poles are not among them.
  std::uint64_t wires = 0, points = 0;

  friend constexpr bool operator==(const Counts&, const Counts&) = default;
};

/// The entries of a symmetric tensor, a length to the fifth power: xx is the integral of y^2 + z^2, and xy that of -xy.
struct Inertia {
  double xx = 0, yy = 0, zz = 0, xy = 0, yz = 0, zx = 0;
};

/// How far each measure may be from the truth, in the measure's own unit: the error of the quadrature, plus what the
/// gaps that edges bridge can contribute.
struct MeasureErrors {
  double area = 0, volume = 0;
  double centroid = 0;  ///< A distance.
  double inertia = 0;   ///< Of any one entry.
};

struct Measures {
  Counts counts;
  double max_tolerance = 0;  ///< The widest gap that any edge or vertex bridges.
  Box box;                   ///< Tight about the faces; about the wires and points only where there are no faces.
  double area = 0;           ///< Of all faces, those of sheets and voids included.
  double volume = 0;         ///< Of the solids, less their voids. Where solids overlap, each counts.
  /// Of the volume; of the area where there are no solids; none where there are no faces.
  std::optional<Vec3> centroid;
  Inertia inertia;  ///< Of the volume, about the centroid.
  MeasureErrors errors;
  std::uint64_t smooth_edges = 0;  ///< Edges between two faces that are tangent all along them.
};

/// One solid or sheet, in its part's coordinates.
struct BodyMeasurement {
  std::string name;
  std::string entity;  ///< The place in the file, such as "D143"; that of its first face if it has none of its own.
  Measures measures;
};

/// One copy of a part, in its own coordinates.
struct PartMeasurement {
  std::string name;
  std::string entity;
  std::uint64_t placements = 0;         ///< How often it occurs in the whole.
  Measures measures;                    ///< Of its own bodies and of every part that it places.
  std::vector<BodyMeasurement> bodies;  ///< Its own.
};

struct Measurement {
  Measures total;
  std::vector<PartMeasurement> parts;  ///< Each stands after the parts that it places, so the last is the whole.
  LengthUnit unit = LengthUnit::millimetre;
};

}  // namespace tenon
