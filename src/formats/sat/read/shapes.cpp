#include "sat/read/shapes.hpp"

#include <fmt/core.h>

#include <utility>

#include "geom/closest.hpp"
#include "geom/transform.hpp"

namespace tenon::sat::in {
namespace {

/// Before version 5 an edge has no parameters, and they follow from its vertices.
Interval range_between(const SatCurve& curve, const Vec3& start, const Vec3& end, bool one_vertex, double resolution) {
  const auto* line = std::get_if<Line>(&curve.curve);
  const auto* spline = std::get_if<NurbsCurve>(&curve.curve);
  const auto parameter_of = [&](const Vec3& vertex, double bound) {
    const double t =
        line != nullptr
            ? dot(vertex - line->origin, line->direction) / squared_length(line->direction)
            : closest_point(curve.curve, spline != nullptr ? spline->range() : Interval{-kPi, kPi}, vertex).t;
    const double reach = 2 * (distance(point_at(curve.curve, t), vertex) + resolution);
    return std::isfinite(bound) && distance(point_at(curve.curve, bound), vertex) <= reach ? bound : t;
  };
  Interval range{parameter_of(start, curve.bounds.min), parameter_of(end, curve.bounds.max)};
  if (curve.period == 0 || range == curve.bounds) return range;
  const double turned = range.width() - curve.period * std::floor(range.width() / curve.period);
  range.max = range.min + (one_vertex || turned == 0 ? curve.period : turned);
  return range;
}

}  // namespace

Ref Shapes::required(Ref owner, Ref part, std::string_view what) const {
  if (!part) Fields(entities_.file(), owner).reject(fmt::format("has no {}", what));
  return part;
}

std::string_view Shapes::class_of(Ref id) const {
  const std::string_view type = entities_.file().records()[id].type;
  return type.substr(0, type.find('-'));
}

Vec3 Shapes::point(Ref id) const {
  Fields in = fields(entities_[id].kind == Kind::point ? id : required(id, entities_[id].geometry, "point"));
  return measures_.position(in);
}

SatEdge Shapes::edge(Ref id) const {
  const Entity& own = entities_[id];
  const Fields blamed(entities_.file(), id);
  if (own.broken) blamed.reject("is invalid");
  SatEdge edge{id, point(required(id, own.start, "start")), point(required(id, own.end, "end")), {}};
  if (!own.geometry || class_of(own.geometry) == "degenerate_curve") {
    if (own.start != own.end && distance(edge.start, edge.end) > measures_.resolution) blamed.reject("has no curve");
    return edge;
  }
  Fields in = fields(own.geometry);
  SatCurve curve = read_curve(class_of(own.geometry), in, measures_);
  if (own.reversed) curve = curve.negated();
  Interval range = own.range;
  if (!(range.width() > 0))
    range = range_between(curve, edge.start, edge.end, own.start == own.end, measures_.resolution);
  edge.arc = curve.arc(range, blamed);
  edge.period = curve.period;
  edge.approximation = curve.approximation;
  return edge;
}

/// A pcurve may instead be one of those that define an intcurve. Healing finds that by projection.
std::optional<SatPcurve> Shapes::pcurve(const Entity& coedge, const SatEdge& edge, const SatSurface& surface) const {
  Fields outer = fields(coedge.geometry);
  if (outer.integer() != 0) return std::nullopt;
  const bool reversed = outer.flag("forward", "reversed") != coedge.reversed;
  Fields in = outer.subtype();
  if (const std::string_view kind = in.word(); kind != "exppc" && kind != "exp_par_cur") return std::nullopt;
  while (in.at_number()) in.word();
  NurbsCurve stored = read_spline_curve(in, 2, measures_).spline;
  const Interval range = edge.arc->range;
  const double sense = reversed ? -1 : 1;
  const double turns = nearest_turn(0, stored.range().middle() - sense * range.middle(), edge.period);
  const Curve curve = reparameterized(std::move(stored), sense, turns);
  const double error = measures_.length(in);
  while (in.at_number()) in.word();
  while (outer.peek() == "T" || outer.peek() == "F") outer.word();
  const Vec3 offset{Measures{}.length(outer), Measures{}.length(outer), 0};
  SatPcurve result{std::get<NurbsCurve>(transformed(curve, translation(offset))), std::max(error, 0.0), {}};

  if (const std::string_view name = in.word(); name != "spline") {
    result.own_surface = read_surface(name, in, measures_);
  } else {
    in.word();
    if (in.subtype().position() != surface.definition) return std::nullopt;
  }
  const Interval covered = result.curve.range().padded(1e-3 * range.width());
  if (covered.contains(range.min) && covered.contains(range.max)) return result;
  // One that goes all the way round may start elsewhere than its edge.
  if (edge.period == 0 || covered.width() < edge.period) in.reject("does not have the parameters of its coedge");
  return std::nullopt;
}

SatFace Shapes::face(Ref id, std::span<const std::vector<Ref>> loops, Report& report) const {
  const Ref surface = required(id, entities_[id].geometry, "surface");
  Fields in = fields(surface);
  SatFace face{id, read_surface(class_of(surface), in, measures_), {}};
  for (const std::vector<Ref>& members : loops) {
    std::vector<SatCoedge>& loop = face.loops.emplace_back();
    for (const Ref member : members) {
      const Entity& coedge = entities_[member];
      SatCoedge& use = loop.emplace_back(SatCoedge{member, edge(required(member, coedge.child, "edge")), {}});
      try {
        if (coedge.geometry && use.edge.arc) use.pcurve = pcurve(coedge, use.edge, face.surface);
      } catch (const BadRecord& fault) {
        warn(report, "sat-invalid-record", entities_.source(coedge.geometry), fault.what());
      }
    }
  }
  return face;
}

/// The rows of the matrix are the images of the axes, and the scale does not apply to the translation.
Transform Shapes::transform(Ref id) const {
  Fields in(entities_.file(), id);
  in.pointer();
  constexpr int kHasIds = 700;
  if (entities_.file().header().version >= kHasIds) in.integer();
  const Vec3 x = in.vector(), y = in.vector(), z = in.vector(), origin = measures_.position(in);
  const double scale = in.number();
  const Transform map{x * scale, y * scale, z * scale, origin};
  const double size = length(map.x) * length(map.y) * length(map.z);
  const bool is_regular = std::abs(map.determinant()) > 1e-9 * size && size > 1e-30 && size < 1e30;
  if (!is_regular) in.reject("cannot be inverted");
  return map;
}

}  // namespace tenon::sat::in
