#include "cli/listings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "cli/console.hpp"
#include "cli/json.hpp"
#include "tenon/digest.hpp"
#include "tenon/topology.hpp"

namespace tenon::cli {
namespace {

std::string wrapped(std::span<const std::string> words, std::size_t total) {
  constexpr std::size_t kWidth = 100;
  std::string text, line;
  for (const std::string& word : words) {
    if (!line.empty() && line.size() + word.size() > kWidth) text += "   " + std::exchange(line, "") + '\n';
    line += ' ' + word;
  }
  if (words.size() < total) line += fmt::format(" and {} more", total - words.size());
  return line.empty() ? text : text + "   " + line + '\n';
}

IgesRank rank_of(const Diagnostic& note, const IgesModel* model) {
  return model != nullptr ? model->find(note.entity) : 0;
}

Json labels_json(std::span<const IgesRank> ranks) { return Json::list(ranks, iges_label); }

Json shape_json(const IgesShape& shape) {
  return Json::object(
      {{"kind", to_string(shape.kind)}, {"part", shape.part}, {"index", shape.index}, {"body", shape.body}});
}

std::string shapes_text(const std::vector<IgesShape>& shapes) {
  if (shapes.empty()) return "nothing";
  const IgesShape& first = shapes.front();
  const bool whole = first.kind == IgesShape::Kind::assembly || first.kind == IgesShape::Kind::part;
  return (whole ? fmt::format("{} {}", to_string(first.kind), first.part)
                : fmt::format("{} {} of part {}", to_string(first.kind), first.index, first.part)) +
         (shapes.size() > 1 ? fmt::format(", and {} more", shapes.size() - 1) : "");
}

}  // namespace

Listing messages_by_entity(const Report& report, Severity least, const IgesModel* model) {
  Listing listing;
  for (const Report& notes : by_entity(report, least)) {
    const std::string& label = notes.front().entity;
    const IgesRank rank = rank_of(notes.front(), model);
    listing.text += (rank != 0 ? entity_title(*model, rank) : label.empty() ? "the file" : label) + '\n';
    for (Diagnostic note : notes) {
      note.entity.clear();
      listing.text += "    " + to_string(note) + '\n';
    }
    listing.json.add(Json::object({{"entity", label}, {"diagnostics", json_of(notes)}}));
  }
  return listing;
}

Listing messages_by_code(const Report& report, Severity least, std::size_t most_entities, const IgesModel* model) {
  Listing listing;
  for (const Report& notes : by_code(report, least)) {
    std::vector<std::string> shown;
    Json labels = Json::list(), types = Json::object();
    std::map<std::string, std::size_t> type_counts;
    std::size_t entities = 0;
    for (const Report& own : by_entity(notes, least)) {
      if (own.front().entity.empty()) continue;
      const IgesRank rank = rank_of(own.front(), model);
      if (rank != 0) ++type_counts[model->signature("iges-type", rank)];
      if (entities++ >= most_entities) continue;
      shown.push_back(rank != 0 ? rank_and_label(rank) : own.front().entity);
      labels.add(own.front().entity);
    }
    const Diagnostic& first = notes.front();
    listing.text +=
        fmt::format("{:6}  {} [{}], first: {}\n", notes.size(), to_string(first.severity), first.code, first.message);
    for (const auto& [type, count] : type_counts) {
      listing.text += fmt::format("        {} of type {}\n", count, type);
      types.add(type, count);
    }
    if (most_entities > 0) listing.text += wrapped(shown, entities);
    listing.json.add(Json::object({{"severity", to_string(first.severity)},
                                   {"code", first.code},
                                   {"count", notes.size()},
                                   {"message", first.message},
                                   {"types", types},
                                   {"entities", labels}}));
  }
  return listing;
}

Listing transfer_totals(const IgesTransfer& transfer) {
  const auto made =
      std::ranges::count_if(transfer.roots, [&](IgesRank root) { return !transfer.shapes_of(root).empty(); });
  const auto errors = std::ranges::count(transfer.report, Severity::error, &Diagnostic::severity);
  const auto warnings = std::ranges::count(transfer.report, Severity::warning, &Diagnostic::severity);
  return {fmt::format("{} of {} gave shapes, with {} and {}\n", made, counted(transfer.roots.size(), "root"),
                      counted(errors, "error"), counted(warnings, "warning")),
          Json::object(
              {{"roots", transfer.roots.size()}, {"transferred", made}, {"errors", errors}, {"warnings", warnings}})};
}

Listing result_counts(const IgesTransfer& transfer, std::span<const IgesRank> among, bool by_type) {
  Listing listing;
  std::map<std::string_view, std::size_t> by_kind;
  for (const IgesResult& result : results_by_type(transfer, among)) {
    const std::string_view kind = result.kind ? to_string(*result.kind) : "nothing";
    const std::string_view name = transfer.model.type_name(result.entities.front());
    by_kind[kind] += result.entities.size();
    if (!by_type) continue;
    listing.text += fmt::format("{:6}  {} ({}) -> {}\n", result.entities.size(), name, result.type, kind);
    listing.json.add(
        Json::object({{"type", result.type}, {"name", name}, {"kind", kind}, {"count", result.entities.size()}}));
  }
  if (by_type) return listing;
  for (const auto& [kind, count] : by_kind) {
    listing.text += fmt::format("{:6}  {}\n", count, kind);
    listing.json.add(Json::object({{"kind", kind}, {"count", count}}));
  }
  return listing;
}

Listing entity_map(const IgesTransfer& transfer, std::span<const IgesRank> among) {
  Listing listing;
  IgesRanks roots = transfer.roots;
  std::ranges::sort(roots);
  for (const IgesRank rank : among) {
    const std::vector<IgesShape> shapes = transfer.shapes_of(rank);
    const bool root = std::ranges::binary_search(roots, rank);
    if (shapes.empty() && !root) continue;
    listing.text += fmt::format("{} -> {}\n", entity_title(transfer.model, rank), shapes_text(shapes));
    listing.json.add(Json::object({{"entity", iges_label(rank)},
                                   {"type", transfer.model.signature("iges-type", rank)},
                                   {"root", root},
                                   {"shapes", Json::list(shapes, shape_json)}}));
  }
  return listing;
}

Listing lost_trim_list(const IgesTransfer& transfer, int type) {
  std::map<int, IgesRanks> by_type;
  for (const IgesRank face : lost_trims(transfer)) by_type[transfer.model.entity(face).type].push_back(face);
  Listing listing;
  std::size_t total = 0;
  for (const auto& [own_type, faces] : by_type) {
    if (type != 0 && own_type != type) continue;
    total += faces.size();
    listing.text += fmt::format("{:6}  {} ({})\n{}", faces.size(), transfer.model.type_name(faces.front()), own_type,
                                ranks_text(faces));
    listing.json.add(Json::object({{"type", own_type}, {"entities", labels_json(faces)}}));
  }
  listing.text += counted(total, "face") + " lost a trim\n";
  return listing;
}

Listing tolerance_table(const Document& document) {
  Listing listing{
      fmt::format("{:<16}{:>8}{:>12}{:>12}{:>12}\n", fmt::format("tolerance ({})", symbol_of(document.unit())), "count",
                  "least", "mean", "greatest"),
      Json::object()};
  for (const Element::Kind kind : {Element::Kind::face, Element::Kind::edge, Element::Kind::vertex}) {
    const auto [count, least, mean, greatest] = tolerance_statistics(elements(document, kind));
    listing.text += fmt::format("{:<16}{:8}{:12.3g}{:12.3g}{:12.3g}\n", to_string(kind), count, least, mean, greatest);
    listing.json.add(to_string(kind),
                     Json::object({{"count", count}, {"least", least}, {"mean", mean}, {"greatest", greatest}}));
  }
  return listing;
}

IgesRanks transferred_entities(const IgesTransfer& transfer) {
  IgesRanks ranks = transfer.roots;
  for (const IgesShape& shape : transfer.shapes) {
    if (shape.entity != 0) ranks.push_back(shape.entity);
  }
  std::ranges::sort(ranks);
  ranks.erase(std::ranges::unique(ranks).begin(), ranks.end());
  return ranks;
}

std::string entity_title(const IgesModel& model, IgesRank rank) {
  return fmt::format("{} {} ({})", rank_and_label(rank), model.type_name(rank), model.signature("iges-type", rank));
}

std::string rank_and_label(IgesRank rank) { return fmt::format("{}:{}", rank, iges_label(rank)); }

std::string ranks_text(std::span<const IgesRank> ranks, std::size_t most) {
  std::vector<std::string> words;
  for (const IgesRank rank : ranks.first(std::min(most, ranks.size()))) words.push_back(rank_and_label(rank));
  return wrapped(words, ranks.size());
}

}  // namespace tenon::cli
