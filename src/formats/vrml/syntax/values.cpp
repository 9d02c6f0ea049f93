#include "vrml/syntax/values.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <charconv>
#include <optional>
#include <span>

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "vrml/syntax/scanner.hpp"

namespace tenon::vrml {
namespace {

/// Gives one number after another, and remembers the first token that was none.
class NumberReader {
 public:
  NumberReader(std::string_view text, std::string_view& first_fault) : in_(text), first_fault_(first_fault) {}

  bool at_end() {
    const std::string_view text = in_.rest();  // Most blanks are plain, and no line number is wanted here.
    in_.skip(std::ranges::find_if_not(text, is_blank) - text.begin());
    return in_.peek() == '\0';
  }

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

/// Stretches of a long list that can be read apart. No token, comment or string runs from one into the next.
std::vector<std::string_view> stretches_of(std::string_view text) {
  constexpr std::size_t kStretch = std::size_t{1} << 18;
  if (text.size() <= kStretch) return {text};
  bool has_strings = false, has_comments = false;
  side_by_side({[&] { has_strings = text.find('"') != std::string_view::npos; },
                [&] { has_comments = text.find('#') != std::string_view::npos; }});
  if (has_strings) return {text};
  const std::string_view joints = has_comments ? "\r\n" : " \t,\r\n";
  std::vector<std::string_view> stretches;
  for (; !text.empty(); text.remove_prefix(stretches.back().size())) {
    stretches.push_back(text.substr(0, text.find_first_of(joints, kStretch)));
  }
  return stretches;
}

/// Reads the numbers of a list on all threads, and gives them to `take` in order, some at a time, with about how many
/// there are in all. Returns the first token that is no number.
template <class Number>
std::string_view read_list(std::string_view text, Number (NumberReader::*next)(), const auto& take) {
  const std::vector<std::string_view> stretches = stretches_of(text);
  std::string_view first_fault;
  std::size_t count = 0;
  parallel_in_order(stretches.size(), [&](std::size_t i) -> Turn {
    Numbers<Number> own;
    NumberReader in(stretches[i], own.first_fault);
    while (!in.at_end()) own.values.push_back((in.*next)());
    return [&, i, own = std::move(own)] {
      if (first_fault.empty()) first_fault = own.first_fault;
      count += own.values.size();
      take(own.values, count / (i + 1) * stretches.size());
    };
  });
  return first_fault;
}

/// Early numbers are often the shortest, so the first guess is seldom too low, and the list is seldom moved.
template <class Value>
void make_room(std::vector<Value>& values, std::size_t more, std::size_t expected) {
  if (values.size() + more <= values.capacity()) return;
  values.reserve(std::max({values.size() + more, expected + expected / 16, values.capacity() * 3 / 2}));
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
  Vec3 triple;
  int axis = 0;
  numbers.first_fault = read_list(text, &NumberReader::real, [&](std::span<const double> some, std::size_t expected) {
    make_room(numbers.values, (axis + some.size()) / 3, expected / 3);
    for (const double number : some) {
      triple[axis] = number;
      if (axis == 2) numbers.values.push_back(triple);
      axis = (axis + 1) % 3;
    }
  });
  numbers.ragged = axis != 0;
  return numbers;
}

Numbers<std::int32_t> integers_in(std::string_view text) {
  Numbers<std::int32_t> numbers;
  const auto take = [&](std::span<const std::int32_t> some, std::size_t expected) {
    make_room(numbers.values, some.size(), expected);
    numbers.values.insert(numbers.values.end(), some.begin(), some.end());
  };
  numbers.first_fault = read_list(text, &NumberReader::integer, take);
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
