#include "facets/form_fit.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <array>
#include <iterator>

namespace tenon::facets {
namespace {

/// Linear least squares in up to seven unknowns. One that the equations leave free stays near zero.
class LeastSquares {
 public:
  using Row = std::array<double, 7>;

  void add(const Row& row, double value) {
    for (int i = 0; i < 7; ++i) {
      for (int k = 0; k <= i; ++k) matrix_(i, k) += row[i] * row[k];
      right_[i] += row[i] * value;
    }
  }

  Row solve(double damping = 1e-13) const {
    Eigen::Matrix<double, 7, 7> damped = matrix_;
    for (int i = 0; i < 7; ++i) damped(i, i) += damping * matrix_.trace();
    const Eigen::Matrix<double, 7, 1> found = damped.llt().solve(right_);
    return {found[0], found[1], found[2], found[3], found[4], found[5], found[6]};
  }

 private:
  Eigen::Matrix<double, 7, 7> matrix_ = Eigen::Matrix<double, 7, 7>::Zero();  ///< Its lower half.
  Eigen::Matrix<double, 7, 1> right_ = Eigen::Matrix<double, 7, 1>::Zero();
};

/// The directions along which the vectors reach least, more and most.
std::array<Vec3, 3> principal_axes(std::span<const Vec3> vectors) {
  Eigen::Matrix3d spread = Eigen::Matrix3d::Zero();
  for (const Vec3& v : vectors) {
    for (int i = 0; i < 9; ++i) spread(i / 3, i % 3) += v[i / 3] * v[i % 3];
  }
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  const Eigen::Matrix3d& axes = solver.computeDirect(spread).eigenvectors();
  const auto column = [&](int i) { return normalized({axes(0, i), axes(1, i), axes(2, i)}); };
  return {column(0), column(1), column(2)};
}

/// Coordinates in which the points lie round the origin, about a unit away.
struct Scale {
  explicit Scale(std::span<const Vec3> points) {
    const Box box = box_of(points);
    center = box.center();
    unit = box.diagonal() / 2;
  }
  Vec3 local(const Vec3& point) const { return (point - center) / unit; }

  Vec3 center;
  double unit;
};

/// Seen along the axis, the squared distance from it is a constant, or for a cone a quadratic in the height.
Form guess_ruled(Form::Kind kind, const Vec3& axis, std::span<const Vec3> points) {
  const Scale scale(points);
  const Frame frame = Frame::along({}, axis);
  const double taper = kind == Form::cone ? 1 : 0;
  LeastSquares circle, profile;
  for (const Vec3& point : points) {
    const auto [x, y, z] = frame.local_vector(scale.local(point));
    circle.add({2 * x, 2 * y, 1, taper * z, taper * z * z}, x * x + y * y);
  }
  const LeastSquares::Row middle = circle.solve();
  Form form{kind, scale.center + frame.vector({middle[0], middle[1], 0}) * scale.unit, axis};
  for (const Vec3& point : points)
    profile.add({1, taper * dot(scale.local(point), axis)}, form.foot_of(point).reach / scale.unit);
  const LeastSquares::Row line = profile.solve();
  form.radius = line[0] * scale.unit;
  form.second = std::atan(line[1]);
  return form;
}

Form guess_sphere(std::span<const Vec3> points) {
  const Scale scale(points);
  LeastSquares sphere;
  for (const Vec3& point : points) {
    const Vec3 p = scale.local(point);
    sphere.add({2 * p.x, 2 * p.y, 2 * p.z, 1}, squared_length(p));
  }
  const LeastSquares::Row found = sphere.solve();
  const Vec3 center = scale.center + Vec3{found[0], found[1], found[2]} * scale.unit;
  return {.kind = Form::sphere, .origin = center, .radius = distance(center, points[0])};
}

/// The normals of a surface of revolution all meet its axis (Pottmann and Randrup, "Rotational and helical surface
/// approximation for reverse engineering"): axis . (p x n) + moment . n = 0. A small patch leaves the choice between
/// its two directions of curvature in doubt, so there are two guesses, as forms with only an origin and an axis.
std::array<Form, 2> guess_axes(std::span<const Flat> facets, const Scale& scale) {
  Transform moment_of;  // The best moment is linear in the axis.
  for (int i = 0; i < 3; ++i) {
    LeastSquares moment;
    for (const auto& [p, n, area, look] : facets) moment.add({n.x, n.y, n.z}, -cross(scale.local(p), n)[i]);
    const LeastSquares::Row found = moment.solve();
    (i == 0 ? moment_of.x : i == 1 ? moment_of.y : moment_of.z) = {found[0], found[1], found[2]};
  }
  std::vector<Vec3> misses;
  for (const auto& [p, n, area, look] : facets) {
    misses.push_back(cross(scale.local(p), n) + Vec3{dot(moment_of.x, n), dot(moment_of.y, n), dot(moment_of.z, n)});
  }
  const std::array<Vec3, 3> axes = principal_axes(misses);
  const auto line = [&](const Vec3& axis) {
    return Form{Form::plane, scale.center + cross(axis, moment_of.vector(axis)) * scale.unit, axis};
  };
  return {line(axes[0]), line(axes[1])};
}

Form guess_torus(const Form& line, std::span<const Vec3> points, const Scale& scale) {
  const double reach = line.foot_of(scale.center).reach, height = line.foot_of(scale.center).offset;
  LeastSquares circle;
  for (const Vec3& point : points) {
    const Form::Foot foot = line.foot_of(point);
    const Uv p = Uv{foot.reach - reach, foot.offset - height} * (1 / scale.unit);
    circle.add({2 * p.u, 2 * p.v, 1}, dot(p, p));
  }
  const LeastSquares::Row found = circle.solve();
  return {Form::torus, line.origin + line.axis * (height + found[1] * scale.unit), line.axis,
          reach + found[0] * scale.unit, std::sqrt(found[2] + found[0] * found[0] + found[1] * found[1]) * scale.unit};
}

double squared_error(const Form& form, std::span<const Vec3> points) {
  double sum = 0;
  for (const Vec3& point : points) sum += std::pow(form.foot_of(point).offset, 2);
  return sum;
}

/// The unknowns are a shift, turns about the frame's x and y, and the changes in `radius` and `second`. Angles are
/// multiplied by `unit`, which makes them all lengths.
LeastSquares linearized(const Form& form, const Frame& frame, std::span<const Vec3> points, double unit, Axis axis) {
  const double turning = axis == Axis::free && form.kind != Form::sphere ? 1 / unit : 0;
  LeastSquares system;
  for (const Vec3& point : points) {
    const auto [offset, n, radial, reach] = form.foot_of(point);
    const Vec3 arm = point - form.origin, torque = cross(arm, n) * turning;
    double by_second = form.kind == Form::torus ? 1 : 0;
    if (form.kind == Form::cone) {
      by_second = ((reach - form.radius) * std::sin(form.second) + dot(arm, form.axis) * std::cos(form.second)) / unit;
    }
    const double by_radius = form.kind == Form::sphere ? 1 : dot(n, radial);
    system.add({n.x, n.y, n.z, dot(torque, frame.x), dot(torque, frame.y), by_radius, by_second}, offset);
  }
  return system;
}

Form stepped(Form form, const Frame& frame, const LeastSquares::Row& step, double unit) {
  form.origin += {step[0], step[1], step[2]};
  form.axis = normalized(form.axis + (frame.x * step[4] - frame.y * step[3]) / unit);
  form.radius += step[5];
  form.second += form.kind == Form::cone ? step[6] / unit : step[6];
  return form;
}

/// Slides the origin of a cylinder or a cone to the height of the point.
void recenter(Form& form, const Vec3& point) {
  if (!form.is_ruled()) return;
  const double height = dot(point - form.origin, form.axis);
  form.origin += form.axis * height;
  form.radius += height * std::tan(form.second);
}

}  // namespace

Vec3 band_axis(std::span<const Flat> facets) {
  Vec3 mean;
  for (const Flat& facet : facets) mean += facet.normal / static_cast<double>(facets.size());
  std::vector<Vec3> departures;
  for (const Flat& facet : facets) departures.push_back(facet.normal - mean);
  return principal_axes(departures)[0];
}

std::optional<Form> find_form(Form::Kind kind, std::span<const Vec3> points, std::span<const Flat> facets,
                              double tolerance, const Form* beside) {
  std::vector<Form> guesses;
  if (kind == Form::cylinder) {
    std::vector<Vec3> normals;
    for (const Flat& facet : facets) normals.push_back(facet.normal);
    guesses = {guess_ruled(kind, principal_axes(normals)[0], points)};
  } else if (kind == Form::sphere) {
    guesses = {guess_sphere(points)};
  } else {
    const Scale scale(points);
    if (kind == Form::cone) guesses = {guess_ruled(kind, band_axis(facets), points)};
    std::vector<Form> lines;
    if (beside != nullptr) lines.push_back({Form::plane, beside->origin, beside->axis});
    std::ranges::copy(guess_axes(facets, scale), std::back_inserter(lines));
    for (const Form& line : lines) {
      guesses.push_back(kind == Form::cone ? guess_ruled(kind, line.axis, points) : guess_torus(line, points, scale));
    }
  }
  for (Form& guess : guesses) {
    if (refine(guess, points) <= tolerance) return guess;
  }
  return std::nullopt;
}

// Levenberg and Marquardt's method.
double refine(Form& form, std::span<const Vec3> points, Axis axis) {
  const Scale scale(points);
  recenter(form, scale.center);
  double error = squared_error(form, points), damping = 1e-12;
  if (!std::isfinite(error)) return kInfinity;
  for (int round = 0, slow_rounds = 0; round < 30 && slow_rounds < 2; ++round) {
    const Frame frame = Frame::along({}, form.axis);
    const LeastSquares system = linearized(form, frame, points, scale.unit, axis);
    const double before = error;
    for (; damping < 1 && error == before; damping *= 100) {
      const Form trial = stepped(form, frame, system.solve(damping), scale.unit);
      if (const double own = squared_error(trial, points); own < error) {
        form = trial;
        error = own;
      }
    }
    damping = std::max(1e-12, damping / 3000);
    slow_rounds = error == before ? 2 : error > 0.9 * before ? slow_rounds + 1 : 0;
  }
  recenter(form, scale.center);
  double furthest = 0;
  for (const Vec3& point : points) furthest = std::max(furthest, form.distance_to(point));
  return furthest;
}

}  // namespace tenon::facets
