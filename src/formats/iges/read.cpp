#include "iges/read.hpp"

#include <unordered_map>

#include "base/parallel.hpp"
#include "iges/read/parts.hpp"
#include "iges/read/provenance.hpp"

namespace tenon::iges {
namespace {

/// Puts each part into the model after those that it places, by a depth-first walk from the top level. An instance
/// that closes a cycle is left out.
Table<Part> assemble(const std::vector<Selected>& selected, std::vector<TranslatedPart>& translated, Report& report) {
  std::unordered_map<std::size_t, std::size_t> part_of_definition;
  for (std::size_t i = 1; i < selected.size(); ++i) part_of_definition[selected[i].definition->index()] = i;

  struct Visit {
    std::size_t part, next_instance = 0;
  };
  Table<Part> parts;
  std::vector<Id<Part>> ids(selected.size());
  std::vector<bool> entered(selected.size());
  for (std::vector<Visit> path{{0}}; !path.empty();) {
    Visit& visit = path.back();
    TranslatedPart& current = translated[visit.part];
    if (visit.next_instance == current.placed.size()) {
      std::erase_if(current.part.instances, [](const Instance& instance) { return !instance.part; });
      ids[visit.part] = parts.add(std::move(current.part));
      path.pop_back();
      continue;
    }
    const std::size_t child = part_of_definition.at(current.placed[visit.next_instance].index());
    if (!entered[child]) {
      entered[child] = true;
      path.push_back({child});
      continue;
    }
    Instance& instance = current.part.instances[visit.next_instance++];
    instance.part = ids[child];
    if (!instance.part) {
      fail(report, "iges-bad-entity", instance.attributes.source,
           "the instance is left out: it places a subfigure inside itself");
    }
  }
  return parts;
}

}  // namespace

bool recognizes(std::string_view text) { return encoding_of(text) != Encoding::none; }

Model read(std::string_view text, const ReadOptions& options, Report& report) {
  const File file = parse(text, options.file_name, report);
  Model model{.provenance = read_provenance(file, options.millimetres_per_unit, report)};
  const Selection selection = select(file, report);
  const AttributeReader attributes(file);
  const EdgeLists edges(file);

  std::vector<TranslatedPart> translated(selection.parts.size());
  parallel_for(translated.size(), [&](std::size_t i) {
    translated[i] = translate(selection.parts[i], {model.provenance.millimetres_per_unit, attributes, edges});
  });
  std::vector<bool> lost(file.entities.size());
  for (TranslatedPart& part : translated) {
    append(report, std::move(part.report));
    for (const Record& record : part.lost) lost[record.index()] = true;
  }

  model.parts = assemble(selection.parts, translated, report);
  model.layer_names = attributes.level_names();
  model.provenance.entities = take_census(file, selection, lost, report);
  return model;
}

}  // namespace tenon::iges
