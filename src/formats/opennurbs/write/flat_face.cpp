#include "opennurbs/write/flat_face.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <utility>

#include "opennurbs/write/patch.hpp"

namespace tenon::opennurbs {
namespace {

// All three are parts of the face's extent along one parameter.
constexpr double kMargin = 0.02;    ///< By which the surface is larger, so that a ray that grazes an edge meets it.
constexpr double kNearSide = 1e-3;  ///< Within which a seam or a pole is taken to be a side of the face.
constexpr double kIsoSlack = 8 * 1.490116119385e-8;  ///< Within which openNURBS takes a parameter to be constant.

/// One side of a box of parameters.
struct Side {
  int axis = 0;
  bool high = false;

  double& of(UvBox& box) const { return high ? box[axis].max : box[axis].min; }
  double at(UvBox box) const { return of(box); }
};

/// A coedge on its way to becoming a trim.
struct Piece {
  FlatTrim trim;
  Arc pcurve;
  UvBox extent;
  bool is_pole = false;
  std::optional<Side> side{};  ///< Of a seam or a pole.
};

using Pieces = std::vector<Piece>;

Piece piece_of(const Brep& brep, const Coedge& use) {
  const Edge& edge = brep.edges[use.edge];
  Piece piece{{.use = use, .tolerance = edge.tolerance}, {brep.curves[use.pcurve], edge.range}, {}, edge.is_pole()};
  for (const double t : subdivided(smooth_breaks(piece.pcurve.curve, edge.range), 8)) {
    piece.extent.add(as_uv(point_at(piece.pcurve.curve, t)));
  }
  return piece;
}

/// The side of the face's extent that the piece keeps to, if any.
std::optional<Side> side_of(const Piece& piece, const UvBox& extent) {
  std::optional<Side> nearest;
  double least = kNearSide;
  for (const Side side : {Side{0, false}, Side{0, true}, Side{1, false}, Side{1, true}}) {
    const Interval own = piece.extent[side.axis];
    const double level = side.at(extent);
    const double off = std::max(own.max - level, level - own.min) / extent[side.axis].width();
    if (off <= least) {
      least = off;
      nearest = side;
    }
  }
  return nearest;
}

/// An edge that a loop runs along and straight back bounds nothing, and openNURBS has no place for it.
void drop_spikes(Pieces& loop, const UvBox& extent) {
  for (std::size_t i = 0; i < loop.size() && loop.size() > 2;) {
    const Piece &out = loop[i], &back = loop[(i + 1) % loop.size()];
    const Id<Edge> edge = out.trim.use.edge;
    const auto same_place = [&](int axis) {
      return std::abs(out.extent[axis].middle() - back.extent[axis].middle()) <= kNearSide * extent[axis].width();
    };
    if (edge == back.trim.use.edge && same_place(0) && same_place(1)) {
      std::erase_if(loop, [&](const Piece& piece) { return piece.trim.use.edge == edge; });
      i = 0;
    } else {
      ++i;
    }
  }
}

void find_sides(Pieces& outer, const UvBox& extent) {
  std::map<Id<Edge>, Piece*> first_use;
  for (Piece& piece : outer) {
    if (piece.is_pole) piece.side = side_of(piece, extent);
    const auto [first, is_new] = first_use.emplace(piece.trim.use.edge, &piece);
    if (is_new) continue;
    Piece& twin = *first->second;
    const std::optional<Side> here = side_of(piece, extent), there = side_of(twin, extent);
    if (!here || !there || here->axis != there->axis || here->high == there->high) continue;
    piece.side = here;
    twin.side = there;
    piece.trim.is_seam = twin.trim.is_seam = true;
  }
}

/// The extent with a margin, but ending at seams and poles.
UvBox box_to_write(const Surface& surface, const UvBox& extent, const Pieces& outer) {
  const UvBox domain = domain_of(surface);
  UvBox box;
  for (int axis = 0; axis < 2; ++axis) {
    const double width = extent[axis].width(), unused = period_of(surface, axis) - width;
    box[axis] = extent[axis].padded(std::min(kMargin * width, unused > kIsoSlack ? unused / 4 : kInfinity));
  }
  for (const Piece& piece : outer) {
    if (!piece.side) continue;
    const int axis = piece.side->axis;
    const double level = piece.extent[axis].middle(), limit = piece.side->at(domain);
    piece.side->of(box) = std::abs(level - limit) <= kNearSide * extent[axis].width() ? limit : level;
    const double period = period_of(surface, axis);
    if (piece.trim.is_seam && std::abs(box[axis].width() - period) <= 2 * kNearSide * period) {
      box[axis].max = box[axis].min + period;
    }
  }
  for (int axis = 0; axis < 2; ++axis) {
    const Interval within{domain[axis].clamp(box[axis].min), domain[axis].clamp(box[axis].max)};
    box[axis] = within.width() > 0 ? within : domain[axis].width() < kInfinity ? domain[axis] : within.padded(1);
  }
  return box;
}

Uv start_of(const NurbsCurve& curve) { return as_uv(curve.points.front().point()); }
Uv end_of(const NurbsCurve& curve) { return as_uv(curve.points.back().point()); }

NurbsCurve straight(const Uv& from, const Uv& to) {
  return {Knots::bezier(1, {0, from == to ? 1 : length(to - from)}), {weighted(as_vec3(from)), weighted(as_vec3(to))}};
}

/// Whether openNURBS might take a parameter to be constant along a curve in this box.
bool is_thin(const Box& box, const UvBox& domain, int axis) {
  return box.max[axis] - box.min[axis] <= 3 * kIsoSlack * domain[axis].width();
}

void map_onto(const Patch& patch, const UvBox& box, Piece& piece) {
  FlatTrim& trim = piece.trim;
  const UvBox domain = patch.spline().domain();
  const Arc directed = trim.use.reversed ? reversed(piece.pcurve) : piece.pcurve;
  Uv from = patch.map(as_uv(directed.start())), to = patch.map(as_uv(directed.end()));
  if (piece.side) {
    const int axis = piece.side->axis;
    from[axis] = to[axis] = piece.side->at(domain);
    trim.tolerance += piece.extent[axis].width() / box[axis].width() * domain[axis].width();
  }
  const bool is_iso = piece.side || (from != to && (piece.extent.u.width() <= Patch::kAccuracy * box.u.width() ||
                                                    piece.extent.v.width() <= Patch::kAccuracy * box.v.width()));
  trim.curve = is_iso ? straight(from, to) : patch.map(directed);
}

/// openNURBS has singular trims only on the sides.
void absorb_stray_poles(Pieces& loop) {
  for (std::size_t i = 0; i < loop.size() && loop.size() > 1;) {
    if (!loop[i].is_pole || loop[i].side) {
      ++i;
      continue;
    }
    Piece &before = loop[(i + loop.size() - 1) % loop.size()], &after = loop[(i + 1) % loop.size()];
    const auto join = [](const NurbsCurve& first, const NurbsCurve& second) {
      return joined(std::array{rescaled(first, {0, 1}), rescaled(second, {0, 1})});
    };
    if (!before.side) {
      before.trim.curve = join(before.trim.curve, loop[i].trim.curve);
    } else if (!after.side) {
      after.trim.curve = join(loop[i].trim.curve, after.trim.curve);
    }
    loop.erase(loop.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

/// Moves the first of the control points to `target`. Those close behind follow, lest the curve double back.
template <class Iterator>
void drag(Iterator first, Iterator last, const Uv& target) {
  const Vec3 start = first->point(), shift = as_vec3(target) - start;
  const double reach = 4 * length(shift);
  *first = weighted(as_vec3(target), first->w);
  for (Iterator control = first + 1; control + 1 < last; ++control) {
    const double away = distance(control->point(), start);
    if (away >= reach) break;
    *control = weighted(control->point() + shift * (1 - away / reach), control->w);
  }
}

/// Each coordinate of a joint comes from the trim that has more reason to keep it.
void close_gaps(Pieces& loop, const UvBox& domain) {
  const auto firmness = [&](const Piece& piece, int axis) {
    if (piece.side && piece.side->axis == axis) return 2;
    return is_thin(hull_box(piece.trim.curve.points), domain, axis) ? 1 : 0;
  };
  for (std::size_t i = 0; i < loop.size(); ++i) {
    Piece &before = loop[i], &after = loop[(i + 1) % loop.size()];
    const Uv end = end_of(before.trim.curve), start = start_of(after.trim.curve);
    Uv joint = (end + start) * 0.5;
    for (int axis = 0; axis < 2; ++axis) {
      const int lead = firmness(before, axis) - firmness(after, axis);
      if (lead != 0) joint[axis] = lead > 0 ? end[axis] : start[axis];
    }
    drag(before.trim.curve.points.rbegin(), before.trim.curve.points.rend(), joint);
    drag(after.trim.curve.points.begin(), after.trim.curve.points.end(), joint);
  }
}

/// The parameters that openNURBS takes to be equal to `level`: fewer in the first and the last span.
Interval band_about(const Knots& knots, double level) {
  const Interval first{knots.range().min, knots.values[knots.degree + 1]};
  const Interval last{knots.values[knots.count() - 1], knots.range().max};
  const Interval scale = level < first.max ? first : level > last.min ? last : knots.range();
  return Interval{level, level}.padded(kIsoSlack * scale.width());
}

/// openNURBS works this out again, and calls the B-rep invalid if it disagrees.
Iso iso_of_line(const Uv& from, const Uv& to, const NurbsSurface& surface) {
  if (from == to) return Iso::none;
  const UvBox domain = surface.domain();
  const int axis = std::abs(to.u - from.u) * domain.v.width() <= std::abs(to.v - from.v) * domain.u.width() ? 0 : 1;
  const auto keeps_to = [&](double level) {
    const Interval band = band_about(surface.knots(axis), level);
    return band.contains(from[axis]) && band.contains(to[axis]);
  };
  if (keeps_to(domain[axis].min)) return axis == 0 ? Iso::west : Iso::south;
  if (keeps_to(domain[axis].max)) return axis == 0 ? Iso::east : Iso::north;
  if (keeps_to(domain[axis].clamp((from[axis] + to[axis]) / 2))) return axis == 0 ? Iso::constant_u : Iso::constant_v;
  return Iso::none;
}

/// openNURBS judges the sense of a closed trim by its tangents at the ends, where a fitted curve may have a tiny hook.
/// A still tinier lead in the edge's `direction` hides that.
NurbsCurve setting_off(const Vec3& direction, NurbsCurve curve, const NurbsSurface& surface) {
  const CurvePoint start = curve.evaluate(curve.range().min);
  const Uv uv = as_uv(start.point);
  const SurfacePoint there = surface.evaluate(uv);
  const Vec3 uphill{dot(there.du, direction), dot(there.dv, direction), 0};
  if (dot(start.derivative, uphill) >= 0) return curve;
  const Uv step = as_uv(normalized(uphill)) * (Patch::kAccuracy * surface.domain().u.width());
  return joined(std::array{rescaled(straight(uv, uv + step), {0, 1e-6}), rescaled(std::move(curve), {0, 1})});
}

void unhook(FlatTrim& trim, const Brep& brep, const NurbsSurface& surface) {
  const Curve& along = brep.curves[brep.edges[trim.use.edge].curve];
  for (const int end : {0, 1}) {
    const Vec3 tangent = evaluate(along, brep.parameter_at(trim.use, end)).derivative;
    const Vec3 inward = trim.use.reversed == (end == 1) ? tangent : -tangent;
    trim.curve = std::get<NurbsCurve>(reversed(whole(setting_off(inward, std::move(trim.curve), surface))).curve);
  }
}

FlatTrim finished(FlatTrim trim, const Brep& brep, const NurbsSurface& surface) {
  const Edge& edge = brep.edges[trim.use.edge];
  const UvBox domain = surface.domain();
  const Uv from = start_of(trim.curve), to = end_of(trim.curve);
  const Box hull = hull_box(trim.curve.points);
  if (is_thin(hull, domain, 0) || is_thin(hull, domain, 1)) {  // as a line, it leaves no doubt about its Iso
    trim.curve = straight(from, to);
    trim.iso = iso_of_line(from, to, surface);
  } else if (edge.start == edge.end && !edge.is_pole()) {
    unhook(trim, brep, surface);
  }
  if (!edge.is_pole()) {
    const auto gap = [&](const Uv& uv, double fraction) {
      return distance(surface.point(uv), point_at(brep.curves[edge.curve], brep.parameter_at(trim.use, fraction)));
    };
    trim.tolerance = std::max({trim.tolerance, gap(from, 0), gap(to, 1)});
  }
  trim.tolerance += Patch::kAccuracy * std::max(domain.u.width(), domain.v.width());
  return trim;
}

}  // namespace

FlatFace flatten_face(const Brep& brep, const Face& face) {
  std::vector<Pieces> loops;
  UvBox extent;
  const UvBox domain = domain_of(face.surface);
  for (const Loop& loop : face.loops) {
    loops.emplace_back();
    for (const Coedge& use : loop) {
      const Piece& piece = loops.back().emplace_back(piece_of(brep, use));
      for (const double corner : {0.0, 1.0}) extent.add(domain.clamp(piece.extent.at(corner, corner)));
    }
  }
  for (Pieces& loop : loops) drop_spikes(loop, extent);
  find_sides(loops.front(), extent);
  const UvBox box = box_to_write(face.surface, extent, loops.front());
  const Patch patch(face.surface, box);

  FlatFace flat{patch.spline(), {}};
  for (Pieces& loop : loops) {
    for (Piece& piece : loop) map_onto(patch, box, piece);
    absorb_stray_poles(loop);
    if (loop.size() == 1 && loop.front().is_pole && !flat.loops.empty()) continue;
    close_gaps(loop, flat.surface.domain());
    flat.loops.emplace_back();
    for (Piece& piece : loop) flat.loops.back().push_back(finished(std::move(piece.trim), brep, flat.surface));
  }
  return flat;
}

}  // namespace tenon::opennurbs
