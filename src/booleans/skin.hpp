// A closed mesh while it is made from rays and then thinned.
#pragma once

#include <array>
#include <vector>

#include "trace/csg_tracer.hpp"

namespace tenon::booleans {

/// The sum of the squared distances from a point to some planes (Garland and Heckbert 1997).
struct Quadric {
  Transform form{{}, {}, {}, {}};  ///< Half the gradient, as a function of the point.
  double constant = 0;

  static Quadric of_plane(const Vec3& point, const Vec3& normal) {
    const double offset = -dot(point, normal);
    return {{normal * normal.x, normal * normal.y, normal * normal.z, normal * offset}, offset * offset};
  }
  void add(const Quadric& other) {
    form = {form.x + other.form.x, form.y + other.form.y, form.z + other.form.z, form.origin + other.form.origin};
    constant += other.constant;
  }
  double at(const Vec3& p) const { return dot(p, form.point(p) + form.origin) + constant; }
};

/// Every edge has two triangles, which run along it in opposite directions.
struct Skin {
  struct Corner {
    Vec3 point;      ///< From the origin.
    Quadric planes;  ///< The solid's tangent planes that it stands for.
  };
  struct Triangle {
    TriangleMesh::Triangle corners;
    std::uint32_t color = 0;
  };

  Vec3 origin;
  std::vector<Corner> corners;
  std::vector<Triangle> triangles;
  std::vector<std::optional<Color>> colors{{}};
  double cell = 0;  ///< The diagonal of a cell of its grid.
};

/// The solid's surface within the box, on a grid with `cells` along its longest side. It has a corner wherever the
/// surface crosses an edge of the grid, and one where their tangent planes meet in each cell, which keeps creases sharp
/// (Kobbelt, Botsch, Schwanecke and Seidel 2001).
Skin contour(const trace::CsgTracer& solid, const Box& box, int cells);

/// Moves corners onto their neighbours while that keeps them within `tolerance` of their planes. Unused corners stay.
void thin_out(Skin& skin, double tolerance);

}  // namespace tenon::booleans
