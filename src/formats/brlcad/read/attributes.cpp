#include "brlcad/read/attributes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <set>
#include <span>

#include "base/text.hpp"
#include "brlcad/read/primitives.hpp"

namespace tenon::brlcad {
namespace {

/// The numbers in an attribute, whatever stands between them.
std::vector<double> numbers_of(const Object* object, std::string_view key) {
  const std::string_view text = object != nullptr ? object->attribute(key).value_or("") : "";
  std::vector<double> numbers;
  for (const char *at = text.data(), *end = at + text.size(); at < end;) {
    double number = 0;
    const std::from_chars_result result = std::from_chars(at, end, number);
    if (result.ec == std::errc() && std::abs(number) < 2e9) numbers.push_back(number);
    at = std::max(result.ptr, at + 1);
  }
  return numbers;
}

double number_of(const Object* object, std::string_view key) {
  const std::vector<double> numbers = numbers_of(object, key);
  return numbers.empty() ? 0 : numbers[0];
}

bool is_set(const Object& object, std::string_view key) {
  static constexpr auto kNo = std::to_array<std::string_view>({"", "0", "n", "N", "no", "No", "NO", "false", "off"});
  return std::ranges::count(kNo, object.attribute(key).value_or("")) == 0;
}

std::optional<Color> color_of(std::span<const double> bytes) {
  if (bytes.size() != 3 || !std::ranges::all_of(bytes, [](double byte) { return byte >= 0 && byte <= 255; })) return {};
  return Color{bytes[0] / 255, bytes[1] / 255, bytes[2] / 255};
}

std::optional<Color> own_color(const Object& object) {
  std::optional<Color> color = color_of(numbers_of(&object, object.attribute("color") ? "color" : "rgb"));
  if (!color) return {};
  // A shader such as "plastic {tr 0.7}" says how much light passes.
  const std::string_view shader = object.attribute(object.attribute("shader") ? "shader" : "oshader").value_or("");
  for (const std::string_view key : {"{tr ", " tr "}) {
    const std::size_t at = shader.find(key);
    double passing = 0;
    if (at != std::string_view::npos)
      std::from_chars(shader.data() + at + key.size(), shader.data() + shader.size(), passing);
    if (passing > 0 && passing <= 1) color->opacity = 1 - passing;
  }
  return color;
}

std::string unit_name(double millimetres) {
  static constexpr auto kUnits = std::to_array<std::pair<double, std::string_view>>(
      {{1e-3, "um"}, {1, "mm"}, {10, "cm"}, {25.4, "in"}, {304.8, "ft"}, {914.4, "yd"}, {1e3, "m"}, {1e6, "km"}});
  for (const auto& [size, name] : kUnits) {
    if (std::abs(millimetres - size) <= 1e-6 * size) return std::string(name);
  }
  return fmt::format("{} mm", millimetres);
}

}  // namespace

bool is_region(const Object& object) { return object.kind == Kind::combination && is_set(object, "region"); }

bool is_air(const Object& object) {
  return is_region(object) && (number_of(&object, "aircode") != 0 || number_of(&object, "air") != 0);
}

bool imposes_color(const Object& object) { return is_set(object, "inherit") && own_color(object); }

/// A row is the first and last id, red, green and blue. It overrides those before it.
ColorTable::ColorTable(const Directory& directory) {
  const std::vector<double> rows = numbers_of(directory.find(kGlobalName), "regionid_colortable");
  for (std::size_t i = 0; i + 5 <= rows.size(); i += 5) {
    const double first = rows[i], beyond = std::nextafter(rows[i + 1], kInfinity);
    if (first >= beyond) continue;
    const auto rest = colors_.try_emplace(beyond, std::prev(colors_.upper_bound(beyond))->second).first;
    colors_.erase(colors_.lower_bound(first), rest);
    colors_[first] = color_of(std::span(rows).subspan(i + 2, 3));
  }
}

Attributes ColorTable::attributes_of(const Object& object) const {
  Attributes attributes{
      to_utf8(object.attribute(kNameKey).value_or(object.name)), own_color(object), {}, object.source};
  for (const double layer : numbers_of(&object, kLayersKey)) attributes.layers.push_back(static_cast<int>(layer));
  if (attributes.color || !is_region(object)) return attributes;
  attributes.color = std::prev(colors_.upper_bound(number_of(&object, "region_id")))->second;
  return attributes;
}

void report_attributes(const Directory& directory, Report& report) {
  static constexpr auto kKept = std::to_array<std::string_view>(
      {"region", "color", "rgb", "inherit", "air", "aircode", kNameKey, kLayersKey, kInstanceKey});
  std::set<std::string_view> keys;
  for (const Entry& entry : directory.entries()) {
    if (entry.object.name == kGlobalName) continue;
    for (const auto& [key, value] : entry.object.attributes) {
      if (std::ranges::count(kKept, key) == 0) keys.insert(key);
    }
  }
  std::string list;
  for (const std::string_view key : keys) list += (list.empty() ? "" : ", ") + to_utf8(key);
  if (!list.empty()) inform(report, "g-attributes-dropped", {}, "these attributes are not kept: " + list);
}

Provenance provenance_of(const Directory& directory) {
  Provenance provenance{.format = "BRL-CAD 5"};
  const Object* global = directory.find(kGlobalName);
  if (global != nullptr) provenance.description = to_utf8(global->attribute("title").value_or(""));
  if (const double unit = number_of(global, "units"); unit > 0) {
    provenance.unit = unit_name(unit);
    provenance.millimetres_per_unit = unit;
  }
  std::map<Kind, std::size_t> counts;
  for (const Entry& entry : directory.entries()) ++counts[entry.object.kind];
  for (const auto& [kind, count] : counts) {
    const auto code = static_cast<unsigned>(kind);
    provenance.entities.push_back({fmt::format("{}/{}", code >> 8, code & 0xff), std::string(name_of(kind)), count,
                                   is_geometry(kind) && !is_translated(kind) ? count : 0});
  }
  return provenance;
}

}  // namespace tenon::brlcad
