#include "cli/entities.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>

#include "cli/json.hpp"

namespace tenon::cli {
namespace {

constexpr std::size_t kLongestList = 60, kLineWidth = 100;

struct NamedField {
  std::string_view title, key;
  IgesField IgesEntity::*field;
};

constexpr auto kFields = std::to_array<NamedField>({{"structure", "structure", &IgesEntity::structure},
                                                    {"line font", "line_font", &IgesEntity::line_font},
                                                    {"level", "level", &IgesEntity::level},
                                                    {"view", "view", &IgesEntity::view},
                                                    {"matrix", "matrix", &IgesEntity::matrix},
                                                    {"label display", "label_display", &IgesEntity::label_display},
                                                    {"colour", "color", &IgesEntity::color}});

std::string row(std::string_view title, std::string_view value) {
  return value.empty() ? "" : fmt::format("  {:17}{}\n", title, value);
}

/// Wrapped under its first item.
template <class Items, class Spell>
std::string list_row(std::string_view title, const Items& items, bool everything, Spell spell) {
  const std::size_t shown = everything ? items.size() : std::min(items.size(), kLongestList);
  std::string text, line;
  for (std::size_t i = 0; i < shown; ++i) {
    const std::string item = spell(items[i]) + (i + 1 < items.size() ? "," : "");
    if (!line.empty() && line.size() + item.size() >= kLineWidth) {
      text += row(text.empty() ? title : "", line);
      line.clear();
    }
    line += (line.empty() ? "" : " ") + item;
  }
  if (shown < items.size()) line += fmt::format(" and {} more (-v shows them)", items.size() - shown);
  return text + row(text.empty() ? title : "", line);
}

std::string flag_name(int flag, std::initializer_list<std::string_view> names) {
  return flag < std::ssize(names) ? std::string(names.begin()[flag]) : fmt::format("flag {}", flag);
}

std::string status_text(const IgesEntity& entity) {
  return fmt::format("{:02}{:02}{:02}{:02}: {}, {}, {}, {}", entity.blank, entity.subordinate, entity.use,
                     entity.hierarchy, flag_name(entity.blank, {"visible", "blanked"}),
                     flag_name(entity.subordinate,
                               {"independent", "physically dependent", "logically dependent", "dependent both ways"}),
                     flag_name(entity.use, {"geometry", "annotation", "definition", "other use", "logical",
                                            "parametric", "construction"}),
                     flag_name(entity.hierarchy, {"top down", "deferring", "hierarchy by property"}));
}

/// None where a matrix is damaged, which checking the model reports.
std::optional<Transform> placement_of(const IgesModel& model, IgesRank rank) {
  try {
    return model.compound_location(rank);
  } catch (const Error&) {
    return {};
  }
}

std::string location_rows(const std::optional<Transform>& map) {
  std::string text;
  for (int axis = 0; map && *map != Transform{} && axis < 3; ++axis) {
    text +=
        row(axis == 0 ? "location" : "", fmt::format("{:12.6g} {:12.6g} {:12.6g} {:12.6g} mm", map->x[axis] + 0.0,
                                                     map->y[axis] + 0.0, map->z[axis] + 0.0, map->origin[axis] + 0.0));
  }
  return text;
}

Json value_json(const IgesValue& value) {
  if (const auto* number = std::get_if<std::int64_t>(&value)) return *number;
  if (const auto* number = std::get_if<double>(&value)) return *number;
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  if (const auto* word = std::get_if<IgesWord>(&value)) return Json::object({{"word", word->text}});
  const auto* pointer = std::get_if<IgesPointer>(&value);
  if (pointer == nullptr) return {};
  Json json = Json::object({{"entity", iges_label(pointer->rank)}});
  return pointer->negated ? json.add("negated", true) : json;
}

Json labels_json(const IgesRanks& ranks) { return Json::list(ranks, iges_label); }

Json summary_json(const IgesModel& model, IgesRank rank, const IgesEntity& entity) {
  return Json::object({{"entity", iges_label(rank)},
                       {"rank", rank},
                       {"type", entity.type},
                       {"form", entity.form},
                       {"type_name", model.type_name(rank)},
                       {"class", model.class_name(rank)},
                       {"name", model.name(rank)}});
}

}  // namespace

std::string header_text(const IgesModel& model) {
  std::string text = "Start\n";
  for (const std::string& line : model.start()) text += (line.empty() ? "" : "  ") + line + '\n';
  text += "Global\n";
  for (const auto& [number, name, value] : model.global()) {
    const std::string spelling = to_string(value);
    text += spelling.empty() ? fmt::format("  {:2} {}\n", number, name)
                             : fmt::format("  {:2} {:20}{}\n", number, name, spelling);
  }
  return text;
}

Json header_json(const IgesModel& model) {
  Json global = Json::object();
  for (const auto& [number, name, value] : model.global()) {
    global.add(name.empty() ? std::to_string(number) : std::string(name), value_json(value));
  }
  return Json::object(
      {{"start", Json::list(model.start(), [](const std::string& line) { return line; })}, {"global", global}});
}

std::string entity_text(const IgesModel& model, IgesRank rank, bool everything) {
  const IgesEntity entity = model.entity(rank);
  const auto described = [&](IgesRank other) {
    return fmt::format("{} ({})", iges_label(other), model.type_name(other));
  };
  const auto spelled = [](const IgesValue& value) { return to_string(value); };
  std::string text =
      fmt::format("{}, entity {} of {}: {}\n", iges_label(rank), rank, model.size(), model.type_name(rank));
  text += row("type", fmt::format("{}, form {} ({})", entity.type, entity.form, model.class_name(rank)));
  text += row("name", model.name(rank)) + row("status", status_text(entity));
  for (const auto& [title, key, member] : kFields) {
    const IgesField& field = entity.*member;
    if (field != IgesField{})
      text += row(title, field.entity != 0 ? described(field.entity) : std::to_string(field.number));
  }
  if (const std::optional<double> width = model.line_width(rank); entity.line_weight != 0) {
    text += row("line weight", std::to_string(entity.line_weight) + (width ? fmt::format(" ({:.4g} mm)", *width) : ""));
  }
  text += row("label", entity.label);
  if (const int subscript = entity.subscript.value_or(0)) text += row("subscript", std::to_string(subscript));
  text += row("reserved 1", entity.reserved[0]) + row("reserved 2", entity.reserved[1]);
  text += location_rows(placement_of(model, rank));
  text += list_row("parameters", entity.parameters, everything, spelled);
  text += list_row("associativities", entity.associativities, everything, described);
  text += list_row("properties", entity.properties, everything, described);
  text += list_row("surplus", entity.surplus, everything, spelled);
  text += list_row("refers to", model.references(rank), everything, described);
  return text + list_row("referred to by", model.referrers(rank), everything, described);
}

Json entity_json(const IgesModel& model, IgesRank rank) {
  const IgesEntity entity = model.entity(rank);
  const std::optional<Transform> location = placement_of(model, rank);
  const IgesRank parent = model.parent(rank);
  Json json = summary_json(model, rank, entity);
  for (const auto& [title, key, member] : kFields) {
    const IgesField& field = entity.*member;
    json.add(key, field.entity != 0 ? Json(iges_label(field.entity)) : Json(field.number));
  }
  return json.join(Json::object({{"blank", entity.blank},
                                 {"subordinate", entity.subordinate},
                                 {"use", entity.use},
                                 {"hierarchy", entity.hierarchy},
                                 {"line_weight", entity.line_weight},
                                 {"line_width", model.line_width(rank)},
                                 {"reserved", Json::list({entity.reserved[0], entity.reserved[1]})},
                                 {"label", entity.label},
                                 {"subscript", entity.subscript},
                                 {"parent", parent != 0 ? Json(iges_label(parent)) : Json()},
                                 {"location", location ? json_of(*location) : Json()},
                                 {"parameters", Json::list(entity.parameters, value_json)},
                                 {"associativities", labels_json(entity.associativities)},
                                 {"properties", labels_json(entity.properties)},
                                 {"surplus", Json::list(entity.surplus, value_json)},
                                 {"references", labels_json(model.references(rank))},
                                 {"referrers", labels_json(model.referrers(rank))}}));
}

std::string entity_list_text(const IgesModel& model, std::span<const IgesRank> entities) {
  std::string text;
  for (const IgesRank rank : entities) {
    const std::string name = model.name(rank);
    text += fmt::format("{:>8} {:7}  {:8} {}{}\n", iges_label(rank), rank, model.signature("iges-type", rank),
                        model.type_name(rank), name.empty() ? "" : " \"" + name + '"');
  }
  return text;
}

Json entity_list_json(const IgesModel& model, std::span<const IgesRank> entities) {
  return Json::list(entities, [&](IgesRank rank) { return summary_json(model, rank, model.entity(rank)); });
}

std::string types_text(const IgesModel& model, std::span<const IgesRank> entities) {
  std::string text = fmt::format("{:>8}  {:>5} {:>5}  {:30}{}\n", "count", "type", "form", "name", "class");
  for (const IgesCount& count : model.count("iges-type", entities)) {
    const IgesRank first = count.entities.front();
    const IgesEntity entity = model.entity(first);
    text += fmt::format("{:8}  {:5} {:5}  {:30}{}\n", count.entities.size(), entity.type, entity.form,
                        model.type_name(first), model.class_name(first));
  }
  return text + fmt::format("{:8}  in all\n", entities.size());
}

Json types_json(const IgesModel& model, std::span<const IgesRank> entities) {
  return Json::list(model.count("iges-type", entities), [&](const IgesCount& count) {
    const IgesRank first = count.entities.front();
    const IgesEntity entity = model.entity(first);
    return Json::object({{"type", entity.type},
                         {"form", entity.form},
                         {"name", model.type_name(first)},
                         {"class", model.class_name(first)},
                         {"count", count.entities.size()}});
  });
}

std::string counts_text(std::span<const IgesCount> counts) {
  std::string text;
  for (const auto& [value, entities] : counts)
    text += fmt::format("{:8}  {}\n", entities.size(), value.empty() ? "(none)" : value);
  return text;
}

Json counts_json(std::span<const IgesCount> counts) {
  return Json::list(counts, [](const IgesCount& count) {
    return Json::object(
        {{"value", count.value}, {"count", count.entities.size()}, {"entities", labels_json(count.entities)}});
  });
}

}  // namespace tenon::cli
