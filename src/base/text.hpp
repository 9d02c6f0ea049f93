// Text in files of unknown encoding.
#pragma once

#include <bit>
#include <string>
#include <string_view>

namespace tenon {

/// Without blanks and tabs at either end.
constexpr std::string_view trimmed(std::string_view text) {
  while (!text.empty() && (text.front() == ' ' || text.front() == '\t')) text.remove_prefix(1);
  while (!text.empty() && (text.back() == ' ' || text.back() == '\t')) text.remove_suffix(1);
  return text;
}

bool is_utf8(std::string_view bytes);

/// A name as valid UTF-8, by `decode`. A guessed encoding or a blanked control character goes into the current Ledger.
std::string to_utf8(std::string_view bytes);

/// A lone surrogate becomes U+FFFD.
std::string utf16_to_utf8(std::string_view bytes, std::endian order);

}  // namespace tenon
