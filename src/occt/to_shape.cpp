#include "occt/to_shape.hpp"

#include <BRep_Builder.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Wire.hxx>
#include <map>

#include "base/overloaded.hpp"
#include "geom/fit.hpp"
#include "model/spline_face.hpp"
#include "occt/jobs.hpp"

namespace tenon::occt {
namespace {

/// Open CASCADE knows no finer tolerance, and wants each to be clear of the gap that it bridges.
double tolerance_for(double gap) { return std::max(Precision::Confusion(), 1.05 * gap); }

gp_Pnt point_of(const Vec3& p) { return {p.x, p.y, p.z}; }
gp_Dir direction_of(const Vec3& v) { return {v.x, v.y, v.z}; }
gp_Ax2 axes_of(const Frame& frame) { return {point_of(frame.origin), direction_of(frame.z), direction_of(frame.x)}; }

struct KnotArrays {
  TColStd_Array1OfReal values;
  TColStd_Array1OfInteger repeats;

  explicit KnotArrays(const Knots& knots) {
    std::map<double, int> counts;
    for (const double value : knots.values) ++counts[value];
    values.Resize(1, static_cast<int>(counts.size()), false);
    repeats.Resize(1, values.Size(), false);
    for (int i = 1; const auto& [value, count] : counts) {
      values(i) = value;
      repeats(i++) = count;
    }
  }
};

template <class Spline, class Pole>
Handle(Spline) spline_of(const NurbsCurve& curve, Pole (*pole_of)(const Vec3&)) {
  NCollection_Array1<Pole> poles(1, curve.knots.count());
  TColStd_Array1OfReal weights(1, poles.Size());
  for (int i = 1; const Vec4& point : curve.points) {
    poles(i) = pole_of(point.point());
    weights(i++) = point.w;
  }
  const KnotArrays knots(curve.knots);
  return new Spline(poles, weights, knots.values, knots.repeats, curve.knots.degree);
}

Handle(Geom_Surface) spline_of(const NurbsSurface& surface) {
  TColgp_Array2OfPnt poles(1, surface.u.count(), 1, surface.v.count());
  TColStd_Array2OfReal weights(1, surface.u.count(), 1, surface.v.count());
  for (int i = 0; i < surface.u.count(); ++i) {
    for (int j = 0; j < surface.v.count(); ++j) {
      poles(i + 1, j + 1) = point_of(surface.at(i, j).point());
      weights(i + 1, j + 1) = surface.at(i, j).w;
    }
  }
  const KnotArrays u(surface.u), v(surface.v);
  return new Geom_BSplineSurface(poles, weights, u.values, v.values, u.repeats, v.repeats, surface.u.degree,
                                 surface.v.degree);
}

/// Our parameter t is scale * t' + shift.
struct MadeCurve {
  Handle(Geom_Curve) curve;
  double scale = 1, shift = 0;

  Interval range_for(Interval own) const { return {(own.min - shift) / scale, (own.max - shift) / scale}; }
};

MadeCurve conic_of(const Ellipse& given, Interval range) {
  const bool round = given.is_circle(1e-10);
  const double on_axis = round ? range.min : given.major_axis_parameter();
  const double shift = on_axis + kTurn * std::floor((range.min - on_axis) / kTurn);
  const auto ellipse = std::get<Ellipse>(reparameterized(given, 1, shift));
  const gp_Ax2 axes = axes_of(Frame::along(ellipse.center, cross(ellipse.x, ellipse.y), ellipse.x));
  if (round) return {new Geom_Circle(axes, length(ellipse.x)), 1, shift};
  return {new Geom_Ellipse(axes, length(ellipse.x), length(ellipse.y)), 1, shift};
}

MadeCurve curve_of(const Curve& curve, Interval range) {
  if (const auto* line = std::get_if<Line>(&curve)) {
    return {new Geom_Line(point_of(line->point(range.min)), direction_of(line->direction)), 1 / length(line->direction),
            range.min};
  }
  if (const auto* ellipse = std::get_if<Ellipse>(&curve)) return conic_of(*ellipse, range);
  return {spline_of<Geom_BSplineCurve>(to_nurbs(curve, range), point_of)};
}

gp_Pnt2d flat_point_of(const Vec3& p) { return {p.x, p.y}; }

Handle(Geom2d_Curve) pcurve_of(Curve curve, Interval range) {
  if (std::holds_alternative<Ellipse>(curve)) {  // whose exact spline has other parameters
    const double tolerance = 1e-10 * hull_box(curve, range).diagonal();
    curve = fit_curve([&](double t) { return point_at(curve, t); }, angle_breaks(range), tolerance).curve;
  }
  if (const auto* line = std::get_if<Line>(&curve); line != nullptr && std::abs(length(line->direction) - 1) < 1e-10) {
    return new Geom2d_Line(flat_point_of(line->origin), gp_Dir2d(line->direction.x, line->direction.y));
  }
  return spline_of<Geom2d_BSplineCurve>(to_nurbs(curve, range), flat_point_of);
}

struct MadeSurface {
  Handle(Geom_Surface) surface;
  Transform parameters{};  ///< From our (u, v, 0) to its own; never a mirror.
};

/// A cone of STEP widens along its axis from a radius that is not negative, and Open CASCADE's v runs along the slant.
MadeSurface cone_of(const Cone& cone) {
  const double start = cone.radius > 0 ? 0 : cone.apex_height(), sign = cone.slope > 0 ? 1 : -1;
  const double slant = sign * std::hypot(1, cone.slope);
  const Frame frame = Frame::along(cone.frame.point({0, 0, start}), cone.frame.z * sign, cone.frame.x);
  return {new Geom_ConicalSurface(axes_of(frame), std::atan(std::abs(cone.slope)), std::max(cone.radius, 0.0)),
          {.x = {sign, 0, 0}, .y = {0, slant, 0}, .origin = {0, -start * slant, 0}}};
}

MadeSurface surface_of(const Surface& surface) {
  return std::visit(
      Overloaded{
          [](const Plane& s) { return MadeSurface{new Geom_Plane(gp_Ax3(axes_of(s.frame)))}; },
          [](const Cylinder& s) { return MadeSurface{new Geom_CylindricalSurface(axes_of(s.frame), s.radius)}; },
          [](const Cone& s) { return cone_of(s); },
          [](const Sphere& s) { return MadeSurface{new Geom_SphericalSurface(axes_of(s.frame), s.radius)}; },
          [](const Torus& s) { return MadeSurface{new Geom_ToroidalSurface(axes_of(s.frame), s.major, s.minor)}; },
          [](const NurbsSurface& s) { return MadeSurface{spline_of(s)}; }},
      surface);
}

/// Healing may have continued a closed spline past the face's seam. A receiver finds a seam only where the surface is
/// closed, so it is cut back to the two sides, or to the knots that they all but lie on.
NurbsSurface between_seams(const Brep& brep, const Face& face, const NurbsSurface& spline) {
  UvBox box = spline.domain(), used;
  for (const Coedge& use : face.loops[0]) {
    for (const double fraction : {0.0, 0.25, 0.5, 0.75}) used.add(brep.uv_at(use, fraction));
  }
  std::map<Id<Edge>, Uv> middles;
  for (const Coedge& use : face.loops[0]) {
    const Uv here = brep.uv_at(use, 0.5), there = middles.try_emplace(use.edge, here).first->second;
    for (int axis = 0; axis < 2; ++axis) {
      Interval sides{std::min(here[axis], there[axis]), std::max(here[axis], there[axis])};
      const double slack = 1e-4 * sides.width();
      if (!(sides.width() + slack > used[axis].width())) continue;  // not across this axis, or at a slant
      for (const double knot : spline.knots(axis).values) {
        if (std::abs(knot - sides.min) < slack) sides.min = knot;
        if (std::abs(knot - sides.max) < slack) sides.max = knot;
      }
      box[axis] = sides;
    }
  }
  return restricted(spline, box);
}

/// Open CASCADE's algorithms look for a face in the first turn of its angles, so the surface is turned about its axis
/// until the face starts at zero.
MadeSurface surface_of(const Brep& brep, const Face& face) {
  if (const auto* spline = std::get_if<NurbsSurface>(&face.surface))
    return {spline_of(between_seams(brep, face, *spline))};
  if (period_of(face.surface, 0) == 0) return surface_of(face.surface);
  MadeSurface made = surface_of(face.surface);
  const UvBox box = uv_box(brep, face);
  const double first = std::min(box.u.min * made.parameters.x.x, box.u.max * made.parameters.x.x);
  made.surface->Rotate(Handle(Geom_ElementarySurface)::DownCast(made.surface)->Axis(), first);
  made.parameters.origin.x = -first;
  if (period_of(face.surface, 1) > 0) made.parameters.origin.y = -kTurn * std::floor(box.v.min / kTurn + 1e-9);
  return made;
}

void add_ends(const TopoDS_Vertex& start, const TopoDS_Vertex& end, TopoDS_Edge& edge) {
  BRep_Builder().Add(edge, start.Oriented(TopAbs_FORWARD));
  BRep_Builder().Add(edge, end.Oriented(TopAbs_REVERSED));
}

}  // namespace

ShapeMaker::ShapeMaker(Brep& brep)
    : brep_(brep),
      vertex_tolerances_(brep.vertices.size()),
      vertices_(brep.vertices.size()),
      edges_(brep.edges.size()),
      faces_(brep.faces.size()) {
  for (Face& face : brep.faces) {
    const auto* torus = std::get_if<Torus>(&face.surface);
    if (torus != nullptr && !torus->is_ring()) convert_to_spline(brep, face);
  }
  for (const Edge& edge : brep.edges) {
    for (const Id<Vertex> end : {edge.start, edge.end}) {
      vertex_tolerances_[end] = std::max({vertex_tolerances_[end], brep.vertices[end].tolerance, edge.tolerance});
    }
  }
}

const TopoDS_Vertex& ShapeMaker::vertex(Id<Vertex> id) {
  if (vertices_[id].IsNull()) {
    BRep_Builder().MakeVertex(vertices_[id], point_of(brep_.vertices[id].point), tolerance_for(vertex_tolerances_[id]));
  }
  return vertices_[id];
}

const ShapeMaker::MadeEdge& ShapeMaker::edge(const Coedge& use, const Transform& parameters) {
  MadeEdge& made = edges_[use.edge];
  if (!made.edge.IsNull()) return made;
  const Edge& own = brep_.edges[use.edge];
  const BRep_Builder builder;
  MadeCurve curve;
  if (own.is_pole()) {
    const auto* line = std::get_if<Line>(&brep_.curves[use.pcurve]);
    if (line != nullptr) curve.scale = 1 / length(parameters.vector(line->direction));
    builder.MakeEdge(made.edge);
    builder.Degenerated(made.edge, true);
  } else {
    curve = curve_of(brep_.curves[own.curve], own.range);
    builder.MakeEdge(made.edge, curve.curve, tolerance_for(own.tolerance));
  }
  made = {made.edge, curve.scale, curve.shift, curve.range_for(own.range)};
  builder.Range(made.edge, made.range.min, made.range.max);
  add_ends(vertex(own.start), vertex(own.end), made.edge);
  return made;
}

TopoDS_Face ShapeMaker::make_face(const Face& face) {
  const BRep_Builder builder;
  const auto [surface, parameters] = surface_of(brep_, face);
  TopoDS_Face result;
  builder.MakeFace(result, surface, Precision::Confusion());
  std::map<Id<Edge>, std::array<Handle(Geom2d_Curve), 2>> pcurves;  // forward and backward
  for (const Loop& loop : face.loops) {
    TopoDS_Wire wire;
    builder.MakeWire(wire);
    for (const Coedge& use : loop) {
      const MadeEdge& made = edge(use, parameters);
      builder.Add(wire, made.edge.Oriented(use.reversed ? TopAbs_REVERSED : TopAbs_FORWARD));
      if (std::holds_alternative<Plane>(face.surface)) continue;  // there, Open CASCADE makes its own
      const Curve pcurve = reparameterized(transformed(brep_.curves[use.pcurve], parameters), made.scale, made.shift);
      pcurves[use.edge][use.reversed ? 1 : 0] = pcurve_of(pcurve, made.range);
    }
    wire.Closed(true);
    builder.Add(result, wire);
  }
  for (const auto& [id, sides] : pcurves) {
    const MadeEdge& made = edges_[id];
    const double tolerance = tolerance_for(brep_.edges[id].tolerance);
    if (sides[0] && sides[1]) {
      builder.UpdateEdge(made.edge, sides[0], sides[1], result, tolerance);
    } else {
      builder.UpdateEdge(made.edge, sides[sides[0] ? 0 : 1], result, tolerance);
    }
    builder.Range(made.edge, made.range.min, made.range.max);
  }
  if (face.reversed) result.Reverse();
  return result;
}

const TopoDS_Face& ShapeMaker::face(Id<Face> id) {
  if (faces_[id].IsNull()) guarded([&] { faces_[id] = make_face(brep_.faces[id]); });
  return faces_[id];
}

TopoDS_Shell ShapeMaker::shell(const Shell& shell, bool closed) {
  TopoDS_Shell result;
  BRep_Builder().MakeShell(result);
  for (const Id<Face> id : shell.faces) BRep_Builder().Add(result, face(id));
  result.Closed(closed);
  return result;
}

TopoDS_Edge lone_edge(const Arc& arc) {
  const BRep_Builder builder;
  const MadeCurve made = curve_of(arc.curve, arc.range);
  const Interval range = made.range_for(arc.range);
  TopoDS_Edge edge;
  TopoDS_Vertex start, end;
  builder.MakeEdge(edge, made.curve, Precision::Confusion());
  builder.Range(edge, range.min, range.max);
  builder.MakeVertex(start, point_of(arc.start()), Precision::Confusion());
  builder.MakeVertex(end, point_of(arc.end()), Precision::Confusion());
  add_ends(start, end, edge);
  return edge;
}

}  // namespace tenon::occt
