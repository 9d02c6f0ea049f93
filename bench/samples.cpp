#include "samples.hpp"

#include <fmt/core.h>

#include <iterator>

#include "bracket.hpp"
#include "geom/transform.hpp"
#include "heal/heal.hpp"
#include "workload.hpp"

namespace tenon::bench {
namespace {

std::size_t side_for(std::size_t count) {
  return static_cast<std::size_t>(std::ceil(std::cbrt(static_cast<double>(count)) - 1e-9));
}

/// The i-th of `count` points that fill a cube.
Vec3 lattice_point(std::size_t i, std::size_t count, double pitch) {
  const std::size_t side = side_for(count), row = i / side, layer = row / side;
  return Vec3{static_cast<double>(i % side), static_cast<double>(row % side), static_cast<double>(layer)} * pitch;
}

constexpr double kBracketPitch = 100;

/// Both parameters run from 0 to 1, and wrap.
Vec3 knot_point(double along, double round) {
  const auto spine = [](double a) {
    return Vec3{std::sin(a) + 2 * std::sin(2 * a), std::cos(a) - 2 * std::cos(2 * a), -1.5 * std::sin(3 * a)} * 20;
  };
  const double a = kTurn * along, b = kTurn * round;
  const Vec3 tangent = normalized(spine(a + 1e-4) - spine(a - 1e-4)), side = normalized(cross({0, 0, 1}, tangent));
  return spine(a) + (side * std::cos(b) + cross(tangent, side) * std::sin(b)) * (9 + 1.5 * std::sin(3 * b + 12 * a));
}

}  // namespace

Model bracket_parts(std::size_t count) {
  const Model one = healed(example::bracket());
  Model model;
  Part root;
  for (std::size_t i = 0; i < count; ++i) {
    const Id<Part> part = model.parts.add({one.parts[one.root()].shape, {}, {fmt::format("BRACKET{}", i)}});
    root.instances.push_back({part, translation(lattice_point(i, count, kBracketPitch))});
  }
  model.parts.add(std::move(root));
  return model;
}

Model loose_brackets(std::size_t count) {
  const Model one = example::bracket();
  Draft all;
  for (std::size_t i = 0; i < count; ++i) {
    const Transform shift = translation(lattice_point(i, count, kBracketPitch));
    for (DraftFace face : std::get<Draft>(one.parts[one.root()].shape).faces) {
      face.surface = transformed(face.surface, shift).surface;
      face.group = -1;
      if (face.inside) face.inside = shift.point(*face.inside);
      if (face.outside) face.outside = shift.point(*face.outside);
      for (TrimLoop& loop : face.loops) {
        for (Trim& trim : loop) trim.arc = transformed(trim.arc, shift);
      }
      all.faces.push_back(std::move(face));
    }
  }
  Report report;
  return model_of({heal::heal(std::move(all), {.level = Healing::Level::off}, report)});
}

Model knot() {
  constexpr int kFacesAlong = 48, kFacesRound = 4, kSteps = 6;
  const Knots knots{3, {0, 0, 0, 0, 1, 2, 3, 4, 4, 4, 4}};
  Draft draft;
  for (int face = 0; face < kFacesAlong * kFacesRound; ++face) {
    NurbsSurface surface{knots, knots, {}};
    const int row = face / kFacesRound, column = face % kFacesRound;
    for (int j = 0; j <= kSteps; ++j) {
      for (int i = 0; i <= kSteps; ++i) {
        surface.points.push_back(
            weighted(knot_point((row + 1.0 * j / kSteps) / kFacesAlong, (column + 1.0 * i / kSteps) / kFacesRound)));
      }
    }
    draft.faces.push_back({std::move(surface)});
  }
  return healed(model_of({std::move(draft)}));
}

Model foam(std::size_t balls, bool mixed) {
  const auto size = static_cast<double>(side_for(balls));
  CsgTree tree{{{csg::Wedge{{size, size, size}, size}}}};
  for (std::size_t i = 0; i < balls; ++i) {
    const int so_far = static_cast<int>(tree.nodes.size()) - 1;
    tree.nodes.push_back({csg::Ball{0.3}, translation(lattice_point(i, balls, 1) + Vec3{0.5, 0.5, 0.5})});
    const csg::Operation operation = mixed && i % 2 == 0 ? csg::Operation::unite : csg::Operation::subtract;
    tree.nodes.push_back({csg::Boolean{operation, so_far, so_far + 1}});
  }
  return model_of({std::move(tree)});
}

std::string knot_as_vrml(std::size_t triangles) {
  const auto round = static_cast<int>(std::sqrt(static_cast<double>(triangles) / 20));
  const int along = static_cast<int>(triangles) / (2 * round);
  std::string text = "#VRML V2.0 utf8\nShape { geometry IndexedFaceSet {\ncoord Coordinate { point [\n";
  const auto out = std::back_inserter(text);
  for (int j = 0; j < along; ++j) {
    for (int i = 0; i < round; ++i) {
      const Vec3 metres = knot_point(1.0 * j / along, 1.0 * i / round) / 1000;
      fmt::format_to(out, "{:.8g} {:.8g} {:.8g},\n", metres.x, metres.y, metres.z);
    }
  }
  text += "] }\ncoordIndex [\n";
  const auto index = [&](int j, int i) { return j % along * round + i % round; };
  for (int j = 0; j < along; ++j) {
    for (int i = 0; i < round; ++i) {
      fmt::format_to(out, "{0} {1} {2} -1 {0} {2} {3} -1\n", index(j, i), index(j, i + 1), index(j + 1, i + 1),
                     index(j + 1, i));
    }
  }
  return text + "] } }\n";
}

}  // namespace tenon::bench
