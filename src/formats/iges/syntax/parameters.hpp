// The free-format fields of the Parameter Data and Global sections, decoded one at a time straight from the text.
#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "tenon/space.hpp"

namespace tenon::iges {

/// The columns of a line of parameters that hold data.
inline constexpr std::size_t kDataColumns = 64;

struct Delimiters {
  char parameter = ',', record = ';';
};

/// The data columns of one line, perhaps without their trailing blanks, and the entity that the line says it belongs
/// to.
struct DataLine {
  const char* data = nullptr;
  std::uint32_t size = 0, owner = 0;

  std::string_view text() const { return {data, size}; }
};

/// A parameter, with no meaning attached.
struct Field {
  std::string text;  ///< A Hollerith string's bytes, or any other field as it is written.
  bool is_string = false;

  friend bool operator==(const Field&, const Field&) = default;
};

/// Why an entity cannot be used. The text continues a sentence whose subject is the entity: "has a zero weight".
class BadEntity : public std::runtime_error {
 public:
  BadEntity(int number, const std::string& fault) : std::runtime_error(fault), number_(number) {}
  int number() const { return number_; }

 private:
  int number_;
};

/// A cursor over one record. A field that is empty, or lies past the end of the record, has its default value; one that
/// is not what was asked for is a BadEntity.
class Parameters {
 public:
  /// `number` is the entity's, for errors. The lines must outlive the cursor.
  Parameters(std::span<const DataLine> lines, Delimiters delimiters, int number);

  /// Whether the last field has been read.
  bool ended() const { return ended_; }
  /// Whether a record delimiter, rather than the end of the lines, ended it.
  bool terminated() const { return terminated_; }
  /// How many strings so far were not of their stated length, and were read up to the next delimiter instead.
  int miscounted_strings() const { return miscounted_strings_; }

  double real(double fallback = 0);
  int integer(int fallback = 0);
  Vec3 point();
  Field field();
  std::string text() { return field().text; }
  void skip(std::size_t fields = 1);

  /// The length of a list of items of `width` fields each. It is sure to be no longer than the record has room for.
  std::size_t count(std::size_t width = 1);
  /// Exactly so many fields; the record may not end before them.
  std::vector<double> reals(std::size_t fields);

  /// Once the record has ended, the lines of text that follow its delimiter: a comment, or the body of a macro.
  std::vector<std::string_view> comment() const;

  [[noreturn]] void reject(const std::string& fault) const { throw BadEntity(number_, fault); }

 private:
  bool next_line();
  bool skip_blanks();
  bool take_delimiter();
  bool take_string(std::string& bytes);
  double any_real(double fallback);
  double scattered_real(double fallback);
  void require_room(double fields) const;

  std::span<const DataLine> lines_;  ///< From the current line on.
  const char *at_ = nullptr, *end_ = nullptr;
  Delimiters delimiters_;
  int number_, miscounted_strings_ = 0, untrue_lengths_ = 0;
  bool ended_ = false, terminated_ = false;
};

}  // namespace tenon::iges
