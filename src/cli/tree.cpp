#include "cli/tree.hpp"

#include <fmt/core.h>

#include <cmath>
#include <optional>
#include <vector>

#include "cli/console.hpp"

namespace tenon::cli {
namespace {

constexpr std::size_t kMostValuesListed = 4;
constexpr std::size_t kDeepestIndent = 40;

std::string text_of(const Color& color) {
  const auto byte = [](double channel) { return std::lround(255 * channel); };
  return fmt::format("#{:02x}{:02x}{:02x}", byte(color.red), byte(color.green), byte(color.blue));
}

std::string text_of(int layer) { return std::to_string(layer); }

std::string text_of(const LineStyle& line) {
  const std::string font(name_of(line.font));
  return line.width > 0 ? fmt::format("{}{}{:.3g} mm", font, font.empty() ? "" : " ", line.width) : font;
}

/// Such as ", layers 1 2", or nothing if there are no values.
template <class T>
std::string listing(std::string_view noun, const std::vector<T>& values) {
  if (values.empty()) return "";
  if (values.size() > kMostValuesListed) return ", " + counted(values.size(), noun);
  std::string text = fmt::format(", {}{}", noun, values.size() == 1 ? "" : "s");
  const bool has_blanks = std::is_same_v<T, LineStyle>;
  for (const T& value : values) text.append(has_blanks && &value != values.data() ? " / " : " ").append(text_of(value));
  return text;
}

/// A solid line of no stated width is not worth a mention by itself.
std::string line_listing(std::string_view noun, const std::vector<LineStyle>& lines) {
  const bool plain = lines.size() == 1 && lines[0].font <= LineStyle::Font::solid && lines[0].width == 0;
  return plain ? "" : listing(noun, lines);
}

std::string title(std::string_view kind, const Identity& identity) {
  std::string text(kind);
  if (!identity.name.empty()) text += fmt::format(" \"{}\"", identity.name);
  if (!identity.entity.empty()) text += fmt::format(" ({})", identity.entity);
  return text;
}

std::string looks(const Identity& identity) {
  return (identity.color ? ", colour " + text_of(*identity.color) : "") + listing("layer", identity.layers) +
         line_listing("line", {identity.line});
}

/// What the faces only repeat of the body is left out.
std::string body_text(const BodyInfo& body) {
  std::string text = title(body.solid ? "solid" : "sheet", body) + ": ";
  text += body.made_of.empty() ? counted(body.faces, "face") : body.made_of;
  if (body.voids > 0) text += ", " + counted(body.voids, "void");
  text += looks(body);
  if (body.face_colors.size() != 1 || body.face_colors[0] != body.color)
    text += listing("face colour", body.face_colors);
  if (body.face_layers != body.layers) text += listing("face layer", body.face_layers);
  if (body.face_lines != std::vector{body.line}) text += line_listing("face line", body.face_lines);
  return text;
}

/// What the instance only repeats of its part is left out.
std::string instance_text(const InstanceInfo& instance, const PartInfo& part) {
  const std::string own_looks = looks(instance) == looks(part) ? "" : looks(instance);
  return title("instance", instance) + own_looks + title(" of part", part) + looks(part);
}

struct Row {
  std::string text;
  std::optional<std::size_t> part;  ///< That it places.
};

std::vector<Row> rows_of(const PartInfo& part, const std::vector<PartInfo>& parts, std::size_t most_listed) {
  std::vector<Row> rows;
  const auto add_rest = [&](std::size_t count, std::string_view plural) {
    if (count > most_listed) rows.push_back({fmt::format("... {} {} in all; -v lists them", count, plural)});
  };
  for (std::size_t i = 0; i < std::min(part.bodies.size(), most_listed); ++i)
    rows.push_back({body_text(part.bodies[i])});
  add_rest(part.bodies.size(), "bodies");
  if (part.wires > 0) rows.push_back({counted(part.wires, "wire") + line_listing("line", part.wire_lines)});
  if (part.points > 0) rows.push_back({counted(part.points, "point")});
  for (std::size_t i = 0; i < std::min(part.instances.size(), most_listed); ++i) {
    const InstanceInfo& instance = part.instances[i];
    rows.push_back({instance_text(instance, parts[instance.part]), instance.part});
  }
  add_rest(part.instances.size(), "instances");
  return rows;
}

}  // namespace

std::string_view name_of(LineStyle::Font font) {
  constexpr std::string_view kNames[] = {"", "solid", "dashed", "phantom", "centreline", "dotted"};
  return kNames[static_cast<int>(font)];
}

std::string tree_text(const Document& document, std::size_t most_listed) {
  std::vector<PartInfo> parts;
  for (std::size_t index = 0; index < document.part_count(); ++index) parts.push_back(document.part(index));

  struct Level {
    std::vector<Row> rows;
    std::string indent;
    std::size_t next = 0;
  };
  std::string text = title("root", parts.back()) + looks(parts.back()) + '\n';
  std::vector<Level> levels{{rows_of(parts.back(), parts, most_listed)}};
  std::vector<bool> spelt_out(parts.size());
  while (!levels.empty()) {
    Level& level = levels.back();
    if (level.next == level.rows.size()) {
      levels.pop_back();
      continue;
    }
    const Row& row = level.rows[level.next++];
    const bool last = level.next == level.rows.size();
    const bool repeated = row.part && spelt_out[*row.part];
    text += fmt::format("{}{} {}{}\n", level.indent, last ? "└─" : "├─", row.text, repeated ? ", as above" : "");
    if (!row.part || repeated) continue;
    spelt_out[*row.part] = true;
    const char* const step = levels.size() > kDeepestIndent ? "" : last ? "   " : "│  ";
    levels.push_back({rows_of(parts[*row.part], parts, most_listed), level.indent + step});
  }
  return text;
}

}  // namespace tenon::cli
