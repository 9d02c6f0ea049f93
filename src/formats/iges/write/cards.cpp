#include "iges/write/cards.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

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

void write_cards(std::string_view prologue, const Parameters& global, const Entities& entities,
                 const std::function<void(std::string_view)>& write) {
  std::vector<Run> runs((entities.size() + kEntitiesPerTask - 1) / kEntitiesPerTask);
  parallel_for(runs.size(), [&](std::size_t i) {
    runs[i] = Run(entities, i * kEntitiesPerTask, std::min((i + 1) * kEntitiesPerTask, entities.size()));
  });
  std::vector<std::size_t> cards_before{0};
  for (const Run& run : runs) cards_before.push_back(cards_before.back() + run.parameters().count());
  parallel_for(runs.size(), [&](std::size_t i) { runs[i].number(entities, cards_before[i]); });

  const Cards start = start_section(prologue), header = global_section(global);
  const Cards terminate = terminate_section(start.count(), header.count(), 2 * entities.size(), cards_before.back());

  write(start.bytes());
  write(header.bytes());
  for (const Run& run : runs) write(run.directory().bytes());
  for (const Run& run : runs) write(run.parameters().bytes());
  write(terminate.bytes());
}

void write_cards(std::string_view prologue, const Parameters& global, const Entities& entities, OutputFile& file) {
  write_cards(prologue, global, entities, [&](std::string_view bytes) { file.write(bytes); });
}

}  // namespace tenon::iges::out
