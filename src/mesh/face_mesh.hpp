// The triangles of one face, between the divisions of its edges.
#pragma once

#include <compare>
#include <vector>

#include "mesh/gauge.hpp"
#include "model/triangle_mesh.hpp"

namespace tenon::mesh {

/// The ascending parameters of each edge's points, its ends included.
using Divisions = Table<Edge, std::vector<double>>;

/// The point at divisions[edge][index], or the segment that starts there.
struct Station {
  Id<Edge> edge;
  std::uint32_t index = 0;

  friend constexpr auto operator<=>(const Station&, const Station&) = default;
};

struct FaceMesh {
  std::vector<Station> boundary;
  std::vector<Vec3> inner_points;
  /// Indices count through `boundary` and then `inner_points`. A triangle may have the same point twice, as at a pole.
  std::vector<TriangleMesh::Triangle> triangles;
  std::vector<Vec3> normals;
  std::vector<TriangleMesh::Triangle> corner_normals;

  /// Segments that cross others although their curves may not: halving them can help. If there are any, the face is
  /// not meshed yet.
  std::vector<Station> to_halve;
  double overlap = 0;  ///< The breadth of the triangles that lie over others because the boundary crosses itself.
  double missed = 0;   ///< The distance to the surface, where it is more than the chord.

  /// Adds the face's normal where its surface has this one, and returns its index.
  std::uint32_t add_normal(const Face& face, const Vec3& surface_normal);
};

/// The triangles' boundary is exactly the segments of the face's edges, whatever shape those have.
FaceMesh mesh_face(const Brep& brep, const Face& face, const Gauge& gauge, const Divisions& divisions, bool may_halve);

}  // namespace tenon::mesh
