// Our topology as Open CASCADE's, vertex for vertex and edge for edge. Nothing is sewn or repaired.
#pragma once

#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Vertex.hxx>

#include "model/brep.hpp"

namespace tenon::occt {

class ShapeMaker {
 public:
  /// The Brep must outlive the maker. Its faces on tori that meet their axis become splines, since neither Open CASCADE
  /// nor the receivers of STEP can be trusted to take the right half of such a torus.
  explicit ShapeMaker(Brep& brep);

  /// Throws an Error if Open CASCADE cannot hold its geometry.
  const TopoDS_Face& face(Id<Face> id);

  TopoDS_Shell shell(const Shell& shell, bool closed);

 private:
  /// The edge's parameter t is scale * t' + shift for Open CASCADE's t', which is a length or counts from an axis.
  struct MadeEdge {
    TopoDS_Edge edge;
    double scale = 1, shift = 0;
    Interval range;
  };

  const TopoDS_Vertex& vertex(Id<Vertex> id);
  const MadeEdge& edge(const Coedge& use, const Transform& parameters);
  TopoDS_Face make_face(const Face& face);

  const Brep& brep_;
  Table<Vertex, double> vertex_tolerances_;
  Table<Vertex, TopoDS_Vertex> vertices_;
  Table<Edge, MadeEdge> edges_;
  Table<Face, TopoDS_Face> faces_;
};

/// An edge that bounds no face.
TopoDS_Edge lone_edge(const Arc& arc);

}  // namespace tenon::occt
