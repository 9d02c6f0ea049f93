// A shell seen as flats that may be the facets of curved surfaces.
#pragma once

#include <span>
#include <vector>

#include "facets/form.hpp"
#include "facets/planes.hpp"

namespace tenon::facets {

/// What recognition allows.
struct Allowance {
  double rounding;   ///< What the digits of the file account for.
  double fit;        ///< From a surface to the corners of its facets.
  double loose_fit;  ///< The same, for a second search.
  double sag;        ///< From a surface to any point of its facets.
  double turn;       ///< The angle from one facet to the next.
};

/// Joined flats that are the facets of one curved surface.
struct Round {
  Form form;
  double sense = 1;  ///< -1 if the flats face against the form's normal, as in a bore.
  double fit = 0;    ///< What was allowed when it was found.
  std::vector<Index> members;
  double sag = 0;  ///< The furthest that they are from the form.
};

/// The shell and the flats must outlive it.
class Mosaic {
 public:
  Mosaic(const Skin& shell, const Flats& flats, const Looks& looks, const Allowance& allowed);

  /// A flat that looks alike and is at no more than the allowed turn.
  struct Neighbor {
    Index flat;
    double likeness;  ///< From 0 to 1: greater for a longer common border and a more nearly equal area.
  };

  Index size() const { return static_cast<Index>(flats.all.size()); }
  std::span<const Neighbor> neighbors(Index flat) const { return neighbors_[flat]; }
  /// Ascending.
  std::span<const Index> corners(Index flat) const { return corners_[flat]; }
  std::span<const Index> triangles(Index flat) const { return triangles_[flat]; }

  /// The distinct corners of the flats; no more than about `most`, spread over them.
  std::vector<Vec3> points_of(std::span<const Index> members, std::size_t most = kNone) const;
  std::vector<Flat> facets_of(std::span<const Index> members) const;
  double area_of(std::span<const Index> members) const;

  /// The offsets of the corners from the form, each less its slack.
  Interval corner_offsets(Index flat, const Form& form) const;

  /// How a flat lies on a form.
  struct Lie {
    Interval offsets;  ///< Of the corners, the middles of the sides and the middles of the triangles.
    double span = 0;   ///< The widest angle that a side spans, round the axis or between normals.
    double tilt = 0;   ///< The widest angle between its normal, multiplied by `sense`, and the form's.

    double sag() const { return std::max(-offsets.min, offsets.max); }
  };
  Lie lie_of(Index flat, const Form& form, double sense) const;

  const Skin& shell;
  const Flats& flats;
  const Allowance allowed;

 private:
  Groups triangles_;
  std::vector<std::vector<Index>> corners_;
  std::vector<std::vector<Neighbor>> neighbors_;
};

}  // namespace tenon::facets
