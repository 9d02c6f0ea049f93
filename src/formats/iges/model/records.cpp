#include "iges/model/records.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <cmath>

namespace tenon::iges {

FieldRecord record_of(const File& file, std::size_t entity) {
  Parameters in = file.parameters(entity);
  FieldRecord record;
  while (!in.ended()) record.fields.push_back(in.field());
  record.comment = in.comment();
  record.terminated = in.terminated();
  return record;
}

std::optional<double> number_of(const Field& field) {
  if (field.is_string) return {};
  std::string text = field.text;
  std::erase_if(text, [](char c) { return c == ' ' || c == '\t'; });
  std::ranges::replace_if(
      text, [](char c) { return c == 'D' || c == 'd'; }, 'E');
  const char *first = text.data() + (text.starts_with('+') ? 1 : 0), *end = text.data() + text.size();
  double value = 0;
  const auto [stop, error] = fast_float::from_chars(first, end, value);
  return error == std::errc() && stop == end && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

int integer_at(std::span<const Field> fields, std::size_t position) {
  const double value = position < fields.size() ? number_of(fields[position]).value_or(0) : 0;
  return std::abs(value) <= 2e9 && value == std::trunc(value) ? static_cast<int>(value) : 0;
}

Field integer_field(long long value) { return {std::to_string(value)}; }

Field real_field(double value) {
  out::NumberText text;
  return {std::string(text.data(), out::spell_real(text, value))};
}

void put_record(out::Cards& cards, const FieldRecord& record, Delimiters delimiters) {
  cards.start_card();
  for (const Field& field : record.fields) {
    std::string text = field.is_string ? std::to_string(field.text.size()) + 'H' + field.text : field.text;
    if (text.find(' ') != std::string::npos && number_of(field)) std::erase(text, ' ');
    cards.put(text + (&field == &record.fields.back() ? delimiters.record : delimiters.parameter));
  }
  for (const std::string_view line : record.comment) {
    cards.start_card();
    cards.put(line);
  }
}

void set_record(File& file, std::size_t entity, const FieldRecord& record) {
  out::Cards cards(out::kParameterColumns);
  put_record(cards, record, file.global.delimiters);
  const std::string_view text = file.keep(std::string(cards.bytes()));
  file.entities[entity].first_line = file.parameter_lines.size();
  file.entities[entity].line_count = cards.count();
  for (std::size_t at = 0; at < text.size(); at += out::kCardBytes) {
    file.parameter_lines.push_back({&text[at], out::kParameterColumns, static_cast<std::uint32_t>(2 * entity + 1)});
  }
}

}  // namespace tenon::iges
