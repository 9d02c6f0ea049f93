// The words of a SAT file.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace tenon::sat::in {

constexpr bool is_blank(char letter) { return static_cast<unsigned char>(letter) <= ' '; }

/// Takes the next word off the text; it is empty at the end. A string such as "@3 a b" is one word.
std::string_view take_word(std::string_view& text);

/// Takes a string off the text: its length, with or without "@", a blank, and that many bytes.
std::optional<std::string_view> take_string(std::string_view& text);

/// The start of a word, fit for a message.
std::string shown(std::string_view word);

/// A finite number. ACIS wrote a decimal comma in some locales.
std::optional<double> as_number(std::string_view word);
std::optional<std::int64_t> as_integer(std::string_view word);

}  // namespace tenon::sat::in
