#include "iges/model/signatures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text.hpp"
#include "iges/model/records.hpp"
#include "iges/standard_colors.hpp"
#include "iges/syntax/layouts.hpp"

namespace tenon::iges {
namespace {

using Texts = Signature::Texts;

constexpr std::string_view kUndefined = "IGESData_UndefinedEntity";
/// Groups may list each other in a circle.
constexpr std::size_t kDeepestContainer = 256;

template <std::string (*value)(const Catalog&, std::size_t)>
Texts one(const Catalog& catalog, std::size_t i) {
  return {value(catalog, i)};
}

std::string long_class(const Catalog& catalog, std::size_t i) { return std::string(class_name_of(catalog.entity(i))); }

std::string short_class(const Catalog& catalog, std::size_t i) {
  const std::string_view name = class_name_of(catalog.entity(i));
  return std::string(name.substr(name.find('_') + 1));
}

std::string type_number(const Catalog& catalog, std::size_t i) { return std::to_string(catalog.entity(i).type); }

std::string type_and_form(const Catalog& catalog, std::size_t i) {
  const Entity& entity = catalog.entity(i);
  return fmt::format("{} {}{}", entity.type, entity.form, class_name_of(entity) == kUndefined ? " (?)" : "");
}

std::string status(const Catalog& catalog, std::size_t i) {
  const Entity& entity = catalog.entity(i);
  return fmt::format("{},{},{},{}", entity.blank, entity.subordinate, entity.use, entity.hierarchy);
}

std::string type_and_class(const Catalog& catalog, std::size_t i) {
  return type_and_form(catalog, i) + " " + short_class(catalog, i);
}

std::string type_and_status(const Catalog& catalog, std::size_t i) {
  return type_and_form(catalog, i) + " " + status(catalog, i);
}

std::string label(const Catalog& catalog, std::size_t i) { return to_utf8(label_of(catalog.entity(i))); }

std::string level_list(const Catalog& catalog, std::size_t i) {
  const std::vector<int>& levels = catalog.attributes(i).layers;
  if (levels.empty()) return "/0/";
  std::string text = catalog.entity(i).level < 0 ? "LIST:/" : "/";
  for (const int level : levels) text += fmt::format("{}/", level);
  return text;
}

Texts spelled(const std::vector<int>& levels) {
  Texts texts;
  for (const int level : levels) texts.push_back(std::to_string(level));
  return levels.empty() ? Texts{"0"} : texts;
}

Texts own_levels(const Catalog& catalog, std::size_t i) { return spelled(catalog.attributes(i).layers); }

/// The parameters of the entity's colour definition; none if it has a standard colour or no colour.
std::vector<Field> color_definition(const Catalog& catalog, std::size_t i) {
  const std::optional<std::size_t> color = catalog.file().index_of(-catalog.entity(i).color);
  if (!color || catalog.entity(*color).type != 314) return {};
  std::vector<Field> fields = record_of(catalog.file(), *color).fields;
  fields.resize(5);
  return fields;
}

std::string color_number(const Catalog& catalog, std::size_t i) {
  const int color = catalog.entity(i).color;
  return color == 0 ? "(none)" : fmt::format("{}{}", color > 0 ? 'S' : 'D', std::abs(color));
}

std::string color_name(const Catalog& catalog, std::size_t i) {
  if (const int color = catalog.entity(i).color; color > 0) {
    return std::string(color <= 8 ? kStandardColors[color - 1].name : "Unknown Number");
  }
  const std::vector<Field> fields = color_definition(catalog, i);
  return !fields.empty() && fields[4].is_string && !fields[4].text.empty() ? to_utf8(fields[4].text)
                                                                           : color_number(catalog, i);
}

/// In whole percent, rounded down.
template <int channel>
std::string color_channel(const Catalog& catalog, std::size_t i) {
  if (const int color = catalog.entity(i).color; color >= 1 && color <= 8) {
    const Color& standard = kStandardColors[color - 1].color;
    return std::array{standard.red, standard.green, standard.blue}[channel] > 0 ? "100" : "0";
  }
  const std::vector<Field> fields = color_definition(catalog, i);
  return fields.empty() ? "" : fmt::format("{:.0f}", std::floor(number_of(fields[1 + channel]).value_or(0)));
}

std::string color_channels(const Catalog& catalog, std::size_t i) {
  const std::string red = color_channel<0>(catalog, i);
  return red.empty() ? red : fmt::format("{},{},{}", red, color_channel<1>(catalog, i), color_channel<2>(catalog, i));
}

/// The entity, its container, and so on outward.
Indices lineage(const Catalog& catalog, std::size_t i) {
  Indices line;
  for (std::optional<std::size_t> at = i; at && line.size() < kDeepestContainer; at = catalog.family().container(*at)) {
    line.push_back(*at);
  }
  return line;
}

std::vector<int> shown_levels(const Catalog& catalog, std::size_t i) {
  for (const std::size_t holder : lineage(catalog, i)) {
    if (catalog.entity(holder).level != 0) return catalog.attributes(holder).layers;
  }
  return {};
}

Texts level(const Catalog& catalog, std::size_t i) { return spelled(shown_levels(catalog, i)); }

Texts level_names(const Catalog& catalog, std::size_t i) {
  Texts names;
  for (const int number : shown_levels(catalog, i)) {
    if (const auto found = catalog.level_names().find(number); found != catalog.level_names().end()) {
      names.push_back(found->second);
    }
  }
  return names;
}

/// The entity whose colour it shows: as in translation, a face's surface comes last.
std::size_t color_giver(const Catalog& catalog, std::size_t i) {
  Indices givers = lineage(catalog, i);
  const int type = catalog.entity(i).type;
  const Indices& children = catalog.family().children(i);
  if ((type == 143 || type == 144 || type == 510) && !children.empty()) givers.push_back(children[0]);
  const auto found = std::ranges::find_if(givers, [&](std::size_t giver) { return catalog.entity(giver).color != 0; });
  return found == givers.end() ? i : *found;
}

std::string color(const Catalog& catalog, std::size_t i) {
  const std::optional<Color> shown = catalog.attributes(color_giver(catalog, i)).color;
  if (!shown) return "none";
  return fmt::format("#{:02x}{:02x}{:02x}", std::lround(255 * shown->red), std::lround(255 * shown->green),
                     std::lround(255 * shown->blue));
}

Texts color_names(const Catalog& catalog, std::size_t i) {
  const std::size_t giver = color_giver(catalog, i);
  Texts names{color_name(catalog, giver)};
  const std::optional<Color> shown = catalog.attributes(giver).color;
  for (const auto& [name, standard] : kStandardColors) {
    if (shown == standard) names.emplace_back(name);
  }
  return names;
}

std::string own_name(const Catalog& catalog, std::size_t i) { return catalog.attributes(i).name; }

/// So that to leave out a solid or a group by its name leaves out its faces.
Texts outer_names(const Catalog& catalog, std::size_t i) {
  Texts names;
  for (const std::size_t holder : lineage(catalog, i)) {
    if (holder != i) names.push_back(own_name(catalog, holder));
  }
  std::erase(names, "");
  return names;
}

bool is_free_shape(const Catalog& catalog, std::size_t i) {
  return is_shape(catalog.family().kind(i)) && !catalog.family().is_piece(i);
}

/// A container would bring along members that the criterion rules out, so it is left to them.
bool is_leaf(const Catalog& catalog, std::size_t i) {
  return is_free_shape(catalog, i) && !is_container(catalog.family().kind(i));
}

bool may_match_name(const Catalog& catalog, std::size_t i, bool excluding) {
  return excluding ? is_leaf(catalog, i) : is_free_shape(catalog, i);
}

/// The contents of a definition cannot stand for one of its instances.
template <int Entity::*field>
bool may_match(const Catalog& catalog, std::size_t i, bool excluding) {
  const bool is_instance = is_free_shape(catalog, i) && catalog.family().kind(i) == Kind::instance;
  return is_leaf(catalog, i) || (is_instance && !excluding && catalog.entity(i).*field != 0);
}

constexpr Signature kSignatures[] = {
    {"name", "its name", one<own_name>, nullptr, may_match_name, outer_names},
    {"level", "the number or name of a level that it shows on", level, level_names, may_match<&Entity::level>},
    {"color", "the colour that it shows, as #rrggbb, a name or none", one<color>, color_names,
     may_match<&Entity::color>},
    {"iges-type", "its type and form, such as 120 0", one<type_and_form>, one<type_number>},
    {"iges-types", "the same as iges-type", one<type_and_form>, one<type_number>},
    {"iges-type-name", "its type, form and class", one<type_and_class>},
    {"iges-type-status", "its type, form and status", one<type_and_status>},
    {"iges-status", "its blank, subordinate, use and hierarchy flags, such as 0,1,0,0", one<status>},
    {"iges-name", "its label in the directory", one<label>},
    {"iges-levels", "each of its own levels", own_levels},
    {"iges-level-number", "its own levels, such as /5/ or LIST:/5/6/", one<level_list>},
    {"iges-color-number", "its own colour, such as S2, D7 or (none)", one<color_number>},
    {"iges-color-name", "its own colour's name, such as RED", one<color_name>},
    {"iges-color-rgb", "its own colour in percent, such as 100,0,0", one<color_channels>},
    {"iges-color-red", "the red of that", one<color_channel<0>>},
    {"iges-color-green", "the green of that", one<color_channel<1>>},
    {"iges-color-blue", "the blue of that", one<color_channel<2>>},
    {"xst-type", "its class in Open CASCADE, such as SurfaceOfRevolution", one<short_class>},
    {"xst-long-type", "its class and package, such as IGESGeom_Line", one<long_class>},
    {"xst-types", "the same as xst-long-type", one<long_class>},
};

}  // namespace

std::span<const Signature> signatures() { return kSignatures; }

std::string_view class_name_of(const Entity& entity) {
  const Layout* layout = layout_of(entity.type, entity.form);
  return layout == nullptr || layout->class_name.empty() ? kUndefined : layout->class_name;
}

}  // namespace tenon::iges
