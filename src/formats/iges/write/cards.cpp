#include "iges/write/cards.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <numeric>

#include "base/overloaded.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"

namespace tenon::iges::out {
namespace {

constexpr std::size_t kEntitiesPerTask = 512;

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
                          [&](Pointer to) { put_number(std::to_chars(text.begin(), text.end(), to.card).ptr); },
                          [&](double number) { put_number(spell_real(text, number)); },
                          [&](Parameters::Text string) { cards.put(hollerith(owner.text(string)) + delimiter); }},
               value);
  }
}

Cards start_section(std::string_view prologue) {
  Cards cards;
  do {
    const std::size_t end = std::min(prologue.find('\n'), prologue.size());
    const std::string line = to_utf8(prologue.substr(0, end));
    for (const std::string_view text : start_cards(line)) std::ranges::copy(text, cards.start_card());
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

/// A run of entities. Its cards can be numbered only when all runs are laid out, and until then it keeps just their
/// text.
class Run {
 public:
  Run() = default;

  Run(const Entities& entities, std::size_t begin, std::size_t end) : begin_(begin) {
    Cards cards(kParameterColumns);
    for (std::size_t index = begin; index < end; ++index) {
      put_record(cards, entities.values(index), entities.owner(index));
      starts_.push_back(cards.count());
    }
    for (std::size_t i = 0; i < cards.count(); ++i) {
      sizes_.push_back(std::string_view(cards.card(i), kParameterColumns).find_last_not_of(' ') + 1);
    }
    text_.reserve(std::accumulate(sizes_.begin(), sizes_.end(), std::size_t{0}));
    for (std::size_t i = 0; i < cards.count(); ++i) text_.append(cards.card(i), sizes_[i]);
  }

  std::size_t parameter_cards() const { return sizes_.size(); }

  Cards directory(const Entities& entities, std::size_t parameter_cards_before) const {
    Cards cards;
    for (std::size_t i = 0; i + 1 < starts_.size(); ++i) {
      put_entry(cards, entities.entry(begin_ + i), static_cast<int>(parameter_cards_before + starts_[i] + 1),
                static_cast<int>(starts_[i + 1] - starts_[i]));
    }
    cards.number('D', 2 * begin_);
    return cards;
  }

  Cards parameters(std::size_t parameter_cards_before) const {
    Cards cards;
    for (std::size_t i = 0, at = 0; i + 1 < starts_.size(); ++i) {
      for (std::size_t line = starts_[i]; line < starts_[i + 1]; ++line) {
        char* const card = cards.start_card();
        at += text_.copy(card, sizes_[line], at);
        put_right(card + kTextColumns, Entities::pointer_to(begin_ + i).card);
      }
    }
    cards.number('P', parameter_cards_before);
    return cards;
  }

 private:
  std::size_t begin_ = 0;
  std::vector<std::size_t> starts_{0};  ///< Of each entity's parameter cards.
  std::vector<std::uint8_t> sizes_;     ///< Of each card's text.
  std::string text_;
};

using Write = std::function<void(std::string_view)>;

/// Writes make(0) to make(count - 1).
void write_each(std::size_t count, const std::function<Cards(std::size_t)>& make, const Write& write) {
  parallel_in_order(count, [&](std::size_t i) -> Turn { return [&write, cards = make(i)] { write(cards.bytes()); }; });
}

}  // namespace

void write_cards(std::string_view prologue, const Parameters& global, const Entities& entities, const Write& write) {
  std::vector<Run> runs((entities.size() + kEntitiesPerTask - 1) / kEntitiesPerTask);
  parallel_for(runs.size(), [&](std::size_t i) {
    runs[i] = Run(entities, i * kEntitiesPerTask, std::min((i + 1) * kEntitiesPerTask, entities.size()));
  });
  std::vector<std::size_t> cards_before{0};
  for (const Run& run : runs) cards_before.push_back(cards_before.back() + run.parameter_cards());
  require_numberable(std::max(2 * entities.size(), cards_before.back()));

  const Cards start = start_section(prologue), header = global_section(global);
  write(start.bytes());
  write(header.bytes());
  write_each(
      runs.size(), [&](std::size_t i) { return runs[i].directory(entities, cards_before[i]); }, write);
  write_each(
      runs.size(), [&](std::size_t i) { return runs[i].parameters(cards_before[i]); }, write);
  write(terminate_section(start.count(), header.count(), 2 * entities.size(), cards_before.back()).bytes());
}

void write_cards(std::string_view prologue, const Parameters& global, const Entities& entities, OutputFile& file) {
  write_cards(prologue, global, entities, [&](std::string_view bytes) { file.write(bytes); });
}

}  // namespace tenon::iges::out
