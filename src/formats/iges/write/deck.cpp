#include "iges/write/deck.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/text.hpp"

namespace tenon::iges::out {

Error refusal(std::string_view file_name, const Unwritable& cause) {
  return Error{fmt::format("{}: cannot be written as IGES: {}", file_name, cause.what())};
}

void require_numberable(std::size_t cards) {
  if (cards > kMaxCards) throw Unwritable(fmt::format("it needs over {} cards in a section", kMaxCards));
}

void Cards::number(char section, std::size_t before) {
  require_numberable(before + count());
  for (std::size_t i = 0; i < count(); ++i) {
    card(i)[kTextColumns] = section;
    put_right(card(i) + kCardBytes - 1, static_cast<int>(before + i + 1));
  }
}

std::vector<std::string_view> start_cards(std::string_view line) {
  std::vector<std::string_view> cards;
  do {
    std::size_t size = std::min(line.size(), kTextColumns);
    while (!is_utf8(line.substr(0, size))) --size;
    cards.push_back(line.substr(0, size));
    line.remove_prefix(size);
  } while (!line.empty());
  return cards;
}

Cards terminate_section(std::size_t start, std::size_t global, std::size_t directory, std::size_t parameters) {
  Cards cards;
  cards.put(fmt::format("S{:7}G{:7}D{:7}P{:7}", start, global, directory, parameters));
  cards.number('T', 0);
  return cards;
}

char* spell_real(NumberText& text, double value) {
  if (!std::isfinite(value)) throw Unwritable("the model holds a number that is not finite");
  char* end = std::to_chars(text.begin(), text.end(), value == 0 ? 0.0 : value).ptr;
  char* const exponent = std::find(text.begin(), end, 'e');
  if (exponent != end) *exponent = 'E';
  if (std::find(text.begin(), exponent, '.') == exponent) {
    std::copy_backward(exponent, end, end + 1);
    *exponent = '.';
    ++end;
  }
  return end;
}

}  // namespace tenon::iges::out
