// Text that is words between blanks, line by line.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "base/report.hpp"
#include "tenon/space.hpp"

namespace tenon {

/// A line ends with LF, CR or both. The text must outlive it.
class WordReader {
 public:
  /// In scripts, a word that starts with '#' starts a comment, and a backslash at the end of a line joins the next.
  enum class Style { plain, script };

  WordReader(std::string_view text, Style style) : text_(text), style_(style) {}

  /// The next word of this line, or nothing at its end.
  std::string_view word();
  /// The next word of this line or a later one, or nothing at the end of the text.
  std::string_view word_anywhere();
  /// From the next word to the last of the line, as it is written.
  std::string_view rest_of_line();
  /// The next three words as numbers. It stops after the first that is none.
  std::optional<Vec3> three_numbers(bool across_lines = false);
  /// Goes to the start of the next line, if there is one.
  bool next_line();

  /// The present line, such as L12.
  Source source() const { return {'L', line_}; }

 private:
  bool is_blank(std::size_t at) const;
  bool is_line_end(std::size_t at) const { return at >= text_.size() || text_[at] == '\n' || text_[at] == '\r'; }
  bool is_joint(std::size_t at) const;
  void pass_line_end();

  std::string_view text_;
  Style style_;
  std::size_t at_ = 0;
  std::uint32_t line_ = 1;
};

/// The finite number that the whole word spells, with a decimal point or a decimal comma.
std::optional<double> number_in(std::string_view word);

/// Whether the word is the lower-case `keyword`, in any letter case.
bool is_keyword(std::string_view word, std::string_view keyword);

}  // namespace tenon
