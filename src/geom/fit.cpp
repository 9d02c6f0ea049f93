// Each span is the quintic through the function's values at the Chebyshev-Lobatto nodes. That needs no derivatives,
// which a projection lacks at a pole, and halving a span cuts the error 64-fold.
#include "geom/fit.hpp"

#include <Eigen/LU>
#include <array>
#include <utility>
#include <vector>

namespace tenon {
namespace {

constexpr int kDegree = 5;
using Points = std::array<Vec3, kDegree + 1>;

constexpr std::array<double, kDegree + 1> kNodes{
    0, 0.09549150281252627, 0.3454915028125263, 0.6545084971874737, 0.9045084971874737, 1};
/// Where the interpolation error peaks.
constexpr std::array<double, 3> kProbes{0.5, 0.22, 0.78};

/// A function that jumps or is noisy cannot be followed. These bound the halvings between two breaks, and in all.
constexpr std::size_t kLeastSpare = 4, kMostSpare = 256, kSpareInAll = 1024, kSpareForBreak = 16;

std::array<double, kDegree + 1> bernstein(double s) {
  const double r = 1 - s;
  return {r * r * r * r * r,      5 * s * r * r * r * r, 10 * s * s * r * r * r,
          10 * s * s * s * r * r, 5 * s * s * s * s * r, s * s * s * s * s};
}

Vec3 bezier_point(const Points& control, double s) {
  const auto shares = bernstein(s);
  Vec3 sum;
  for (int i = 0; i <= kDegree; ++i) sum += control[i] * shares[i];
  return sum;
}

/// The Bézier points of the quintic that has these values at the nodes.
Points interpolate(const Points& values) {
  using Matrix = Eigen::Matrix<double, kDegree + 1, kDegree + 1>;
  static const Matrix from_values = [] {
    Matrix to_values;
    for (int node = 0; node <= kDegree; ++node) {
      for (int i = 0; i <= kDegree; ++i) to_values(node, i) = bernstein(kNodes[node])[i];
    }
    return Matrix(to_values.inverse());
  }();
  Points control = values;
  for (int i = 1; i < kDegree; ++i) {
    control[i] = values[0];
    for (int node = 1; node <= kDegree; ++node) control[i] += (values[node] - values[0]) * from_values(i, node);
  }
  return control;
}

class CurveFitter {
 public:
  CurveFitter(const std::function<Vec3(double)>& function, std::span<const double> breaks, double tolerance,
              const FitError& error)
      : function_(function),
        breaks_(breaks),
        tolerance_(tolerance),
        error_(error),
        spare_in_all_(kSpareInAll + kSpareForBreak * breaks.size()) {
    for (const double t : breaks) at_breaks_.push_back(function(t));
  }

  FittedCurve fit() {
    const Interval range{breaks_.front(), breaks_.back()};
    const Vec3 direction = (at_breaks_.back() - at_breaks_.front()) / range.width();
    const Line line{at_breaks_.front() - direction * range.min, direction};
    const double off_line = deviation([&](double t) { return line.point(t); }, range, 0, breaks_.size() - 1);
    if (off_line <= tolerance_) return {line, off_line};

    curve_ = {{kDegree, std::vector<double>(kDegree + 1, range.min)}, {weighted(at_breaks_.front())}};
    fit_between(0, breaks_.size() - 1);
    curve_.knots.values.push_back(range.max);
    return {std::move(curve_), worst_};
  }

 private:
  /// The largest error at the probes and at the breaks between `first` and `last`, or one beyond the tolerance.
  template <class Approximation>
  double deviation(const Approximation& approximate, Interval span, std::size_t first, std::size_t last) const {
    double worst = 0;
    for (std::size_t i = first + 1; i < last && worst <= tolerance_; ++i) {
      worst = std::max(worst, error_(breaks_[i], at_breaks_[i], approximate(breaks_[i])));
    }
    for (std::size_t i = 0; i < kProbes.size() && worst <= tolerance_; ++i) {
      const double t = span.at(kProbes[i]);
      worst = std::max(worst, error_(t, function_(t), approximate(t)));
    }
    return worst;
  }

  /// Adds one span if it is good enough, or if `forced`.
  bool try_span(Interval span, const Vec3& start, const Vec3& end, std::size_t first, std::size_t last, bool forced) {
    Points values{start, {}, {}, {}, {}, end};
    for (int i = 1; i < kDegree; ++i) values[i] = function_(span.at(kNodes[i]));
    const Points control = interpolate(values);
    const double error =
        deviation([&](double t) { return bezier_point(control, span.fraction(t)); }, span, first, last);
    if (error > tolerance_ && !forced) return false;
    worst_ = std::max(worst_, error);
    for (int i = 1; i <= kDegree; ++i) curve_.points.push_back(weighted(control[i]));
    curve_.knots.values.insert(curve_.knots.values.end(), kDegree, span.max);
    return true;
  }

  /// One span may cover several breaks, where the function is smoother than they suggest.
  void fit_between(std::size_t first, std::size_t last) {
    const Interval span{breaks_[first], breaks_[last]};
    if (last == first + 1) {
      const std::size_t granted = spare_spans_ = std::clamp(spare_in_all_, kLeastSpare, kMostSpare);
      fit_smooth(span, at_breaks_[first], at_breaks_[last], 0);
      spare_in_all_ -= std::min(spare_in_all_, granted - spare_spans_);
      return;
    }
    if (try_span(span, at_breaks_[first], at_breaks_[last], first, last, false)) return;
    fit_between(first, (first + last) / 2);
    fit_between((first + last) / 2, last);
  }

  void fit_smooth(Interval span, const Vec3& start, const Vec3& end, int depth) {
    const bool tiny = span.width() < std::max(1e-9 * (breaks_.back() - breaks_.front()), 1e-14 * std::abs(span.min));
    if (try_span(span, start, end, 0, 0, tiny || depth >= 16 || spare_spans_ == 0)) return;
    --spare_spans_;
    const Vec3 middle = function_(span.middle());
    fit_smooth({span.min, span.middle()}, start, middle, depth + 1);
    fit_smooth({span.middle(), span.max}, middle, end, depth + 1);
  }

  const std::function<Vec3(double)>& function_;
  std::span<const double> breaks_;
  double tolerance_;
  const FitError& error_;
  std::vector<Vec3> at_breaks_;
  NurbsCurve curve_;
  double worst_ = 0;
  std::size_t spare_in_all_, spare_spans_ = 0;
};

/// The nodes of every span, each break once.
std::vector<double> nodes_of(const std::vector<double>& breaks) {
  std::vector<double> nodes{breaks.front()};
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    for (int k = 1; k <= kDegree; ++k) nodes.push_back(Interval{breaks[i - 1], breaks[i]}.at(kNodes[k]));
  }
  return nodes;
}

/// Turns each row of values at the nodes into Bézier points, and transposes the grid.
NurbsSurface interpolate_rows(NurbsSurface grid) {
  for (std::size_t row = 0; row < grid.points.size(); row += grid.u.count()) {
    for (std::size_t first = row; first + 1 < row + grid.u.count(); first += kDegree) {
      Points values;
      for (int i = 0; i <= kDegree; ++i) values[i] = grid.points[first + i].xyz();
      const Points control = interpolate(values);
      for (int i = 1; i < kDegree; ++i) grid.points[first + i] = weighted(control[i]);
    }
  }
  return transposed(grid);
}

NurbsSurface interpolate(const std::function<Vec3(Uv)>& function, const std::array<std::vector<double>, 2>& breaks) {
  NurbsSurface grid{Knots::bezier_spans(kDegree, breaks[0]), Knots::bezier_spans(kDegree, breaks[1]), {}};
  const std::vector<double> nodes_u = nodes_of(breaks[0]);
  for (const double v : nodes_of(breaks[1])) {
    for (const double u : nodes_u) grid.points.push_back(weighted(function({u, v})));
  }
  return interpolate_rows(interpolate_rows(std::move(grid)));
}

/// The largest error across a strip of parameter `axis`, on lines along which the other parameter is interpolated.
double strip_error(const std::function<Vec3(Uv)>& function, const NurbsSurface& surface, int axis, Interval strip,
                   const std::vector<double>& other_nodes) {
  double worst = 0;
  for (std::size_t i = 0; i < other_nodes.size(); i += 2) {
    for (const double probe : kProbes) {
      Uv uv{other_nodes[i], other_nodes[i]};
      uv[axis] = strip.at(probe);
      worst = std::max(worst, distance(function(uv), surface.point(uv)));
    }
  }
  return worst;
}

}  // namespace

FittedCurve fit_curve(const std::function<Vec3(double)>& function, std::span<const double> breaks, double tolerance,
                      const FitError& error) {
  return CurveFitter(function, breaks, tolerance, error).fit();
}

FittedCurve fit_curve(const std::function<Vec3(double)>& function, std::span<const double> breaks, double tolerance) {
  return fit_curve(function, breaks, tolerance, [](double, const Vec3& a, const Vec3& b) { return distance(a, b); });
}

FittedSurface fit_surface(const std::function<Vec3(Uv)>& function, std::span<const double> breaks_u,
                          std::span<const double> breaks_v, double tolerance) {
  constexpr int kRounds = 10;
  constexpr std::size_t kMostPatches = 4096;
  std::array<std::vector<double>, 2> breaks{{{breaks_u.begin(), breaks_u.end()}, {breaks_v.begin(), breaks_v.end()}}};
  for (int round = 1;; ++round) {
    FittedSurface fitted{interpolate(function, breaks), 0};
    std::array<std::vector<double>, 2> finer;
    for (int axis = 0; axis < 2; ++axis) {
      const std::vector<double> other_nodes = nodes_of(breaks[1 - axis]);
      double worst = 0;
      finer[axis] = {breaks[axis].front()};
      for (std::size_t i = 1; i < breaks[axis].size(); ++i) {
        const Interval strip{breaks[axis][i - 1], breaks[axis][i]};
        const double error = strip_error(function, fitted.surface, axis, strip, other_nodes);
        if (error > tolerance / 2) finer[axis].push_back(strip.middle());
        finer[axis].push_back(strip.max);
        worst = std::max(worst, error);
      }
      fitted.error += worst;
    }
    if (finer == breaks || round == kRounds || finer[0].size() * finer[1].size() > kMostPatches) return fitted;
    breaks = std::move(finer);
  }
}

}  // namespace tenon
