#include "occt/to_draft.hpp"

#include <BRepTools.hxx>
#include <BRepTools_WireExplorer.hxx>
#include <BRep_Tool.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_SweptSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <ShapeFix_Edge.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Wire.hxx>

#include "geom/fit.hpp"
#include "geom/sweep.hpp"
#include "occt/jobs.hpp"

namespace tenon::occt {
namespace {

/// Of a fitted spline, as a share of its size.
constexpr double kFitTolerance = 1e-7;

using FitError = std::optional<double>;

template <class Value>
Vec3 finite(const Value& value) {
  const Vec3 p = vec_of(value.XYZ());
  if (!std::isfinite(squared_length(p))) throw Error("a coordinate is out of range");
  return p;
}

double positive(double size) {
  if (size <= 0 || !std::isfinite(size * size)) throw Error("a radius or a weight is out of range");
  return size;
}

Knots knots_of(int degree, const TColStd_Array1OfReal& values) {
  if (!std::isfinite(values.Last() - values.First())) throw Error("a knot is out of range");
  return {degree, {values.begin(), values.end()}};
}

NurbsCurve spline_of(Handle(Geom_BSplineCurve) spline, Interval range) {
  if (spline->IsPeriodic()) {
    spline = Handle(Geom_BSplineCurve)::DownCast(spline->Copy());
    spline->Segment(range.min, range.max);
    range = {spline->FirstParameter(), spline->LastParameter()};
  }
  NurbsCurve curve{knots_of(spline->Degree(), spline->KnotSequence())};
  for (int i = 1; i <= spline->NbPoles(); ++i) {
    curve.points.push_back(weighted(finite(spline->Pole(i)), positive(spline->Weight(i))));
  }
  return restricted(curve, range);
}

NurbsSurface spline_of(Handle(Geom_BSplineSurface) spline) {
  UvBox box;
  spline->Bounds(box.u.min, box.u.max, box.v.min, box.v.max);
  spline = Handle(Geom_BSplineSurface)::DownCast(spline->Copy());
  spline->SetUNotPeriodic();
  spline->SetVNotPeriodic();
  const bool has_weights = spline->IsURational() || spline->IsVRational();  // if not, they are now anything
  NurbsSurface surface{knots_of(spline->UDegree(), spline->UKnotSequence()),
                       knots_of(spline->VDegree(), spline->VKnotSequence())};
  for (int j = 1; j <= spline->NbVPoles(); ++j) {
    for (int i = 1; i <= spline->NbUPoles(); ++i) {
      surface.points.push_back(weighted(finite(spline->Pole(i, j)), has_weights ? positive(spline->Weight(i, j)) : 1));
    }
  }
  return restricted(surface, box);
}

Ellipse ellipse_of(const gp_Ax2& axes, double major, double minor) {
  return {finite(axes.Location()), finite(axes.XDirection()) * positive(major),
          finite(axes.YDirection()) * positive(minor)};
}

Arc arc_of(const Handle(Geom_Curve) & given, Interval range, FitError& error) {
  if (!(range.width() < Precision::Infinite())) throw Error("a curve has no end");
  const GeomAdaptor_Curve curve(given);
  switch (curve.GetType()) {
    case GeomAbs_Line:
      return segment(finite(curve.Value(range.min)), finite(curve.Value(range.max)));
    case GeomAbs_Circle:
      return {ellipse_of(curve.Circle().Position(), curve.Circle().Radius(), curve.Circle().Radius()), range};
    case GeomAbs_Ellipse:
      return {ellipse_of(curve.Ellipse().Position(), curve.Ellipse().MajorRadius(), curve.Ellipse().MinorRadius()),
              range};
    case GeomAbs_BSplineCurve:
      return whole(spline_of(curve.BSpline(), range));
    case GeomAbs_BezierCurve:
    case GeomAbs_Hyperbola:
    case GeomAbs_Parabola:
      return whole(spline_of(GeomConvert::CurveToBSplineCurve(new Geom_TrimmedCurve(given, range.min, range.max)),
                             {-kInfinity, kInfinity}));
    default:
      break;
  }
  const auto at = [&](double t) { return finite(curve.Value(t)); };
  const double size = distance(at(range.min), at(range.middle()));
  FittedCurve fitted = fit_curve(at, subdivided({range.min, range.max}, 4), kFitTolerance * size);
  error = std::max(error, FitError(fitted.error));
  return {std::move(fitted.curve), range};
}

struct OwnSurface {
  Surface surface;
  bool turned_over = false;  ///< Its normal is opposite to Open CASCADE's.
};

template <class Kind>
OwnSurface analytic(const gp_Ax3& axes, auto... sizes) {
  return {Kind{Frame::along(finite(axes.Location()), finite(axes.Direction()), finite(axes.XDirection())), sizes...},
          !axes.Direct()};
}

/// The sum of `score` over the middles of the face's edges, in the surface's frame.
double vote(const DraftFace& face, const Frame& frame, const auto& score) {
  double sum = 0;
  for (const TrimLoop& loop : face.loops) {
    for (const Trim& trim : loop) sum += score(frame.local_point(trim.arc.at(0.5)));
  }
  return sum;
}

/// Ours has one nappe, so it must be the one that the edges are on.
OwnSurface cone_of(const gp_Cone& given, const DraftFace& face) {
  OwnSurface own = analytic<Cone>(given.Position(), given.RefRadius(), std::tan(given.SemiAngle()));
  Cone& cone = std::get<Cone>(own.surface);
  if (vote(face, cone.frame, [&](const Vec3& p) { return cone.radius + cone.slope * p.z; }) < 0) {
    cone = {cone.frame, -cone.radius, -cone.slope};
  }
  return own;
}

/// Where it meets its axis, the edges tell the apple from the lemon inside it.
OwnSurface torus_of(const gp_Torus& given, const DraftFace& face) {
  OwnSurface own = analytic<Torus>(given.Position(), positive(given.MajorRadius()), positive(given.MinorRadius()));
  Torus& torus = std::get<Torus>(own.surface);
  const auto nearer_to_lemon = [&](const Vec3& p) {
    const auto gap = [&](double major) { return std::abs(std::hypot(length(as_uv(p)) - major, p.z) - torus.minor); };
    return gap(torus.major) - gap(-torus.major);
  };
  if (torus.major < torus.minor && vote(face, torus.frame, nearer_to_lemon) > 0) {
    torus.major = -torus.major;
    own.turned_over = !own.turned_over;
  }
  return own;
}

/// The parameters that the face uses, and those that a spline should cover for it: all, where they have ends.
struct Reach {
  UvBox used, covered;

  Reach(const TopoDS_Face& face, const Handle(Geom_Surface) & surface) {
    for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
      ShapeFix_Edge().FixAddPCurve(TopoDS::Edge(edges.Current()), face, false);
    }
    BRepTools::UVBounds(face, used.u.min, used.u.max, used.v.min, used.v.max);
    surface->Bounds(covered.u.min, covered.u.max, covered.v.min, covered.v.max);
    for (int axis = 0; axis < 2; ++axis) {
      if (covered[axis].width() >= Precision::Infinite()) covered[axis] = used[axis].padded(used[axis].width() / 64);
      const double width = covered[axis].width();
      if (width <= 0 || !(width < Precision::Infinite())) throw Error("it has no end");
    }
  }
};

/// The piece of a line or an ellipse that lies on the same side of the axis as at `inside`.
Interval beside_axis(const GeomAdaptor_Curve& profile, Interval range, double inside, const gp_Ax1& axis) {
  const Vec3 origin = finite(axis.Location());
  const Vec3 outward = Frame::along({}, finite(axis.Direction()), finite(profile.Value(inside)) - origin).x;
  const auto radius = [&](double t) { return dot(finite(profile.Value(t)) - origin, outward); };
  if (profile.GetType() == GeomAbs_Line) {
    const double slope = radius(inside + 1) - radius(inside), root = inside - radius(inside) / slope;
    const bool on_axis = range.contains(root) && gp_Lin(axis).Distance(profile.Value(root)) < 1e-6 * range.width();
    if (on_axis) (slope > 0 ? range.min : range.max) = root;
  } else if (profile.GetType() == GeomAbs_Circle || profile.GetType() == GeomAbs_Ellipse) {
    const double center = (radius(0) + radius(kPi)) / 2, x = radius(0) - center, y = radius(kPi / 2) - center;
    const double furthest = std::atan2(y, x), swing = std::hypot(x, y);
    if (swing > center && profile.IsClosed()) return Interval{furthest, furthest}.padded(std::acos(-center / swing));
  }
  return range;
}

NurbsSurface sweep_of(const GeomAdaptor_Surface& surface, const Reach& reach, FitError& error) {
  const Handle(Geom_Curve) profile = Handle(Geom_SweptSurface)::DownCast(surface.Surface())->BasisCurve();
  const auto piece = [&](Interval range, const Vec3& offset) {
    const Arc arc = transformed(arc_of(profile, range, error), {.origin = offset});
    return to_nurbs(arc.curve, arc.range);
  };
  if (surface.GetType() == GeomAbs_SurfaceOfExtrusion) {
    const Vec3 direction = finite(surface.Direction());
    return extruded(piece(reach.covered.u, direction * reach.covered.v.min), direction * reach.covered.v.width());
  }
  const gp_Ax1 axis = surface.AxeOfRevolution();
  const Interval range = beside_axis(GeomAdaptor_Curve(profile), reach.covered.v, reach.used.v.middle(), axis);
  return transposed(revolved(piece(range, {}), finite(axis.Location()), finite(axis.Direction()), {0, kTurn}));
}

NurbsSurface fitted(const GeomAdaptor_Surface& surface, const UvBox& box, FitError& error) {
  const auto at = [&](Uv uv) { return finite(surface.Value(uv.u, uv.v)); };
  const double size = distance(at(box.at(0, 0)), at(box.at(0.5, 0.5)));
  FittedSurface fit = fit_surface(at, subdivided({box.u.min, box.u.max}, 4), subdivided({box.v.min, box.v.max}, 4),
                                  kFitTolerance * size);
  error = std::max(error, FitError(fit.error));
  return std::move(fit.surface);
}

/// `draft` has the face's loops.
OwnSurface surface_of(const TopoDS_Face& face, const DraftFace& draft, FitError& error) {
  const GeomAdaptor_Surface surface(BRep_Tool::Surface(face));
  switch (surface.GetType()) {
    case GeomAbs_Plane:
      return analytic<Plane>(surface.Plane().Position());
    case GeomAbs_Cylinder:
      return analytic<Cylinder>(surface.Cylinder().Position(), positive(surface.Cylinder().Radius()));
    case GeomAbs_Sphere:
      return analytic<Sphere>(surface.Sphere().Position(), positive(surface.Sphere().Radius()));
    case GeomAbs_Cone:
      return cone_of(surface.Cone(), draft);
    case GeomAbs_Torus:
      return torus_of(surface.Torus(), draft);
    case GeomAbs_BSplineSurface:
      return {spline_of(surface.BSpline())};
    case GeomAbs_BezierSurface:
      return {spline_of(GeomConvert::SurfaceToBSplineSurface(surface.Surface()))};
    case GeomAbs_SurfaceOfExtrusion:
    case GeomAbs_SurfaceOfRevolution:
      return {sweep_of(surface, Reach(face, surface.Surface()), error)};
    default:
      return {fitted(surface, Reach(face, surface.Surface()).covered, error)};
  }
}

std::vector<TopoDS_Edge> edges_of(const TopoDS_Wire& wire, const TopoDS_Face& face, DraftMaker::Loops loops) {
  std::vector<TopoDS_Edge> listed, walked;
  for (TopoDS_Iterator edges(wire); edges.More(); edges.Next()) {
    const TopAbs_Orientation sense = edges.Value().Orientation();
    if (sense == TopAbs_FORWARD || sense == TopAbs_REVERSED) listed.push_back(TopoDS::Edge(edges.Value()));
  }
  if (wire.Orientation() == TopAbs_REVERSED) std::ranges::reverse(listed);
  if (loops == DraftMaker::Loops::in_order) return listed;
  for (BRepTools_WireExplorer edges(wire, face); edges.More(); edges.Next()) walked.push_back(edges.Current());
  return walked.size() == listed.size() ? walked : listed;
}

}  // namespace

std::optional<Arc> DraftMaker::arc(const TopoDS_Edge& edge) {
  std::optional<Arc> result;
  guarded([&] {
    Interval range;
    const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, range.min, range.max);
    if (curve && !BRep_Tool::Degenerated(edge) && range.width() > 0) result = arc_of(curve, range, fit_error_);
  });
  return result;
}

DraftFace DraftMaker::face(const TopoDS_Face& face) {
  DraftFace draft{.outline = Outline::directed};
  guarded([&] {
    const TopoDS_Face forward = TopoDS::Face(face.Oriented(TopAbs_FORWARD));
    for (TopExp_Explorer wires(forward, TopAbs_WIRE); wires.More(); wires.Next()) {
      TrimLoop loop;
      for (const TopoDS_Edge& edge : edges_of(TopoDS::Wire(wires.Current()), forward, loops_)) {
        std::optional<Arc> own = arc(edge);
        if (!own) continue;
        loop.push_back({.arc = std::move(*own),
                        .reversed = edge.Orientation() == TopAbs_REVERSED,
                        .edge_key = static_cast<std::uint64_t>(edges_.Add(edge))});
      }
      if (!loop.empty()) draft.loops.push_back(std::move(loop));
    }
    OwnSurface own = surface_of(forward, draft, fit_error_);
    draft.surface = std::move(own.surface);
    draft.reversed = own.turned_over != (face.Orientation() == TopAbs_REVERSED);
    if (own.turned_over) std::ranges::for_each(draft.loops, reverse_loop<Trim>);
  });
  return draft;
}

}  // namespace tenon::occt
