#include "vrml/read/figures.hpp"

#include <algorithm>

#include "geom/transform.hpp"
#include "model/primitive.hpp"

namespace tenon::vrml {
namespace {

double checked_size(const View& node, std::string_view field, double size) {
  if (size < 0) node.warn_of_value(field, "is negative; took its magnitude");
  if (size == 0) node.warn_of_value(field, "is zero, so the shape is flat or is left out");
  return std::abs(size);
}

double size_in(const View& node, std::string_view field, double fallback) {
  return checked_size(node, field, node.real(field, fallback));
}

Figure box_of(Vec3 size) {
  Figure figure{{}, translation(size / -2), {}};
  for (const Vec3& outward : {Vec3{0, 0, 1}, {0, 0, -1}, {-1, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, -1, 0}}) {
    figure.sides.push_back({outward});
  }
  for (int axis = 0; axis < 3; ++axis) {
    if (size[axis] != 0) continue;
    figure.padding[axis] = size[axis] = std::min(size[(axis + 1) % 3], size[(axis + 2) % 3]);
    for (Figure::Side& side : figure.sides) side.present = side.outward[axis] != 0;
  }
  figure.solid = csg::Wedge{size, size.x};
  return figure;
}

/// A cone or a cylinder.
Figure frustum_of(const View& node, bool is_cone) {
  const double radius = size_in(node, is_cone ? "bottomRadius" : "radius", 1), height = size_in(node, "height", 2);
  const std::string_view parts = node.word("parts", "ALL");
  const auto has = [&](std::string_view field, std::string_view part) {
    const bool is_listed = parts.find(part) != std::string_view::npos || parts.find("ALL") != std::string_view::npos;
    return is_listed && node.flag(field, true);
  };
  Figure figure{csg::Frustum{height, radius, is_cone ? 0 : radius},
                {{1, 0, 0}, {0, 0, -1}, {0, 1, 0}, {0, -height / 2, 0}},
                {{{}, has("side", "SIDES")}}};
  if (!is_cone) figure.sides.push_back({{0, 0, 1}, has("top", "TOP")});
  figure.sides.push_back({{0, 0, -1}, has("bottom", "BOTTOM")});
  if (height == 0) {
    figure.solid = csg::Frustum{radius, radius, radius};
    figure.padding.z = radius;
    figure.sides[0] = is_cone ? Figure::Side{{0, 0, 1}, figure.sides[0].present} : Figure::Side{{}, false};
  }
  return figure;
}

std::optional<Figure> unchecked_figure_of(const View& node) {
  const std::string_view type = node.type();
  if (type == "Sphere") return Figure{csg::Ball{size_in(node, "radius", 1)}, {}, {Figure::Side{}}};
  if (type == "Cone" || type == "Cylinder") return frustum_of(node, type == "Cone");
  if (type == "Cube") return box_of({size_in(node, "width", 2), size_in(node, "height", 2), size_in(node, "depth", 2)});
  if (type != "Box") return std::nullopt;
  Vec3 size = node.triple("size", {2, 2, 2});
  for (int axis = 0; axis < 3; ++axis) size[axis] = checked_size(node, "size", size[axis]);
  return box_of(size);
}

/// Puts as much of the map as it can into the primitive's own sizes, and returns the rest. So a stretched box is a
/// box, and a cylinder that is stretched along its axis is still a cylinder.
Transform absorb_scale(csg::Primitive& solid, const Transform& map) {
  const auto alike = [](double a, double b) { return std::abs(a - b) <= 1e-12 * a; };
  Vec3 factors{length(map.x), length(map.y), length(map.z)};
  if (auto* box = std::get_if<csg::Wedge>(&solid)) {
    const Vec3 size{box->size.x * factors.x, box->size.y * factors.y, box->size.z * factors.z};
    *box = {size, size.x};
  } else if (auto* frustum = std::get_if<csg::Frustum>(&solid)) {
    *frustum = {frustum->height * factors.z, frustum->base_radius * factors.x, frustum->top_radius * factors.x};
    factors.y = factors.x;
  } else if (const double radius = std::get<csg::Ball>(solid).radius;
             alike(factors.x, factors.y) && alike(factors.x, factors.z)) {
    solid = csg::Ball{radius * factors.x};
  } else {
    solid = csg::Ellipsoid{factors * radius};
  }
  return {map.x / factors.x, map.y / factors.y, map.z / factors.z, map.origin};
}

/// The faces that are present, each with its colour and facing away from the middle.
Draft faces_of(const Figure& figure, const csg::Primitive& solid, const Transform& map, const Attributes& attributes) {
  const Vec3 center = map.point(hull_box(solid).center());
  Draft whole = draft_of(solid, map), draft;
  draft.groups = {{std::ranges::all_of(figure.sides, &Figure::Side::present), attributes}};
  for (DraftFace& face : whole.faces) {
    auto side = std::ranges::find(figure.sides, Vec3{}, &Figure::Side::outward);
    if (const auto* plane = std::get_if<Plane>(&face.surface)) {
      face.reversed = dot(plane->frame.z, plane->frame.origin - center) < 0;
      side = std::ranges::max_element(figure.sides, {}, [&](const Figure::Side& candidate) {
        return dot(transformed_normal(map, candidate.outward), face.reversed ? -plane->frame.z : plane->frame.z);
      });
    } else if (frame_of(face.surface) == nullptr) {
      const Uv middle = domain_of(face.surface).at(0.5, 0.5);
      face.reversed = dot(normal_at(face.surface, middle), point_at(face.surface, middle) - center) < 0;
    }
    if (side == figure.sides.end() || !side->present) continue;
    face.group = 0;
    face.attributes = {.color = side->color, .source = attributes.source};
    draft.faces.push_back(std::move(face));
  }
  return draft;
}

Part part_of(const Figure& figure, const Transform& map, const Attributes& attributes) {
  csg::Primitive solid = figure.solid;
  const Transform placement = absorb_scale(solid, map * figure.placement);
  Part part{.attributes = attributes};
  if (std::ranges::all_of(figure.sides, [](const Figure::Side& side) { return side.present && !side.color; })) {
    part.shape = CsgTree{.nodes = {{solid, placement, attributes}}};
  } else {
    part.shape = faces_of(figure, solid, placement, attributes);
  }
  return part;
}

}  // namespace

std::optional<Figure> figure_of(const View& node) {
  std::optional<Figure> figure = unchecked_figure_of(node);
  if (!figure || fault_of(figure->solid) || std::ranges::none_of(figure->sides, &Figure::Side::present)) return {};
  return figure;
}

void paint_sides(Figure& figure, const Colors& colors) {
  if (figure.sides.size() < 2 || colors.rgb.size() < 2) return;
  for (std::size_t i = 0; i < figure.sides.size(); ++i) figure.sides[i].color = colors.at(i);
}

std::vector<Part> parts_of(const Figure& figure, const Transform& map, const Attributes& attributes) {
  if (figure.padding == Vec3{}) return {part_of(figure, map, attributes)};
  std::vector<Part> parts;
  for (const Figure::Side& side : figure.sides) {
    if (!side.present) continue;
    Figure sheet = figure;
    for (Figure::Side& other : sheet.sides) other.present = other.outward == side.outward;
    if (dot(side.outward, figure.padding) > 0) sheet.placement = figure.placement * translation(-figure.padding);
    parts.push_back(part_of(sheet, map, attributes));
  }
  return parts;
}

}  // namespace tenon::vrml
