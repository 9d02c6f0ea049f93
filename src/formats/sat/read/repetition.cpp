#include "sat/read/repetition.hpp"

#include <algorithm>

#include "base/limits.hpp"

namespace tenon::sat::in {
namespace {

/// Blanks and long words take time too.
std::uint64_t weight_of(std::uint64_t words, std::size_t bytes) { return std::max<std::uint64_t>(words, bytes / 32); }

std::uint64_t own_weight(const Record& record) {
  return weight_of(record.words, record.type.size() + record.fields.size());
}

/// Of reading a record of geometry, which may be null.
std::uint64_t weight_of(const File& file, Ref id) {
  if (!id) return 0;
  const Record& record = file.records()[id];
  if (record.reference >= file.subtypes().size()) return own_weight(record);
  const Subtype& subtype = file.subtypes()[record.reference];
  return own_weight(record) + weight_of(subtype.words, subtype.text.size());
}

}  // namespace

Repetition::Repetition(const Entities& entities, const ReadOptions& options) : options_(options) {
  const auto geometry_of = [&](Ref id) { return id ? weight_of(entities.file(), entities[id].geometry) : 0; };
  const auto with_ends = [&](Ref id) {
    return id ? geometry_of(id) + geometry_of(entities[id].start) + geometry_of(entities[id].end) : 0;
  };
  std::uint64_t read = 0;
  for (const Ref id : entities.ids()) {
    // In any file, an edge's curve is counted three times: for itself and for its two coedges.
    spelled_ += 3 * own_weight(entities.file().records()[id]);
    read += with_ends(id) + (entities[id].kind == Kind::coedge ? with_ends(entities[id].child) : 0);
  }
  add(read);
}

void Repetition::add(std::uint64_t words) {
  const std::uint64_t total = total_ += words;
  require_within(options_.limits, &ReadLimits::expansion, total - std::min(total, spelled_), options_.file_name);
}

}  // namespace tenon::sat::in
