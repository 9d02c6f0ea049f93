#include "iges/read/curves.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "geom/fit.hpp"
#include "iges/read/computable.hpp"
#include "iges/read/conics.hpp"
#include "iges/read/path.hpp"
#include "iges/read/splines.hpp"

namespace tenon::iges {
namespace {

std::vector<Vec3> read_copious_data(const Record& record) {
  Parameters in = record.parameters();
  const int shape = in.integer();
  if (shape < 1 || shape > 3) record.reject(fmt::format("has the unknown data type {}", shape));
  const std::size_t width = shape == 1 ? 2 : shape == 2 ? 3 : 6;
  std::vector<Vec3> points(in.count(width));
  const double z = shape == 1 ? in.real() : 0;
  const std::vector<double> values = in.reals(width * points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] = {values[width * i], values[width * i + 1], shape == 1 ? z : values[width * i + 2]};
  }
  return points;
}

/// Point i is at parameter i.
Arc read_polyline(const Record& record) {
  std::vector<Vec3> points = read_copious_data(record);
  if (points.size() < 2) record.reject("has fewer than two points");
  record.spend(cost::kControlPoint, points.size());
  if (record.form() == 63 && points.front() != points.back()) points.push_back(points.front());
  NurbsCurve spline{{1, {0}}};
  for (const Vec3& point : points) {
    spline.knots.values.push_back(static_cast<double>(spline.points.size()));
    spline.points.push_back(weighted(point));
  }
  spline.knots.values.push_back(spline.knots.values.back());
  return simplest_arc(std::move(spline));
}

Arc read_simple_curve(const Record& record) {
  switch (record.type()) {
    case 100:
      return read_circular_arc(record);
    case 104:
      return read_conic_arc(record);
    case 106:
      return read_polyline(record);
    case 110: {
      Parameters in = record.parameters();
      const Vec3 start = in.point();
      return segment(start, in.point());
    }
    case 112:
      return whole(read_polynomial_curve(record));
    case 126:
      return simplest_arc(read_spline_curve(record));
    default:
      record.reject("is not a curve");
  }
}

/// A composite curve whose members are being read.
struct Composite {
  Record record;
  Transform map;
  Parameters members;
  std::size_t left = members.count();
};

class CurveReader {
 public:
  /// `offsets` is how many offset curves lie round what it reads.
  CurveReader(Report& report, int offsets) : report_(report), offsets_(offsets) {}

  TrimLoop read(const Record& record, const Transform& outer) {
    const Transform map = placed(record, outer);
    if (record.type() == 102) {
      append_composite({record, map, record.parameters()});
    } else {
      append_single(record, map);
    }
    if (pieces_.empty()) record.reject("has no pieces");
    return std::move(pieces_);
  }

 private:
  static Transform placed(const Record& record, const Transform& outer) {
    return record.entity().matrix == 0 ? outer : outer * record.matrix();
  }

  void append(Arc arc, const Record& record) {
    require_computable(arc, record);
    pieces_.push_back({.arc = std::move(arc), .source = record.source()});
  }

  /// A curve that an offset curve is defined by.
  Path read_inner(const Record& record) const { return Path(CurveReader(report_, offsets_ + 1).read(record, {})); }

  void append_single(const Record& record, const Transform& map);
  void append_composite(Composite whole);
  void append_offset(const Record& record, const Transform& map);
  std::function<double(double)> read_distance_law(const Record& record, Parameters& in, const Path& base) const;

  Report& report_;
  int offsets_;
  TrimLoop pieces_;
};

void CurveReader::append_single(const Record& record, const Transform& map) {
  if (record.type() == 130) return append_offset(record, map);
  Arc arc = read_simple_curve(record);
  append(map == Transform{} ? std::move(arc) : transformed(arc, map), record);
}

/// Without recursion, since the limit on nesting may be raised.
void CurveReader::append_composite(Composite whole) {
  pieces_.reserve(std::min<std::size_t>(whole.left, 1024));
  std::vector<Composite> nested;
  std::unordered_set<std::size_t> open;
  while (!nested.empty() || whole.left > 0) {
    Composite& list = nested.empty() ? whole : nested.back();
    if (list.left == 0) {
      open.erase(list.record.index());
      nested.pop_back();
      continue;
    }
    --list.left;
    const Record member = list.record.follow(list.members.integer());
    if (member.type() == 0 || member.type() == 116 || member.type() == 132) continue;  // They only mark a place.
    const Transform map = placed(member, list.map);
    if (member.type() != 102) {
      append_single(member, map);
      continue;
    }
    if (!open.insert(member.index()).second) member.reject("is made of itself");
    whole.record.require(&ReadLimits::nesting, nested.size() + 2);
    nested.push_back({member, map, member.parameters()});
  }
}

/// The offset as a function of the base's parameter.
std::function<double(double)> CurveReader::read_distance_law(const Record& record, Parameters& in,
                                                             const Path& base) const {
  const int law = in.integer(), curve = in.integer(), coordinate = in.integer();
  const bool by_length = in.integer() == 1;
  const double first = in.real(), first_at = in.real(), second = in.real(), second_at = in.real();
  if (law == 1) return [=](double) { return first; };

  std::function<double(double)> of_position;
  if (law == 2 && first_at != second_at) {
    of_position = [=](double s) { return Interval{first, second}.at(Interval{first_at, second_at}.fraction(s)); };
  } else if (law == 3 && coordinate >= 1 && coordinate <= 3) {
    of_position = [coordinate, graph = read_inner(record.follow(curve))](double s) {
      return graph.point(graph.range().clamp(s))[coordinate - 1];
    };
  } else {
    record.reject("does not say how far it is offset");
  }
  if (!by_length) return of_position;
  return [of_position, odometer = Odometer(base)](double t) { return of_position(odometer.length_at(t)); };
}

/// The offset is along normal x tangent.
void CurveReader::append_offset(const Record& record, const Transform& map) {
  if (offsets_ == kDeepestOffset) record.reject("is made of itself, or of too many offsets");
  Parameters in = record.parameters();
  const Path base = read_inner(record.follow(in.integer()));
  const bool uniform = Parameters(in).integer() == 1;
  const std::function<double(double)> offset_at = read_distance_law(record, in, base);
  const Vec3 normal = normalized(in.point());
  if (normal == Vec3{}) record.reject("has no normal");
  Interval wanted{base.range().clamp(in.real()), base.range().clamp(in.real())};
  if (wanted.width() <= 0) wanted = base.range();

  const double tolerance = kFitAccuracy * base.rough_length();
  std::optional<double> error;
  for (std::size_t i = 0; i < base.arcs().size(); ++i) {
    const Arc& arc = base.arcs()[i];
    const double shift = base.joint(i) - arc.range.min;
    const Interval range{arc.range.clamp(wanted.min - shift), arc.range.clamp(wanted.max - shift)};
    if (range.width() <= 0) continue;
    const auto point = [&](double t) {
      record.spend(cost::kControlPoint);  // A fit of a fit may need hundreds of times the spans.
      const CurvePoint on = evaluate(arc.curve, t);
      return on.point + normalized(cross(normal, on.derivative)) * offset_at(t + shift);
    };
    Curve curve;
    const auto* circle = std::get_if<Ellipse>(&arc.curve);
    if (uniform && circle && circle->is_circle() &&
        length(cross(normal, normalized(cross(circle->x, circle->y)))) < 1e-9) {
      curve = Ellipse{circle->center, point(0) - circle->center, point(kPi / 2) - circle->center};
    } else {
      FittedCurve fitted = fit_curve(point, smooth_breaks(arc.curve, range), tolerance);
      if (!std::holds_alternative<Line>(fitted.curve)) error = std::max(error.value_or(0), fitted.error);
      curve = std::move(fitted.curve);
    }
    append({transformed(curve, map), range}, record);
  }
  if (error) {
    warn(report_, "iges-approximated", record.source(),
         "the offset curve has no exact form, and a spline was fitted to it", *error * length(map.x));
  }
}

}  // namespace

TrimLoop read_curve(const Record& record, const Transform& map, Report& report) {
  return CurveReader(report, 0).read(record, map);
}

std::vector<Vec3> read_points(const Record& record) {
  std::vector<Vec3> points =
      record.type() == 116 ? std::vector{record.parameters().point()} : read_copious_data(record);
  const Transform map = record.matrix();
  for (Vec3& point : points) point = map.point(point);
  return points;
}

Arc simplest_arc(NurbsCurve spline) {
  if (spline.points.size() != 2 || spline.points[0].w != spline.points[1].w) return whole(std::move(spline));
  const Interval range = spline.range();
  const Vec3 start = spline.points[0].point(), direction = (spline.points[1].point() - start) / range.width();
  // Far from parameter zero, a line's origin would cost digits.
  if (std::abs(range.min) > 1e3 * range.width()) return whole(std::move(spline));
  return {Line{start - direction * range.min, direction}, range};
}

void reverse(TrimLoop& pieces) {
  std::ranges::reverse(pieces);
  for (Trim& piece : pieces) piece.reversed = !piece.reversed;
}

}  // namespace tenon::iges
