#include "vrml/read/parts.hpp"

#include <algorithm>
#include <utility>

#include "base/overloaded.hpp"
#include "base/text.hpp"
#include "geom/transform.hpp"
#include "vrml/read/layout.hpp"

namespace tenon::vrml {
namespace {

/// A map as a rigid one that follows whatever it scales, shears or mirrors.
struct Split {
  Transform rigid, rest;

  explicit Split(const Transform& map) {
    const std::optional<double> scale = uniform_scale(map, 1e-12);
    if (scale && map.determinant() > 0) {
      rigid = {map.x / *scale, map.y / *scale, map.z / *scale, map.origin};
      rest = scaling(*scale);
      return;
    }
    const Frame frame = Frame::along(map.origin, cross(map.x, map.y), map.x);
    rigid = placement(frame);
    rest = {frame.local_vector(map.x), frame.local_vector(map.y), frame.local_vector(map.z), {}};
  }
};

void move_facets(FacetSet& facets, const Transform& map) {
  for (Vec3& point : facets.points) point = map.point(point);
  if (map.determinant() > 0) return;
  std::uint32_t start = 0;
  for (const std::uint32_t end : facets.ends) {
    std::reverse(facets.corners.begin() + std::exchange(start, end) + 1, facets.corners.begin() + end);
  }
}

void label(Attributes& own, const Attributes& given) {
  const std::optional<Color> color = own.color ? own.color : given.color;
  own = given;
  own.color = color;
}

/// A part that is being filled.
struct Site {
  std::size_t spot = 0;
  Site* outer = nullptr;
  Transform placement{};  ///< In the outer one.
  Attributes attributes{};
  Draft draft{};
  std::vector<Instance> instances{};
};

class Builder {
 public:
  Builder(Scene& scene, Id<Item> root, double unit)
      : scene_(scene), layouts_(lay_out(scene.items, root)), shared_(scene.items.size()), unit_(unit) {}

  Model build(Id<Item> root) {
    const std::optional<Instance> top = instance_of(root, unit_);
    const bool is_root = top && top->placement == Transform{} && top->attributes.name.empty() &&
                         !top->attributes.color && top->part == model_.root();
    if (!is_root) model_.parts.add({.instances = top ? std::vector{*top} : std::vector<Instance>()});
    return std::move(model_);
  }

 private:
  using Tree = std::vector<Spot>;

  struct Shared {
    double scale = 0;  ///< By which its shapes were multiplied; zero until they are made.
    std::optional<Instance> instance;
  };

  std::optional<Instance> instance_of(Id<Item> top, double scale) {
    Site site{.attributes = {.source = scene_.items[top].source}};
    if (std::holds_alternative<Group>(scene_.items[top].content)) site.attributes.name = scene_.items[top].name;
    fill(layouts_.trees[top], 0, scaling(scale), site);
    return finish(site);
  }

  void spend_on_name(const Attributes& attributes, std::size_t copies) {
    scene_.context().budget.spend_on_text(attributes.name, copies, attributes.source);
  }

  /// A group that holds nothing but one instance needs no part, unless a name would be lost.
  std::optional<Instance> finish(Site& site) {
    const Draft& draft = site.draft;
    const bool has_shape = !draft.facets.empty() || !draft.wires.empty() || !draft.points.empty();
    if (!has_shape && site.instances.empty()) return std::nullopt;
    if (!has_shape && site.instances.size() == 1) {
      Instance& only = site.instances[0];
      if (only.attributes.name.empty() || site.attributes.name.empty()) {
        if (only.attributes.name.empty()) only.attributes.name = site.attributes.name;
        return std::move(only);
      }
    }
    Part part{.instances = std::move(site.instances), .attributes = site.attributes};
    if (has_shape) part.shape = std::move(site.draft);
    return Instance{model_.parts.add(std::move(part)), {}, {.source = site.attributes.source}};
  }

  void place(std::optional<Instance> instance, const Transform& map, const Link& link, Site& site) {
    if (!instance) return;
    instance->placement = map * instance->placement;
    if (!link.name.empty()) instance->attributes.name = to_utf8(link.name);
    if (!instance->attributes.color) instance->attributes.color = link.color;
    spend_on_name(instance->attributes, 1);
    site.instances.push_back(std::move(*instance));
  }

  /// `map` takes the spot's coordinates to the site's.
  void visit(const Tree& tree, std::size_t at, const Transform& map, Site& site) {
    const Spot& spot = tree[at];
    const Item& item = scene_.items[spot.item];
    if (!std::isnormal(map.determinant()) || !is_finite(map.origin)) {
      scene_.context().notes.warn("vrml-value-range", item.source,
                                  "it is scaled to nothing or beyond any number, and is left out");
    } else if (spot.is_instance) {
      Shared& shared = shared_[spot.item];
      if (shared.scale == 0) {
        shared.scale = uniform_scale(map, 1e-12).value_or(unit_);
        shared.instance = instance_of(spot.item, shared.scale);
      }
      place(shared.instance, {map.x / shared.scale, map.y / shared.scale, map.z / shared.scale, map.origin}, *spot.link,
            site);
    } else if (is_subassembly(item, *spot.link)) {
      const Split split(map);
      const std::string name = item.name.empty() ? to_utf8(spot.link->name) : item.name;
      Site inner{at, &site, split.rigid, {.name = name, .source = item.source}};
      spend_on_name(inner.attributes, 1);
      fill(tree, at, split.rest, inner);
      place(finish(inner), split.rigid, item.name.empty() ? Link{} : *spot.link, site);
    } else {
      fill(tree, at, map, site);
    }
  }

  void fill(const Tree& tree, std::size_t at, const Transform& map, Site& site) {
    const Spot& spot = tree[at];
    Item& item = scene_.items[spot.item];
    if (std::holds_alternative<Group>(item.content)) {
      for (std::size_t held = at + 1; held < spot.end; held = tree[held].end) {
        visit(tree, held, map * tree[held].link->placement, site);
      }
      return;
    }
    const Link link = spot.link != nullptr ? *spot.link : Link{};
    const Attributes attributes{link.name.empty() ? item.name : to_utf8(link.name), link.color, {}, item.source};
    spend_on_name(attributes, 1);
    Item::Content content = layouts_.is_copied[spot.item] ? item.content : std::move(item.content);
    std::visit(
        Overloaded{[&](FacetSet& facets) { add_facets(std::move(facets), attributes, map, spot, site); },
                   [&](std::vector<Wire>& wires) { add_wires(std::move(wires), attributes, map, site.draft); },
                   [&](std::vector<Point>& points) { add_points(points, attributes, map, site.draft); },
                   [&](const Figure& figure) {
                     const Split split(map);
                     for (Part& part : parts_of(figure, split.rest, attributes))
                       add_part(std::move(part), split.rigid, site);
                   },
                   [&](const auto& /*missing*/) { add_part({.attributes = attributes}, Split(map).rigid, site); }},
        content);
  }

  void add_part(Part part, const Transform& map, Site& site) {
    const Source source = part.attributes.source;
    site.instances.push_back({model_.parts.add(std::move(part)), map, {.source = source}});
  }

  /// A set that leaves its group takes the group's name along, unless its Shape has one.
  void add_facets(FacetSet facets, Attributes attributes, Transform map, const Spot& spot, Site& nearest) {
    Site* site = &nearest;
    if (site->spot > spot.home && spot.link->name.empty()) attributes.name = site->attributes.name;
    for (; site->spot > spot.home; site = site->outer) map = site->placement * map;
    spend_on_name(attributes, 1);
    move_facets(facets, map);
    label(facets.attributes, attributes);
    site->draft.facets.push_back(std::move(facets));
  }

  void add_wires(std::vector<Wire> wires, const Attributes& attributes, const Transform& map, Draft& draft) {
    spend_on_name(attributes, wires.size());
    for (Wire& wire : wires) {
      for (Arc& arc : wire.arcs) arc = transformed(arc, map);
      label(wire.attributes, attributes);
      draft.wires.push_back(std::move(wire));
    }
  }

  void add_points(std::span<Point> points, const Attributes& attributes, const Transform& map, Draft& draft) {
    spend_on_name(attributes, points.size());
    for (Point& point : points) {
      label(point.attributes, attributes);
      draft.points.push_back({map.point(point.position), std::move(point.attributes)});
    }
  }

  Scene& scene_;
  Layouts layouts_;
  Table<Item, Shared> shared_;
  double unit_;
  Model model_;
};

}  // namespace

Model model_of(Scene& scene, Id<Item> root, double millimetres_per_unit) {
  return Builder(scene, root, millimetres_per_unit).build(root);
}

}  // namespace tenon::vrml
