// Reading what people type, and answering their mistakes.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace tenon {

/// With ASCII letters in lower case.
std::string lower_case(std::string_view text);

/// The finite number that the whole text spells, whatever the locale.
std::optional<double> parse_number(std::string_view text);

/// Such as "off, safe or full".
std::string listed(std::span<const std::string_view> words);

/// The word that the fewest typing mistakes turn into `typed`. There must be at least one.
std::string_view nearest_word(std::string_view typed, std::span<const std::string_view> words);

/// The index of `typed`, in any letter case, among lower-case words. Otherwise an Error about `subject`.
std::size_t choose(std::string_view subject, std::string_view typed, std::span<const std::string_view> words);

/// Throws an Error about `subject` unless low <= value <= high.
void require_range(std::string_view subject, double value, double low, double high);

/// Throws an Error about `subject` if there is a value and it is not positive and finite.
void require_positive(std::string_view subject, std::optional<double> value);

}  // namespace tenon
