#include "iges/model/edit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "iges/model/catalog.hpp"
#include "iges/model/records.hpp"
#include "iges/read/line_styles.hpp"
#include "iges/syntax/pointers.hpp"

namespace tenon::iges {
namespace {

/// The record with each pointer p as renumbered(p). One that becomes zero leaves its list, if that can do without it.
template <class Renumbering>
FieldRecord relinked(FieldRecord record, const std::vector<Link>& links, const Renumbering& renumbered) {
  std::vector<bool> dropped(record.fields.size());
  for (const Link& link : links) {
    const std::size_t at = link.position + 1;
    const int pointer = renumbered(link.pointer);
    if (pointer == link.pointer || at >= record.fields.size()) continue;
    record.fields[at] = integer_field(integer_at(record.fields, at) < 0 ? -pointer : pointer);
    if (pointer != 0 || !link.count_position) continue;
    dropped[at] = true;
    record.fields[*link.count_position + 1] = integer_field(integer_at(record.fields, *link.count_position + 1) - 1);
  }
  std::vector<Field> kept;
  for (std::size_t at = 0; at < dropped.size(); ++at) {
    if (!dropped[at]) kept.push_back(std::move(record.fields[at]));
  }
  record.fields = std::move(kept);
  return record;
}

/// The nearest weight to the same width.
int weight_in(const Global& target, const Global& source, int weight) {
  const double from = width_per_weight(source), to = width_per_weight(target);
  if (weight <= 0 || from <= 0 || to <= 0 || from == to) return weight;
  const double weights = std::clamp(target.number(Global::line_weights).value_or(1), 1.0, 1e7);
  return static_cast<int>(std::clamp(std::round(weight * from / to), 1.0, weights));
}

}  // namespace

Indices with_references(const File& file, Indices entities) {
  std::vector<bool> found(file.entities.size());
  spread(found, std::move(entities),
         [&](std::size_t i, const auto& visit) { std::ranges::for_each(references_of(file, i), visit); });
  return marked(found);
}

void copy_entities(const File& from, const Indices& entities, File& into, Report& report) {
  const std::size_t first = into.entities.size();
  std::vector<int> pointers(from.entities.size());
  std::vector<bool> is_used(from.entities.size());
  for (std::size_t k = 0; k < entities.size(); ++k) {
    pointers[entities[k]] = static_cast<int>(2 * (first + k) + 1);
    for (const std::size_t used : references_of(from, entities[k])) is_used[used] = true;
  }
  const auto renumbered = [&](int pointer) { return from.index_of(pointer) ? pointers[pointer / 2] : 0; };
  const bool keeps_numbers = first == 0 && entities.size() == from.entities.size();

  for (const std::size_t i : entities) {
    Entity entity = from.entities[i];
    for (const DirectoryPointer& slot : kDirectoryPointers) {
      if (const int pointer = slot.pointer_in(entity))
        entity.*slot.field = (entity.*slot.field < 0 ? -1 : 1) * renumbered(pointer);
    }
    if (!is_used[i] && !keeps_numbers) entity.subordinate = 0;
    entity.line_weight = weight_in(into.global, from.global, entity.line_weight);
    entity.first_line = entity.line_count = 0;
    into.entities.push_back(entity);
    into.remarks.push_back(from.remarks[i]);
    if (from.entities[i].line_count == 0) continue;

    const Anatomy anatomy = anatomy_of(from, i);
    set_record(into, into.entities.size() - 1, relinked(record_of(from, i), anatomy.links, renumbered));
    if (!anatomy.known && entity.type != 0 && entity.type != 306 && !keeps_numbers) {
      warn(report, "iges-pointers-unknown", Record(into, into.entities.size() - 1).source(),
           fmt::format("it was D{}, and any pointers among its parameters could not all be found to renumber them",
                       2 * i + 1));
    }
  }
}

std::optional<Dependence> remove_entities(File& file, const Indices& entities) {
  std::vector<bool> removed(file.entities.size());
  for (const std::size_t i : entities) removed[i] = true;
  const auto is_removed = [&](int pointer) { return file.index_of(pointer) && removed[pointer / 2]; };

  std::vector<std::pair<std::size_t, std::vector<Link>>> lists;
  for (std::size_t i = 0; i < removed.size(); ++i) {
    if (removed[i] || file.entities[i].type == 0) continue;
    for (const DirectoryPointer& slot : kDirectoryPointers) {
      if (const int pointer = slot.pointer_in(file.entities[i]); is_removed(pointer))
        return Dependence{i, *file.index_of(pointer)};
    }
    std::vector<Link> links = anatomy_of(file, i).links;
    std::erase_if(links, [&](const Link& link) { return !is_removed(link.pointer); });
    for (const Link& link : links) {
      if (!link.count_position) return Dependence{i, *file.index_of(link.pointer)};
    }
    if (!links.empty()) lists.emplace_back(i, std::move(links));
  }
  for (const auto& [i, links] : lists) set_record(file, i, relinked(record_of(file, i), links, [](int) { return 0; }));
  for (const std::size_t i : entities) {
    file.entities[i] = {};
    file.remarks[i] = {};
  }
  return {};
}

}  // namespace tenon::iges
