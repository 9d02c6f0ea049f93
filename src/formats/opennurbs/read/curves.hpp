// The curves of an archive. Every length is multiplied by `scale`.
#pragma once

#include <span>
#include <vector>

#include "geom/curve.hpp"
#include "opennurbs/syntax/decoder.hpp"

namespace tenon::opennurbs {

/// An arc that a curve follows, evenly in both parameters.
struct Stretch {
  Arc arc;
  Interval parameters;  ///< The curve's.
  int segment = 0;      ///< Of the outermost polycurve.
};

/// At least one stretch, head to tail.
using Path = std::vector<Stretch>;

Path read_curve(Object object, double scale);
/// The fields of a polycurve that is no object of its own.
Path read_bare_polycurve(Decoder& in, double scale);

/// The part over these parameters; a single point if they hold nothing of it.
Path cut(const Path& path, Interval parameters);
/// With the path's parameters, which a circular arc keeps only at the ends and middles of its spans.
NurbsCurve as_spline(const Path& path, const Decoder& in);
/// A lone stretch keeps its kind.
Arc as_arc(const Path& path, const Decoder& in);

/// Refuses control points that extreme weights or knots have made infinite, or no numbers.
void require_sound(const Decoder& in, std::span<const Vec4> controls);

/// What curves and surfaces have in common as splines.
struct SplineHead {
  int dimension = 3;
  bool rational = false;
};

SplineHead read_spline_head(Decoder& in);
/// They need not be clamped.
Knots read_knots(Decoder& in, int order, int count);
std::vector<Vec4> read_controls(Decoder& in, const SplineHead& head, std::size_t count, double scale);

}  // namespace tenon::opennurbs
