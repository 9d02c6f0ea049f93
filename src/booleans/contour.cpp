#include <algorithm>
#include <tuple>
#include <unordered_map>

#include "base/parallel.hpp"
#include "base/progress.hpp"
#include "booleans/skin.hpp"
#include "geom/transform.hpp"

namespace tenon::booleans {
namespace {

using Node = std::array<int, 3>;

/// A cell's corner c is at (c & 1, c >> 1 & 1, c >> 2). These are its sides, counter-clockwise from outside.
constexpr int kSides[6][4] = {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}};

Node corner_of(const Node& cell, int c) { return {cell[0] + (c & 1), cell[1] + (c >> 1 & 1), cell[2] + (c >> 2)}; }

/// Which nodes are in the solid. Those of the outermost layers never are, so every surface closes.
class Grid {
 public:
  Node counts{};
  Vec3 step;

  Grid(const trace::CsgTracer& solid, const Box& box, int cells) {
    const Vec3 size = box.max - box.min;
    constexpr Vec3 kAskew{0.6180, 0.4142, 0.7321};  // so that no line runs in a face at a round coordinate
    for (int axis = 0; axis < 3; ++axis) {
      const double count = std::max(std::ceil(cells * size[axis] / std::max({size.x, size.y, size.z})), cells / 4.0);
      step[axis] = size[axis] / count;
      first_[axis] = box.min[axis] - kAskew[axis] * step[axis];
      counts[axis] = static_cast<int>(count) + 2;
    }
    inside_.resize(index_of({0, 0, counts[2]}));
    parallel_for(counts[2] - 2, [&](std::size_t layer) {
      for (int y = 1; y + 1 < counts[1]; ++y) fill_row(solid, {0, y, static_cast<int>(layer) + 1});
    });
  }

  std::size_t index_of(const Node& n) const {
    return (static_cast<std::size_t>(n[2]) * counts[1] + n[1]) * counts[0] + n[0];
  }
  Vec3 point_of(const Node& n) const { return first_ + Vec3{n[0] * step.x, n[1] * step.y, n[2] * step.z}; }
  bool is_inside(const Node& node) const { return inside_[index_of(node)] != 0; }

 private:
  void fill_row(const trace::CsgTracer& solid, const Node& start) {
    trace::Shot shot;
    solid.add_to(shot, {point_of(start), {1, 0, 0}, 0, (counts[0] - 1) * step.x});
    for (const trace::Segment& segment : shot.segments) {
      for (int x = static_cast<int>(segment.in / step.x) + 1; x + 1 < counts[0] && x * step.x < segment.out; ++x) {
        inside_[index_of(start) + x] = 1;
      }
    }
  }

  Vec3 first_;
  std::vector<char> inside_;
};

/// Where the planes meet; in a direction that they leave open, it stays at `mean`.
Vec3 meeting_point(const Quadric& planes, const Vec3& mean) {
  constexpr double kDamping = 0.02;
  const auto& [x, y, z, unused] = planes.form;
  const Transform solve = inverse({x + Vec3{kDamping, 0, 0}, y + Vec3{0, kDamping, 0}, z + Vec3{0, 0, kDamping}, {}});
  Vec3 point = mean;
  for (int i = 0; i < 8; ++i) point -= solve.vector(planes.form.point(point));
  return point;
}

class Contourer {
 public:
  Contourer(const trace::CsgTracer& solid, const Box& box, int cells)
      : solid_(solid), grid_(solid, box, cells), skin_{.origin = box.center(), .cell = length(grid_.step)} {}

  Skin skin() && {
    for (Node cell{}; cell[2] + 1 < grid_.counts[2]; ++cell[2]) {
      Watch::current().check();
      for (cell[1] = 0; cell[1] + 1 < grid_.counts[1]; ++cell[1]) {
        for (cell[0] = 0; cell[0] + 1 < grid_.counts[0]; ++cell[0]) add_cell(cell);
      }
    }
    const auto ends = [](const Cut& cut) { return std::pair(cut.from, cut.to); };
    std::ranges::sort(cuts_, {}, ends);
    for (const Cut& cut : cuts_) {
      // Joining the centres of the two cells follows a crease. On a side with two cuts it could join them twice.
      const Cut& mate = *std::ranges::lower_bound(cuts_, std::pair(cut.to, cut.from), {}, ends);
      skin_.triangles.push_back({{cut.centre, cut.from, cut.is_alone ? mate.centre : cut.to}, colors_[cut.from]});
    }
    return std::move(skin_);
  }

 private:
  /// Where the surface crosses one side of a cell, from one edge to another. The next cell has it the other way.
  struct Cut {
    std::uint32_t from = 0, to = 0, centre = 0;
    bool is_alone = true;
  };

  std::uint32_t add_corner(const Skin::Corner& corner, const std::optional<Color>& color) {
    const auto known = std::ranges::find(skin_.colors, color);
    colors_.push_back(known - skin_.colors.begin());
    if (known == skin_.colors.end()) skin_.colors.push_back(color);
    skin_.corners.push_back(corner);
    return skin_.corners.size() - 1;
  }

  /// On the edge between two corners of a cell, of which one is inside.
  std::uint32_t crossing(const Node& cell, int a, int b) {
    const Node start = corner_of(cell, a & b);
    const int axis = (a ^ b) / 2;
    const auto [place, is_new] = crossings_.try_emplace(3 * grid_.index_of(start) + axis);
    if (!is_new) return place->second;
    const double step = grid_.step[axis];
    Ray ray{grid_.point_of(start), {}, -1e-6 * step, (1 + 1e-6) * step};
    ray.direction[axis] = 1;
    shot_.hits.clear();
    shot_.segments.clear();
    solid_.add_to(shot_, ray);
    const auto hit = std::ranges::find(shot_.hits, !grid_.is_inside(start), &trace::Hit::entering);
    const bool found = hit != shot_.hits.end();
    const Vec3 point = ray.origin - skin_.origin + ray.direction * (found ? hit->t : step / 2);
    return place->second = add_corner({point, Quadric::of_plane(point, found ? hit->normal : Vec3{})},
                                      found ? solid_.color_of(hit->face) : std::nullopt);
  }

  void add_cell(const Node& cell) {
    std::array<bool, 8> inside{};
    for (int c = 0; c < 8; ++c) inside[c] = grid_.is_inside(corner_of(cell, c));
    if (std::ranges::count(inside, inside[0]) == 8) return;
    const std::size_t first = cuts_.size();
    for (const auto& side : kSides) {
      const std::size_t before = cuts_.size();
      for (int i = 0; i < 4; ++i) {  // a cut round each run of corners that are inside
        if (inside[side[i]] || !inside[side[(i + 1) % 4]]) continue;
        int last = i + 1;
        while (inside[side[(last + 1) % 4]]) ++last;
        cuts_.push_back(
            {crossing(cell, side[i], side[(i + 1) % 4]), crossing(cell, side[last % 4], side[(last + 1) % 4])});
      }
      if (cuts_.size() == before + 2) cuts_[before].is_alone = cuts_[before + 1].is_alone = false;
    }
    for (std::span<Cut> rest = std::span(cuts_).subspan(first); !rest.empty();) {
      std::size_t count = 1;
      for (; rest[count - 1].to != rest[0].from; ++count) {
        std::swap(rest[count], *std::ranges::find(rest.subspan(count), rest[count - 1].to, &Cut::from));
      }
      add_centre(rest.first(count));
      rest = rest.subspan(count);
    }
  }

  /// A crease may pass just outside the cell; planes that meet further off belong to faces that do not meet at all.
  void add_centre(std::span<Cut> loop) {
    Vec3 mean;
    Quadric planes;
    for (const Cut& cut : loop) {
      mean += skin_.corners[cut.from].point / static_cast<double>(loop.size());
      planes.add(skin_.corners[cut.from].planes);
    }
    const Vec3 point = meeting_point(planes, mean);
    const std::uint32_t centre = add_corner({distance(point, mean) <= 1.5 * skin_.cell ? point : mean, planes}, {});
    for (Cut& cut : loop) cut.centre = centre;
  }

  const trace::CsgTracer& solid_;
  Grid grid_;
  Skin skin_;
  std::vector<std::uint32_t> colors_;  ///< Of each corner.
  std::unordered_map<std::size_t, std::uint32_t> crossings_;
  std::vector<Cut> cuts_;
  trace::Shot shot_;
};

}  // namespace

Skin contour(const trace::CsgTracer& solid, const Box& box, int cells) { return Contourer(solid, box, cells).skin(); }

}  // namespace tenon::booleans
