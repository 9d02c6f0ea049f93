// Laying text out on 80-column cards.
#pragma once

#include <array>
#include <cstddef>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "tenon/diagnostic.hpp"

namespace tenon::iges::out {

inline constexpr std::size_t kCardBytes = 81;  // with its line feed
inline constexpr std::size_t kTextColumns = 72;
inline constexpr std::size_t kParameterColumns = 64;
inline constexpr std::size_t kFieldColumns = 8;

/// A section's cards are numbered in seven columns.
inline constexpr std::size_t kMaxCards = 9'999'999;

/// Why IGES cannot hold something at all. The catcher adds the file's name.
struct Unwritable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

Error refusal(std::string_view file_name, const Unwritable& cause);

/// Throws Unwritable if one section cannot have so many.
void require_numberable(std::size_t cards);

/// Puts `value` in the blank columns that end before `end`.
inline void put_right(char* end, int value) {
  int rest = std::abs(value);
  do {
    *--end = static_cast<char>('0' + rest % 10);
    rest /= 10;
  } while (rest > 0);
  if (value < 0) *--end = '-';
}

/// Consecutive cards of one section.
class Cards {
 public:
  /// Text flows through the first `columns` of each card.
  explicit Cards(std::size_t columns = kTextColumns) : columns_(columns), used_(columns) {}

  std::size_t count() const { return bytes_.size() / kCardBytes; }
  char* card(std::size_t index) { return &bytes_[index * kCardBytes]; }
  std::string_view bytes() const { return bytes_; }

  char* start_card() {
    bytes_.append(kCardBytes, ' ').back() = '\n';
    used_ = 0;
    return card(count() - 1);
  }

  /// Text that stays on one card unless it is longer than a card.
  void put(std::string_view text) {
    if (used_ > 0 && used_ + text.size() > columns_) start_card();
    while (true) {
      const std::size_t taken = text.copy(card(count() - 1) + used_, columns_ - used_);
      used_ += taken;
      text.remove_prefix(taken);
      if (text.empty()) return;
      start_card();
    }
  }

  /// Fills in the section's letter and the sequence numbers; `before` cards of the section precede these.
  void number(char section, std::size_t before);

 private:
  std::string bytes_;
  std::size_t columns_, used_;
};

/// A line of UTF-8 as the texts of one or more cards of the Start section. No character is cut in two.
std::vector<std::string_view> start_cards(std::string_view line);

/// The last card, which counts those of the other sections.
Cards terminate_section(std::size_t start, std::size_t global, std::size_t directory, std::size_t parameters);

using NumberText = std::array<char, 32>;

/// Returns the end of the text. A real always has a decimal point, which is what tells it from an integer.
char* spell_real(NumberText& text, double value);

}  // namespace tenon::iges::out
