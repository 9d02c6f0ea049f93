#include "iges/write/cards.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "base/overloaded.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"

namespace tenon::iges::out {
namespace {

constexpr std::size_t kCardBytes = 81;  // with its line feed
constexpr std::size_t kTextColumns = 72;
constexpr std::size_t kParameterColumns = 64;
constexpr std::size_t kFieldColumns = 8;
constexpr std::size_t kEntitiesPerTask = 512;

/// Puts `value` in the blank columns that end before `end`.
void put_right(char* end, int value) {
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
  void number(char section, std::size_t before) {
    if (before + count() > kMaxCards) throw Unwritable(fmt::format("it needs over {} cards in a section", kMaxCards));
    for (std::size_t i = 0; i < count(); ++i) {
      card(i)[kTextColumns] = section;
      put_right(card(i) + kCardBytes - 1, static_cast<int>(before + i + 1));
    }
  }

 private:
  std::string bytes_;
  std::size_t columns_, used_;
};

using NumberText = std::array<char, 32>;

/// Returns the end of the text. A real always has a decimal point, which is what tells it from an integer.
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

/// An empty string is written as a parameter that is left out.
std::string hollerith(std::string_view text) {
  const std::string clean = to_utf8(text);
  return clean.empty() ? clean : fmt::format("{}H{}", clean.size(), clean);
}

/// One record, from the start of a card. `owner` holds its strings.
void put_record(Cards& cards, std::span<const Parameters::Value> values, const Parameters& owner) {
  cards.start_card();
  NumberText text;
  for (const Parameters::Value& value : values) {
    const char delimiter = &value == &values.back() ? ';' : ',';
    const auto put_number = [&](char* end) {
      *end = delimiter;
      cards.put({text.begin(), end + 1});
    };
    std::visit(Overloaded{[&](int number) { put_number(std::to_chars(text.begin(), text.end(), number).ptr); },
                          [&](double number) { put_number(spell_real(text, number)); },
                          [&](Parameters::Text string) { cards.put(hollerith(owner.text(string)) + delimiter); }},
               value);
  }
}

Cards start_section(std::string_view prologue) {
  Cards cards;
  do {
    const std::size_t end = std::min(prologue.find('\n'), prologue.size());
    cards.start_card();
    cards.put(to_utf8(prologue.substr(0, end)));
    prologue.remove_prefix(std::min(end + 1, prologue.size()));
  } while (!prologue.empty());
  cards.number('S', 0);
  return cards;
}

Cards global_section(const Parameters& global) {
  const Parameters all(",", ";", global);
  Cards cards;
  put_record(cards, all.values(), all);
  cards.number('G', 0);
  return cards;
}

void put_fields(char* card, std::initializer_list<int> fields) {
  for (const int field : fields) put_right(card += kFieldColumns, field);
}

void put_entry(Cards& cards, const Entry& entry, int first_parameter_card, int parameter_cards) {
  char* const first = cards.start_card();
  put_fields(first, {entry.type, first_parameter_card, 0, entry.line_font, entry.level, 0, entry.transform.card, 0});
  char* status = first + 8 * kFieldColumns;
  const int visible = 0;
  for (const int flag :
       {visible, static_cast<int>(entry.dependence), static_cast<int>(entry.use), static_cast<int>(entry.hierarchy)}) {
    *status++ = '0';
    *status++ = static_cast<char>('0' + flag);
  }
  char* const second = cards.start_card();
  put_fields(second, {entry.type, entry.line_weight, entry.color, parameter_cards, entry.form});
  put_right(second + kTextColumns, 0);
}

/// The cards of a run of entities. Runs are laid out in parallel, and numbered when the length of each is known.
class Run {
 public:
  Run() = default;

  Run(const Entities& entities, std::size_t begin, std::size_t end) : begin_(begin) {
    for (std::size_t index = begin; index < end; ++index) {
      put_record(parameters_, entities.values(index), entities.parameters());
      for (std::size_t card = starts_.back(); card < parameters_.count(); ++card) {
        put_right(parameters_.card(card) + kTextColumns, Entities::pointer_to(index).card);
      }
      starts_.push_back(parameters_.count());
    }
  }

  void number(const Entities& entities, std::size_t parameter_cards_before) {
    parameters_.number('P', parameter_cards_before);
    for (std::size_t i = 0; i + 1 < starts_.size(); ++i) {
      put_entry(directory_, entities.entry(begin_ + i), static_cast<int>(parameter_cards_before + starts_[i] + 1),
                static_cast<int>(starts_[i + 1] - starts_[i]));
    }
    directory_.number('D', 2 * begin_);
  }

  const Cards& directory() const { return directory_; }
  const Cards& parameters() const { return parameters_; }

 private:
  std::size_t begin_ = 0;
  std::vector<std::size_t> starts_{0};  ///< Of each entity's parameter cards.
  Cards directory_, parameters_{kParameterColumns};
};

}  // namespace

void write_cards(std::string_view prologue, const Parameters& global, const Entities& entities, OutputFile& file) {
  std::vector<Run> runs((entities.size() + kEntitiesPerTask - 1) / kEntitiesPerTask);
  parallel_for(runs.size(), [&](std::size_t i) {
    runs[i] = Run(entities, i * kEntitiesPerTask, std::min((i + 1) * kEntitiesPerTask, entities.size()));
  });
  std::vector<std::size_t> cards_before{0};
  for (const Run& run : runs) cards_before.push_back(cards_before.back() + run.parameters().count());
  parallel_for(runs.size(), [&](std::size_t i) { runs[i].number(entities, cards_before[i]); });

  const Cards start = start_section(prologue), header = global_section(global);
  Cards terminate;
  terminate.put(
      fmt::format("S{:7}G{:7}D{:7}P{:7}", start.count(), header.count(), 2 * entities.size(), cards_before.back()));
  terminate.number('T', 0);

  file.write(start.bytes());
  file.write(header.bytes());
  for (const Run& run : runs) file.write(run.directory().bytes());
  for (const Run& run : runs) file.write(run.parameters().bytes());
  file.write(terminate.bytes());
}

}  // namespace tenon::iges::out
