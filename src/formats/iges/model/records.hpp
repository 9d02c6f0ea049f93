// An entity's parameters as fields that keep their spelling, and back into lines.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "iges/syntax/file.hpp"
#include "iges/write/deck.hpp"

namespace tenon::iges {

struct FieldRecord {
  std::vector<Field> fields;  ///< The type number is the first.
  std::vector<std::string_view> comment{};
  bool terminated = true;
};

/// No fields if the entity has lost its parameters.
FieldRecord record_of(const File& file, std::size_t entity);

/// None for a string, a word, or a field that is left out.
std::optional<double> number_of(const Field& field);
/// Zero where there is no such field, or it is no integer.
int integer_at(std::span<const Field> fields, std::size_t position);

Field integer_field(long long value);
/// Throws out::Unwritable if it is not finite.
Field real_field(double value);

/// From the start of a card.
void put_record(out::Cards& cards, const FieldRecord& record, Delimiters delimiters);

/// The old lines stay in the file, unused.
void set_record(File& file, std::size_t entity, const FieldRecord& record);

}  // namespace tenon::iges
