// The commands that translate entities into shapes, and report on that.

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "cli/console.hpp"
#include "cli/listings.hpp"
#include "cli/shell/verbs.hpp"
#include "tenon/digest.hpp"

namespace tenon::cli {
namespace {

constexpr std::string_view kTransferableRoots = "xst-transferrable-roots";

/// The arguments are FILE NAME [SELECTION...]; `star` is what "*" selects.
const IgesTransfer& transfer_selection(Session& session, Arguments arguments, std::string_view star) {
  if (arguments[0] != ".") session.load(arguments[0]);
  const Arguments words = arguments.subspan(2);
  const IgesRanks ranks =
      joined(words) == "*" ? session.model().select(star) : session.selection(words, kTransferableRoots);
  session.last_options = session.settings.load;
  const IgesTransfer& transfer = session.last_transfer.emplace(session.model().transfer(ranks, session.last_options));
  session.tell(transfer.report, transfer.model.file_name());
  if (session.trace.level >= Trace::kSteps) session.trace.write(entity_map(transfer, transfer.roots).text);
  print(transfer_totals(transfer).text);
  return transfer;
}

void igesbrep(Session& session, Arguments arguments) {
  session.shapes.insert_or_assign(arguments[1],
                                  Shape(transfer_selection(session, arguments, "iges-visible-transf-roots")));
}

void trimpcomp(Session& session, Arguments arguments) {
  session.shapes.insert_or_assign(arguments[1], Shape(transfer_selection(session, arguments, kTransferableRoots)));
}

void trimport(Session& session, Arguments arguments) {
  const IgesTransfer& transfer = transfer_selection(session, arguments, kTransferableRoots);
  std::size_t count = 0;
  for (const IgesRank root : transfer.roots) {
    if (transfer.shapes_of(root).empty()) continue;
    session.shapes.insert_or_assign(fmt::format("{}_{}", arguments[1], ++count),
                                    Shape(transfer.model, root, session.last_options));
  }
  if (count > 0) print(fmt::format("named {0}_1 to {0}_{1}\n", arguments[1], count));
}

/// Those of the transfer's diagnostics that concern these entities, whose ranks ascend.
Report messages_of(const IgesTransfer& transfer, const IgesRanks& ranks) {
  Report report = transfer.report;
  std::erase_if(report, [&](const Diagnostic& note) {
    return !std::ranges::binary_search(ranks, transfer.model.find(note.entity));
  });
  return report;
}

/// The roots, or after "*" all that became something, or after "?" all that have a message; within the selection.
IgesRanks scope_of(const IgesTransfer& transfer, char prefix, Arguments selection) {
  IgesRanks ranks = prefix == '?' ? IgesRanks() : prefix == '*' ? transferred_entities(transfer) : transfer.roots;
  for (const Diagnostic& note : transfer.report) {
    if (prefix != 0 && note.severity != Severity::info) ranks.push_back(transfer.model.find(note.entity));
  }
  std::ranges::sort(ranks);
  IgesRanks scope = transfer.model.select(selection.empty() ? "xst-model-all" : joined(selection));
  std::erase_if(scope, [&](IgesRank rank) { return !std::ranges::binary_search(ranks, rank); });
  return scope;
}

std::string statistics(const IgesTransfer& transfer, const std::string& word, Arguments selection) {
  const bool prefixed = word.size() == 2 && (word[0] == '*' || word[0] == '?');
  const IgesModel& model = transfer.model;
  const IgesRanks scope = scope_of(transfer, prefixed ? word[0] : '\0', selection);
  const Report report = selection.empty() ? transfer.report : messages_of(transfer, model.select(joined(selection)));
  switch (word.size() == (prefixed ? 2 : 1) ? word.back() : '\0') {
    case 'g':
      return transfer_totals(transfer).text + result_counts(transfer, scope, false).text;
    case 'c':
      return messages_by_code(report, Severity::warning, 0, &model).text;
    case 'C':
      return messages_by_code(report, Severity::warning, model.size(), &model).text;
    case 'f':
      return messages_by_code(report, Severity::error, 0, &model).text;
    case 'F':
      return messages_by_code(report, Severity::error, model.size(), &model).text;
    case 'n':
      return ranks_text(scope);
    case 's':
      return entity_map(transfer, scope).text;
    case 'b':
      return entity_map(transfer, scope).text +
             messages_by_entity(messages_of(transfer, scope), Severity::warning, &model).text;
    case 'r':
      return result_counts(transfer, scope, false).text;
    case 't':
    case 'l':
      return result_counts(transfer, scope, true).text;
    default:
      throw Error(fmt::format("there is no report '{}'; 'help tpstat' lists them", word));
  }
}

constexpr std::string_view kTpstatHelp =
    "Report on the last transfer.\n"
    "g: totals. c, C: messages counted, or with their entities. f, F: the same for errors.\n"
    "n: the roots. s: with their shapes. b: and their messages. r: counted by shape. t, l: by type and shape.\n"
    "* before the symbol takes every entity, not only the roots; ? takes those that have messages.";

void tpstat(Session& session, Arguments arguments) {
  if (arguments.empty()) return print(fmt::format("{}\n", kTpstatHelp));
  const std::string text = statistics(session.transfer(), arguments[0], arguments.subspan(1));
  print(text.empty() ? "none\n" : text);
}

void tplosttrim(Session& session, Arguments arguments) {
  const std::string word = joined(arguments);
  const int type = word == "BoundedSurface" ? 143 : word == "TrimmedSurface" ? 144 : word == "Face" ? 510 : 0;
  if (type == 0 && !word.empty())
    throw Error(fmt::format("tplosttrim needs TrimmedSurface, BoundedSurface or Face, not '{}'", word));
  print(lost_trim_list(session.transfer(), type).text);
}

IgesRank transferred_entity(const IgesTransfer& transfer, const std::string& word) {
  const IgesRank rank = transfer.model.find(word);
  if (rank == 0) throw Error(fmt::format("the last transfer's model has no entity '{}'", word));
  return rank;
}

void tpent(Session& session, Arguments arguments) {
  const IgesTransfer& transfer = session.transfer();
  const IgesRanks one{transferred_entity(transfer, arguments[0])};
  const std::string result = entity_map(transfer, one).text;
  print(result.empty() ? rank_and_label(one[0]) + " has no shape of its own\n" : result);
  for (const Diagnostic& note : messages_of(transfer, one)) print("    " + to_string(note) + '\n');
}

void tpdraw(Session& session, Arguments arguments) {
  const IgesTransfer& transfer = session.transfer();
  const IgesRank rank = transferred_entity(transfer, arguments[0]);
  if (transfer.shapes_of(rank).empty()) throw Error(rank_and_label(rank) + " has no shape of its own");
  const std::string name = arguments.size() > 1 ? arguments[1] : fmt::format("tread_{}", rank);
  session.shapes.insert_or_assign(name, Shape(transfer.model, rank, session.last_options));
  print(name + '\n');
}

void fromshape(Session& session, Arguments arguments) {
  const Shape& shape = session.shape(arguments[0]);
  for (const IgesRank rank : shape.entities()) print(entity_title(shape.model(), rank) + '\n');
  if (shape.entities().empty()) print("no entity gave it\n");
}

}  // namespace

std::span<const Verb> transfer_verbs() {
  static constexpr auto kVerbs = std::to_array<Verb>({
      {"igesbrep", "FILE NAME [SELECTION...]", igesbrep,
       "Translate entities into one shape.\nThe file '.' is the model. The default is the transferable roots; * is the "
       "visible ones."},
      {"trimpcomp", "FILE NAME [SELECTION...]", trimpcomp, "The same, but * is all the transferable roots."},
      {"trimport", "FILE NAME [SELECTION...]", trimport,
       "The same, into a shape for each entity: NAME_1, NAME_2 and so on."},
      {"tpstat", "[SYMBOL] [SELECTION...]", tpstat, kTpstatHelp},
      {"TPSTAT", "[SYMBOL]", tpstat, "The same."},
      {"tplosttrim", "[TYPE]", tplosttrim,
       "List the faces that lost a boundary.\nTYPE is TrimmedSurface, BoundedSurface or Face."},
      {"tpent", "ENTITY", tpent, "Show what an entity became."},
      {"tpdraw", "ENTITY [NAME]", tpdraw, "Name an entity's shape; by default tread_RANK."},
      {"fromshape", "SHAPE", fromshape, "Show the entities that a shape came from."},
      {"tpclear", "", [](Session& session, Arguments) { session.last_transfer.reset(); }, "Forget the last transfer."},
  });
  return kVerbs;
}

}  // namespace tenon::cli
