#include "mesh/tessellate.hpp"

#include <fmt/core.h>

#include "base/overloaded.hpp"
#include "base/parallel.hpp"
#include "geom/box_round.hpp"
#include "geom/largest_stretch.hpp"
#include "mesh/assemble.hpp"
#include "mesh/edge_division.hpp"
#include "model/wire_runs.hpp"

namespace tenon::mesh {
namespace {

/// As a fraction of a part's diagonal.
constexpr double kFinestChord = 1e-7;

void check(const Options& options) {
  if (options.chord && (*options.chord <= 0 || !std::isfinite(*options.chord))) {
    throw Error(fmt::format("the chord must be a positive length, not {:g}", *options.chord));
  }
  if (const double degrees = options.angle * 180 / kPi; !Interval{1, 90}.padded(1e-9).contains(degrees)) {
    throw Error(fmt::format("the mesh angle must be from 1 to 90 degrees, not {:g}", degrees));
  }
}

/// From samples of the edges, because control points and untrimmed surfaces can be far larger than the part. A face
/// that closes on itself has a seam, so the edges reach across it.
double rough_diagonal(const Brep& brep) {
  const auto add_curve = [](const Curve& curve, Interval range, Box& box) {
    for (const double fraction : {0.0, 0.25, 0.5, 0.75, 1.0}) box.add(point_at(curve, range.at(fraction)));
  };
  constexpr std::size_t kEdgesInATask = 128;
  Box box = box_round(brep.edges.size(), kEdgesInATask, [&](std::size_t i) {
    const Edge& edge = brep.edges[Id<Edge>(i)];
    Box own;
    if (!edge.is_pole()) add_curve(brep.curves[edge.curve], edge.range, own);
    return own;
  });
  if (!box.empty()) return box.diagonal();
  for (const Wire& wire : brep.wires) {
    for (const Arc& arc : wire.arcs) add_curve(arc.curve, arc.range, box);
  }
  return box.diagonal();
}

double choose_chord(double size, const std::optional<double>& wanted, Report& report) {
  if (!wanted) return size > 0 ? kDefaultChord * size : kInfinity;
  const double finest = kFinestChord * size;
  if (*wanted >= finest) return *wanted;
  warn(report, "mesh-chord-raised", {},
       fmt::format("a chord of {:.3g} mm is too fine for a part {:.3g} mm across; used {:.3g} mm", *wanted, size,
                   finest),
       finest);
  return finest;
}

void report_unfollowed(const Source& curve, double chord, Report& report) {
  warn(report, "mesh-chord-missed", curve,
       fmt::format("a curve is too large or too winding for its part to be followed to the chord of {:.3g} mm", chord));
}

void report_faces(const Brep& brep, const FaceMeshes& meshes, double chord, Report& report) {
  for (const Id<Edge> edge : meshes.unfollowed) report_unfollowed(brep.edges[edge].source, chord, report);
  for (const Id<Face> id : brep.faces.ids()) {
    const FaceMesh& face = meshes.faces[id];
    const Source source = brep.faces[id].attributes.source;
    if (face.overlap > 0) {
      (face.overlap > chord ? warn : inform)(
          report, "mesh-boundary-crossed", source,
          fmt::format("the face's boundary crosses itself, so its triangles overlap by {:.3g} mm", face.overlap),
          face.overlap);
    }
    if (face.missed > 0) {
      warn(report, "mesh-chord-missed", source,
           fmt::format("the mesh is {:.3g} mm from the face, more than the chord of {:.3g} mm", face.missed, chord),
           face.missed);
    }
  }
}

TriangleMesh::Polyline polyline_of(std::span<const Arc> arcs, const Attributes& attributes, const Limits& limits,
                                   Report& report) {
  TriangleMesh::Polyline polyline{.attributes = attributes};
  for (const Arc& arc : arcs) {
    const Division division = divide_curve(arc.curve, arc.range, {}, limits, 1);
    if (!division.complete) report_unfollowed(attributes.source, limits.chord, report);
    for (const double t : division.parameters) {
      const Vec3 point = point_at(arc.curve, t);
      const bool joint = t == arc.range.min && !polyline.corners.empty();
      if (!joint || distance(point, polyline.corners.back()) > 1e-3 * limits.chord) polyline.corners.push_back(point);
    }
  }
  return polyline;
}

TriangleMesh copy_of(const TriangleMesh& mesh) {
  TriangleMesh copy;
  bulk_reserve(copy.points, mesh.points.size());
  bulk_reserve(copy.triangles, mesh.triangles.size());
  copy = mesh;
  return copy;
}

}  // namespace

double default_chord(const Brep& brep) { return kDefaultChord * rough_diagonal(brep); }

Table<Part, double> largest_scales(const Model& model) {
  Table<Part, double> scales(model.parts.size(), 0);
  if (!model.parts.empty()) scales[model.root()] = 1;
  for (std::size_t index = model.parts.size(); index-- > 0;) {
    const Id<Part> parent(index);
    for (const Instance& instance : model.parts[parent].instances) {
      scales[instance.part] = std::max(scales[instance.part], scales[parent] * largest_stretch(instance.placement));
    }
  }
  return scales;
}

TriangleMesh tessellate(const Brep& brep, const Options& options, Report& report) {
  check(options);
  const double size = rough_diagonal(brep);
  const Limits limits{choose_chord(size, options.chord, report), options.angle, size};
  FaceMeshes meshes = mesh_faces(brep, limits);
  report_faces(brep, meshes, limits.chord, report);
  TriangleMesh mesh = assemble(brep, std::move(meshes));
  mesh.chord = limits.chord;
  for (const Wire& wire : brep.wires) {
    for (const std::span<const Arc> run : unbroken_runs(wire, 1e-6 * size)) {
      mesh.polylines.push_back(polyline_of(run, wire.attributes, limits, report));
    }
  }
  for (const Point& point : brep.points) mesh.polylines.push_back({{point.position}, point.attributes});
  return mesh;
}

Model tessellate(const Model& model, const Options& options, Report& report) {
  check(options);
  const Table<Part, double> scales = largest_scales(model);
  Model meshed{Table<Part>(model.parts.size()), model.layer_names, model.provenance};
  std::vector<Report> reports(model.parts.size());
  parallel_for(model.parts.size(), [&](std::size_t index) {
    const Id<Part> id(index);
    const Part& part = model.parts[id];
    Part& result = meshed.parts[id];
    result.instances = part.instances;
    result.attributes = part.attributes;
    if (!(scales[id] > 0)) return;
    Options own = options;
    if (own.chord) *own.chord /= scales[id];
    if (const Brep* brep = part.boundary()) {
      result.shape = tessellate(*brep, own, reports[index]);
      return;
    }
    std::visit(Overloaded{[](std::monostate) {},
                          [&](const CsgTree&) {
                            fail(
                                reports[index], "mesh-boolean-skipped", part.attributes.source,
                                fmt::format("the Boolean tree {}is left out of the mesh: its faces were not worked out",
                                            part.attributes.name.empty() ? "" : '"' + part.attributes.name + "\" "));
                          },
                          [&](const TriangleMesh& mesh) { result.shape = copy_of(mesh); },
                          [&](const auto&) {
                            fail(reports[index], "mesh-part-skipped", part.attributes.source,
                                 "the part is left out of the mesh, because it has no boundary faces to mesh");
                          }},
               part.shape);
  });
  for (Report& more : reports) append(report, std::move(more));
  return meshed;
}

}  // namespace tenon::mesh
