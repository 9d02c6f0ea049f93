#include "vrml/read/scene.hpp"

#include <algorithm>

#include "base/overloaded.hpp"
#include "base/progress.hpp"
#include "base/text.hpp"
#include "geom/transform.hpp"
#include "model/primitive.hpp"
#include "vrml/syntax/values.hpp"

namespace tenon::vrml {
namespace {

/// A file's name without its folders and extensions, but with any other dots.
std::string title_of(std::string_view path) {
  path.remove_prefix(path.find_last_of("/\\") + 1);
  if (path.ends_with(".gz")) path.remove_suffix(3);
  return std::string(path.substr(0, path.rfind('.')));
}

}  // namespace

Id<Item> Scene::add(Item::Content content, std::string_view name, const Source& source) {
  Watch::current().check();
  Item item{std::move(content), to_utf8(name), source};
  const auto add_point = [&](const Vec3& point) {
    item.box.add(point);
    ++item.corners;
  };
  const auto add_group = [&](Group& group) {
    std::erase_if(group, [](const Link& link) { return !link.item; });
    for (const Link& link : group) {
      const Item& held = items[link.item];
      item.box.add(transformed(held.box, link.placement));
      item.depth = std::max(item.depth, held.depth + 1);
      item.placements += held.placements;
      item.corners += held.corners;
      context_.budget.require(&ReadLimits::expansion, item.placements, source);
    }
    context_.budget.require(&ReadLimits::nesting, item.depth - 1, source);
  };
  std::visit(
      Overloaded{add_group,
                 [&](const FacetSet& facets) {
                   for (const Vec3& point : facets.points) item.box.add(point);
                   item.corners = static_cast<double>(facets.corners.size());
                 },
                 [&](const std::vector<Wire>& wires) {
                   for (const Wire& wire : wires) {
                     add_point(wire.arcs[0].start());
                     for (const Arc& arc : wire.arcs) add_point(arc.end());
                   }
                 },
                 [&](const std::vector<Point>& points) {
                   for (const Point& point : points) add_point(point.position);
                 },
                 [&](const Figure& figure) { item.box = hull_box(figure.solid, figure.placement); }, [](Missing) {}},
      item.content);
  if (item.box.empty() && item.placements == 1 && !std::holds_alternative<Missing>(item.content)) return {};
  return items.add(std::move(item));
}

Id<Item> walk(Scene& scene, const File& file) {
  if (const auto known = scene.roots.find(&file); known != scene.roots.end()) return known->second;
  scene.open_files.push_back(&file);
  Group top = file.version == Version::vrml1 ? walk_vrml1(scene, file) : walk_vrml97(scene, file);
  scene.open_files.pop_back();
  return scene.roots[&file] = scene.add(std::move(top), file.name ? title_of(*file.name) : "", file.source(1));
}

Link walk_inline(Scene& scene, const View& node, std::string_view field) {
  const View::Found url = node.find(field);
  if (url.field == nullptr) return {};
  node.budget().spend_on_text(url.field->text, 1, node.source());
  const File* file = scene.context().files.resolve(*url.field, *url.file).file;
  if (file == nullptr) {
    const std::vector<std::string> names = strings_in(url.field->text);
    if (names.empty() || names[0].empty()) return {};
    return {.item = scene.add(Missing{}, title_of(names[0]), node.source()), .name = node.name()};
  }
  if (std::ranges::count(scene.open_files, file) > 0) {
    scene.context().notes.fail("reference-cycle", node.source(), "the file would be put inside itself");
    return {};
  }
  return {.item = walk(scene, *file), .name = node.name()};
}

}  // namespace tenon::vrml
