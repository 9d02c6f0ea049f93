#pragma once

#include <algorithm>
#include <string_view>
#include <utility>

#include "heal/heal.hpp"
#include "model/face_integral.hpp"

namespace tenon::test {

/// A draft healed, and the figures that the tests ask of it.
struct Outcome {
  Report report;
  Brep brep;
  double area = 0, volume = 0;
  int solids = 0;

  explicit Outcome(Draft draft, const Healing& options = {}) : brep(heal::heal(std::move(draft), options, report)) {
    for (const Body& body : brep.bodies) {
      solids += body.solid ? 1 : 0;
      for (const Shell& shell : body.shells) {
        for (const Id<Face> face : shell.faces) {
          const FaceIntegral integral = integrate_face(brep, brep.faces[face], brep.vertices.begin()->point, 1e-10);
          area += integral.area;
          if (body.solid) volume += integral.volume;
        }
      }
    }
  }

  bool says(std::string_view code) const { return std::ranges::count(report, code, &Diagnostic::code) > 0; }
};

}  // namespace tenon::test
