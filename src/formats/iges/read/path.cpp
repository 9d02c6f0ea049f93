#include "iges/read/path.hpp"

#include <algorithm>

#include "geom/quadrature.hpp"

namespace tenon::iges {
namespace {

/// The i for which values[i] <= value < values[i + 1], or the first or last such i.
std::size_t stretch_of(const std::vector<double>& values, double value) {
  return std::upper_bound(values.begin() + 1, values.end() - 1, value) - values.begin() - 1;
}

}  // namespace

Path::Path(const TrimLoop& pieces) : joints_{pieces.size() == 1 ? pieces[0].arc.range.min : 0} {
  for (const Trim& piece : pieces) {
    arcs_.push_back(piece.reversed ? reversed(piece.arc) : piece.arc);
    joints_.push_back(pieces.size() == 1 ? piece.arc.range.max : joints_.back() + piece.arc.range.width());
  }
}

CurvePoint Path::evaluate(double t) const {
  const std::size_t i = stretch_of(joints_, t);
  return tenon::evaluate(arcs_[i].curve, t + (arcs_[i].range.min - joints_[i]));
}

std::vector<double> Path::breaks() const {
  std::vector<double> all{joints_.front()};
  for (std::size_t i = 0; i < arcs_.size(); ++i) {
    const std::vector<double> own = smooth_breaks(arcs_[i].curve, arcs_[i].range);
    for (std::size_t k = 1; k + 1 < own.size(); ++k) all.push_back(own[k] + (joints_[i] - arcs_[i].range.min));
    all.push_back(joints_[i + 1]);
  }
  return all;
}

double Path::rough_length() const {
  double total = 0;
  for (const Arc& arc : arcs_) total += tenon::rough_length(arc.curve, arc.range);
  return total;
}

NurbsCurve Path::spline() const {
  std::vector<NurbsCurve> splines;
  splines.reserve(arcs_.size());
  for (const Arc& arc : arcs_) splines.push_back(to_nurbs(arc.curve, arc.range));
  return splines.size() == 1 ? splines[0] : rescaled(joined(splines), range());
}

bool Path::spline_keeps_parameters() const {
  return std::ranges::none_of(arcs_, [](const Arc& arc) { return std::holds_alternative<Ellipse>(arc.curve); });
}

Odometer::Odometer(Path path) : path_(std::move(path)), stations_{path_.range().min}, lengths_{0} {
  constexpr int kSteps = 8;
  const std::vector<double> breaks = path_.breaks();
  for (std::size_t i = 0; i + 1 < breaks.size(); ++i) {
    for (int step = 1; step <= kSteps; ++step) {
      const double t = Interval{breaks[i], breaks[i + 1]}.at(static_cast<double>(step) / kSteps);
      lengths_.push_back(lengths_.back() + between(stations_.back(), t));
      stations_.push_back(t);
    }
  }
}

double Odometer::between(double from, double to) const {
  double sum = 0;
  for (const QuadratureNode& node : kronrod_rule(2)) {
    sum += node.weight * length(path_.evaluate(Interval{from, to}.at(node.position)).derivative);
  }
  return sum * (to - from);
}

double Odometer::length_at(double t) const {
  const std::size_t i = stretch_of(stations_, t);
  return lengths_[i] + between(stations_[i], t);
}

double Odometer::parameter_at(double length) const {
  const std::size_t i = stretch_of(lengths_, length);
  const Interval stretch{stations_[i], stations_[i + 1]}, lengths{lengths_[i], lengths_[i + 1]};
  if (lengths.width() <= 0) return stretch.min;
  double t = stretch.at(lengths.fraction(length));
  for (int step = 0; step < 8; ++step) {
    const double excess = lengths.min + between(stretch.min, t) - length;
    const double speed = tenon::length(path_.evaluate(t).derivative);
    if (speed == 0 || std::abs(excess) < 1e-14 * total()) break;
    t = stretch.clamp(t - excess / speed);
  }
  return t;
}

}  // namespace tenon::iges
