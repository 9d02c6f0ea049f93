// One part's own geometry, as something to take points from and to find nearest points on.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "model/model.hpp"

namespace tenon::trace {
class CsgStock;
}

namespace tenon::comparison {

/// A point of a shape, in its part's coordinates.
struct Spot {
  Vec3 point;
  std::uint32_t item = 0;  ///< Its face or, if `wire`, its wire or point.
  bool wire = false;
  bool facet = false;         ///< It is on a mesh.
  bool curved = false;        ///< The surface or curve that it is on bends, so a mesh leaves it by the chord.
  bool curved_face = false;   ///< That or some edge of its face does, so a mesh may not reach it.
  double gap = 0;             ///< That of the edge that it is on, if any.
  double face_gap = 0;        ///< The widest round its face.
  std::uint32_t element = 0;  ///< With `seed`, where Shape::search_near starts.
  Uv seed;
};

/// A point of a free edge.
struct Brink {
  Spot spot;
  Vec3 outward;       ///< A unit vector that leads off the face.
  double stride = 0;  ///< If the edge bounds a hole, a step this long is likely to stay over it.
};

/// The points of one face, one wire or one run of triangles. The first is well inside, if any is.
struct Samples {
  std::vector<Spot> spots;
  std::vector<Brink> brinks;
};

/// What the part's shape says about a face or wire.
struct Label {
  std::string_view body_name, face_name;
  std::optional<Color> color;
  bool motley = false;  ///< The faces of its body differ in colour.
  Source source;
};

/// A shape offers it every point within `reach` of `target` that may be the nearest.
class Search {
 public:
  Vec3 target;
  double reach = kInfinity;  ///< An offer may lower it; when it is negative, the search is over.
  bool wires = false;        ///< It is for wires and points, and not for faces.

  virtual void offer(const Spot& spot) = 0;

 protected:
  ~Search() = default;
};

/// What it was made from must outlive it. Every call is safe from many threads.
class Shape {
 public:
  struct Facts {
    Box box;                 ///< Holds all of it.
    std::size_t groups = 0;  ///< For samples(): first those of faces, and then `wires` more.
    std::uint64_t faces = 0, edges = 0, wires = 0, triangles = 0;
    double rim = 0;  ///< The sum of the perimeters of its faces, or more.
    double widest_gap = 0;
    double default_chord = 0;  ///< With which tenon meshes it.
  };

  Shape() = default;
  Shape(const Shape&) = delete;
  Shape& operator=(const Shape&) = delete;
  virtual ~Shape() = default;

  const Facts& facts() const { return facts_; }
  /// The result is either the shape's own, or `room`.
  virtual const Samples& samples(std::size_t group, Samples& room) const = 0;
  virtual void search(Search& search) const = 0;
  /// Offers only what is quickly reached from an earlier spot.
  virtual void search_near(Search& search, const Spot& earlier) const = 0;
  virtual Label label_of(const Spot& spot) const = 0;

 protected:
  Facts facts_;
};

std::unique_ptr<const Shape> shape_of(const Brep& brep);
std::unique_ptr<const Shape> shape_of(const TriangleMesh& mesh);
/// The result of the part's Boolean tree.
std::unique_ptr<const Shape> shape_of(const trace::CsgStock& stock, Id<Part> part);

}  // namespace tenon::comparison
