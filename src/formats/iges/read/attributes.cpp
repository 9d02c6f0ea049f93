#include "iges/read/attributes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "iges/read/line_styles.hpp"
#include "iges/read/links.hpp"
#include "iges/standard_colors.hpp"

namespace tenon::iges {
namespace {

constexpr int kLevelList = 1, kLevelFunction = 3, kName = 15;

std::string text_after(const Record& record, std::size_t skipped) {
  Parameters in = record.parameters();
  in.skip(skipped);
  return std::string(trimmed(to_utf8(in.text())));
}

std::optional<Color> color_of(const Record& record) {
  const int color = record.entity().color;
  if (color >= 1 && color <= 8) return kStandardColors[color - 1].color;
  if (color >= 0) return {};
  Parameters in = record.follow(-color, 314).parameters();
  const auto channel = [&] { return std::clamp(in.real() / 100, 0.0, 1.0); };
  return Color{channel(), channel(), channel()};
}

std::vector<int> levels_of(const Record& record) {
  const int level = record.entity().level;
  if (level == 0) return {};
  if (level > 0) return {level};
  const Record list = record.follow(-level, 406);
  if (list.form() != kLevelList) list.reject("is not a list of levels");
  Parameters in = list.parameters();
  std::vector<int> levels(in.count());
  spend_on_copies(list, {}, levels);
  for (int& each : levels) each = in.integer();
  return levels;
}

}  // namespace

void spend_on_copies(const Record& subject, std::string_view name, const std::vector<int>& layers, std::size_t copies) {
  const auto bytes = static_cast<double>(name.size() + sizeof(int) * layers.size());
  if (bytes > cost::kItem) subject.spend(bytes, copies);
}

std::string_view label_of(const Entity& entity) { return trimmed({entity.label.data(), entity.label.size()}); }

AttributeReader::AttributeReader(const MeteredFile& file, double millimetres_per_unit)
    : width_per_weight_(width_per_weight(file.records().global) * millimetres_per_unit) {
  for (const Record& record : records_of(file, {406})) {
    if (record.form() == kName) has_name_properties_ = true;
    if (record.form() != kLevelFunction) continue;
    try {
      const std::string name = text_after(record, 2);
      if (name.empty()) continue;
      const std::vector<int> levels = levels_of(record);
      spend_on_copies(record, name, {}, levels.size());
      for (const int level : levels) level_names_.emplace(level, name);
    } catch (const BadEntity&) {
      // The level keeps its number.
    }
  }
}

std::string AttributeReader::name_of(const Record& record) const {
  for (const int pointer : has_name_properties_ ? properties_of(record) : std::vector<int>()) {
    const std::optional<Record> property = record.find(pointer);
    if (property && property->type() == 406 && property->form() == kName) return text_after(*property, 1);
  }
  if (record.type() == 308 || record.type() == 320) {
    if (std::string name = text_after(record, 1); !name.empty()) return name;
  }
  const Entity& entity = record.entity();
  const std::string_view label = label_of(entity);
  if (label.empty() || label == "0") return {};  // some senders fill every field with a zero
  return entity.subscript > 0 ? fmt::format("{}({})", to_utf8(label), entity.subscript) : to_utf8(label);
}

Attributes AttributeReader::read(const Record& record, Report& report) const {
  Attributes attributes{.source = record.source()};
  const auto attempt = [&](std::string_view what, const auto& step) {
    try {
      step();
    } catch (const BadEntity& fault) {
      warn(report, "iges-bad-attribute", record.source(),
           fmt::format("the {} is ignored: {}", what, explain(record, fault)));
    }
  };
  attempt("name", [&] { attributes.name = name_of(record); });
  attempt("colour", [&] { attributes.color = color_of(record); });
  attempt("level", [&] { attributes.layers = levels_of(record); });
  attempt("line font", [&] { attributes.line.font = font_of(record, report); });
  const double width = record.entity().line_weight * width_per_weight_;
  if (width > 0 && width < std::numeric_limits<float>::max()) attributes.line.width = static_cast<float>(width);
  return attributes;
}

}  // namespace tenon::iges
