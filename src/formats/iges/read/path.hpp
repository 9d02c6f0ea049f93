// A curve entity as one function of the sender's parameter, which swept surfaces and offsets are defined by.
#pragma once

#include <vector>

#include "model/draft.hpp"

namespace tenon::iges {

/// A single piece keeps its parameters. Those of several start at zero, and each piece adds its width.
class Path {
 public:
  /// There must be at least one piece.
  explicit Path(const TrimLoop& pieces);

  const std::vector<Arc>& arcs() const { return arcs_; }
  /// The only piece, if there is only one and it is a T.
  template <class T>
  const T* only() const {
    return arcs_.size() == 1 ? std::get_if<T>(&arcs_[0].curve) : nullptr;
  }

  Interval range() const { return {joints_.front(), joints_.back()}; }
  /// The parameter at which piece i starts.
  double joint(std::size_t i) const { return joints_[i]; }
  /// Outside the range, the first or last piece is continued.
  CurvePoint evaluate(double t) const;
  Vec3 point(double t) const { return evaluate(t).point; }
  Vec3 at(double fraction) const { return point(range().at(fraction)); }

  /// The ends, and parameters between them such that each stretch is smooth.
  std::vector<double> breaks() const;
  double rough_length() const;

  /// The same points over the same range.
  NurbsCurve spline() const;
  /// Whether spline() also has each point at the same parameter.
  bool spline_keeps_parameters() const;

 private:
  std::vector<Arc> arcs_;
  std::vector<double> joints_;
};

/// Converts between a path's parameter and the length along it from its start.
class Odometer {
 public:
  explicit Odometer(Path path);

  double total() const { return lengths_.back(); }
  double length_at(double t) const;
  double parameter_at(double length) const;

 private:
  double between(double from, double to) const;

  Path path_;
  std::vector<double> stations_, lengths_;
};

}  // namespace tenon::iges
