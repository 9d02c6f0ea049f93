#include "ply/syntax.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>

#include "base/text.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::ply {
namespace {

constexpr std::string_view kCutShort = "the file is cut short";

bool is_blank(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }

std::string quoted(std::string_view word) { return '"' + to_utf8(word.substr(0, 40)) + '"'; }

}  // namespace

Parser::Parser(std::string_view content, std::string_view file_name) : content_(content), file_name_(file_name) {
  word();
  for (std::string_view keyword = word(); keyword != "end_header"; keyword = word()) read_header_line(keyword);
  if (encoding_ == Encoding::unknown) refuse("the header names no format");
  // A binary body may start with a line feed, which after a lone carriage return is no part of the line's end.
  const bool two_bytes = content.substr(3).starts_with("\r\n");
  skip_line();
  if (content.substr(position_).starts_with("\r\n") && (two_bytes || content[3] != '\r')) ++position_;
  position_ = std::min(position_ + 1, content.size());
  in_header_ = false;
}

void Parser::read_header_line(std::string_view keyword) {
  if (keyword == "format") {
    const std::string_view name = word();
    if (name == "ascii") encoding_ = Encoding::text;
    if (name == "binary_little_endian") encoding_ = Encoding::little_endian;
    if (name == "binary_big_endian") encoding_ = Encoding::big_endian;
    if (encoding_ == Encoding::unknown) refuse(quoted(name) + " is no format of PLY");
  } else if (keyword == "element") {
    const std::string_view name = word();
    const double count = text_number();
    if (!is_below(count, 0x1p53)) refuse("the number of elements is impossible");
    elements_.push_back({name, static_cast<std::uint64_t>(count)});
  } else if (keyword == "property") {
    if (elements_.empty()) refuse("a property stands before any element");
    Property property;
    std::string_view type = word();
    if (type == "list") {
      property.length_type = type_named(word());
      type = word();
    }
    property.type = type_named(type);
    property.name = word();
    elements_.back().properties.push_back(property);
  }
  skip_line();
}

NumberType Parser::type_named(std::string_view name) const {
  struct Row {
    std::string_view old_name, new_name;
    NumberType type;
  };
  static constexpr auto kTypes = std::to_array<Row>({{"char", "int8", {1, NumberType::whole}},
                                                     {"uchar", "uint8", {1, NumberType::natural}},
                                                     {"short", "int16", {2, NumberType::whole}},
                                                     {"ushort", "uint16", {2, NumberType::natural}},
                                                     {"int", "int32", {4, NumberType::whole}},
                                                     {"uint", "uint32", {4, NumberType::natural}},
                                                     {"float", "float32", {4, NumberType::real}},
                                                     {"double", "float64", {8, NumberType::real}}});
  for (const Row& row : kTypes) {
    if (name == row.old_name || name == row.new_name) return row.type;
  }
  refuse(quoted(name) + " is no type of PLY");
}

void Parser::skip_line() { position_ = std::min(content_.find_first_of("\r\n", position_), content_.size()); }

bool Parser::at_end() {
  while (position_ < content_.size() && is_blank(content_[position_])) ++position_;
  return position_ == content_.size();
}

std::string_view Parser::word() {
  if (at_end()) refuse(kCutShort);
  const std::size_t start = position_;
  while (position_ < content_.size() && !is_blank(content_[position_])) ++position_;
  return content_.substr(start, position_ - start);
}

double Parser::text_number() {
  const std::string_view text = word();
  double number = 0;
  const auto [end, fault] = std::from_chars(text.data() + (text[0] == '+' ? 1 : 0), text.data() + text.size(), number);
  if (fault != std::errc() || end != text.data() + text.size()) refuse(quoted(text) + " is not a number");
  return number;
}

double Parser::next(NumberType type) {
  if (is_text()) return text_number();
  if (content_.size() - position_ < type.bytes) refuse(kCutShort);
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < type.bytes; ++i) {
    bits = bits << 8 | static_cast<unsigned char>(
                           content_[position_ + (encoding_ == Encoding::big_endian ? i : type.bytes - 1 - i)]);
  }
  position_ += type.bytes;
  if (type.kind == NumberType::real) {
    return type.bytes == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits)) : std::bit_cast<double>(bits);
  }
  const std::uint64_t sign = type.kind == NumberType::whole ? std::uint64_t{1} << (8 * type.bytes - 1) : 0;
  return static_cast<double>(bits ^ sign) - static_cast<double>(sign);
}

void Parser::refuse(std::string_view fault) const {
  if (!in_header_ && !is_text()) throw Error(fmt::format("{}: byte {}: {}", file_name_, position_, fault));
  const std::string_view before = content_.substr(0, position_);
  const auto line = 1 + std::max(std::ranges::count(before, '\n'), std::ranges::count(before, '\r'));
  throw Error(fmt::format("{}: line {}: {}", file_name_, line, fault));
}

}  // namespace tenon::ply
