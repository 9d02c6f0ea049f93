#include "api/iges_values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <tuple>

#include "base/overloaded.hpp"
#include "base/text.hpp"
#include "iges/model/records.hpp"
#include "iges/read/attributes.hpp"
#include "iges/syntax/pointers.hpp"

namespace tenon {
namespace {

using iges::Field;
using iges::out::Unwritable;

/// In the order of iges::kDirectoryPointers.
constexpr std::array kFields{&IgesEntity::structure, &IgesEntity::line_font,     &IgesEntity::level, &IgesEntity::view,
                             &IgesEntity::matrix,    &IgesEntity::label_display, &IgesEntity::color};

int pointer_to(IgesRank rank, const iges::File& file) {
  if (rank == 0 || rank > file.entities.size()) throw Unwritable(fmt::format("no entity has the rank {}", rank));
  return static_cast<int>(2 * rank - 1);
}

const std::string& printable(const std::string& text) {
  if (to_utf8(text) != text)
    throw Unwritable(fmt::format("\"{}\" has a control character, or is not UTF-8", to_utf8(text)));
  return text;
}

int within(int value, int low, int high, std::string_view what) {
  if (value >= low && value <= high) return value;
  throw Unwritable(fmt::format("the {} must be from {} to {}, not {}", what, low, high, value));
}

int eight_columns(int value, std::string_view what) { return within(value, -9'999'999, 99'999'999, what); }

const std::string& eight_bytes(const std::string& text) {
  if (text.size() > iges::out::kFieldColumns)
    throw Unwritable(fmt::format("\"{}\" is longer than a directory field", to_utf8(text)));
  return printable(text);
}

void set_directory(iges::Entity& entry, iges::Remarks& remarks, const IgesEntity& entity, const IgesEntity& old,
                   const iges::File& file) {
  entry.type = within(entity.type, 0, 99'999, "type");
  entry.form = eight_columns(entity.form, "form");
  for (std::size_t k = 0; k < kFields.size(); ++k) {
    const iges::DirectoryPointer& slot = iges::kDirectoryPointers[k];
    const IgesField& field = entity.*kFields[k];
    if (field == old.*kFields[k]) continue;
    entry.*slot.field = field.entity == 0 ? eight_columns(field.number, slot.name)
                                          : (slot.negated ? -1 : 1) * pointer_to(field.entity, file);
  }
  entry.blank = within(entity.blank, 0, 99, "blank flag");
  entry.subordinate = within(entity.subordinate, 0, 99, "subordinate flag");
  entry.use = within(entity.use, 0, 99, "use flag");
  entry.hierarchy = within(entity.hierarchy, 0, 99, "hierarchy flag");
  entry.line_weight = eight_columns(entity.line_weight, "line weight");
  entry.subscript = eight_columns(entity.subscript.value_or(0), "subscript");
  entry.illegible = false;
  remarks.has_subscript = entity.subscript.has_value();
  if (entity.label != old.label) entry.set_field(18, eight_bytes(entity.label));
  for (std::size_t k = 0; k < 2; ++k) {
    if (entity.reserved[k] != old.reserved[k]) remarks.reserved[k] = eight_bytes(entity.reserved[k]);
  }
}

/// How many parameters an entity with these has of its own: more than it lists, if it leaves out the last ones.
std::size_t own_count(const iges::File& file, const iges::Entity& entry, const iges::FieldRecord& record) {
  iges::File alone{.global = {file.global.delimiters}, .entities = {entry}};
  iges::set_record(alone, 0, record);
  return iges::anatomy_of(alone, 0).own;
}

void add_lists(iges::FieldRecord& record, const IgesEntity& entity, const iges::Entity& entry, const iges::File& file) {
  if (entity.associativities.empty() && entity.properties.empty() && entity.surplus.empty()) return;
  const std::size_t own = own_count(file, entry, record);
  if (own > record.fields.size() + 64) throw Unwritable("it has fewer parameters than its counts call for");
  record.fields.resize(std::max(record.fields.size(), own + 1));
  for (const IgesRanks* list : {&entity.associativities, &entity.properties}) {
    record.fields.push_back(iges::integer_field(std::ssize(*list)));
    for (const IgesRank rank : *list) record.fields.push_back(iges::integer_field(pointer_to(rank, file)));
  }
  for (const IgesValue& value : entity.surplus) record.fields.push_back(field_of(value, file));
}

}  // namespace

std::string to_string(const IgesValue& value) {
  return std::visit(
      Overloaded{[](std::monostate) { return std::string(); },
                 [](std::int64_t number) { return std::to_string(number); },
                 [](double number) {
                   return std::isfinite(number) ? iges::real_field(number).text : fmt::format("{}", number);
                 },
                 [](const std::string& text) { return '"' + text + '"'; },
                 [](const IgesPointer& pointer) { return (pointer.negated ? "-" : "") + iges_label(pointer.rank); },
                 [](const IgesWord& word) { return word.text; }},
      value);
}

IgesValue value_of(const Field& field) {
  if (field.is_string) return to_utf8(field.text);
  if (field.text.empty()) return {};
  const std::optional<double> number = iges::number_of(field);
  if (!number) return IgesWord{to_utf8(field.text)};
  std::int64_t whole = 0;
  const char* const end = field.text.data() + field.text.size();
  const auto [stop, error] = std::from_chars(field.text.data() + (field.text[0] == '+' ? 1 : 0), end, whole);
  return error == std::errc() && stop == end ? IgesValue(whole) : IgesValue(*number);
}

Field field_of(const IgesValue& value, const iges::File& file) {
  const auto word = [&](const IgesWord& given) {
    const std::string& text = printable(given.text);
    const std::size_t letter = text.find_first_not_of("0123456789 ");
    const bool is_like_string =
        letter > 0 && letter != std::string::npos && (text[letter] == 'H' || text[letter] == 'h');
    if (is_like_string ||
        text.find_first_of({file.global.delimiters.parameter, file.global.delimiters.record}) != std::string::npos) {
      throw Unwritable(fmt::format("\"{}\" would not be read as one word", text));
    }
    return Field{text};
  };
  return std::visit(Overloaded{[](std::monostate) { return Field{}; },
                               [](std::int64_t number) { return iges::integer_field(number); },
                               [](double number) { return iges::real_field(number); },
                               [](const std::string& text) {
                                 return Field{printable(text), true};
                               },
                               [&](const IgesPointer& pointer) {
                                 const int number = pointer_to(pointer.rank, file);
                                 return iges::integer_field(pointer.negated ? -number : number);
                               },
                               word},
                    value);
}

IgesEntity entity_of(const iges::File& file, std::size_t index) {
  const iges::Entity& entry = file.entities[index];
  const iges::Remarks& remarks = file.remarks[index];
  IgesEntity entity{.type = entry.type,
                    .form = entry.form,
                    .blank = entry.blank,
                    .subordinate = entry.subordinate,
                    .use = entry.use,
                    .hierarchy = entry.hierarchy,
                    .line_weight = entry.line_weight,
                    .reserved = {to_utf8(remarks.reserved[0]), to_utf8(remarks.reserved[1])},
                    .label = to_utf8(iges::label_of(entry))};
  if (remarks.has_subscript) entity.subscript = entry.subscript;
  for (std::size_t k = 0; k < kFields.size(); ++k) {
    const iges::DirectoryPointer& slot = iges::kDirectoryPointers[k];
    const std::optional<std::size_t> target = file.index_of(slot.pointer_in(entry));
    entity.*kFields[k] = target ? IgesField{.entity = *target + 1} : IgesField{entry.*slot.field};
  }

  const std::vector<Field> fields = iges::record_of(file, index).fields;
  const iges::Anatomy anatomy = iges::anatomy_of(file, index);
  for (std::size_t at = 1; at < fields.size(); ++at) {
    if (!anatomy.known || at <= anatomy.own) {
      entity.parameters.push_back(value_of(fields[at]));
    } else if (at > anatomy.listed) {
      entity.surplus.push_back(value_of(fields[at]));
    }
  }
  for (const iges::Link& link : anatomy.links) {
    const std::optional<std::size_t> target = file.index_of(link.pointer);
    if (!target) continue;
    if (link.role == iges::Role::associativity) {
      entity.associativities.push_back(*target + 1);
    } else if (link.role == iges::Role::property) {
      entity.properties.push_back(*target + 1);
    } else if (link.position < entity.parameters.size()) {
      entity.parameters[link.position] = IgesPointer{*target + 1, iges::integer_at(fields, link.position + 1) < 0};
    }
  }
  return entity;
}

void store_entity(iges::File& file, std::size_t index, const IgesEntity& entity) {
  const bool is_new = index == file.entities.size();
  const IgesEntity old = is_new ? IgesEntity{} : entity_of(file, index);
  iges::Entity entry = is_new ? iges::Entity{} : file.entities[index];
  iges::Remarks remarks = is_new ? iges::Remarks{} : file.remarks[index];
  set_directory(entry, remarks, entity, old, file);

  const auto data_of = [](const IgesEntity& any) {
    return std::tie(any.type, any.form, any.parameters, any.associativities, any.properties, any.surplus);
  };
  std::optional<iges::FieldRecord> record;
  if (is_new || data_of(entity) != data_of(old)) {
    const iges::FieldRecord before = is_new ? iges::FieldRecord{} : iges::record_of(file, index);
    record = {{iges::integer_field(entity.type)}, before.comment};
    for (std::size_t k = 0; k < entity.parameters.size(); ++k) {
      const bool is_kept = k < old.parameters.size() && entity.parameters[k] == old.parameters[k];
      record->fields.push_back(is_kept ? before.fields[k + 1] : field_of(entity.parameters[k], file));
    }
    add_lists(*record, entity, entry, file);
  }
  file.entities.resize(std::max(file.entities.size(), index + 1));
  file.remarks.resize(file.entities.size());
  file.entities[index] = entry;
  file.remarks[index] = std::move(remarks);
  if (record) iges::set_record(file, index, *record);
}

}  // namespace tenon
