#include "sat/read/words.hpp"

#include <fast_float/fast_float.h>

#include <charconv>
#include <cmath>

#include "base/text.hpp"

namespace tenon::sat::in {
namespace {

std::string_view take_plain_word(std::string_view& text) {
  std::size_t start = 0;
  while (start < text.size() && is_blank(text[start])) ++start;
  std::size_t end = start;
  while (end < text.size() && !is_blank(text[end])) ++end;
  const std::string_view word = text.substr(start, end - start);
  text.remove_prefix(end);
  return word;
}

std::optional<std::string_view> take_counted(std::string_view count, std::string_view& text) {
  const std::optional<std::int64_t> size = as_integer(count);
  if (!size || *size < 0 || *size >= std::ssize(text)) return std::nullopt;
  const std::string_view content = text.substr(1, *size);
  text.remove_prefix(1 + *size);
  return content;
}

}  // namespace

std::string_view take_word(std::string_view& text) {
  const std::string_view word = take_plain_word(text);
  if (word.starts_with('@') && take_counted(word.substr(1), text)) return {word.data(), text.data()};
  return word;
}

std::optional<std::string_view> take_string(std::string_view& text) {
  const std::string_view count = take_plain_word(text);
  return take_counted(count.substr(count.starts_with('@') ? 1 : 0), text);
}

std::string shown(std::string_view word) { return to_utf8(word.substr(0, 40)); }

std::optional<double> as_number(std::string_view word) {
  const char* const end = word.data() + word.size();
  for (const char point : {'.', ','}) {
    double value = 0;
    const fast_float::parse_options options(fast_float::chars_format::general, point);
    const auto [stop, fault] = fast_float::from_chars_advanced(word.data(), end, value, options);
    if (fault == std::errc{} && stop == end && std::isfinite(value)) return value;
  }
  return std::nullopt;
}

std::optional<std::int64_t> as_integer(std::string_view word) {
  std::int64_t value = 0;
  const auto [stop, fault] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (fault != std::errc{} || stop != word.data() + word.size()) return std::nullopt;
  return value;
}

}  // namespace tenon::sat::in
