#include "brlcad/write/records.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/mesh_output.hpp"

namespace tenon::brlcad {
namespace {

constexpr std::size_t kLongestStem = 100;

/// A slash parts a path, and BRL-CAD's commands give a meaning to blanks, to most signs, and to a leading + or -.
std::string legal(std::string_view wanted) {
  std::string name;
  for (const char c : wanted) {
    const auto byte = static_cast<unsigned char>(c);
    if (name.size() >= kLongestStem && (byte & 0xc0) != 0x80) break;
    const bool letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || byte >= 0x80;
    const bool sign = (c == '.' || c == '-' || c == '+') && !name.empty();
    if (letter || (c >= '0' && c <= '9') || c == '_' || sign) {
      name += c;
    } else if (!name.ends_with('_')) {
      name += '_';
    }
  }
  return name;
}

}  // namespace

void Record::describe(const Attributes& thing) {
  if (!thing.name.empty() && thing.name != name) {
    attributes.emplace_back(kNameKey, thing.name);
    std::ranges::replace(attributes.back().second, '\0', ' ');
  }
  std::string layers;
  for (const int layer : thing.layers) layers += fmt::format("{}{}", layers.empty() ? "" : " ", layer);
  if (!layers.empty()) attributes.emplace_back(kLayersKey, std::move(layers));
}

void Record::paint(const Color& color) {
  const std::array<std::uint8_t, 4> bytes = color_bytes(color);
  // Each stands under its old key too, as BRL-CAD itself writes them.
  for (const std::string_view key : {"color", "rgb"}) {
    attributes.emplace_back(key, fmt::format("{}/{}/{}", bytes[0], bytes[1], bytes[2]));
  }
  if (color.opacity >= 1) return;
  for (const std::string_view key : {"shader", "oshader"}) {
    attributes.emplace_back(key, fmt::format("plastic {{tr {:.4g}}}", 1 - color.opacity));
  }
}

Record& Records::add(std::string_view stem, std::string_view suffix) {
  const std::string start = legal(stem);
  std::string name = start + std::string(suffix);
  const auto [first, is_free] = taken_.try_emplace(name, 1);
  if (!is_free) {
    int& number = first->second;
    do name = fmt::format("{}_{}{}", start, ++number, suffix);
    while (!taken_.try_emplace(name, 1).second);
  }
  return records_.emplace_back(std::move(name));
}

void Records::make_region(Record& record) {
  record.attributes.insert(
      record.attributes.end(),
      {{"region", "R"}, {"region_id", std::to_string(next_region_id_++)}, {"material_id", "1"}, {"los", "100"}});
}

void Records::write(std::string_view title, double millimetres_per_unit, OutputFile& file) const {
  const std::string unit = fmt::format("{}", millimetres_per_unit);
  const auto write_object = [&](const Object& object) {
    const auto [head, tail] = wrapping_of(object);
    for (const std::string_view bytes : {std::string_view(head), object.body, std::string_view(tail)})
      file.write(bytes);
  };
  file.write(kHeader);
  write_object({.name = kGlobalName,
                .attributes = {{"title", title.substr(0, title.find('\0'))}, {"units", unit}},
                .hidden = true});
  for (const Record& record : records_) {
    write_object({record.name, record.kind, record.body, {record.attributes.begin(), record.attributes.end()}});
  }
}

std::string_view stem_of(std::string_view name) {
  const bool has_suffix = name.size() > 2 && name[name.size() - 2] == '.' &&
                          std::string_view("rscg").find(name.back()) != std::string_view::npos;
  return has_suffix ? name.substr(0, name.size() - 2) : name;
}

}  // namespace tenon::brlcad
