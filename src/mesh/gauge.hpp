// Measuring how well straight sides and flat triangles follow one face's surface.
#pragma once

#include <array>
#include <vector>

#include "mesh/metric.hpp"
#include "model/brep.hpp"

namespace tenon::mesh {

struct Limits {
  double chord = 0, angle = 0;
  double part_size = 0;

  double chords_across() const { return part_size / chord; }

  /// No rule but the chord asks for a smaller sag, even of a face that has collapsed.
  double finest() const { return 1e-6 * part_size; }
  /// A surface that is this far from its mesh has wild numbers in it, and following it would take for ever.
  bool is_wild(double distance) const { return !(distance <= 100 * part_size); }

  /// The sag below which the angle is not applied within something `size` across. Without one, a cusp or a wrinkle
  /// would be refined for ever. It spares only bends whose radius is under a hundredth of the size.
  double grain(double size) const { return std::min(chord / 20, std::max(finest(), size * angle * angle / 800)); }
};

/// A point of the surface with its unit normal.
struct Probe {
  Uv uv;
  Vec3 point, normal;
};

/// A straight side against the surface. Heights are those of the surface above the side.
struct SideReading {
  double middle = 0;  ///< The signed height at its middle.
  double worst = 0;   ///< The largest height, up or down.
  double turn = 0;    ///< The largest angle between normals along it.
  double twist = 0;   ///< The height that the turn of the normal about the side gives a triangle on it.
};

/// The place inside a triangle that is furthest from the surface.
struct Peak {
  std::array<double, 3> weights{};
  double height = 0;
  double cosine = 1;  ///< Of the largest angle seen between a normal inside and one at a corner.
};

class Gauge {
 public:
  Gauge() = default;
  /// The face must outlive it.
  Gauge(const Brep& brep, const Face& face, const Limits& limits);

  const Limits& limits() const { return limits_; }
  const UvBox& box() const { return box_; }
  bool is_flat() const { return std::holds_alternative<Plane>(*surface_); }
  /// Whether the face bends along only one of its parameters, so that it needs no points inside.
  bool is_singly_curved() const { return singly_curved_; }
  /// How many cubic patches' worth of shape its surface has; none unless that is a spline.
  double knot_cells() const { return knot_spans(0) * knot_spans(1); }
  double knot_spans(int axis) const;

  /// The widest gap between the face and its edges.
  double gap() const { return gap_; }
  /// Whether that is so wide that the surface says nothing about the shape between the edges.
  bool is_astray() const { return gap_ > std::max(limits_.part_size / 10, limits_.chord); }
  double grain() const { return limits_.grain(breadth_); }
  /// How far an edge's segments may sag. On a slim face it is less than the chord: a segment that sags by more than
  /// its triangle is wide turns that triangle over.
  double edge_sag() const { return edge_sag_; }
  /// The mean of the metric over the face.
  const Metric& typical_metric() const { return typical_metric_; }

  /// The values of parameter `axis` at which the normal jumps, ascending.
  const std::vector<double>& creases(int axis) const { return creases_[axis]; }
  /// How near a parameter must be to a crease to count as on it.
  double crease_width(int axis) const { return 1e-5 * box_[axis].width(); }
  /// Moves a point that is on a crease exactly there, and says whether it is.
  bool snap_to_crease(Uv& uv) const;

  Probe probe(const Uv& uv) const;
  /// Also gives the metric, in which a triangle just meets the limits if it fits in a circle of radius 1.
  Probe probe(const Uv& uv, Metric& metric) const;

  SideReading read_side(const Probe& a, const Probe& b) const;
  /// `middles[i]` is the height at the middle of the side from corner i to the next.
  Peak find_peak(const std::array<Probe, 3>& corners, const std::array<double, 3>& middles) const;

 private:
  struct Sounding {
    double height;
    Vec3 normal;
  };

  void survey();
  void find_creases(const NurbsSurface& spline, int axis);
  double sag_beside(const SurfacePoint& at, const Metric& metric, int axis) const;
  Vec3 normal(const Uv& uv, const SurfacePoint& at) const;
  Sounding sound(const Vec3& point, Uv guess) const;
  double detail(int axis, double from, double to) const;

  const Surface* surface_ = nullptr;
  Limits limits_;
  UvBox box_;
  double size_ = 0, breadth_ = 0, edge_sag_ = 0, gap_ = 0;
  bool singly_curved_ = true;
  Metric typical_metric_;
  std::array<std::vector<double>, 2> creases_, spans_;
};

/// The angle between unit vectors.
inline double angle_between(const Vec3& a, const Vec3& b) { return 2 * std::asin(std::min(distance(a, b) / 2, 1.0)); }

/// A smaller kink in a curve or a surface is treated as smooth.
inline constexpr double kLeastKink = 0.01;

/// The inner knots at which a spline need not be smooth.
std::vector<double> possible_kinks(const Knots& knots, Interval within);

}  // namespace tenon::mesh
