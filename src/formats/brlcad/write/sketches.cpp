// Extrudes and revolves with their sketches. A sketch can hold more than BRL-CAD 7.38 traces: it passes over splines
// in both, and over Bézier curves in a revolve, and it misplaces the arcs of an oblique extrude.
#include <algorithm>

#include "brlcad/syntax/bytes.hpp"
#include "brlcad/syntax/combination.hpp"
#include "brlcad/write/primitives.hpp"
#include "geom/transform.hpp"

namespace tenon::brlcad {
namespace {

constexpr double kRounding = 1e-9;

/// The kinds of segment that may stand in a sketch besides lines.
struct Allowed {
  bool circles = false, beziers = false;
};

class SketchWriter {
 public:
  explicit SketchWriter(Allowed allowed) : allowed_(allowed) {}

  /// The profile's image must lie in the plane z = 0. Nothing if it has a segment that is not allowed.
  std::optional<std::string> body_of(const csg::Profile& profile, const Transform& map) {
    for (const std::vector<Arc>& loop : profile) {
      std::vector<Piece> pieces;
      for (const Arc& arc : loop) {
        if (!cut(transformed(arc, map), pieces)) return {};
      }
      add_loop(pieces);
    }
    Encoder out;
    out.vector({}).vector({1, 0, 0}).vector({0, 1, 0}).integer(vertex_count_).integer(segment_count_);
    out.bytes += vertices_.bytes + segments_.bytes;
    for (std::size_t i = 0; i < segment_count_; ++i) out.integer(0);  // None is reversed.
    return std::move(out.bytes);
  }

 private:
  /// One segment. It ends at the first point of the next.
  struct Piece {
    std::vector<Vec3> points;
    double radius = 0;  ///< Of a circular arc; negative if it runs clockwise.
  };

  bool cut(const Arc& arc, std::vector<Piece>& pieces) const {
    if (const auto* spline = std::get_if<NurbsCurve>(&arc.curve)) return cut(restricted(*spline, arc.range), pieces);
    const auto* ellipse = std::get_if<Ellipse>(&arc.curve);
    if (ellipse == nullptr) {
      if (arc.start() != arc.end()) pieces.push_back({{arc.start()}});
      return true;
    }
    if (!allowed_.circles || !ellipse->is_circle(kRounding)) return false;
    // A centre is found from the ends and the radius, which is ill-conditioned near half a turn.
    const std::vector<double> angles = angle_breaks(arc.range, kTurn / 3);
    const double radius = std::copysign(length(ellipse->x), cross(ellipse->x, ellipse->y).z);
    for (std::size_t i = 0; i + 1 < angles.size(); ++i) pieces.push_back({{ellipse->point(angles[i])}, radius});
    return true;
  }

  bool cut(const NurbsCurve& curve, std::vector<Piece>& pieces) const {
    const auto degree = static_cast<std::size_t>(curve.knots.degree);
    if (degree > 1 && (!allowed_.beziers || is_rational(curve.points))) return false;
    const std::vector<Vec4> points = bezier_form(curve).points;
    for (std::size_t i = 0; i + 1 < points.size(); ++i) {
      if (i % degree == 0) pieces.emplace_back();
      pieces.back().points.push_back(points[i].point());
    }
    return true;
  }

  void add_loop(const std::vector<Piece>& pieces) {
    const std::size_t first = vertex_count_;
    for (const Piece& piece : pieces) {
      if (piece.points.size() > 1) {
        segments_.bytes += kBezierTag;
        segments_.integer(piece.points.size());
      } else {
        segments_.bytes += piece.radius == 0 ? kLineTag : kArcTag;
      }
      for (const Vec3& point : piece.points) {
        vertices_.real(point.x).real(point.y);
        segments_.integer(vertex_count_++);
      }
      segments_.integer(&piece == &pieces.back() ? first : vertex_count_);
      const std::uint64_t clockwise = piece.radius < 0 ? 1 : 0, center_is_left = 1 - clockwise;
      if (piece.radius != 0) segments_.integer(clockwise).integer(center_is_left).real(std::abs(piece.radius));
    }
    segment_count_ += pieces.size();
  }

  Allowed allowed_;
  Encoder vertices_, segments_;
  std::size_t vertex_count_ = 0, segment_count_ = 0;
};

}  // namespace

std::optional<Native> as_extrude(const csg::Extrusion& solid, const Transform& map) {
  const Vec3 offset = map.vector(solid.offset), normal = cross(map.x, map.y);
  const Frame frame = Frame::along(map.origin, dot(normal, offset) > 0 ? normal : -normal, map.x);
  const bool square = length(cross(frame.z, offset)) <= kRounding * length(offset);
  std::optional<std::string> sketch =
      SketchWriter({square, true}).body_of(solid.profile, inverse(placement(frame)) * map);
  if (!sketch) return {};
  Encoder out;
  out.vector(frame.origin).vector(offset).vector(frame.x).vector(frame.y).integer(0);
  return Native{Kind::extrude, std::move(out.bytes), std::move(*sketch)};
}

std::optional<Native> as_revolve(const csg::Revolution& solid, const Transform& map) {
  const std::optional<double> scale = uniform_scale(map, kMatrixSlack);
  if (!scale) return {};
  // Under a mirror it turns the other way, and so the same way about the opposite axis.
  const double sense = map.determinant() < 0 ? -1 : 1;
  const Transform flat{{*scale, 0, 0}, {0, 0, 1}, {0, sense * *scale, 0}, {}};
  std::optional<std::string> sketch = SketchWriter({}).body_of(solid.profile, flat);
  if (!sketch) return {};
  Encoder out;
  out.vector(map.origin).vector(normalized(map.z) * sense).vector(normalized(map.x)).real(std::min(solid.angle, kTurn));
  return Native{Kind::revolve, std::move(out.bytes), std::move(*sketch)};
}

}  // namespace tenon::brlcad
