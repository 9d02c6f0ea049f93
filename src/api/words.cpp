#include "api/words.hpp"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "tenon/diagnostic.hpp"

namespace tenon {
namespace {

/// Levenshtein's distance, a row at a time.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == to[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const char* const end = text.data() + text.size();
  const auto parsed = fast_float::from_chars(text.data(), end, value);
  if (parsed.ec != std::errc() || parsed.ptr != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::string listed(std::span<const std::string_view> words) {
  std::string list;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) list += i + 1 < words.size() ? ", " : " or ";
    list += words[i];
  }
  return list;
}

std::string_view nearest_word(std::string_view typed, std::span<const std::string_view> words) {
  const std::string lower = lower_case(typed);
  // A word that holds all that was typed is nearer than any other: "chord" means "write.mesh.chord".
  return *std::ranges::min_element(words, {}, [&](std::string_view word) {
    return std::pair(word.find(lower) == std::string_view::npos, edit_distance(lower, word));
  });
}

std::size_t choose(std::string_view subject, std::string_view typed, std::span<const std::string_view> words) {
  const auto found = std::ranges::find(words, lower_case(typed));
  if (found != words.end()) return found - words.begin();
  throw Error(fmt::format("{} cannot be '{}'; did you mean '{}'? It can be {}", subject, typed,
                          nearest_word(typed, words), listed(words)));
}

void require_range(std::string_view subject, double value, double low, double high) {
  if (value >= low && value <= high) return;
  throw Error(fmt::format("{} must be from {} to {}, not {}", subject, low, high, value));
}

void require_positive(std::string_view subject, std::optional<double> value) {
  if (!value || (*value > 0 && std::isfinite(*value))) return;
  throw Error(fmt::format("{} must be a number above zero, not {}", subject, *value));
}

}  // namespace tenon
