// In VRML97 a node means the same wherever it stands, so each is walked once.
#include <map>
#include <utility>

#include "vrml/read/grids.hpp"
#include "vrml/read/placements.hpp"
#include "vrml/read/scene.hpp"
#include "vrml/read/vocabulary.hpp"

namespace tenon::vrml {
namespace {

std::span<const Vec3> coordinates_of(const View& geometry) {
  const std::optional<View> coordinates = geometry.child("coord");
  return coordinates ? coordinates->triples("point") : std::span<const Vec3>();
}

/// A Color node replaces the material's colour, but not its transparency.
Paint paint_of(const View& geometry, const Colors& material) {
  const std::optional<View> colors = geometry.child("color");
  if (!colors) return {};
  return {geometry.flag("colorPerVertex", true) ? Paint::Per::point : Paint::Per::run,
          {rgb_in(*colors, "color"), material.transparency},
          geometry.integers("colorIndex")};
}

Item::Content content_of(const View& geometry, const Colors& material) {
  const std::string_view type = geometry.type();
  if (std::optional<Figure> figure = figure_of(geometry)) return std::move(*figure);
  if (type == "Extrusion") return polygons_of_extrusion(geometry);
  Paint paint = paint_of(geometry, material);
  if (type == "ElevationGrid") return polygons_of_elevation_grid(geometry, std::move(paint));
  if (type == "PointSet") {
    const std::span<const Vec3> points = coordinates_of(geometry);
    geometry.budget().draw(points.data(), points.size(), points.size(), cost::kElement, geometry.source());
    return points_of(geometry, points, paint.colors);
  }
  if (type != "IndexedFaceSet" && type != "IndexedLineSet") return Group{};
  const IndexedSet set{coordinates_of(geometry), geometry.integers("coordIndex"), std::move(paint),
                       !geometry.flag("ccw", true)};
  if (type == "IndexedLineSet") return wires_of(geometry, set);
  return polygons_of(geometry, set);
}

class Walker {
 public:
  explicit Walker(Scene& scene) : scene_(scene), context_(scene.context()) {}

  Link visit(const Binding& binding) {
    const View node(context_, binding);
    const auto [place, is_new] = links_.try_emplace(node.binding());
    if (is_new) {
      const Descent descent(scene_, node);
      spend_if_repeated(node, cost::kItem);
      place->second = link_of(node);
    } else if (!place->second) {
      context_.notes.fail("reference-cycle", node.source(), "the prototype would be put inside itself");
    }
    Link link = place->second.value_or(Link{});
    if (!node.instance_name().empty()) link.name = node.instance_name();
    return link;
  }

 private:
  /// A node is walked again for each instance that it depends on.
  static void spend_if_repeated(const View& node, std::uint64_t things) {
    if (node.binding().scope != nullptr) node.budget().spend(things, node.source());
  }

  Link link_of(const View& node) {
    const std::string_view type = node.type();
    if (type == "Shape") return shape_of(node);
    if (type == "Inline") return walk_inline(scene_, node, "url");
    const std::vector<Binding> children = shown_children(node);
    spend_if_repeated(node, children.size() * cost::kElement);
    Group group;
    group.reserve(children.size());
    for (const Binding& child : children) group.push_back(visit(child));
    if (group.empty()) {
      if (Id<Item> bare = geometry_of(node, {})) return {bare};  // the standard wants a Shape round it
      return {};
    }
    const bool moves = type == "Transform" || !is_known(Version::vrml97, type);
    return {scene_.add(std::move(group), node.name(), node.source()), moves ? placement_of(node) : Transform{}};
  }

  static std::vector<Binding> shown_children(const View& node) {
    const bool is_switch = node.type() == "Switch";
    if (!is_switch && node.type() != "LOD") return node.nodes("children");
    std::vector<Binding> choices = node.nodes(is_switch ? "choice" : "level");
    if (choices.empty()) choices = node.nodes("children");
    const std::int32_t chosen = is_switch ? node.integer("whichChoice", -1) : 0;
    if (chosen >= 0 && chosen < std::ssize(choices)) return {choices[chosen]};
    if (!choices.empty() && chosen != -1) node.warn_of_value("whichChoice", "is not among its choices; none is shown");
    return {};
  }

  Link shape_of(const View& shape) {
    const std::optional<View> geometry = shape.child("geometry");
    if (!geometry) return {};
    std::optional<View> material = shape.child("appearance");
    if (material) material = material->child("material");
    const bool is_lit = geometry->type() != "IndexedLineSet" && geometry->type() != "PointSet";
    const Colors colors = material ? colors_of_material(*material, is_lit) : Colors{};
    return {geometry_of(*geometry, colors), {}, colors.first(), shape.name()};
  }

  Id<Item> geometry_of(const View& geometry, const Colors& material) {
    const bool is_tinted = geometry.has("color") && !material.rgb.empty();
    const auto [place, is_new] = shapes_.try_emplace({geometry.binding(), is_tinted ? material.at(0).opacity : 1});
    if (!is_new) return place->second;
    spend_if_repeated(geometry, cost::kItem);
    const std::string_view name = geometry.instance_name().empty() ? geometry.name() : geometry.instance_name();
    return place->second = scene_.add(content_of(geometry, material), name, geometry.source());
  }

  Scene& scene_;
  Context& context_;
  std::map<Binding, std::optional<Link>> links_;           ///< Empty while the node is being walked.
  std::map<std::pair<Binding, double>, Id<Item>> shapes_;  ///< By geometry and opacity.
};

}  // namespace

Group walk_vrml97(Scene& scene, const File& file) {
  Walker walker(scene);
  Group top;
  for (const Node* node : file.roots) top.push_back(walker.visit({node}));
  return top;
}

}  // namespace tenon::vrml
