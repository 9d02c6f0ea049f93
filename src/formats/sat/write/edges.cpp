#include "sat/write/edges.hpp"

#include <optional>

#include "sat/write/geometry.hpp"

namespace tenon::sat::out {

void write_vertex(Block& out, Label label, Label attribute, Label edge, const Vec3& point, double tolerance) {
  const Label point_label = out.label();
  out.begin(label, tolerance > 0 ? "tvertex-vertex" : "vertex", attribute);
  out.add(edge, point_label);
  if (tolerance > 0) out.add(tolerance);
  out.end();
  out.begin(point_label, "point");
  out.end(point);
}

void write_edge(Block& out, Label label, const EdgeLinks& links, const Curve* curve, Interval range, double tolerance) {
  const auto spelled = curve != nullptr ? std::optional<EdgeCurve>(std::in_place, *curve, range) : std::nullopt;
  const Label curve_label = spelled ? out.label() : Label{};
  out.begin(label, tolerance > 0 ? "tedge-edge" : "edge", links.attribute);
  if (out.version() == Version::v4) {
    out.add(links.start, links.end, links.coedge, curve_label, "forward");
  } else {
    const Interval own = spelled ? spelled->range() : Interval{1, 0};
    // "tangent" would promise more than Edge::smooth does, which allows for an angle.
    out.add(links.start, own.min, links.end, own.max, links.coedge, curve_label, "forward", Counted{"unknown"});
  }
  if (tolerance > 0) out.add(tolerance);
  out.end();
  if (spelled) spelled->write(out, curve_label);
}

}  // namespace tenon::sat::out
