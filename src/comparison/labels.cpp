#include "comparison/labels.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "model/mesh_output.hpp"

namespace tenon::comparison {
namespace {

/// Formats keep a channel in a byte.
constexpr double kColorStep = 1.0 / 255;

Label label_at(const Subject& subject, const PlacedSpot& at) { return subject[at.site->part].shape->label_of(at.spot); }

/// That of the instance, if there is one, and that of its part if this differs.
std::array<std::string_view, 2> names_of(const Subject& subject, const Site& site) {
  const std::string_view part = trimmed(subject.model().parts[site.part].attributes.name);
  const std::string_view instance = site.instance != nullptr ? trimmed(site.instance->attributes.name) : "";
  return {instance, part == instance ? "" : part};
}

/// A tree may be only a name for one primitive or part, and a writer may give the solid any of those names.
void add_aliases(const Model& model, Id<Part> part, std::vector<std::string_view>& names) {
  while (const auto* tree = std::get_if<CsgTree>(&model.parts[part].shape)) {
    names.push_back(trimmed(tree->nodes.back().attributes.name));
    const auto* operand = std::get_if<Id<Part>>(&tree->nodes.back().solid);
    if (operand == nullptr) return;
    names.push_back(trimmed(model.parts[part = *operand].attributes.name));
  }
}

/// With an underscore for each ASCII character that is no letter or digit.
std::string plainly(std::string_view name) {
  std::string text(name);
  std::ranges::replace_if(
      text,
      [](unsigned char c) { return c < '0' || (c > '9' && c < 'A') || (c > 'Z' && c < 'a') || (c > 'z' && c < 128); },
      '_');
  return text;
}

bool alike(const Color& a, const Color& b, bool opacity) {
  const auto near = [](double x, double y) { return std::abs(x - y) <= kColorStep; };
  return near(a.red, b.red) && near(a.green, b.green) && near(a.blue, b.blue) &&
         (!opacity || near(a.opacity, b.opacity));
}

}  // namespace

Census::Census(const Model& model) {
  const auto count = [&](const Attributes& attributes, bool& has_name) {
    ++elements;
    if (!trimmed(attributes.name).empty()) {
      names.insert(trimmed(attributes.name));
      has_name = true;
    }
    colors |= attributes.color.has_value();
    opacity |= attributes.color && attributes.color->opacity < 1;
    layers |= !attributes.layers.empty();
  };
  const auto count_all = [&](const auto& things, bool& has_name) {
    for (const auto& thing : things) count(thing.attributes, has_name);
  };
  bool beside_the_point = false;
  for (const Id<Part> id : model.parts.ids()) {
    const Part& part = model.parts[id];
    count(part.attributes, id == model.root() ? beside_the_point : named);
    count_all(part.instances, named);
    instances |= !part.instances.empty();
    if (const auto* tree = std::get_if<CsgTree>(&part.shape)) count_all(tree->nodes, beside_the_point);
    if (const Brep* brep = part.brep()) {
      count_all(brep->bodies, named);
      count_all(brep->faces, face_names);
      count_all(brep->wires, named);
      count_all(brep->points, named);
      wires |= !brep->wires.empty() || !brep->points.empty();
    }
    if (const TriangleMesh* mesh = mesh_of(part)) {
      count_all(mesh->bodies, named);
      count_all(mesh->patches, named);
      count_all(mesh->polylines, named);
      wires |= !mesh->polylines.empty();
      elements += mesh->triangles.size();
    }
  }
}

std::optional<std::string_view> Labels::missing_name(const PlacedSpot& own, const PlacedSpot& other) const {
  if (!held_.names) return std::nullopt;
  const Label own_label = label_at(own_, own), other_label = label_at(other_, other);
  std::vector<std::string_view> wanted{trimmed(own_label.body_name)};
  for (const Site* site = own.site; site->instance != nullptr; site = site->parent) {  // the root's is only a title
    const auto [instance, part] = names_of(own_, *site);
    wanted.insert(wanted.end(), {instance, held_.part_names || instance.empty() ? part : ""});
  }
  std::erase(wanted, "");
  if (!held_.outer_names && !wanted.empty()) wanted.resize(1);
  const bool on_tree = std::holds_alternative<CsgTree>(other_.model().parts[other.site->part].shape);
  if (held_.face_names && !on_tree) wanted.push_back(trimmed(own_label.face_name));
  std::erase_if(wanted, [&](std::string_view name) {
    return name.empty() || (!own_.terms().strict && !other_census_.names.contains(name));
  });
  if (wanted.empty()) return std::nullopt;

  std::vector<std::string_view> offered{trimmed(other_label.body_name), trimmed(other_label.face_name)};
  for (const Site* site = other.site; site != nullptr; site = site->parent) {
    std::ranges::copy(names_of(other_, *site), std::back_inserter(offered));
  }
  add_aliases(other_.model(), other.site->part, offered);
  std::ranges::sort(offered);
  for (const std::string_view name : wanted) {
    const auto holds = [&](std::string_view longer) {
      return plainly(longer).find(plainly(name)) != std::string::npos;
    };
    if (std::ranges::binary_search(offered, name)) continue;
    if (!other_.terms().capacity.respells || std::ranges::none_of(offered, holds)) return name;
  }
  return std::nullopt;
}

bool Labels::same_color(const PlacedSpot& own, const PlacedSpot& other) const {
  if (!held_.colors) return true;
  if (!held_.face_colors && (label_at(own_, own).motley || label_at(other_, other).motley)) return true;
  const std::optional<Color> a = color_at(own_, own), b = color_at(other_, other);
  if (a.has_value() != b.has_value() && (a ? own_ : other_).terms().capacity.curved) return false;
  return alike(a.value_or(kPlainColor), b.value_or(kPlainColor), held_.opacity);
}

std::uint64_t Labels::own_hash(const Site& site) const {
  std::uint64_t sum = 0;
  for (const std::string_view name : names_of(own_, site)) {
    if (name.empty() || !held_.names) continue;
    sum += other_census_.names.contains(name) ? std::hash<std::string_view>()(name) : own_.terms().strict ? 1 : 0;
  }
  return sum;
}

std::uint64_t Labels::other_hash(const Site& site) const {
  std::uint64_t sum = 0;
  for (const std::string_view name : names_of(other_, site)) {
    if (held_.names && own_census_.names.contains(name)) sum += std::hash<std::string_view>()(name);
  }
  return sum;
}

std::optional<Color> color_at(const Subject& subject, const PlacedSpot& at) {
  const std::optional<Color> own = label_at(subject, at).color;
  return own ? own : at.site->color;
}

}  // namespace tenon::comparison
