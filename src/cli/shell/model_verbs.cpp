// The commands that load, inspect and write the IGES model.

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "cli/console.hpp"
#include "cli/entities.hpp"
#include "cli/listings.hpp"
#include "cli/shell/verbs.hpp"
#include "cli/sources.hpp"
#include "cli/values.hpp"

namespace tenon::cli {
namespace {

constexpr std::string_view kAll = "xst-model-all";

void xload(Session& session, Arguments arguments) {
  session.load(arguments[0]);
  print(fmt::format("{}: {} entities\n", arguments[0], session.model().size()));
}

/// The worst that is said of each entity, by rank.
std::vector<Severity> statuses(const IgesModel& model) {
  std::vector<Severity> worst(model.size() + 1, Severity::info);
  for (const Diagnostic& note : model.check()) {
    Severity& status = worst[model.find(note.entity)];
    status = std::max(status, note.severity);
  }
  return worst;
}

void list_entities(const IgesModel& model, std::string_view selection) {
  const std::vector<Severity> worst = statuses(model);
  for (const IgesRank rank : model.select(selection)) {
    print(fmt::format("{:<14} {:<7} {:<8} {}\n", rank_and_label(rank), model.signature("iges-type", rank),
                      worst[rank] == Severity::info ? "ok" : to_string(worst[rank]), model.type_name(rank)));
  }
}

void print_or_none(const Listing& messages) { print(messages.text.empty() ? "no messages\n" : messages.text); }

void data(Session& session, Arguments arguments) {
  const IgesModel& model = session.model();
  const std::string& symbol = arguments[0];
  if (symbol == "g") return print(header_text(model));
  if (symbol == "e" || symbol == "r") return list_entities(model, symbol == "e" ? kAll : "xst-model-roots");
  if (symbol == "f") return print_or_none(messages_by_code(model.check(), Severity::error, 0, &model));
  if (symbol == "c") return print_or_none(messages_by_code(model.check(), Severity::warning, 0, &model));
  if (symbol == "t") return print_or_none(messages_by_code(model.check(), Severity::warning, model.size(), &model));
  if (symbol == "m" || symbol == "l")
    return print_or_none(messages_by_entity(model.check(), Severity::warning, &model));
  throw Error(fmt::format("data needs g, c, f, t, m, l, e or r, not '{}'", symbol));
}

void listitems(Session& /*session*/, Arguments /*arguments*/) {
  for (const IgesTerm& term : iges_terms()) {
    print(fmt::format("{:<30} {:<10} {}\n", term.name, term.is_signature ? "counter" : "selection", term.meaning));
  }
}

void givecount(Session& session, Arguments arguments) {
  print(fmt::format("{} selected\n", session.selection(arguments, kAll).size()));
}

void givelist(Session& session, Arguments arguments) {
  const IgesRanks ranks = session.selection(arguments, kAll);
  print(fmt::format("{}{} selected\n", ranks_text(ranks), ranks.size()));
}

enum class Detail { sum, counts, lists };

void print_counts(Session& session, std::string_view counter, Arguments selection, Detail detail) {
  const IgesRanks among = session.selection(selection, kAll);
  const std::vector<IgesCount> counts = session.model().count(counter, among);
  std::size_t largest = 0;
  for (const auto& [value, entities] : counts) {
    largest = std::max(largest, entities.size());
    if (detail != Detail::sum) print(fmt::format("{:6}  {}\n", entities.size(), value));
    if (detail == Detail::lists) print(ranks_text(entities));
  }
  print(fmt::format("{} in all, of {}; at most {} of one\n", among.size(), counted(counts.size(), "kind"), largest));
}

template <Detail detail>
void count(Session& session, Arguments arguments) {
  print_counts(session, arguments[0], arguments.subspan(1), detail);
}

void listtypes(Session& session, Arguments arguments) {
  print_counts(session, "iges-type-name", arguments, Detail::counts);
}

void elab(Session& session, Arguments arguments) { print(iges_label(session.entity(arguments[0])) + '\n'); }

void enumerate(Session& session, Arguments arguments) { print(fmt::format("{}\n", session.entity(arguments[0]))); }

void entity(Session& session, Arguments arguments) {
  const IgesModel& model = session.model();
  const IgesRank rank = session.entity(arguments[0]);
  const int level = arguments.size() > 1 ? parse_count("entity", arguments[1]) : 4;
  print(level == 0 ? entity_title(model, rank) + '\n' : entity_text(model, rank, level > 4));
}

void estatus(Session& session, Arguments arguments) {
  const IgesModel& model = session.model();
  const IgesRank rank = session.entity(arguments[0]);
  const IgesRanks references = model.references(rank), referrers = model.referrers(rank);
  print(fmt::format("{}\nrefers to {}\n{}is referred to by {}\n{}", entity_title(model, rank), references.size(),
                    ranks_text(references), referrers.size(), ranks_text(referrers)));
  for (const Diagnostic& note : model.check()) {
    if (model.find(note.entity) == rank) print(to_string(note) + '\n');
  }
}

void newmodel(Session& session, Arguments /*arguments*/) { session.loaded.emplace(session.settings.save.iges); }

void writeall(Session& session, Arguments arguments) {
  require_separate_output(arguments[0], sources_at_risk(session.model(), session.settings.load, arguments[0]));
  session.tell(session.model().save(arguments[0]), arguments[0]);
  print(fmt::format("{}: {} entities\n", arguments[0], session.model().size()));
}

/// As in DRAW: a last word that is no shape is a file, and "+" before the first shape adds to the model as it is.
void brepiges(Session& session, Arguments arguments) {
  const bool to_file = arguments.size() > 1 && !session.shapes.contains(arguments.back());
  IgesModel model = session.loaded && (!to_file || arguments[0].starts_with('+'))
                        ? *session.loaded
                        : IgesModel(session.settings.save.iges);
  for (const std::string& word : arguments.first(arguments.size() - (to_file ? 1 : 0))) {
    const std::string name = word.substr(word.starts_with('+') ? 1 : 0);
    session.tell(model.add(session.shape(name).document(), session.settings.save.iges), name);
  }
  session.loaded = std::move(model);
  if (to_file) return writeall(session, arguments.last(1));
  print(fmt::format("the model has {} entities\n", session.model().size()));
}

}  // namespace

std::span<const Verb> model_verbs() {
  static constexpr auto kVerbs = std::to_array<Verb>({
      {"xload", "FILE", xload, "Load an IGES file as the model, and translate nothing."},
      {"data", "SYMBOL", data,
       "Report on the model.\ng: the header. c, f: messages, or only errors, counted. t: with their entities.\n"
       "m, l: by entity. e, r: all entities, or the roots."},
      {"listitems", "", listitems, "List the selections and the counters."},
      {"givelist", "SELECTION...", givelist, "List the selected entities."},
      {"givecount", "SELECTION...", givecount, "Count them."},
      {"count", "COUNTER [SELECTION...]", count<Detail::counts>, "Count entities by type, level or another counter."},
      {"sumcount", "COUNTER [SELECTION...]", count<Detail::sum>, "The same, but only the totals."},
      {"listcount", "COUNTER [SELECTION...]", count<Detail::lists>, "The same, with the entities."},
      {"listtypes", "[SELECTION...]", listtypes, "Count entities by type."},
      {"elab", "ENTITY", elab, "Give the label of a rank."},
      {"enum", "ENTITY", enumerate, "Give the rank of a label."},
      {"entity", "ENTITY [LEVEL]", entity,
       "Show an entity.\nLevel 0 gives one line, and 5 or more all of a long list."},
      {"estatus", "ENTITY", estatus, "Show its references in both directions, and its messages."},
      {"estat", "ENTITY", estatus, "The same."},
      {"newmodel", "", newmodel, "Start an empty model, with the header that the settings give."},
      {"brepiges", "SHAPE... [FILE]", brepiges,
       "Add shapes to the model, or write them to a file.\nWith a file they start a new model, unless the first is "
       "written +SHAPE."},
      {"writeall", "FILE", writeall, "Write the model."},
  });
  return kVerbs;
}

}  // namespace tenon::cli
