#include "model/face_region.hpp"

#include <numeric>

#include "geom/bezier.hpp"

namespace tenon {
namespace {

// Lengths here are in the grid's unit square.
constexpr double kMaxSag = 1e-3;
constexpr double kMaxSagPerLength = 0.1;
constexpr double kRounding = 1e-13;
constexpr std::size_t kMaxControls = 100;  // of one piece, which a query may have to read
constexpr int kMaxBuildDepth = 24;
constexpr int kMaxQueryDepth = 32;  // sag shrinks fourfold a level
constexpr int kMaxSide = 512;
/// Where a cell's anchor lies in it: at no round number, so that no chord runs through it.
constexpr Uv kAnchor{0.5137846201, 0.4871935573};

/// A point on the line counts as moved a little in u, and far less in v, so that every test agrees about it.
bool is_left(Uv from, Uv to, Uv point) {
  const double side = cross(to - from, point - from);
  if (side != 0) return side > 0;
  return to.v != from.v ? to.v < from.v : to.u > from.u;
}

/// Whether the chord crosses the half-line from the point towards greater u.
bool crosses_half_line(Uv from, Uv to, Uv point) {
  return (from.v > point.v) != (to.v > point.v) && is_left(from, to, point) == (to.v > from.v);
}

/// A few Bézier spans with the chord that stands for them.
struct Lens {
  Uv start, end;
  double sag;
  std::span<const Vec4> controls;
  std::size_t degree;

  /// False only if the box point ± reach is clear of the curve and the chord, and of what lies between them.
  bool may_meet(Uv point, Uv reach) const {
    const Uv chord = end - start, offset = point - (start + end) * 0.5;
    const Uv size{std::abs(chord.u), std::abs(chord.v)}, margin{reach.u + sag, reach.v + sag};
    return std::abs(cross(chord, offset)) <= size.v * margin.u + size.u * margin.v &&
           std::abs(offset.u) <= size.u / 2 + margin.u && std::abs(offset.v) <= size.v / 2 + margin.v;
  }

  std::array<Lens, 2> split(const BezierHalves& halves) const {
    const Uv middle = as_uv(halves.middle());
    return {Lens{start, middle, sag_bound(halves.first()), halves.first(), degree},
            Lens{middle, end, sag_bound(halves.second()), halves.second(), degree}};
  }

  /// Whether the point is between the chord and the curve.
  bool encloses(Uv point, int depth = 0) const {
    if (sag == 0 || depth == kMaxQueryDepth || !may_meet(point, {})) return false;
    const BezierHalves halves(controls, degree);
    bool inside = crosses_half_line(start, end, point);
    for (const Lens& half : split(halves)) {
      inside ^= crosses_half_line(half.start, half.end, point) != half.encloses(point, depth + 1);
    }
    return inside;
  }

  /// Whether the curve meets the box point ± reach, or comes close to it for its size.
  bool curve_meets(Uv point, Uv reach, int depth = 0) const {
    if (!may_meet(point, reach)) return false;
    if (4 * sag <= std::min(reach.u, reach.v) || depth == kMaxQueryDepth) return true;
    const BezierHalves halves(controls, degree);
    const auto [first, second] = split(halves);
    return first.curve_meets(point, reach, depth + 1) || second.curve_meets(point, reach, depth + 1);
  }
};

/// The loop's pcurves in Bézier form, each running the way the loop does.
std::vector<NurbsCurve> bezier_curves(const Brep& brep, const Loop& loop) {
  std::vector<NurbsCurve> curves;
  for (const Coedge& use : loop) {
    const Interval range = brep.edges[use.edge].range;
    if (range.width() <= 0) continue;
    NurbsCurve curve = bezier_form(to_nurbs(brep.curves[use.pcurve], range));
    // A range that holds next to no parameters gives no curve, and the step to the next one stands for it.
    if (!std::ranges::all_of(curve.points, [](const Vec4& control) { return is_finite(control.point()); })) continue;
    if (use.reversed) std::ranges::reverse(curve.points);
    curves.push_back(std::move(curve));
  }
  return curves;
}

/// The values of u that the chord takes while v is within `strip`.
Interval span_in_strip(Uv start, Uv end, Interval strip) {
  Interval span;
  for (const auto& [limit, own] : {std::pair{strip.min, 0.0}, std::pair{strip.max, 1.0}}) {
    const double fraction = start.v == end.v ? own : std::clamp((limit - start.v) / (end.v - start.v), 0.0, 1.0);
    span.add(start.u + (end.u - start.u) * fraction);
  }
  return span;
}

}  // namespace

FaceRegion::FaceRegion(const Brep& brep, const Face& face) {
  std::vector<std::vector<NurbsCurve>> loops;
  Box hull;
  for (const Loop& loop : face.loops) {
    for (const NurbsCurve& curve : loops.emplace_back(bezier_curves(brep, loop))) hull.add(hull_box(curve.points));
  }
  corner_ = as_uv(hull.min);
  scale_ = {1 / (hull.max.x - hull.min.x), 1 / (hull.max.y - hull.min.y)};
  if (hull.empty() || !is_finite(as_vec3(scale_))) return;  // no area: box_ stays empty, and nothing is inside

  for (std::vector<NurbsCurve>& curves : loops) {
    for (NurbsCurve& curve : curves) {
      for (Vec4& control : curve.points) control = weighted(as_vec3(to_unit(as_uv(control.point()))), control.w);
    }
    if (!curves.empty()) add_loop(curves);
  }
  find_boxes();
  side_ = std::min(kMaxSide, static_cast<int>(3 * std::sqrt(pieces_.size())) + 1);
  fill_cells();
  classify_anchors();
}

void FaceRegion::add_loop(const std::vector<NurbsCurve>& curves) {
  Uv previous = as_uv(curves.back().points.back().point());
  for (const NurbsCurve& curve : curves) {
    const std::size_t first = pieces_.size();
    add_pieces(curve.points, curve.knots.degree, 0);
    const Uv start = pieces_[first].start, end = pieces_.back().end;
    if (length(start - previous) <= kRounding) {
      pieces_[first].start = previous;
    } else {
      pieces_.push_back({previous, start});
    }
    previous = end;
  }
}

void FaceRegion::add_pieces(std::span<const Vec4> controls, std::size_t degree, int depth) {
  Piece piece{as_uv(controls.front().point()), as_uv(controls.back().point()), sag_bound(controls)};
  const double most_sag = std::min(kMaxSag, kMaxSagPerLength * length(piece.end - piece.start));
  if (piece.sag <= kRounding) {
    piece.sag = 0;
  } else if (controls.size() > kMaxControls || (depth < kMaxBuildDepth && piece.sag > most_sag)) {
    const BezierHalves halves(controls, degree);
    add_pieces(halves.first(), degree, depth + 1);
    add_pieces(halves.second(), degree, depth + 1);
    return;
  } else {
    piece.first_control = controls_.size();
    piece.control_count = controls.size();
    piece.degree = degree;
    controls_.insert(controls_.end(), controls.begin(), controls.end());
  }
  pieces_.push_back(piece);
}

void FaceRegion::find_boxes() {
  UvBox bounds;
  double inset = 0, twice_area = 0;  // every piece stays within `inset` of one side of the unit square
  for (const Piece& piece : pieces_) {
    UvBox own;
    own.add(piece.start);
    own.add(piece.end);
    for (const Vec4& control : controls_of(piece)) own.add(as_uv(control.point()));
    bounds.add(own.at(0, 0));
    bounds.add(own.at(1, 1));
    inset = std::max(inset, std::min({own.u.max, own.v.max, 1 - own.u.min, 1 - own.v.min}));
    twice_area += cross(piece.start, piece.end);
  }
  // No loop enters the middle, so it is all inside if the area is more than the rim could hold.
  const bool fills_square = inset < 0.1 && std::abs(twice_area) > 1;
  for (const int axis : {0, 1}) {
    const auto from_unit = [&](double min, double max) {
      return Interval{corner_[axis] + min / scale_[axis], corner_[axis] + max / scale_[axis]};
    };
    box_[axis] = from_unit(bounds[axis].min, bounds[axis].max);
    if (fills_square) core_[axis] = from_unit(inset + kRounding, 1 - inset - kRounding);
  }
}

void FaceRegion::fill_cells() {
  const auto for_each_cell = [&](const Piece& piece, const auto& visit) {
    const double margin = piece.sag + 4 * kRounding;
    const auto [low, high] = std::minmax(piece.start.v, piece.end.v);
    for (int row = cell_of(low - margin); row <= cell_of(high + margin); ++row) {
      const Interval strip{static_cast<double>(row) / side_, (row + 1.0) / side_};
      const Interval span = span_in_strip(piece.start, piece.end, strip.padded(margin)).padded(margin);
      for (int column = cell_of(span.min); column <= cell_of(span.max); ++column) visit(row * side_ + column);
    }
  };
  std::vector<std::uint32_t> ends(side_ * side_ + 1);
  for (const Piece& piece : pieces_) for_each_cell(piece, [&](int cell) { ++ends[cell]; });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  members_.resize(ends.back());
  for (std::uint32_t i = 0; i < pieces_.size(); ++i) {
    for_each_cell(pieces_[i], [&](int cell) { members_[--ends[cell]] = i; });
  }
  cells_.reserve(ends.size());
  for (const std::uint32_t first : ends) cells_.push_back({first});
}

void FaceRegion::classify_anchors() {
  // Mark the first anchor to the right of each crossing of a row of anchors, then sweep each row.
  for (const Piece& piece : pieces_) {
    const auto [low, high] = std::minmax(piece.start.v, piece.end.v);
    for (int row = cell_of(low); row <= cell_of(high); ++row) {
      const double v = (row + kAnchor.v) / side_;
      if ((low > v) == (high > v)) continue;
      const double u = span_in_strip(piece.start, piece.end, {v, v}).min;
      const int column = std::max(0, static_cast<int>(std::ceil(u * side_ - kAnchor.u)));
      if (column < side_) cells_[row * side_ + column].anchor_inside ^= 1U;
    }
  }
  for (int cell = 0; cell < side_ * side_; ++cell) {
    if (cell % side_ != 0) cells_[cell].anchor_inside ^= cells_[cell - 1].anchor_inside;
  }
}

std::span<const std::uint32_t> FaceRegion::members_of(int row, int first_column, int last_column) const {
  const Cell* cells = &cells_[row * side_];
  return {members_.data() + cells[first_column].first, members_.data() + cells[last_column + 1].first};
}

std::span<const Vec4> FaceRegion::controls_of(const Piece& piece) const {
  return {controls_.data() + piece.first_control, piece.control_count};
}

FaceRegion::Location FaceRegion::locate_in_grid(Uv point, Uv reach) const {
  if (cells_.empty()) return {};
  const bool near_boundary = reach != Uv{} && boundary_within(point, reach);
  if (!box_.contains(point)) return {false, near_boundary};

  const Uv target = to_unit(point);
  const int row = cell_of(target.v), column = cell_of(target.u);
  const Uv anchor = (Uv{static_cast<double>(column), static_cast<double>(row)} + kAnchor) * (1.0 / side_);
  bool inside = cells_[row * side_ + column].anchor_inside;
  for (const std::uint32_t index : members_of(row, column, column)) {
    const Piece& piece = pieces_[index];
    inside ^= is_left(piece.start, piece.end, anchor) != is_left(piece.start, piece.end, target) &&
              is_left(anchor, target, piece.start) != is_left(anchor, target, piece.end);
    inside ^= Lens{piece.start, piece.end, piece.sag, controls_of(piece), piece.degree}.encloses(target);
  }
  return {inside, near_boundary};
}

bool FaceRegion::boundary_within(Uv point, Uv reach) const {
  const Uv target = to_unit(point);
  constexpr double kEverywhere = 1e30;  // an infinite reach would make NaNs
  const Uv margin{std::min(reach.u * scale_.u, kEverywhere), std::min(reach.v * scale_.v, kEverywhere)};
  const int first_column = cell_of(target.u - margin.u), last_column = cell_of(target.u + margin.u);
  for (int row = cell_of(target.v - margin.v), last_row = cell_of(target.v + margin.v); row <= last_row; ++row) {
    for (const std::uint32_t index : members_of(row, first_column, last_column)) {
      const Piece& piece = pieces_[index];
      if (Lens{piece.start, piece.end, piece.sag, controls_of(piece), piece.degree}.curve_meets(target, margin))
        return true;
    }
  }
  return false;
}

FaceRegion::Cover FaceRegion::cover(const UvBox& box) const {
  const Uv reach{box.u.width() / 2 + kRounding / scale_.u, box.v.width() / 2 + kRounding / scale_.v};
  const Location middle = locate(box.at(0.5, 0.5), reach);
  if (middle.near_boundary) return Cover::boundary;
  return middle.inside ? Cover::inside : Cover::outside;
}

}  // namespace tenon
