#include "model/brep.hpp"

#include <algorithm>
#include <numeric>

#include "geom/polygon.hpp"

namespace tenon {

// Each count starts two places on, so that filling in the uses leaves the starts where they belong.
EdgeUses::EdgeUses(const Brep& brep) : starts_(brep.edges.size() + 2) {
  for (const Face& face : brep.faces) {
    for (const Loop& loop : face.loops) {
      for (const Coedge& coedge : loop) ++starts_[coedge.edge.index + 2];
    }
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  bulk_resize(uses_, starts_.back());
  for (const Id<Face> face : brep.faces.ids()) {
    for (int loop_index = 0; const Loop& loop : brep.faces[face].loops) {
      for (int position = 0; const Coedge& coedge : loop)
        uses_[starts_[coedge.edge.index + 1]++] = {face, loop_index, position++};
      ++loop_index;
    }
  }
}

std::vector<Id<Edge>> free_edges(const Brep& brep) {
  Table<Edge, int> counts(brep.edges.size());
  for (const Face& face : brep.faces) {
    for (const Loop& loop : face.loops) {
      for (const Coedge& coedge : loop) ++counts[coedge.edge];
    }
  }
  std::vector<Id<Edge>> result;
  for (const Id<Edge> edge : brep.edges.ids()) {
    if (counts[edge] == 1 && !brep.edges[edge].is_pole()) result.push_back(edge);
  }
  return result;
}

Table<Face, Id<Body>> body_of_faces(const Brep& brep) {
  Table<Face, Id<Body>> bodies(brep.faces.size());
  for (const Id<Body> body : brep.bodies.ids()) {
    for (const Shell& shell : brep.bodies[body].shells) {
      for (const Id<Face> face : shell.faces) bodies[face] = body;
    }
  }
  return bodies;
}

std::vector<Id<Face>> faces_of(const Body& body) {
  std::vector<Id<Face>> faces;
  for (const Shell& shell : body.shells) faces.insert(faces.end(), shell.faces.begin(), shell.faces.end());
  return faces;
}

UvBox uv_box(const Brep& brep, const Face& face) {
  Box box;
  for (const Loop& loop : face.loops) {
    for (const Coedge& coedge : loop) box.add(hull_box(brep.curves[coedge.pcurve], brep.edges[coedge.edge].range));
  }
  return {{box.min.x, box.max.x}, {box.min.y, box.max.y}};
}

std::vector<Uv> uv_polygon(const Brep& brep, const Loop& loop, double fineness) {
  std::vector<Uv> corners;
  for (const Coedge& coedge : loop) {
    append_polyline(brep.curves[coedge.pcurve], brep.edges[coedge.edge].range, coedge.reversed, fineness, corners);
  }
  if (corners.size() > 1 && corners.front() == corners.back()) corners.pop_back();
  return corners;
}

double max_tolerance(const Brep& brep) {
  double widest = 0;
  for (const Edge& edge : brep.edges) widest = std::max(widest, edge.tolerance);
  for (const Vertex& vertex : brep.vertices) widest = std::max(widest, vertex.tolerance);
  return widest;
}

}  // namespace tenon
