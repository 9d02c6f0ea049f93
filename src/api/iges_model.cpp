// Loading, inspecting and writing an IgesModel.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "api/iges_content.hpp"
#include "api/iges_selection.hpp"
#include "api/iges_values.hpp"
#include "api/loading.hpp"
#include "base/input.hpp"
#include "base/ledger.hpp"
#include "base/limits.hpp"
#include "base/output_file.hpp"
#include "base/text.hpp"
#include "iges/model/check.hpp"
#include "iges/model/rewrite.hpp"
#include "iges/model/signatures.hpp"
#include "iges/read/line_styles.hpp"
#include "iges/read/provenance.hpp"
#include "iges/syntax/entity_names.hpp"
#include "iges/syntax/fnes.hpp"
#include "iges/write/deck.hpp"

namespace tenon {
namespace {

std::string encoded(const iges::File& file, IgesEncoding encoding, std::string_view name, Report& report) {
  try {
    std::string text = iges::rewritten(file, report);
    return encoding == IgesEncoding::fnes ? iges::to_fnes(text) : std::move(text);
  } catch (const iges::out::Unwritable& cause) {
    throw iges::out::refusal(name, cause);
  }
}

}  // namespace

std::string iges_label(IgesRank rank) { return rank == 0 ? "" : fmt::format("D{}", 2 * rank - 1); }

IgesRanks ranks_of(iges::Indices indices) {
  for (std::size_t& index : indices) ++index;
  return indices;
}

/// It is made outside the lock, because a thread that waits for parallel work may pick up a task that asks again.
const iges::Catalog& LazyCatalog::of(const iges::File& file, const ReadLimits& limits,
                                     std::string_view file_name) const {
  if (const std::scoped_lock lock(mutex_); catalog_) return *catalog_;
  auto made = std::make_unique<const iges::Catalog>(file, limits, file_name);
  const std::scoped_lock lock(mutex_);
  if (!catalog_) catalog_ = std::move(made);
  return *catalog_;
}

std::size_t IgesModel::Content::index(IgesRank rank) const {
  if (rank == 0 || rank > file.entities.size()) {
    refuse(fmt::format("no entity has the rank {}; there are {}", rank, file.entities.size()));
  }
  return rank - 1;
}

iges::Indices IgesModel::Content::indices(std::span<const IgesRank> ranks) const {
  iges::Indices found;
  for (const IgesRank rank : ranks) found.push_back(index(rank));
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

void IgesModel::Content::refuse(std::string_view cause) const { throw Error(fmt::format("{}: {}", file_name, cause)); }

IgesModel::IgesModel(std::shared_ptr<Content> content) : content_(std::move(content)) {}

IgesModel IgesModel::load(const std::filesystem::path& path, const ReadLimits& limits) {
  Ledger ledger;
  IgesModel model = load_bytes(read_file(path, limits), path.string(), limits);
  model.content_->folder = folder_of(path);
  model.content_->sources = ledger.files();
  return model;
}

IgesModel IgesModel::load_bytes(std::string bytes, std::string_view file_name, const ReadLimits& limits) {
  const auto text = std::make_shared<const std::string>(unwrapped(std::move(bytes), file_name, limits));
  Report notes;
  iges::File file = iges::parse(*text, file_name, notes, iges::Detail::all);
  require_within(limits, &ReadLimits::entities, file.entities.size(), file_name);
  file.texts.push_back(text);
  return IgesModel(
      std::make_shared<Content>(Content{std::move(file), std::string(file_name), limits, {}, std::move(notes)}));
}

const std::string& IgesModel::file_name() const { return content_->file_name; }

Report IgesModel::check() const {
  Report report = content_->notes;
  append(report, iges::check(content_->file));
  return report;
}

std::vector<std::string> IgesModel::start() const {
  std::vector<std::string> lines;
  for (const std::string_view line : content_->file.start) {
    lines.push_back(to_utf8(line.substr(0, line.find_last_not_of(' ') + 1)));
  }
  return lines;
}

double IgesModel::millimetres_per_unit() const {
  Report assumptions;  // which check() reports
  return iges::read_provenance(content_->file, {}, assumptions).millimetres_per_unit;
}

std::size_t IgesModel::size() const { return content_->file.entities.size(); }

IgesRank IgesModel::find(std::string_view rank_or_label) const {
  const IgesRank rank = parse_rank(rank_or_label);
  return rank <= size() ? rank : 0;
}

IgesEntity IgesModel::entity(IgesRank rank) const { return entity_of(content_->file, content_->index(rank)); }

std::string_view IgesModel::type_name(IgesRank rank) const {
  return iges::entity_name(content_->file.entities[content_->index(rank)].type);
}

std::string_view IgesModel::class_name(IgesRank rank) const {
  return iges::class_name_of(content_->file.entities[content_->index(rank)]);
}

std::string IgesModel::name(IgesRank rank) const { return content_->catalog().attributes(content_->index(rank)).name; }

std::optional<double> IgesModel::line_width(IgesRank rank) const {
  const iges::File& file = content_->file;
  const double width = file.entities[content_->index(rank)].line_weight * iges::width_per_weight(file.global);
  return width > 0 ? std::optional(width * millimetres_per_unit()) : std::nullopt;
}

IgesRanks IgesModel::references(IgesRank rank) const {
  return ranks_of(iges::references_of(content_->file, content_->index(rank)));
}

IgesRanks IgesModel::referrers(IgesRank rank) const {
  return ranks_of(content_->catalog().referrers(content_->index(rank)));
}

IgesRank IgesModel::parent(IgesRank rank) const {
  const std::optional<std::size_t> found = content_->catalog().parent(content_->index(rank));
  return found ? *found + 1 : 0;
}

Transform IgesModel::location(IgesRank rank) const {
  const iges::Record record(content_->file, content_->index(rank));
  try {
    Transform map = record.matrix();
    map.origin = map.origin * millimetres_per_unit();
    return map;
  } catch (const iges::BadEntity& fault) {
    content_->refuse(fmt::format("{} has no location: {}", iges_label(rank), explain(record, fault)));
  }
}

Transform IgesModel::compound_location(IgesRank rank) const {
  Transform map = location(rank);
  std::size_t steps = 0;
  for (IgesRank outer = parent(rank); outer != 0; outer = parent(outer)) {
    if (++steps > size())
      content_->refuse(fmt::format("{} has no location: its parents form a cycle", iges_label(rank)));
    map = location(outer) * map;
  }
  return map;
}

Report IgesModel::save(const std::filesystem::path& path, IgesEncoding encoding) const {
  Report report;
  Ledger spared(content_->sources);
  OutputFile file(path);
  file.write(encoded(content_->file, encoding, path.string(), report));
  file.commit();
  return report;
}

std::string IgesModel::bytes(IgesEncoding encoding) const {
  Report damage;  // which check() reports
  return encoded(content_->file, encoding, file_name(), damage);
}

}  // namespace tenon
