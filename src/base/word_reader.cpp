#include "base/word_reader.hpp"

#include <algorithm>
#include <charconv>
#include <string>
#include "base/encoding.hpp"

namespace tenon {

bool WordReader::is_blank(std::size_t at) const {
  return !is_line_end(at) && static_cast<unsigned char>(text_[at]) <= ' ';
}

bool WordReader::is_joint(std::size_t at) const {
  if (style_ != Style::script || at >= text_.size() || text_[at] != '\\') return false;
  const std::string_view through = text_.substr(0, at + 1);
  for (++at; is_blank(at);) ++at;
  if (!is_line_end(at)) return false;
  // It may be the second byte of a character in Shift-JIS.
  return decode(through.substr(through.find_last_of("\r\n") + 1)).text.ends_with('\\');
}

void WordReader::pass_line_end() {
  while (!is_line_end(at_)) ++at_;
  if (at_ == text_.size()) return;
  at_ += text_.substr(at_).starts_with("\r\n") ? 2 : 1;
  if (at_ < text_.size()) ++line_;
}

std::string_view WordReader::word() {
  for (;; pass_line_end()) {
    while (is_blank(at_)) ++at_;
    if (!is_joint(at_)) break;
  }
  if (is_line_end(at_)) return {};
  if (style_ == Style::script && text_[at_] == '#') {
    while (!is_line_end(at_)) ++at_;
    return {};
  }
  const std::size_t start = at_;
  while (at_ < text_.size() && static_cast<unsigned char>(text_[at_]) > ' ' && !is_joint(at_)) ++at_;
  return text_.substr(start, at_ - start);
}

std::string_view WordReader::word_anywhere() {
  std::string_view found = word();
  while (found.empty() && next_line()) found = word();
  return found;
}

std::string_view WordReader::rest_of_line() {
  const std::string_view first = word();
  std::string_view last = first;
  for (std::string_view more = first; !more.empty(); more = word()) last = more;
  return {first.data(), last.data() + last.size()};
}

std::optional<Vec3> WordReader::three_numbers(bool across_lines) {
  Vec3 numbers;
  for (int axis = 0; axis < 3; ++axis) {
    const std::optional<double> number = number_in(across_lines ? word_anywhere() : word());
    if (!number) return std::nullopt;
    numbers[axis] = *number;
  }
  return numbers;
}

bool WordReader::next_line() {
  rest_of_line();
  pass_line_end();
  return at_ < text_.size();
}

std::optional<double> number_in(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  double value = 0;
  const char* end = word.data() + word.size();
  const auto [stop, fault] = std::from_chars(word.data(), end, value);
  if (fault != std::errc{} || !std::isfinite(value)) return std::nullopt;
  if (stop == end) return value;
  if (*stop != ',' || std::ranges::count(word, ',') > 1) return std::nullopt;
  std::string pointed(word);
  pointed[stop - word.data()] = '.';
  return number_in(pointed);
}

bool is_keyword(std::string_view word, std::string_view keyword) {
  const auto lowered = [](char letter) { return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter; };
  return std::ranges::equal(word, keyword, {}, lowered);
}

}  // namespace tenon
