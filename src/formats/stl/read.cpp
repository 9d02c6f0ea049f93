#include "stl/read.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/read_budget.hpp"
#include "stl/decode.hpp"

namespace tenon::stl {

bool recognizes(std::string_view content) {
  return is_whole_binary(content) || seems_text(content) || seems_binary(content);
}

Model read(std::string_view content, const ReadOptions& options, Report& report) {
  if (!recognizes(content)) throw Error(fmt::format("{}: cannot read it: it is not an STL file", options.file_name));
  // Many binary files start with "solid" too.
  const bool binary = is_whole_binary(content) || !seems_text(content);
  Report faults;
  Content found = binary ? decode_binary(content, options, faults) : decode_text(content, options, faults);
  if (found.sets.empty() && has_errors(faults)) {
    throw Error(fmt::format("{}: cannot be read as STL: {}", options.file_name, to_string(faults.back())));
  }
  append(report, std::move(faults));

  ReadBudget budget(options.limits, options.file_name);
  for (FacetSet& set : found.sets) {
    budget.repeat_name(set.attributes.name.size(), set.ends.size());  // each facet may become a body
    for (Vec3& point : set.points) point = point * options.millimetres_per_unit;
  }
  Model model = model_of({.shape = Draft{.facets = std::move(found.sets)}});
  model.provenance = {.format = binary ? "STL (binary)" : "STL (text)",
                      .unit = options.millimetres_per_unit == 1 ? "mm" : "as given",
                      .millimetres_per_unit = options.millimetres_per_unit,
                      .description = std::move(found.header),
                      .entities = {{"facet", "triangle", found.facets}}};
  return model;
}

}  // namespace tenon::stl
