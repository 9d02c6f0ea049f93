#include "vrml/syntax/values.hpp"

#include <fast_float/fast_float.h>

#include <charconv>
#include <optional>

#include "base/text.hpp"
#include "vrml/syntax/scanner.hpp"

namespace tenon::vrml {
namespace {

/// Gives one number after another, and remembers the first token that was none.
class NumberReader {
 public:
  NumberReader(std::string_view text, std::string_view& first_fault) : in_(text), first_fault_(first_fault) {}

  bool at_end() { return in_.peek() == '\0'; }

  double real() {
    const std::string_view text = in_.rest();
    double value = 0;
    const auto [end, fault] = fast_float::from_chars(text.data() + (text[0] == '+' ? 1 : 0), end_of(text), value);
    const bool fits = std::abs(value) <= std::numeric_limits<float>::max();
    if (fault == std::errc() && fits && take_up_to(end)) return value;
    skip_fault();
    return std::numeric_limits<double>::quiet_NaN();
  }

  std::int32_t integer() {
    constexpr std::int32_t kLargest = std::numeric_limits<std::int32_t>::max();
    const std::string_view text = in_.rest();
    const bool is_hexadecimal = text.starts_with("0x") || text.starts_with("0X");
    std::int32_t value = 0;
    const auto [end, fault] = is_hexadecimal ? std::from_chars(text.data() + 2, end_of(text), value, 16)
                                             : std::from_chars(text.data(), end_of(text), value);
    if (fault == std::errc() && take_up_to(end)) return value;
    const double number = real();  // as in "+1" and "-1.0"
    return number == std::trunc(number) && std::abs(number) < kLargest ? static_cast<std::int32_t>(number) : kLargest;
  }

 private:
  static const char* end_of(std::string_view text) { return text.data() + text.size(); }

  /// If a token can end there. A sign starts the next number.
  bool take_up_to(const char* end) {
    const std::string_view after(end, end_of(in_.rest()));
    const bool ends = after.empty() || starts_with_blank(after) || after[0] == '-' || after[0] == '+' ||
                      (after[0] == '#' && Scanner(in_).name().find('#') == std::string_view::npos);
    if (ends) in_.skip(end - in_.rest().data());
    return ends;
  }

  void skip_fault() {
    const std::string_view token = in_.peek() == '"' ? in_.string() : in_.name();
    if (token.empty()) in_.skip(1);
    if (first_fault_.empty()) first_fault_ = token;
  }

  Scanner in_;
  std::string_view& first_fault_;
};

/// About how many numbers there are. Counting them is far quicker than copying a list each time that it grows.
std::size_t count_words(std::string_view text) {
  std::uint32_t count = 1;
  for (std::size_t i = 1; i < text.size(); ++i) count += is_blank(text[i - 1]) > is_blank(text[i]) ? 1 : 0;
  return count;
}

/// Only a quote and a backslash are escaped, so the backslashes of a careless Windows path stay.
std::string unquoted(std::string_view token) {
  std::string text;
  Letters letters;
  for (token.remove_prefix(1); !token.empty() && token[0] != '"';) {
    if (token.starts_with("\\\"") || token.starts_with("\\\\")) token.remove_prefix(1);
    const std::size_t size = letters.take(token);
    text += token.substr(0, size);
    token.remove_prefix(size);
  }
  return text;
}

}  // namespace

Numbers<double> reals_in(std::string_view text, std::size_t most) {
  Numbers<double> numbers;
  NumberReader in(text, numbers.first_fault);
  while (numbers.values.size() < most && !in.at_end()) numbers.values.push_back(in.real());
  return numbers;
}

Numbers<Vec3> triples_in(std::string_view text) {
  Numbers<Vec3> numbers;
  NumberReader in(text, numbers.first_fault);
  numbers.values.reserve(count_words(text) / 3);
  Vec3 triple;
  int axis = 0;
  for (; !in.at_end(); axis = (axis + 1) % 3) {
    triple[axis] = in.real();
    if (axis == 2) numbers.values.push_back(triple);
  }
  numbers.ragged = axis != 0;
  return numbers;
}

Numbers<std::int32_t> integers_in(std::string_view text) {
  Numbers<std::int32_t> numbers;
  NumberReader in(text, numbers.first_fault);
  numbers.values.reserve(count_words(text));
  while (!in.at_end()) numbers.values.push_back(in.integer());
  return numbers;
}

std::vector<std::string> strings_in(std::string_view text) {
  std::vector<std::string> strings;
  for (Scanner in(text); in.peek() != '\0';) {
    if (in.peek() == '"') {
      strings.push_back(to_utf8(unquoted(in.string())));
    } else if (const std::string_view word = in.name(); !word.empty()) {
      strings.push_back(to_utf8(word));
    } else {
      in.skip(1);
    }
  }
  return strings;
}

}  // namespace tenon::vrml
