// The operands of Boolean trees, as the tracer sees them: solids that can say where a line enters and leaves.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "model/csg.hpp"

namespace tenon::trace {

/// A ray's whole line in a form's coordinates. The direction is not a unit vector, so that t is still the ray's.
struct FormLine {
  Vec3 origin, direction;
  const Transform& into_form;
  double tolerance;  ///< In the ray's coordinates.

  Vec3 at(double t) const { return origin + direction * t; }
  /// Takes a normal into the ray's coordinates, without making it a unit vector.
  static Vec3 normal_outside(const Transform& into_form, const Vec3& normal) {
    return {dot(into_form.x, normal), dot(into_form.y, normal), dot(into_form.z, normal)};
  }
};

struct Crossing {
  double t = 0;  ///< Infinite where the line never leaves.
  Vec3 normal;   ///< Outward, in the form's coordinates, and of any length.
  std::uint32_t face = 0;
};

class Form {
 public:
  Form() = default;
  Form(const Form&) = delete;
  Form& operator=(const Form&) = delete;
  virtual ~Form() = default;

  /// Appends entries and exits in turn, in order, and as many of each.
  virtual void cross(const FormLine& line, std::vector<Crossing>& crossings) const = 0;
  virtual std::uint32_t face_count() const = 0;
  virtual std::optional<Color> color_of(std::uint32_t /*face*/) const { return std::nullopt; }
  /// The widest gap between its own faces.
  virtual double tolerance() const { return 0; }
};

/// A sound primitive in closed form; null for the sweeps that have none.
std::unique_ptr<const Form> closed_form(const csg::Primitive& primitive);

}  // namespace tenon::trace
