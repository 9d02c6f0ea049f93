#include "analyze/shape_mass.hpp"

#include <limits>
#include <utility>

#include "analyze/csg_survey.hpp"
#include "analyze/mesh_mass.hpp"
#include "base/parallel.hpp"
#include "geom/largest_stretch.hpp"
#include "geom/transform.hpp"
#include "model/face_integral.hpp"

namespace tenon::analyze {
namespace {

/// The area and the volume of the faces under the map, which takes them into `box`.
Mass integrate_faces(const Brep& brep, std::span<const Id<Face>> faces, const Box& box, double accuracy,
                     const Transform& map = {}) {
  const Vec3 origin = box.empty() ? Vec3{} : box.center();
  const double stretch = largest_stretch(map);
  std::vector<FaceIntegral> shares(faces.size());
  parallel_for(faces.size(), [&](std::size_t i) {
    const Face& face = brep.faces[faces[i]];
    shares[i] = integrate_face(brep, face, origin, accuracy, map);
    const double gaps = edge_strip_area(brep, face) * stretch * stretch;
    shares[i].area_error += gaps;
    shares[i].volume_error += gaps * (box.diagonal() / 2) / 3;  // the cone from the origin over each strip
  });
  FaceIntegral sum;
  Symmetric second;
  for (const FaceIntegral& share : shares) {
    sum.area += share.area;
    sum.area_moment += share.area_moment;
    sum.area_error += share.area_error;
    sum.volume += share.volume;
    sum.volume_moment += share.volume_moment;
    sum.volume_error += share.volume_error;
    const auto [xx, yy, zz, xy, yz, zx] = share.second_moment;
    second += {xx, yy, zz, xy, yz, zx};
  }
  return {.area = Distribution::from_moments(origin, sum.area, sum.area_moment, {}, sum.area_error),
          .volume = Distribution::from_moments(origin, sum.volume, sum.volume_moment, second, sum.volume_error)};
}

BodyMass body_mass(const Brep& brep, const Body& body, const Box& box, const Table<Edge, bool>& is_free,
                   double accuracy) {
  const std::vector<Id<Face>> faces = faces_of(body);
  Mass mass = integrate_faces(brep, faces, box, accuracy);
  if (!body.solid) mass.volume = {};
  mass.counts = {.faces = faces.size(), .solids = body.solid ? 1U : 0U, .sheets = body.solid ? 0U : 1U};
  std::uint64_t smooth_uses = 0;
  for (const Id<Face> face : faces) {
    for (const Loop& loop : brep.faces[face].loops) {
      for (const Coedge& use : loop) {
        if (is_free[use.edge]) ++mass.counts.free_edges;
        if (!is_free[use.edge] && brep.edges[use.edge].smooth) ++smooth_uses;
        const double corner = brep.vertices[brep.start_of(use)].tolerance;
        mass.max_tolerance = std::max({mass.max_tolerance, brep.edges[use.edge].tolerance, corner});
      }
    }
  }
  mass.smooth_edges = smooth_uses / 2;
  const bool has_source = body.attributes.source.prefix != 0 || faces.empty();
  return {body.attributes.name, (has_source ? body.attributes : brep.faces[faces[0]].attributes).source, box, mass};
}

ShapeMass brep_mass(const Brep& brep, const PartBoxes& boxes, double accuracy) {
  Table<Edge, bool> is_free(brep.edges.size());
  for (const Id<Edge> edge : free_edges(brep)) is_free[edge] = true;
  ShapeMass shape{std::vector<BodyMass>(brep.bodies.size())};
  parallel_for(brep.bodies.size(), [&](std::size_t i) {
    const Id<Body> body(i);
    shape.bodies[i] = body_mass(brep, brep.bodies[body], boxes.bodies[body], is_free, accuracy);
  });
  shape.total.counts = {.wires = brep.wires.size(), .points = brep.points.size()};
  for (const BodyMass& body : shape.bodies) shape.total.add(body.mass);
  return shape;
}

[[noreturn]] void refuse(const Part& part, const std::string& why) {
  const Attributes& attributes = part.attributes;
  throw Error("cannot measure the part \"" + (attributes.name.empty() ? attributes.source.label() : attributes.name) +
              "\": " + why);
}

/// Null if the part has no exact faces of its own.
const Brep* measurable(const Part& part) {
  if (std::holds_alternative<Draft>(part.shape)) refuse(part, "its faces are not healed");
  return part.boundary();
}

}  // namespace

double edge_strip_area(const Brep& brep, const Face& face, double margin) {
  double area = 0;
  for (const Loop& loop : face.loops) {
    for (const Coedge& use : loop) {
      const Edge& edge = brep.edges[use.edge];
      if (!edge.is_pole()) area += (edge.tolerance + margin) * rough_length(brep.curves[edge.curve], edge.range);
    }
  }
  return area;
}

void Mass::add(const Mass& other) {
  for (const auto count :
       {&Counts::faces, &Counts::solids, &Counts::sheets, &Counts::free_edges, &Counts::wires, &Counts::points}) {
    counts.*count += std::min(other.counts.*count, std::numeric_limits<std::uint64_t>::max() - counts.*count);
  }
  smooth_edges += std::min(other.smooth_edges, std::numeric_limits<std::uint64_t>::max() - smooth_edges);
  max_tolerance = std::max(max_tolerance, other.max_tolerance);
  area.add(other.area);
  volume.add(other.volume);
}

ShapeMass shape_mass(const Part& part, const PartBoxes& boxes, const CsgSurvey* survey, double accuracy) {
  if (survey != nullptr) {
    if (survey->is_endless()) refuse(part, "it has no end, because nothing bounds a half space in it");
    if (boxes.bodies.empty()) return {.total = survey->mass()};
    return {{{{}, part.attributes.source, *boxes.bodies.begin(), survey->mass()}}, survey->mass()};
  }
  if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape)) return mesh_mass(*mesh);
  const Brep* brep = measurable(part);
  return brep != nullptr ? brep_mass(*brep, boxes, accuracy) : ShapeMass{};
}

Distribution stretched_area(const Part& part, const PartBoxes& boxes, const CsgSurvey* survey, const Transform& map,
                            double accuracy) {
  if (survey != nullptr) return survey->stretched_area(map);
  if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape))
    return mesh_mass(*mesh, map).total.area.placed(inverse(map), 1);
  const Brep* brep = measurable(part);
  if (brep == nullptr) return {};
  Distribution area;
  for (const Id<Body> body : brep->bodies.ids()) {
    const Box box = transformed(boxes.bodies[body], map);
    area.add(integrate_faces(*brep, faces_of(brep->bodies[body]), box, accuracy, map).area);
  }
  return area.placed(inverse(map), 1);
}

Distribution enclosed_volume(const Brep& brep, std::span<const Id<Face>> faces, const Box& box, double accuracy) {
  return integrate_faces(brep, faces, box, accuracy).volume;
}

}  // namespace tenon::analyze
