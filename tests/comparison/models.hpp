// Models that differ in one known way.
#pragma once

#include "../api/sample_files.hpp"
#include "../csg/trees.hpp"
#include "heal/primitives.hpp"

namespace tenon::test {

inline constexpr Vec3 kPlate{200, 120, 30};

inline Document document_of(Model model) { return DocumentAccess::make(std::move(model), "model"); }

inline Comparison compared(Model first, Model second, const CompareOptions& options = {}) {
  return compare(document_of(std::move(first)), document_of(std::move(second)), options);
}

inline bool differs_in(const Comparison& comparison, Aspect aspect) {
  return std::ranges::count(comparison.differences, aspect, &Difference::aspect) > 0;
}

/// For the message of a failed test.
inline std::string told(const Comparison& comparison) {
  std::string text;
  for (const Difference& difference : comparison.differences) text += difference.message + '\n';
  return text;
}

inline Model model_of_brep(Brep brep) { return model_of({std::move(brep)}); }

/// The plate, with its upright edge at the origin rounded.
inline Model filleted_plate(double radius) {
  std::vector<Arc> outline =
      polygon({{radius, 0, 0}, {kPlate.x, 0, 0}, {kPlate.x, kPlate.y, 0}, {0, kPlate.y, 0}, {0, radius, 0}});
  outline.back() = circular_arc({{radius, radius, 0}}, radius, {kPi, 1.5 * kPi});
  return model_of_brep(heal::solid_of(csg::Extrusion{{outline}, {0, 0, kPlate.z}}));
}

/// The plate less an upright cylinder through `center`, as a tree.
inline Model drilled_tree(const Vec3& center, double radius) {
  TreeMaker maker;
  const int plate = maker.block({}, kPlate);
  maker.subtract(plate, maker.add(csg::Frustum{kPlate.z + 2, radius, radius}, translation({center.x, center.y, -1})));
  return maker.model();
}

/// A hundred bricks in a row, a hundred rows in a layer, and a hundred layers.
inline Model million_of(Brep brep) {
  Model model;
  Id<Part> part = model.parts.add({std::move(brep), {}, {"BRICK"}});
  for (const Vec3& step : {Vec3{50, 0, 0}, Vec3{0, 50, 0}, Vec3{0, 0, 50}}) {
    Part group;
    for (int i = 0; i < 100; ++i) group.instances.push_back({part, translation(step * i)});
    part = model.parts.add(std::move(group));
  }
  return model;
}

}  // namespace tenon::test
