#include "iges/read/primitives.hpp"

#include <fmt/core.h>

#include "geom/transform.hpp"
#include "iges/read/computable.hpp"
#include "iges/read/placements.hpp"
#include "iges/read/swept_solids.hpp"
#include "model/primitive.hpp"

namespace tenon::iges {
namespace {

/// A cosine between two axes that is above this is no matter of rounding.
constexpr double kSkew = 1e-4;

class PrimitiveReader {
 public:
  PrimitiveReader(const Record& record, double unit, Report& report)
      : record_(record), in_(record.parameters()), unit_(unit), report_(report) {}

  /// The parameters are read in the order in which the initializers stand.
  CsgNode read() {
    switch (record_.type()) {
      case 150: {
        const Vec3 size = point();
        return {csg::Wedge{size, size.x}, frame()};
      }
      case 152:
        return {csg::Wedge{point(), distance()}, frame()};
      case 154: {
        const double height = distance(), radius = distance();
        return {csg::Frustum{height, radius, radius}, placement(axis())};
      }
      case 156:
        return {csg::Frustum{distance(), distance(), distance()}, placement(axis())};
      case 158:
        return {csg::Ball{distance()}, translation(point())};
      case 160:
        return {csg::Ring{distance(), distance()}, placement(axis())};
      case 162: {
        const SweptCurve profile = curve();
        const double turns = in_.real(1);
        return revolved_solid(profile, axis(), turns, report_);
      }
      case 164: {
        const SweptCurve profile = curve();
        const double reach = distance();
        return extruded_solid(profile, direction({0, 0, 1}) * reach, report_);
      }
      default:
        return {csg::Ellipsoid{point()}, frame()};
    }
  }

 private:
  double distance() { return in_.real() * unit_; }
  Vec3 point() { return in_.point() * unit_; }
  SweptCurve curve() { return {record_, record_.follow(in_.integer()), unit_}; }

  Vec3 direction(const Vec3& fallback) {
    const Vec3 given{in_.real(fallback.x), in_.real(fallback.y), in_.real(fallback.z)};
    if (!std::isnormal(length(given))) record_.reject("has an axis without a direction");
    return normalized(given);
  }

  /// A point and the z axis.
  Frame axis() {
    const Vec3 origin = point();
    return Frame::along(origin, direction({0, 0, 1}), {1, 0, 0});
  }

  /// A point, the x axis and the z axis, which gives way if the two are not perpendicular.
  Transform frame() {
    const Vec3 origin = point(), x = direction({1, 0, 0}), z = direction({0, 0, 1});
    if (length(cross(z, x)) < kSkew) record_.reject("has parallel x and z axes");
    if (std::abs(dot(z, x)) > kSkew) {
      warn(report_, "iges-axes-squared", record_.source(),
           fmt::format("the x and z axes are {:.4g} degrees apart, so z was turned", std::acos(dot(z, x)) * 180 / kPi));
    }
    const Vec3 y = normalized(cross(z, x));
    return {x, y, cross(x, y), origin};
  }

  const Record& record_;
  Parameters in_;
  double unit_;
  Report& report_;
};

}  // namespace

CsgNode read_primitive(const Record& record, double millimetres_per_unit, Report& report) {
  CsgNode node = PrimitiveReader(record, millimetres_per_unit, report).read();
  if (const std::optional<std::string> fault = fault_of(std::get<csg::Primitive>(node.solid))) {
    record.reject("is no solid: " + *fault);
  }
  node.placement = in_millimetres(record.matrix(), millimetres_per_unit, record) * node.placement;
  require_computable(node.placement, record);
  return node;
}

}  // namespace tenon::iges
