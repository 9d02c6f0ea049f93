#include "trees.hpp"

#include "base/overloaded.hpp"
#include "geom/polygon.hpp"
#include "heal/heal.hpp"

namespace tenon::test {
namespace {

/// The point's `second` coordinate is the profile's y or z. Lines and whole ellipses are all that it knows.
bool profile_holds(const csg::Profile& profile, int second, Uv point) {
  const auto flat = [&](const Vec3& p) { return Uv{p.x, p[second]}; };
  bool inside = false;
  for (const std::vector<Arc>& loop : profile) {
    if (const auto* ellipse = std::get_if<Ellipse>(&loop[0].curve)) {
      const Uv x = flat(ellipse->x), y = flat(ellipse->y), offset = point - flat(ellipse->center);
      inside ^= std::hypot(cross(offset, y), cross(x, offset)) < std::abs(cross(x, y));
      continue;
    }
    std::vector<Uv> corners;
    corners.reserve(loop.size());
    for (const Arc& arc : loop) corners.push_back(flat(arc.start()));
    inside ^= encloses(corners, point);
  }
  return inside;
}

bool primitive_holds(const csg::Primitive& primitive, const Vec3& p) {
  const double radius = std::hypot(p.x, p.y);
  const auto within = [](double value, double most) { return 0 < value && value < most; };
  return std::visit(
      Overloaded{
          [&](const csg::Wedge& s) {
            return within(p.y, s.size.y) && within(p.z, s.size.z) &&
                   within(p.x, std::lerp(s.size.x, s.top_x, p.y / s.size.y));
          },
          [&](const csg::Hexahedron& s) {  // only the corner of a block, as some_primitive() makes
            return p.x > 0 && p.y > 0 && p.z > 0 &&
                   p.x / s.corners[1].x + p.y / s.corners[2].y + p.z / s.corners[4].z < 1;
          },
          [&](const csg::Frustum& s) {
            return within(p.z, s.height) && radius < std::lerp(s.base_radius, s.top_radius, p.z / s.height);
          },
          [&](const csg::Taper& s) {
            const double up = p.z / s.height;
            return within(up, 1) &&
                   std::hypot(p.x / std::lerp(s.base_x, s.top_x, up), p.y / std::lerp(s.base_y, s.top_y, up)) < 1;
          },
          [&](const csg::Ball& s) { return length(p) < s.radius; },
          [&](const csg::Ellipsoid& s) { return std::hypot(p.x / s.radii.x, p.y / s.radii.y, p.z / s.radii.z) < 1; },
          [&](const csg::Ring& s) { return std::hypot(radius - s.major, p.z) < s.minor; },
          [&](const csg::HalfSpace&) { return p.z < 0; },
          [&](const csg::Revolution& s) {
            return std::atan2(-p.y, -p.x) + kPi <= s.angle && profile_holds(s.profile, 2, {radius, p.z});
          },
          [&](const csg::Extrusion& s) {
            const double along = p.z / s.offset.z;
            return within(along, 1) && profile_holds(s.profile, 1, as_uv(p - s.offset * along));
          }},
      primitive);
}

bool node_holds(const CsgTree& tree, int index, const Vec3& outer) {
  const CsgNode& node = tree.nodes[index];
  const Vec3 point = inverse(node.placement).point(outer);
  if (const auto* primitive = std::get_if<csg::Primitive>(&node.solid)) return primitive_holds(*primitive, point);
  const auto [operation, left, right] = std::get<csg::Boolean>(node.solid);
  if (operation == csg::Operation::unite) return node_holds(tree, left, point) || node_holds(tree, right, point);
  return node_holds(tree, left, point) && node_holds(tree, right, point) == (operation == csg::Operation::intersect);
}

}  // namespace

Transform Dice::motion(double reach) {
  const Vec3 shift = point(reach), axis = point(1);
  return translation(shift) * rotation({}, axis, between(0, kTurn));
}

Transform Dice::distortion(double reach) {
  const Transform shear{{between(0.6, 1.5) * (below(2) == 0 ? 1 : -1), 0, 0},
                        {between(-0.5, 0.5), between(0.6, 1.5), 0},
                        {0, between(-0.5, 0.5), 1},
                        {}};
  return motion(reach) * shear;
}

int TreeMaker::add(CsgNode node) {
  tree_.nodes.push_back(std::move(node));
  return static_cast<int>(tree_.nodes.size()) - 1;
}

Model TreeMaker::model(const Transform& placement, Model earlier) const {
  CsgTree tree = tree_;
  tree.nodes.back().placement = placement * tree.nodes.back().placement;
  earlier.parts.add({std::move(tree)});
  Report report;
  heal::heal(earlier, {}, report);
  for (const Diagnostic& note : report) {
    if (note.severity == Severity::error) throw Error(to_string(note));
  }
  return earlier;
}

std::vector<Arc> polygon(const std::vector<Vec3>& corners) {
  std::vector<Arc> sides;
  for (std::size_t i = 0; i < corners.size(); ++i)
    sides.push_back(segment(corners[i], corners[(i + 1) % corners.size()]));
  return sides;
}

csg::Primitive some_primitive(int kind, Dice& dice) {
  const Vec3 size{dice.between(0.5, 1.5), dice.between(0.5, 1.5), dice.between(0.5, 1.5)};
  const auto [a, b, c] = size;
  const double small = dice.below(3) == 0 ? 0 : dice.between(0.1, 0.45);
  const double angle = dice.below(3) == 0 ? kTurn : dice.between(0.5, 6);
  const auto upright_circle = [](double x, double radius) {
    return std::vector<Arc>{{Ellipse{{x, 0, 0.2}, {radius, 0, 0}, {0, 0, radius}}, {0, kTurn}}};
  };
  switch (kind) {
    case 0:
      return csg::Wedge{size, dice.below(2) == 0 ? a : small};
    case 1:
      return csg::Hexahedron{{{{}, {a, 0, 0}, {0, b, 0}, {}, {0, 0, c}, {0, 0, c}, {0, 0, c}, {0, 0, c}}}};
    case 2:
      return csg::Frustum{c, a / 2, a / 2};
    case 3:
      return dice.below(2) == 0 ? csg::Frustum{c, a, small} : csg::Frustum{c, small, a};
    case 4:
      return csg::Taper{c, a, b / 2, small, a / 2};
    case 5:
      return csg::Taper{c, a, b, a * small, b * small};
    case 6:
      return csg::Ball{a};
    case 7:
      return csg::Ellipsoid{size};
    case 8:
      return csg::Ring{a / 2 + 0.2, b / 2};
    case 9:
      return csg::Revolution{{upright_circle(a, 0.4)}, angle};
    case 10:
      return csg::Revolution{
          {polygon({{small, 0, 0}, {a, 0, 0}, {a / 2 + 0.25, 0, c / 2}, {a, 0, c}, {small, 0, c + 0.3}})}, angle};
    case 11:
      return csg::Revolution{{upright_circle(a, 0.2), upright_circle(a, 0.45)}, angle};
    case 12:
      return csg::Extrusion{
          {polygon({{}, {a + 1, 0, 0}, {a, b, 0}, {0.8, b + 1, 0}, {0, 1, 0}}), {circular_arc({{0.3, 0.3, 0}}, 0.2)}},
          {small, 0, dice.below(2) == 0 ? c : -c}};
    case 13:
      return csg::Extrusion{
          {{{Ellipse{{}, {a, 0, 0}, {0, -b, 0}}, {0, kTurn}}}, polygon({{1.6, 0, 0}, {2, 0, 0}, {2, 1, 0}})},
          {0, small, c}};
    default:
      return csg::HalfSpace{};
  }
}

bool holds(const CsgTree& tree, const Vec3& point) {
  return node_holds(tree, static_cast<int>(tree.nodes.size()) - 1, point);
}

TriangleMesh mesh_block(const Vec3& size) {
  TriangleMesh mesh;
  for (int i = 0; i < 8; ++i) mesh.points.push_back({(i & 1) * size.x, (i >> 1 & 1) * size.y, (i >> 2) * size.z});
  constexpr std::uint32_t kSides[6][4] = {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4},
                                          {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}};
  for (const auto& [a, b, c, d] : kSides) {
    mesh.patches.push_back({static_cast<std::uint32_t>(mesh.triangles.size()), 2});
    mesh.triangles.insert(mesh.triangles.end(), {{a, b, c}, {a, c, d}});
  }
  mesh.bodies.push_back({0, 6, true});
  return mesh;
}

}  // namespace tenon::test
