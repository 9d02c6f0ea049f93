// Loading VRML that a test spells out.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>
#include <string>
#include <vector>

#include "tenon/analysis.hpp"
#include "tenon/files.hpp"

namespace tenon::test {

inline const std::string kVrml1 = "#VRML V1.0 ascii\n", kVrml97 = "#VRML V2.0 utf8\n";

/// The corners of the unit cube, and its faces counter-clockwise from outside: three at the origin, and the others.
inline const std::string kCubePoints = "point [0 0 0, 1 0 0, 1 1 0, 0 1 0, 0 0 1, 1 0 1, 1 1 1, 0 1 1]";
inline const std::string kNearFaces = "0 3 2 1 -1 0 1 5 4 -1 0 4 7 3 -1 ";
inline const std::string kFarFaces = "4 5 6 7 -1 1 2 6 5 -1 2 3 7 6 -1 ";

inline std::string shape(const std::string& geometry, const std::string& material = "") {
  return "Shape { geometry " + geometry + " appearance Appearance { material Material { " + material + " } } }\n";
}

inline std::string cube_faces(const std::string& indices = kNearFaces + kFarFaces, const std::string& more = "") {
  return "IndexedFaceSet { coord Coordinate { " + kCubePoints + " } coordIndex [" + indices + "] " + more + " }";
}

inline std::string moved_by(const std::string& fields, const std::string& children) {
  return "Transform { " + fields + " children [ " + children + " ] }\n";
}

inline LoadOptions in_millimetres() { return {.millimetres_per_unit = 1}; }

struct Scene : Loaded {
  Measures total = measure(document).total;

  explicit Scene(Loaded loaded) : Loaded(std::move(loaded)) {}
  explicit Scene(const std::string& text, const LoadOptions& options = in_millimetres())
      : Scene(load_bytes(text, "scene.wrl", options)) {}

  PartInfo root() const { return document.part(document.root()); }

  /// The codes of its warnings and errors.
  std::vector<std::string> complaints() const {
    std::vector<std::string> codes;
    for (const Diagnostic& note : report) {
      if (note.severity != Severity::info) codes.push_back(note.code);
    }
    return codes;
  }

  /// The first diagnostic of that code as a line, or nothing.
  std::string said(const std::string& code) const {
    const auto found = std::ranges::find(report, code, &Diagnostic::code);
    return found == report.end() ? "" : to_string(*found);
  }

  /// Every colour that its parts, instances, bodies and faces have.
  std::vector<Color> colors() const {
    std::vector<Color> all;
    const auto add = [&](const std::optional<Color>& color) {
      if (color && std::ranges::count(all, *color) == 0) all.push_back(*color);
    };
    for (std::size_t i = 0; i < document.part_count(); ++i) {
      const PartInfo part = document.part(i);
      add(part.color);
      for (const InstanceInfo& instance : part.instances) add(instance.color);
      for (const BodyInfo& body : part.bodies) {
        add(body.color);
        for (const Color& color : body.face_colors) add(color);
      }
    }
    return all;
  }

  bool has_colors(const std::vector<Color>& wanted) const { return std::ranges::is_permutation(colors(), wanted); }
};

using Codes = std::vector<std::string>;

inline void expect_box(const Scene& scene, const Vec3& min, const Vec3& max, double slack = 1e-8) {
  const Box& box = scene.total.box;
  EXPECT_LE(distance(box.min, min), slack) << box.min.x << " " << box.min.y << " " << box.min.z;
  EXPECT_LE(distance(box.max, max), slack) << box.max.x << " " << box.max.y << " " << box.max.z;
}

/// The text of the Error that loading throws, or nothing.
inline std::string refusal_of(const std::string& text, const LoadOptions& options = in_millimetres()) {
  try {
    load_bytes(text, "scene.wrl", options);
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

}  // namespace tenon::test
