// Each tile of the face is mapped onto a square and integrated by a product of Gauss-Kronrod rules. Coarsening one
// rule at a time tells in which direction the error lies, and the worst tiles are refined in that direction.
#include "model/face_integral.hpp"

#include <algorithm>
#include <limits>
#include <memory>
#include <vector>

#include "base/overloaded.hpp"
#include "geom/quadrature.hpp"
#include "model/face_tiles.hpp"
#include "model/spline_rows.hpp"

namespace tenon {
namespace {

/// Integrals over the area of 1 and p, and then of p . n times 1, p and the products of p's coordinates. For a
/// monomial f of degree k, div(f p) = (k + 3) f: so the latter are 3, 4 and 5 times the moments of the volume.
using Sums = std::array<double, 14>;
constexpr std::size_t kFirstVolumeSum = 4;
constexpr std::array<int, 14> kDegreeInPosition = {0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 3, 3, 3, 3};

constexpr int kAcross = 0, kAlong = 1;
/// In place of a Kronrod level, where the integrand is known to be a cubic.
constexpr int kCubic = -1;
constexpr double kRounding = 16 * std::numeric_limits<double>::epsilon();
/// At a rougher accuracy, a cell has too few nodes to repay the making of its Bézier form.
constexpr double kWorthRows = 1e-5;
/// Refinement that has not converged, as along a fold of the surface, stops after this many steps.
constexpr std::size_t kStepsForFace = 1000, kStepsForTile = 8;

void add_scaled(Sums& total, const Sums& part, double factor) {
  for (std::size_t i = 0; i < total.size(); ++i) total[i] += part[i] * factor;
}

/// The face's surface under the map, with positions counted from the origin.
class Integrand {
 public:
  /// A copy of the surface is moved to zero first, so that its derivatives lose no digits to its distance.
  Integrand(const Face& face, const UvBox& box, const Vec3& origin, const Transform& map, double accuracy)
      : map_(map), moves_only_(map == Transform{.origin = map.origin}) {
    const Vec3 anchor = point_at(face.surface, box.at(0.5, 0.5));
    std::visit(Overloaded{[&](NurbsSurface spline) {
                            for (Vec4& point : spline.points) point = weighted(point.point() - anchor, point.w);
                            if (accuracy < kWorthRows) rows_ = std::make_unique<SplineRows>(restricted(spline, box));
                            surface_ = std::move(spline);
                          },
                          [&](auto analytic) {
                            analytic.frame.origin -= anchor;
                            surface_ = analytic;
                          }},
               face.surface);
    map_.origin = map.point(anchor) - origin;
  }

  /// Also raises `squared_reach` to the point's squared distance from the origin.
  Sums at(Uv uv, double& squared_reach) {
    const SurfacePoint local = rows_ ? rows_->evaluate(uv) : evaluate(surface_, uv);
    const Vec3 p = moves_only_ ? local.point + map_.origin : map_.point(local.point);
    const Vec3 normal = moves_only_ ? cross(local.du, local.dv) : cross(map_.vector(local.du), map_.vector(local.dv));
    const double area = length(normal), flux = dot(p, normal);
    const Vec3 a = p * area, f = p * flux;
    squared_reach = std::max(squared_reach, squared_length(p));
    return {area, a.x, a.y, a.z, flux, f.x, f.y, f.z, f.x * p.x, f.y * p.y, f.z * p.z, f.x * p.y, f.y * p.z, f.z * p.x};
  }

 private:
  Surface surface_;
  std::unique_ptr<SplineRows> rows_;
  Transform map_;
  bool moves_only_;
};

/// The errors of the area's sums and of the volume's. Each sum's is divided by as many lengths as make it an area.
struct Errors {
  double area = 0, volume = 0;

  Errors() = default;
  Errors(const Sums& fine, const Sums& coarse, double reach) {
    const double inverse = reach > 0 ? 1 / reach : 0;
    const std::array<double, 4> scales = {1, inverse, inverse * inverse, inverse * inverse * inverse};
    for (std::size_t i = 0; i < fine.size(); ++i) {
      double& error = i < kFirstVolumeSum ? area : volume;
      error = std::max(error, std::abs(fine[i] - coarse[i]) * scales[kDegreeInPosition[i]]);
    }
  }
  double worst() const { return std::max(area, volume); }
};

/// A rectangle of a tile's own parameters: the fraction of the way across it, and the parameter along its piece.
struct Cell {
  const FaceTile* tile;
  std::array<Interval, 2> range;
  std::array<int, 2> level;

  Sums sums{};
  std::array<Errors, 2> errors{};
  double reach = 0;  ///< The distance from the origin to its furthest node.

  double error() const { return errors[kAcross].worst() + errors[kAlong].worst(); }
  QuadratureRule rule(int way) const { return level[way] == kCubic ? cubic_rule() : kronrod_rule(level[way]); }
};

void integrate(Cell& cell, Integrand& integrand) {
  const double size = cell.tile->weight * cell.range[kAcross].width() * cell.range[kAlong].width();
  const QuadratureRule across = cell.rule(kAcross);
  Sums fine{}, coarse_across{}, coarse_along{};
  double squared_reach = 0;
  for (const QuadratureNode& outer : cell.rule(kAlong)) {
    const CurvePoint end = cell.tile->evaluate(cell.range[kAlong].at(outer.position));
    const double width = end.point.x - cell.tile->left, jacobian = size * width * end.derivative.y;
    if (jacobian == 0) continue;
    Sums row{}, coarse_row{};
    for (const QuadratureNode& inner : across) {
      const Uv uv{cell.tile->left + width * cell.range[kAcross].at(inner.position), end.point.y};
      const Sums values = integrand.at(uv, squared_reach);
      add_scaled(row, values, inner.weight);
      if (inner.coarse_weight != 0) add_scaled(coarse_row, values, inner.coarse_weight);
    }
    add_scaled(fine, row, jacobian * outer.weight);
    add_scaled(coarse_across, coarse_row, jacobian * outer.weight);
    add_scaled(coarse_along, row, jacobian * outer.coarse_weight);
  }
  cell.sums = fine;
  cell.reach = std::sqrt(squared_reach);
  cell.errors = {Errors(fine, coarse_across, cell.reach), Errors(fine, coarse_along, cell.reach)};
}

/// A guess at the level that is needed across `share` of the face, from an error that falls as a power of the share.
int first_level(double share, double accuracy) {
  const double gain = 0.02 * share * share;
  int level = 0;
  for (double error = gain; error > accuracy && level < kTopKronrodLevel; error *= gain) ++level;
  return level;
}

Cell whole_tile(const FaceTile& tile, bool on_plane, const UvBox& box, double accuracy) {
  const CurvePoint middle = tile.evaluate(tile.along.middle());
  const Vec3 step = middle.derivative * tile.along.width();
  const double across = (middle.point.x - tile.left) / box.u.width();
  const double along = length(Uv{step.x / box.u.width(), step.y / box.v.width()});
  return {&tile,
          {Interval{0, 1}, tile.along},
          {on_plane ? kCubic : first_level(across, accuracy),
           on_plane && !tile.pcurve ? kCubic : first_level(along, accuracy)}};
}

/// Raises the level in the direction of the larger error or, at the top level, halves the cell.
void refine(std::vector<Cell>& cells, std::size_t index, Integrand& integrand) {
  Cell cell = cells[index];
  const int way = cell.errors[kAcross].worst() > cell.errors[kAlong].worst() ? kAcross : kAlong;
  int& level = cell.level[way];
  if (level < kTopKronrodLevel) {
    level = std::min(level + 1 + level / 2, kTopKronrodLevel);
  } else {
    level = kTopKronrodLevel - 2;
    Cell& other = cells.emplace_back(cell);
    cell.range[way].max = other.range[way].min = cell.range[way].middle();
    integrate(other, integrand);
  }
  integrate(cell, integrand);
  cells[index] = cell;
}

/// `noise` is the share of each cell's value that rounding leaves in doubt.
void refine_all(std::vector<Cell>& cells, Integrand& integrand, double accuracy, double noise) {
  std::size_t steps_left = kStepsForFace + kStepsForTile * cells.size();
  while (steps_left > 0) {
    double area = 0, unsigned_area = 0, error = 0, worst = 0;
    for (const Cell& cell : cells) {
      area += cell.sums[0];
      unsigned_area += std::abs(cell.sums[0]);
      error += cell.error();
      worst = std::max(worst, cell.error());
    }
    const double allowed = std::max(accuracy * std::abs(area), noise * unsigned_area);
    if (!(error > allowed) || !std::isfinite(error)) return;
    const std::size_t count = cells.size();
    const double threshold = std::min(worst, std::max(allowed / static_cast<double>(count), worst / 64));
    for (std::size_t i = 0; i < count && steps_left > 0; ++i) {
      if (cells[i].error() < threshold) continue;
      refine(cells, i, integrand);
      --steps_left;
    }
  }
}

/// The rounding of a parameter, as a share of the box.
double rounding_noise(const UvBox& box) {
  const auto share = [](Interval range) { return std::max(-range.min, range.max) / range.width(); };
  return kRounding * (share(box.u) + share(box.v));
}

FaceIntegral total(const std::vector<Cell>& cells, double sign, double noise) {
  FaceIntegral result;
  Sums sums{};
  for (const Cell& cell : cells) {
    add_scaled(sums, cell.sums, 1);
    const double rounding = noise * std::abs(cell.sums[0]);
    result.area_error += cell.errors[kAcross].area + cell.errors[kAlong].area + rounding;
    result.volume_error += (cell.errors[kAcross].volume + cell.errors[kAlong].volume + rounding) * cell.reach / 3;
  }
  result.area = sums[0];
  result.area_moment = {sums[1], sums[2], sums[3]};
  result.volume = sums[4] * sign / 3;
  result.volume_moment = Vec3{sums[5], sums[6], sums[7]} * (sign / 4);
  for (std::size_t i = 0; i < result.second_moment.size(); ++i) result.second_moment[i] = sums[8 + i] * sign / 5;
  return result;
}

}  // namespace

FaceIntegral integrate_face(const Brep& brep, const Face& face, const Vec3& origin, double accuracy,
                            const Transform& map) {
  const std::optional<UvBox> used = used_domain(brep, face);
  if (!used) return {};
  const UvBox& box = *used;
  const std::vector<FaceTile> tiles = face_tiles(brep, face, box);
  Integrand integrand(face, box, origin, map, accuracy);
  const bool on_plane = std::holds_alternative<Plane>(face.surface);
  std::vector<Cell> cells;
  cells.reserve(tiles.size());
  for (const FaceTile& tile : tiles) {
    integrate(cells.emplace_back(whole_tile(tile, on_plane, box, accuracy)), integrand);
  }
  const double noise = rounding_noise(box);
  refine_all(cells, integrand, accuracy, noise);
  return total(cells, face.reversed == (map.determinant() < 0) ? 1 : -1, noise);
}

}  // namespace tenon
