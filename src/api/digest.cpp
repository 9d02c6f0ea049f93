#include "tenon/digest.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace tenon {
namespace {

/// In the order of the keys.
template <class KeyOf>
std::vector<Report> grouped(const Report& report, Severity least, KeyOf key_of) {
  std::map<decltype(key_of(report.front())), Report> groups;
  for (const Diagnostic& note : report) {
    if (note.severity >= least) groups[key_of(note)].push_back(note);
  }
  std::vector<Report> all;
  all.reserve(groups.size());
  for (auto& [key, group] : groups) all.push_back(std::move(group));
  return all;
}

}  // namespace

std::vector<Report> by_code(const Report& report, Severity least) {
  std::map<std::string_view, std::size_t> arrival;
  return grouped(report, least, [&](const Diagnostic& note) {
    return std::pair(note.severity, arrival.try_emplace(note.code, arrival.size()).first->second);
  });
}

std::vector<Report> by_entity(const Report& report, Severity least) {
  return grouped(report, least, [](const Diagnostic& note) {
    const std::string_view label = note.entity;
    return std::tuple(label.substr(0, label.find_last_not_of("0123456789") + 1), label.size(), label);
  });
}

std::vector<IgesResult> results_by_type(const IgesTransfer& transfer, std::span<const IgesRank> among) {
  std::vector<IgesResult> results;
  for (const IgesCount& alike : transfer.model.count("iges-type", among)) {
    std::map<std::optional<IgesShape::Kind>, IgesRanks> by_kind;
    for (const IgesRank rank : alike.entities) {
      const std::vector<IgesShape> shapes = transfer.shapes_of(rank);
      by_kind[shapes.empty() ? std::nullopt : std::optional(shapes.front().kind)].push_back(rank);
    }
    for (auto& [kind, entities] : by_kind) results.push_back({alike.value, kind, std::move(entities)});
  }
  return results;
}

IgesRanks lost_trims(const IgesTransfer& transfer) {
  IgesRanks faces;
  for (const Report& notes : by_entity(transfer.report, Severity::error)) {
    const IgesRank rank = transfer.model.find(notes.front().entity);
    const int type = rank == 0 ? 0 : transfer.model.entity(rank).type;
    if (type == 143 || type == 144 || type == 510) faces.push_back(rank);
  }
  return faces;
}

}  // namespace tenon
