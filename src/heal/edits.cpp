#include "heal/edits.hpp"

#include <fmt/core.h>

#include <functional>
#include <utility>

#include "geom/continuity.hpp"
#include "model/face_integral.hpp"
#include "model/spline_face.hpp"

namespace tenon::heal {
namespace {

void report_step(Report& report, std::string_view what, std::size_t count) {
  if (count > 0) inform(report, "step-applied", {}, fmt::format("{}: {}", what, count));
}

double volume_of(const Brep& brep, const std::vector<Id<Face>>& faces) {
  const Vec3 origin = brep.vertices[brep.start_of(brep.faces[faces[0]].loops[0][0])].point;
  double volume = 0;
  for (const Id<Face> face : faces) volume += integrate_face(brep, brep.faces[face], origin, 1e-6).volume;
  return volume;
}

/// Cuts each edge at the ascending parameters that `cuts_of` gives. Returns how many edges were cut.
std::size_t split_edges(Brep& brep, const std::function<std::vector<double>(const Edge&)>& cuts_of) {
  Table<Edge, std::vector<Id<Edge>>> later_pieces(brep.edges.size());
  std::size_t count = 0;
  for (const Id<Edge> id : later_pieces.ids()) {
    if (brep.edges[id].is_pole()) continue;
    Id<Edge> last = id;
    for (const double t : cuts_of(brep.edges[id])) {
      Edge rest = brep.edges[last];
      rest.range.min = brep.edges[last].range.max = t;
      later_pieces[id].push_back(last = brep.edges.add(std::move(rest)));
    }
    if (last != id) ++count;
  }
  for (Face& face : brep.faces) {
    for (Loop& loop : face.loops) {
      for (const Coedge& use : std::exchange(loop, {})) {
        const auto first = std::ssize(loop);
        loop.push_back(use);
        for (const Id<Edge> piece : later_pieces[use.edge]) loop.push_back({piece, use.reversed, use.pcurve});
        if (use.reversed) std::reverse(loop.begin() + first, loop.end());
      }
    }
  }
  return count;
}

/// False if the surface has no form with its parameters exchanged.
bool transpose(Surface& surface) {
  if (auto* spline = std::get_if<NurbsSurface>(&surface)) {
    *spline = transposed(*spline);
    return true;
  }
  auto* plane = std::get_if<Plane>(&surface);
  if (plane != nullptr) plane->frame = {plane->frame.origin, plane->frame.y, plane->frame.x, -plane->frame.z};
  return plane != nullptr;
}

}  // namespace

void drop_small_solids(Brep& brep, double least_volume, Report& report) {
  Table<Body> bodies;
  Table<Face> faces;
  for (Body& body : brep.bodies) {
    const std::vector<Id<Face>> own = faces_of(body);
    if (const double volume = body.solid ? volume_of(brep, own) : kInfinity; volume < least_volume) {
      const Attributes& known = body.attributes.source.prefix != 0 ? body.attributes : brep.faces[own[0]].attributes;
      warn(report, "solid-dropped", known.source, fmt::format("left out a solid of {:.3g} mm^3", volume));
      continue;
    }
    for (Shell& shell : body.shells) {
      for (Id<Face>& face : shell.faces) face = faces.add(std::move(brep.faces[face]));
    }
    bodies.add(std::move(body));
  }
  brep.bodies = std::move(bodies);
  brep.faces = std::move(faces);
}

void split_closed_edges(Brep& brep, Report& report) {
  const auto middle = [](const Edge& edge) {
    return edge.start == edge.end ? std::vector{edge.range.middle()} : std::vector<double>();
  };
  report_step(report, "closed edges that were halved", split_edges(brep, middle));
}

void split_at_discontinuities(Brep& brep, Report& report) {
  const auto corners = [&](const Edge& edge) {
    const auto* spline = std::get_if<NurbsCurve>(&brep.curves[edge.curve]);
    std::vector<double> cuts = spline != nullptr ? discontinuities(*spline, 1) : std::vector<double>();
    const Interval inner = edge.range.padded(-1e-6 * edge.range.width());
    std::erase_if(cuts, [&](double t) { return !inner.contains(t); });
    return cuts;
  };
  report_step(report, "edges that were cut into C1 pieces", split_edges(brep, corners));
}

void convert_to_splines(Brep& brep, Report& report) {
  std::size_t count = 0;
  for (Face& face : brep.faces) {
    if (period_of(face.surface, 0) == 0) continue;
    convert_to_spline(brep, face);
    ++count;
  }
  report_step(report, "round faces that became splines", count);
}

void direct_faces(Brep& brep, Report& report) {
  constexpr Transform kExchange{{0, 1, 0}, {1, 0, 0}, {0, 0, 1}, {}};
  std::size_t count = 0;
  for (Face& face : brep.faces) {
    if (!face.reversed || !transpose(face.surface)) continue;
    face.reversed = false;
    for (Loop& loop : face.loops) {
      reverse_loop(loop);
      for (Coedge& use : loop) use.pcurve = brep.curves.add(transformed(brep.curves[use.pcurve], kExchange));
    }
    ++count;
  }
  report_step(report, "surfaces that were turned to agree with their faces", count);
}

}  // namespace tenon::heal
