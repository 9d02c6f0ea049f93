// In the compressed form an entity is "D<number>", then "@<field>_<value>" for each directory field that differs from
// the previous entity's, a record delimiter, and from the next line on its parameters.
#include <fmt/core.h>

#include <algorithm>

#include "base/report.hpp"
#include "iges/syntax/digits.hpp"
#include "iges/syntax/forms.hpp"

namespace tenon::iges {
namespace {

/// The directory number, if the line starts an entity.
std::optional<int> entity_number(std::string_view line, char record_delimiter) {
  if (!line.starts_with('D')) return {};
  const std::size_t end = std::min(line.find_first_not_of("0123456789", 1), line.size());
  if (end == 1 || (end < line.size() && line[end] != '@' && line[end] != record_delimiter)) return {};
  return fixed_integer(line.substr(1, end - 1));
}

void set_fields(Entity& entity, Remarks& remarks, std::string_view specifiers) {
  for (std::size_t at = specifiers.find('@'); at != std::string_view::npos;) {
    const std::size_t next = specifiers.find('@', at + 1);
    const std::string_view specifier = specifiers.substr(0, next).substr(at + 1);
    const std::size_t mark = specifier.find('_');
    if (mark == std::string_view::npos) {
      entity.illegible = true;
    } else {
      const int field = fixed_integer(specifier.substr(0, mark)).value_or(0);
      entity.set_field(field, specifier.substr(mark + 1));
      remarks.set_field(field, specifier.substr(mark + 1));
    }
    at = next;
  }
}

}  // namespace

void read_compressed_entities(std::string_view text, Detail detail, File& file, Report& report) {
  const char line_end = line_end_of(text), record_delimiter = file.global.delimiters.record;
  const std::size_t most_entities = text.size() / 8;
  Entity current;
  Remarks remarks;
  std::size_t number = 0;
  bool in_directory = false;
  const auto store = [&] {
    if (number == 0) return;
    if (number % 2 == 0 || number / 2 >= most_entities) {
      return fail(report, "iges-lines-lost", {}, fmt::format("the entity numbered D{} cannot be placed", number));
    }
    current.line_count = file.parameter_lines.size() - current.first_line;
    file.entities.resize(std::max(file.entities.size(), number / 2 + 1));
    file.entities[number / 2] = current;
    if (detail == Detail::meaning) return;
    file.remarks.resize(file.entities.size());
    file.remarks[number / 2] = remarks;
  };

  while (!text.empty()) {
    const Line line = take_line(text, line_end);
    if (line.section == 'T') break;
    if (line.section != 0 || line.body.empty()) continue;
    if (const auto next = entity_number(line.body, record_delimiter)) {
      store();
      number = *next;
      current.illegible = false;
      in_directory = true;
    }
    if (in_directory) {
      set_fields(current, remarks, line.body.substr(0, line.body.find(record_delimiter)));
      current.first_line = file.parameter_lines.size();
      in_directory = line.body.find(record_delimiter) == std::string_view::npos;
    } else if (number > 0) {
      file.parameter_lines.push_back(
          {line.body.data(), static_cast<std::uint32_t>(line.body.size()), static_cast<std::uint32_t>(number)});
    }
  }
  store();
}

}  // namespace tenon::iges
