// PLY's header, and the numbers that follow it.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace tenon::ply {

/// Whether a number of the file is from zero up to `end`, which it never is if it is NaN.
constexpr bool is_below(double number, double end) { return number >= 0 && number < end; }

struct NumberType {
  std::size_t bytes = 0;
  enum { whole, natural, real } kind = whole;
};

struct Property {
  std::string_view name;
  NumberType type;
  std::optional<NumberType> length_type;  ///< Only a list has one.
};

struct Element {
  std::string_view name;
  std::uint64_t count = 0;
  std::vector<Property> properties;
};

/// The content must outlive it. Every fault is an Error that names the file and the place.
class Parser {
 public:
  /// Reads the header.
  Parser(std::string_view content, std::string_view file_name);

  const std::vector<Element>& elements() const { return elements_; }
  bool is_text() const { return encoding_ == Encoding::text; }
  /// The next number of the body.
  double next(NumberType type);
  bool at_end();
  [[noreturn]] void refuse(std::string_view fault) const;

 private:
  enum class Encoding { unknown, text, little_endian, big_endian };

  void read_header_line(std::string_view keyword);
  std::string_view word();
  void skip_line();
  NumberType type_named(std::string_view name) const;
  double text_number();

  std::string_view content_, file_name_;
  std::size_t position_ = 0;
  bool in_header_ = true;
  Encoding encoding_ = Encoding::unknown;
  std::vector<Element> elements_;
};

}  // namespace tenon::ply
