#include "iges/syntax/fnes.hpp"

#include <algorithm>

#include "iges/syntax/lines.hpp"

namespace tenon::iges {
namespace {

constexpr std::size_t kColumns = 80;
constexpr std::string_view kBanner = "                              ***  EUCLID/STRIM  DESKTOP CLIPBOARD  ***\n";

/// Its own inverse. The key has the top bit set, which is how a scrambled line is known.
void append_scrambled(std::string& text, std::string_view line) {
  for (std::size_t i = 0; i < line.size(); ++i) text += static_cast<char>(line[i] ^ (150 + i % 4));
  text += '\n';
}

/// Takes a line off the front. Text that is not ASCII may scramble to a line end, so a whole card goes by its length.
std::string_view take_card(std::string_view& text) {
  const auto is_end = [](char c) { return c == '\n' || c == '\r'; };
  const bool whole = text.size() >= kColumns && (text.size() == kColumns || is_end(text[kColumns]));
  const std::size_t size = whole ? kColumns : std::ranges::find_if(text, is_end) - text.begin();
  const std::string_view card = text.substr(0, size);
  text.remove_prefix(size);
  while (!text.empty() && is_end(text.front())) text.remove_prefix(1);
  return card;
}

bool is_first_card(std::string_view card) {
  if (card.size() != kColumns) return false;
  std::string plain;
  append_scrambled(plain, card);
  std::string_view text = plain;
  const Line line = take_line(text, '\n');
  return (line.section == 'S' || line.section == 'G') && line.sequence == 1 && line.body.size() == kBodyColumns;
}

/// The text from its first scrambled line on; empty if it is not FNES.
std::string_view without_banner(std::string_view text) {
  for (int line = 0; line < 2; ++line) {
    const std::string_view start = text;
    if (is_first_card(take_card(text))) return start;
  }
  return {};
}

}  // namespace

bool is_fnes(std::string_view text) { return !without_banner(text).empty(); }

std::string from_fnes(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (text = without_banner(text); !text.empty();) append_scrambled(plain, take_card(text));
  return plain;
}

std::string to_fnes(std::string_view cards) {
  std::string text(kBanner);
  text.reserve(text.size() + cards.size());
  for (std::size_t at = 0; at < cards.size(); at += kColumns + 1) append_scrambled(text, cards.substr(at, kColumns));
  return text;
}

}  // namespace tenon::iges
