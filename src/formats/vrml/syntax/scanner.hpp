// The tokens of both versions of VRML.
#pragma once

#include <cstdint>
#include <string_view>

namespace tenon::vrml {

/// Commas count as blanks, and so does the padding that transfers leave.
constexpr bool is_blank(char letter) { return static_cast<unsigned char>(letter) <= ' ' || letter == ','; }

/// Text that was copied from a web page has no-break spaces, in UTF-8 or Latin-1.
constexpr bool starts_with_blank(std::string_view text) {
  if (static_cast<unsigned char>(text[0]) < 0x80) return is_blank(text[0]);
  return text[0] == '\xA0' || text.starts_with("\xC2\xA0");
}

/// Steps through one name or string. The second byte of a letter in Shift-JIS may look like a bracket or a backslash.
class Letters {
 public:
  /// The bytes of the letter that the text starts with.
  std::size_t take(std::string_view text) { return static_cast<unsigned char>(text[0]) < 0x80 ? 1 : take_wide(text); }

 private:
  std::size_t take_wide(std::string_view text);

  bool is_shift_jis_ = false;
};

/// A place in a text. It is cheap to copy, which is how the parser looks ahead.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : at_(text.data()), end_(text.data() + text.size()) {}

  /// The first letter of the next token, or zero at the end.
  char peek() {
    while (at_ != end_ && (starts_with_blank(rest()) || *at_ == '#')) skip_blank();
    return at_ == end_ ? '\0' : *at_;
  }
  /// Takes the letter if it is the next.
  bool accept(char letter);

  /// A keyword, type, field name or number. It is empty at a bracket or a quote.
  std::string_view word() { return run(false); }
  /// The same, but it may hold parentheses.
  std::string_view name() { return run(true); }
  /// The string that starts at the next token, with its quotes and escapes.
  std::string_view string();
  /// All the numbers that follow, as text.
  std::string_view numbers();
  /// The text up to `closer`, or to any bracket or brace before it, outside of strings and comments.
  std::string_view text_before(char closer);

  std::uint32_t line() const { return line_; }
  /// What has not been taken.
  std::string_view rest() const { return {at_, end_}; }
  void skip(std::size_t letters) { at_ += letters; }

 private:
  void skip_blank();
  void step();
  std::string_view run(bool with_parentheses);
  bool at_number();
  bool at_windows_nan(const char* token) const;

  const char *at_, *end_;
  std::uint32_t line_ = 1;
};

}  // namespace tenon::vrml
