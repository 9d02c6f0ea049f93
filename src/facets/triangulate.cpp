#include "facets/triangulate.hpp"

#include <cstdlib>

#include "mesh/polygon.hpp"

namespace tenon::facets {
namespace {

class Cutter {
 public:
  Cutter(std::span<const Vec3> points, std::span<const Index> polygon, const Origin& origin, Skin& skin)
      : points_(points), polygon_(polygon), origin_(origin), skin_(skin) {
    for (std::size_t i = 2; i < polygon.size(); ++i) normal_ += cross(at(i - 1) - at(0), at(i) - at(0));
    normal_ = normalized(normal_);
  }

  Cut cut(double tolerance) {
    Interval heights;
    for (std::size_t i = 0; i < polygon_.size(); ++i) heights.add(dot(at(i) - at(0), normal_));
    Cut cut{heights.width() / 2};
    if (normal_ == Vec3{} || is_convex()) {
      // Viewers show a warped polygon as the fan from its first corner.
      add_fan(cut.warp > tolerance ? 0 : std::ranges::min_element(polygon_) - polygon_.begin());
    } else if (const auto filling = mesh::fill_unless_tangled(on_grid(), {}); filling && is_thin(*filling)) {
      cut.crossed = !add_filling(*filling);
    } else {
      add_fan(0);
      cut.tangled = true;
    }
    return cut;
  }

 private:
  const Vec3& at(std::size_t corner) const { return points_[polygon_[corner % polygon_.size()]]; }

  /// Strictly, so that no triangle of a fan lies along a side.
  bool is_convex() const {
    for (std::size_t i = 0; i < polygon_.size(); ++i) {
      const Vec3 in = at(i + 1) - at(i), out = at(i + 2) - at(i + 1);
      if (!(dot(cross(in, out), normal_) > 1e-4 * length(in) * length(out))) return false;
    }
    return true;
  }

  void add(std::size_t a, std::size_t b, std::size_t c) {
    const auto point = [&](std::size_t corner) { return polygon_[corner % polygon_.size()]; };
    if (point(a) != point(b) && point(b) != point(c) && point(c) != point(a)) {
      skin_.add_triangle(point(a), point(b), point(c), origin_);
    }
  }

  void add_fan(std::size_t hub) {
    for (std::size_t i = 2; i < polygon_.size(); ++i) add(hub, hub + i - 1, hub + i);
  }

  std::vector<mesh::Corner> on_grid() const {
    const Frame frame = Frame::along(at(0), normal_);
    Box box;
    for (std::size_t i = 0; i < polygon_.size(); ++i) box.add(frame.local_point(at(i)));
    std::vector<mesh::Corner> corners;
    corners.reserve(polygon_.size());
    for (std::size_t i = 0; i < polygon_.size(); ++i) {
      const Uv place = as_uv(frame.local_point(at(i)) - box.min) * (mesh::kGridSize / box.diagonal());
      corners.push_back({mesh::GridPoint::near(place), static_cast<int>((i + 1) % polygon_.size()), polygon_[i]});
    }
    return corners;
  }

  /// Not if it winds round so often that the copies of its triangles would far outnumber its corners.
  bool is_thin(const mesh::Filling& filling) const {
    const mesh::Triangulation& grid = filling.triangulation;
    std::size_t copies = 0;
    for (int triangle = 0; triangle < grid.triangle_count(); ++triangle) copies += std::abs(grid.winding(triangle));
    return copies <= 4 * polygon_.size();
  }

  /// Returns whether the triangles cover the polygon once.
  bool add_filling(const mesh::Filling& filling) {
    const mesh::Triangulation& grid = filling.triangulation;
    std::vector<std::size_t> corner_of(grid.node_count());
    for (std::size_t i = 0; i < polygon_.size(); ++i) corner_of[filling.nodes[i]] = i;
    bool simple = true;
    for (int triangle = 0; triangle < grid.triangle_count(); ++triangle) {
      const auto [a, b, c] = grid.corners(triangle);
      const int winding = grid.winding(triangle);
      for (int copy = 0; copy < winding; ++copy) add(corner_of[a], corner_of[b], corner_of[c]);
      for (int copy = 0; copy > winding; --copy) add(corner_of[a], corner_of[c], corner_of[b]);
      simple = simple && (winding == 0 || winding == 1);
    }
    for (const auto& [a, b, c] : filling.splices) {
      add(corner_of[a], corner_of[b], corner_of[c]);
      simple = simple && mesh::orientation(grid.at(a), grid.at(b), grid.at(c)) > -4 * std::int64_t{mesh::kGridSize};
    }
    return simple;
  }

  std::span<const Vec3> points_;
  std::span<const Index> polygon_;
  const Origin& origin_;
  Skin& skin_;
  Vec3 normal_;
};

}  // namespace

Cut triangulate(std::span<const Vec3> points, std::span<const Index> polygon, double tolerance, const Origin& origin,
                Skin& skin) {
  return Cutter(points, polygon, origin, skin).cut(tolerance);
}

}  // namespace tenon::facets
