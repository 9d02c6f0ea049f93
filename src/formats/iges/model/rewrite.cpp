#include "iges/model/rewrite.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "base/report.hpp"
#include "iges/model/records.hpp"
#include "iges/read/record.hpp"

namespace tenon::iges {
namespace {

using out::Cards;

Cards start_section(const File& file) {
  Cards cards;
  for (const std::string_view line : file.start) {
    cards.start_card();
    cards.put(line.substr(0, line.find_last_not_of(' ') + 1));
  }
  if (file.start.empty()) cards.start_card();
  cards.number('S', 0);
  return cards;
}

Cards global_section(const Global& global) {
  Cards cards;
  put_record(cards, {global.fields}, global.delimiters);
  cards.number('G', 0);
  return cards;
}

/// Lines that are in order are copied, which keeps comments and macros as they are.
void put_parameters(Cards& cards, const File& file, std::size_t i) {
  const auto lines = std::span(file.parameter_lines).subspan(file.entities[i].first_line, file.entities[i].line_count);
  Parameters in = file.parameters(i);
  in.skip(std::numeric_limits<std::size_t>::max());
  const auto fits = [](const DataLine& line) { return line.size <= out::kParameterColumns; };
  if (in.terminated() && std::ranges::all_of(lines, fits)) {
    for (const DataLine& line : lines) std::ranges::copy(line.text(), cards.start_card());
  } else {
    put_record(cards, record_of(file, i), file.global.delimiters);
  }
}

void put_entry(Cards& cards, const Entity& entity, const Remarks& remarks, std::size_t first_line, std::size_t lines) {
  const std::string first =
      fmt::format("{:8}{:8}{:8}{:8}{:8}{:8}{:8}{:8}{:02}{:02}{:02}{:02}", entity.type, first_line, entity.structure,
                  entity.line_font, entity.level, entity.view, entity.matrix, entity.label_display, entity.blank,
                  entity.subordinate, entity.use, entity.hierarchy);
  std::string second =
      fmt::format("{:8}{:8}{:8}{:8}{:8}", entity.type, entity.line_weight, entity.color, lines, entity.form);
  // By bytes, as the columns are, and not by characters.
  for (const std::string& text : remarks.reserved) second.append(out::kFieldColumns - text.size(), ' ').append(text);
  second.append(entity.label.begin(), entity.label.end());
  if (remarks.has_subscript) second += fmt::format("{:8}", entity.subscript);
  if (first.size() > out::kTextColumns || second.size() > out::kTextColumns) {
    throw out::Unwritable(fmt::format("a directory field of D{} needs over eight columns", cards.count() + 1));
  }
  std::ranges::copy(first, cards.start_card());
  std::ranges::copy(second, cards.start_card());
}

}  // namespace

std::string rewritten(const File& file, Report& report) {
  Cards directory, parameters(out::kParameterColumns);
  for (std::size_t i = 0; i < file.entities.size(); ++i) {
    Entity entity = file.entities[i];
    const std::size_t before = parameters.count();
    if (entity.illegible || (entity.line_count == 0 && entity.type != 0)) {
      fail(report, "iges-bad-entity", Record(file, i).source(),
           "the entity is damaged, so a null entity takes its place");
      entity = {};
    }
    if (entity.line_count > 0) {
      put_parameters(parameters, file, i);
    } else {
      put_record(parameters, {{integer_field(0)}}, file.global.delimiters);
    }
    for (std::size_t card = before; card < parameters.count(); ++card) {
      out::put_right(parameters.card(card) + out::kTextColumns, static_cast<int>(2 * i + 1));
    }
    put_entry(directory, entity, file.remarks[i], before + 1, parameters.count() - before);
  }
  directory.number('D', 0);
  parameters.number('P', 0);
  const Cards start = start_section(file), global = global_section(file.global);
  const Cards end = out::terminate_section(start.count(), global.count(), directory.count(), parameters.count());

  std::string text;
  text.reserve((start.count() + global.count() + directory.count() + parameters.count() + 1) * out::kCardBytes);
  for (const Cards* section : std::initializer_list<const Cards*>{&start, &global, &directory, &parameters, &end}) {
    text += section->bytes();
  }
  // Only a file with other line ends can have these within a line.
  for (std::size_t at = 0; (at = text.find_first_of("\r\n", at)) != std::string::npos; ++at) {
    if ((at + 1) % out::kCardBytes != 0) text[at] = ' ';
  }
  return text;
}

}  // namespace tenon::iges
