#include "model/scale.hpp"

#include "base/parallel.hpp"
#include "geom/transform.hpp"
#include "model/stretch.hpp"

namespace tenon {
namespace {

/// It has a case for every kind of shape and of node, so that a new one does not compile without its own.
class Scaler {
 public:
  explicit Scaler(double factor) : factor_(factor) {}

  void operator()(Part& part) const {
    std::visit(*this, part.shape);
    for (Instance& instance : part.instances) scale(instance.placement.origin);
  }

  void operator()(std::monostate /*nothing*/) const {}
  void operator()(Draft& /*unhealed*/) const {}
  void operator()(Brep& brep) const { stretch(brep, scaling(factor_)); }
  void operator()(TriangleMesh& mesh) const {
    scale_each(mesh.points);
    for (TriangleMesh::Polyline& line : mesh.polylines) scale_each(line.corners);
    scale(mesh.chord);
  }
  void operator()(CsgTree& tree) const {
    for (CsgNode& node : tree.nodes) {
      std::visit(*this, node.solid);
      scale(node.placement.origin);
    }
    if (tree.boundary) (*this)(*tree.boundary);
    for (auto& [node, sweep] : tree.sweeps) (*this)(sweep);
  }

  void operator()(csg::Primitive& primitive) const { std::visit(*this, primitive); }
  void operator()(Id<Part> /*scaled by itself*/) const {}
  void operator()(csg::Boolean& /*no length*/) const {}
  void operator()(csg::Component& component) const { scale(component.point); }

  void operator()(csg::Wedge& s) const { scale(s.size, s.top_x); }
  void operator()(csg::Hexahedron& s) const { scale_each(s.corners); }
  void operator()(csg::Frustum& s) const { scale(s.height, s.base_radius, s.top_radius); }
  void operator()(csg::Taper& s) const { scale(s.height, s.base_x, s.base_y, s.top_x, s.top_y); }
  void operator()(csg::Ball& s) const { scale(s.radius); }
  void operator()(csg::Ellipsoid& s) const { scale(s.radii); }
  void operator()(csg::Ring& s) const { scale(s.major, s.minor); }
  void operator()(csg::HalfSpace& /*no length*/) const {}
  void operator()(csg::Revolution& s) const { scale_profile(s.profile); }
  void operator()(csg::Extrusion& s) const {
    scale_profile(s.profile);
    scale(s.offset);
  }

 private:
  void scale(auto&... lengths) const { ((lengths = lengths * factor_), ...); }
  void scale_each(std::span<Vec3> points) const {
    for (Vec3& point : points) scale(point);
  }
  void scale_profile(csg::Profile& profile) const {
    for (std::vector<Arc>& loop : profile) {
      for (Arc& arc : loop) arc = transformed(arc, scaling(factor_));
    }
  }

  double factor_;
};

}  // namespace

Model scaled(Model model, double factor) {
  const Scaler scaler(factor);
  parallel_for(model.parts.size(), [&](std::size_t i) { scaler(model.parts[Id<Part>(i)]); });
  return model;
}

}  // namespace tenon
