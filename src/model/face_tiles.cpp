#include "model/face_tiles.hpp"

#include <algorithm>
#include <array>
#include <tuple>

namespace tenon {
namespace {

/// Crossings are looked for between this many chords of a curved piece, and again in each piece that results.
constexpr int kChords = 4;
constexpr int kSearchDepth = 2;
/// The fraction of a piece, or of the grid, that is taken for rounding.
constexpr double kHair = 1e-12;

/// The parameter in `bracket` at which coordinate `axis` of the piece is `level`, by safeguarded Newton steps.
double crossing_parameter(const FaceTile& piece, Interval bracket, int axis, double level, bool rising) {
  const double enough = kHair / 16 * bracket.width();
  double t = bracket.middle();
  for (int step = 0; step < 60; ++step) {
    const CurvePoint at = piece.evaluate(t);
    const double excess = at.point[axis] - level;
    ((excess > 0) == rising ? bracket.max : bracket.min) = t;
    const double next = t - excess / at.derivative[axis];
    if (excess == 0 || std::abs(next - t) <= enough) break;
    t = bracket.contains(next) ? next : bracket.middle();
  }
  return t;
}

class Tiler {
 public:
  Tiler(const Brep& brep, const Face& face, const UvBox& box)
      : brep_(brep), breaks_{smooth_breaks(face.surface, 0, box.u), smooth_breaks(face.surface, 1, box.v)} {
    for (const Loop& loop : face.loops) add_loop(loop);
    fill_columns();
  }

  std::vector<FaceTile> take() { return std::move(tiles_); }

 private:
  /// Where a loop passes the right side of a column. Above it, the side is in the face `step` times more.
  struct Passage {
    std::size_t column;
    double v;
    int step;
  };

  /// The strip between two breaks that holds `value`; the first and last strips have no outer limit.
  std::size_t strip_of(int axis, double value) const {
    const auto inner = breaks_[axis].begin() + 1;
    return std::upper_bound(inner, breaks_[axis].end() - 1, value) - inner;
  }

  void add_loop(const Loop& loop) {
    if (loop.empty()) return;
    const Uv start = brep_.uv_at(loop.back(), 1);
    const std::size_t start_column = column_ = strip_of(0, start.u);
    Uv reached = start;
    for (const Coedge& use : loop) {
      add_straight(reached, brep_.uv_at(use, 0));
      add_coedge(use);
      reached = brep_.uv_at(use, 1);
    }
    move_to(start_column, start.v);
  }

  void add_straight(Uv from, Uv to) {
    if (from != to) add_smooth({.straight = {as_vec3(from), as_vec3(to - from)}, .along = {0, 1}}, 1);
  }

  void add_coedge(const Coedge& use) {
    const Curve& pcurve = brep_.curves[use.pcurve];
    if (std::holds_alternative<Line>(pcurve)) return add_straight(brep_.uv_at(use, 0), brep_.uv_at(use, 1));
    const FaceTile piece{.pcurve = &pcurve, .weight = use.reversed ? -1 : 1};
    add_pieces(piece, smooth_breaks(pcurve, brep_.edges[use.edge].range), kSearchDepth);
  }

  /// Adds the pieces between ascending `cuts`, in the order in which the loop runs through them.
  void add_pieces(FaceTile piece, const std::vector<double>& cuts, int depth) {
    for (std::size_t count = 1; count < cuts.size(); ++count) {
      const std::size_t end = piece.weight > 0 ? count : cuts.size() - count;
      piece.along = {cuts[end - 1], cuts[end]};
      add_smooth(piece, depth);
    }
  }

  void add_smooth(FaceTile piece, int depth) {
    if (!(piece.along.width() > 0)) return;
    if (std::vector<double> cuts = depth > 0 ? grid_crossings(piece) : std::vector<double>{}; !cuts.empty()) {
      cuts.insert(cuts.end(), {piece.along.min, piece.along.max});
      std::ranges::sort(cuts);
      return add_pieces(piece, cuts, depth - 1);
    }
    const std::size_t column = breaks_[0].size() > 2 ? strip_of(0, piece.evaluate(piece.along.middle()).point.x) : 0;
    if (column != column_) move_to(column, piece.evaluate(piece.along.at(piece.weight > 0 ? 0 : 1)).point.y);
    piece.left = breaks_[0][column];
    const Line& line = piece.straight;
    const bool empty = line.direction.y == 0 || (line.direction.x == 0 && line.origin.x == piece.left);
    if (piece.pcurve || !empty) tiles_.push_back(piece);
  }

  /// One that is missed costs the quadrature time, not truth: the tile then reaches into the next cell.
  std::vector<double> grid_crossings(const FaceTile& piece) const {
    std::vector<double> found;
    if (breaks_[0].size() == 2 && breaks_[1].size() == 2) return found;
    const Interval inner = piece.along.padded(-kHair * piece.along.width());
    const double chords = piece.pcurve ? kChords : 1;
    Vec3 from = piece.evaluate(inner.min).point;
    for (int chord = 0; chord < chords; ++chord) {
      const Interval bracket{inner.at(chord / chords), inner.at((chord + 1) / chords)};
      const Vec3 to = piece.evaluate(bracket.max).point;
      for (int axis = 0; axis < 2; ++axis) {
        const std::vector<double>& breaks = breaks_[axis];
        if (std::abs(to[axis] - from[axis]) <= kHair * (breaks.back() - breaks.front())) continue;
        const std::size_t a = strip_of(axis, from[axis]), b = strip_of(axis, to[axis]);
        for (std::size_t line = std::min(a, b) + 1; line <= std::max(a, b); ++line) {
          found.push_back(crossing_parameter(piece, bracket, axis, breaks[line], a < b));
        }
      }
      from = to;
    }
    return found;
  }

  void move_to(std::size_t column, double v) {
    while (column_ < column) passages_.push_back({column_++, v, 1});
    while (column_ > column) passages_.push_back({--column_, v, -1});
  }

  void fill_columns() {
    std::ranges::sort(passages_, {}, [](const Passage& at) { return std::tuple(at.column, at.v, at.step); });
    int winding = 0;  // It is back at zero after each column, because every loop is closed.
    for (std::size_t i = 0; i + 1 < passages_.size(); ++i) {
      winding += passages_[i].step;
      if (winding != 0) add_rectangles(passages_[i].column, {passages_[i].v, passages_[i + 1].v}, winding);
    }
  }

  void add_rectangles(std::size_t column, Interval heights, int weight) {
    const Line right_side{{breaks_[0][column + 1], 0, 0}, {0, 1, 0}};
    const std::size_t last_row = strip_of(1, heights.max);
    for (std::size_t row = strip_of(1, heights.min); row <= last_row; ++row) {
      const Interval along{heights.min, row == last_row ? heights.max : breaks_[1][row + 1]};
      if (along.width() > 0) tiles_.push_back({nullptr, right_side, along, breaks_[0][column], weight});
      heights.min = along.max;
    }
  }

  const Brep& brep_;
  std::array<std::vector<double>, 2> breaks_;
  std::size_t column_ = 0;  ///< That the loop has reached.
  std::vector<Passage> passages_;
  std::vector<FaceTile> tiles_;
};

}  // namespace

std::optional<UvBox> used_domain(const Brep& brep, const Face& face) {
  UvBox box = uv_box(brep, face);
  const UvBox domain = domain_of(face.surface);
  for (int axis = 0; axis < 2; ++axis) {
    box[axis] = {domain[axis].clamp(box[axis].min), domain[axis].clamp(box[axis].max)};
    if (!std::isfinite(box[axis].width()) || box[axis].width() <= 0) return std::nullopt;
  }
  return box;
}

std::vector<FaceTile> face_tiles(const Brep& brep, const Face& face, const UvBox& box) {
  return Tiler(brep, face, box).take();
}

}  // namespace tenon
