#include "facets/nesting.hpp"

#include <fmt/core.h>

#include <array>
#include <functional>
#include <memory>
#include <queue>
#include <utility>

#include "geom/box_tree.hpp"

namespace tenon::facets {
namespace {

/// Tells which points lie inside a closed shell, by counting its triangles above them.
class Interior {
 public:
  Interior(const Skin& skin, double tolerance) : skin_(skin), tolerance_(tolerance), tree_(boxes_of(skin)) {}

  enum class Place { outside, on_shell, inside };

  /// Adds the triangles that it tries to `looks`.
  Place place_of(const Vec3& point, std::size_t& looks) const {
    bool inside = false, touches = false;
    const Box column = Box{point, {point.x, point.y, kInfinity}}.padded(tolerance_);
    tree_.for_each_overlap(column, [&](std::size_t position) {
      ++looks;
      const auto triangle = static_cast<Index>(position);
      const Vec3 normal = normalized(skin_.area_vector(triangle));
      const double height = dot(point - skin_.corner(triangle, 0), normal);
      touches = touches || (std::abs(height) <= tolerance_ && is_over(point, triangle, normal));
      const Index side = 3 * triangle;
      if (height * normal.z < 0 && (passes(side, point) != passes(side + 1, point)) != passes(side + 2, point)) {
        inside = !inside;
      }
    });
    return touches ? Place::on_shell : inside ? Place::inside : Place::outside;
  }

 private:
  static std::vector<Box> boxes_of(const Skin& skin) {
    std::vector<Box> boxes(skin.triangle_count());
    for (Index side = 0; side < skin.side_count(); ++side) boxes[side / 3].add(skin.points[skin.from(side)]);
    return boxes;
  }

  bool is_over(const Vec3& point, Index triangle, const Vec3& normal) const {
    for (Index side = 3 * triangle; side < 3 * triangle + 3; ++side) {
      const Vec3 &from = skin_.points[skin_.from(side)], &to = skin_.points[skin_.to(side)];
      if (dot(cross(normalized(to - from), point - from), normal) < -tolerance_) return false;
    }
    return true;
  }

  /// Whether, seen from above, the side crosses the half line from the point towards greater x. Its mate gets the same
  /// answer, so a point under an edge is under exactly one of its triangles.
  bool passes(Index side, const Vec3& point) const {
    const auto [low, high] = skin_.ends(side);
    const Uv a = as_uv(skin_.points[low] - point), b = as_uv(skin_.points[high] - point);
    return (a.v > 0) != (b.v > 0) && cross(a, b) * (b.v - a.v) > 0;
  }

  const Skin& skin_;
  double tolerance_;
  BoxTree tree_;
};

/// For each hull, whether another has the same box and volume, and faces the other way.
std::vector<bool> find_doubles(std::span<const Hull> hulls, std::vector<Index> closed) {
  const auto box = [&](Index hull) {
    const auto& [min, max] = hulls[hull].box;
    return std::array{min.x, min.y, min.z, max.x, max.y, max.z};
  };
  const auto size = [&](Index hull) { return std::abs(hulls[hull].volume); };
  std::ranges::sort(closed, {}, [&](Index hull) { return std::pair(box(hull), size(hull)); });
  std::vector<bool> doubled(hulls.size());
  for (auto first = closed.begin(), end = first; first != closed.end(); first = end) {
    // Warped polygons hold a little more or less when they are cut the other way.
    end = std::find_if(first, closed.end(),
                       [&](Index hull) { return box(hull) != box(*first) || size(hull) > 1.01 * size(*first); });
    const auto inward = std::count_if(first, end, [&](Index hull) { return hulls[hull].volume < 0; });
    for (auto hull = first; hull != end; ++hull) doubled[*hull] = inward > 0 && inward < end - first;
  }
  return doubled;
}

/// Shells in a heap would each try all the others. So many looks at a box or a triangle may be in vain: in all, and for
/// each triangle.
constexpr std::size_t kVainLooks = 20'000'000, kVainLooksEach = 100;

enum class Role { sheet, solid, hollow };

class Nester {
 public:
  Nester(std::span<const Hull> hulls, const Looks& looks, const Rounding& rounding)
      : hulls_(hulls), looks_(looks), rounding_(rounding), roles_(hulls.size()), interiors_(hulls.size()) {
    std::vector<Box> boxes;
    for (Index hull = 0; hull < hulls.size(); ++hull) {
      if (hulls[hull].volume != 0) closed_.push_back(hull);
      patience_ += kVainLooksEach * hulls[hull].skin.triangle_count();
    }
    std::ranges::stable_sort(closed_, std::greater{}, [&](Index hull) { return std::abs(hulls[hull].volume); });
    doubled_ = find_doubles(hulls, closed_);
    boxes.reserve(closed_.size());
    for (const Index hull : closed_) boxes.push_back(hulls[hull].box);
    const BoxTree tree(boxes);
    owners_.assign(hulls.size(), kNone);
    for (std::size_t rank = 0; rank < closed_.size(); ++rank) {
      if (vain_looks_ <= patience_) owners_[closed_[rank]] = hull_around(rank, tree);
      if (vain_looks_ > patience_ && owners_[closed_[rank]] == kNone) ++untried_;
      roles_[closed_[rank]] = choose_role(closed_[rank], owners_[closed_[rank]]);
    }
  }

  Role role_of(Index hull) const { return roles_[hull]; }
  Index owner_of(Index hollow) const { return owners_[hollow]; }
  /// The closed shells for which the search was given up.
  std::size_t untried() const { return untried_; }

 private:
  /// The smallest of the larger ones that holds it.
  Index hull_around(std::size_t rank, const BoxTree& tree) {
    const Hull& inner = hulls_[closed_[rank]];
    std::vector<std::size_t> candidates;
    tree.for_each_overlap({inner.box.min, inner.box.min}, [&](std::size_t other) {
      ++vain_looks_;
      const Index outer = closed_[other];
      if (other < rank && roles_[outer] != Role::sheet && hulls_[outer].box.contains(inner.box.max)) {
        candidates.push_back(other);
      }
    });
    std::priority_queue queue(std::less<std::size_t>(), std::move(candidates));
    for (; !queue.empty() && vain_looks_ <= patience_; queue.pop()) {
      if (holds(closed_[queue.top()], inner.skin)) return closed_[queue.top()];
    }
    return kNone;
  }

  /// A shell that touches the other is not inside it. A large one is judged by a thousand of its points.
  bool holds(Index outer, const Skin& inner) {
    std::unique_ptr<Interior>& interior = interiors_[outer];
    if (!interior) interior = std::make_unique<Interior>(hulls_[outer].skin, rounding_.tolerance(hulls_[outer].box));
    for (std::size_t i = 0, looks = 0; i < inner.points.size(); i += inner.points.size() / 1000 + 1) {
      if (interior->place_of(inner.points[i], looks) == Interior::Place::inside) continue;
      vain_looks_ += looks;
      return false;
    }
    return true;
  }

  Role choose_role(Index hull, Index outer) const {
    const bool inward = hulls_[hull].volume < 0, in_material = outer != kNone && roles_[outer] == Role::solid;
    if (doubled_[hull]) {
      // Its double is a closed shell too, and the two cannot both be the same thing.
      if (inward) return in_material ? Role::hollow : Role::sheet;
      return in_material && doubled_[outer] ? Role::sheet : Role::solid;
    }
    if (!in_material) return Role::solid;
    const auto set_of = [&](Index own) { return looks_.set_of(hulls_[own].skin.origins[0].look); };
    return inward != (hulls_[outer].volume < 0) || set_of(hull) == set_of(outer) ? Role::hollow : Role::solid;
  }

  std::span<const Hull> hulls_;
  const Looks& looks_;
  const Rounding& rounding_;
  std::vector<Role> roles_;
  std::vector<std::unique_ptr<Interior>> interiors_;
  std::vector<bool> doubled_;
  std::vector<Index> closed_;  ///< The largest first.
  std::vector<Index> owners_;
  std::size_t patience_ = kVainLooks, vain_looks_ = 0, untried_ = 0;
};

}  // namespace

std::vector<Polyhedron> nest(std::vector<Hull> hulls, const Looks& looks, const Rounding& rounding, Report& report) {
  const Nester nester(hulls, looks, rounding);
  if (nester.untried() > 0) {
    fail(report, "facets-not-nested", {},
         fmt::format("too many shells overlap to tell which are voids, so {} were taken for solids", nester.untried()));
  }
  std::vector<Polyhedron> bodies;
  std::vector<std::size_t> body_of(hulls.size());
  for (const bool hollows : {false, true}) {
    for (Index hull = 0; hull < hulls.size(); ++hull) {
      const Role role = nester.role_of(hull);
      if ((role == Role::hollow) != hollows) continue;
      if (role != Role::sheet && (hulls[hull].volume < 0) != hollows) turn_over(hulls[hull].skin);
      body_of[hull] = hollows ? body_of[nester.owner_of(hull)] : bodies.size();
      if (!hollows) bodies.push_back({role == Role::solid});
      bodies[body_of[hull]].shells.push_back(std::move(hulls[hull].skin));
    }
  }
  for (Polyhedron& body : bodies) body.attributes = looks.of_body(body.shells);
  return bodies;
}

}  // namespace tenon::facets
