#include "vrml/read.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/library.hpp"
#include "vrml/heading.hpp"
#include "vrml/read/parts.hpp"
#include "vrml/read/vocabulary.hpp"
#include "vrml/syntax/values.hpp"

namespace tenon::vrml {
namespace {

constexpr double kMetre = 1000;

std::string joined(const Field* field) {
  std::string text;
  for (const std::string& line : strings_in(field != nullptr ? field->text : "")) {
    text += (text.empty() ? "" : "; ") + line;
  }
  return text;
}

Provenance provenance_of(const File& file, double millimetres_per_unit) {
  Provenance provenance{file.version == Version::vrml1 ? "VRML 1.0" : "VRML97", "m", millimetres_per_unit};
  if (const auto info = std::ranges::find(file.nodes, "WorldInfo", &Node::type); info != file.nodes.end()) {
    provenance.product = joined(find_field(info->fields, "title"));
    provenance.description = joined(find_field(info->fields, "info"));
  }
  provenance.entities = count_nodes(file);
  return provenance;
}

/// Most exporters write the numbers of their own model, whatever the standard says. Few parts are 10 m long.
void check_unit(const File& file, const Box& box, Notes& notes) {
  if (box.empty() || file.heading.find(kUnitComment) != std::string_view::npos) return;
  const Vec3 size = box.max - box.min;
  const double longest = std::max({size.x, size.y, size.z});
  std::string_view advice;
  if (longest >= 10) advice = "if its numbers are millimetres or inches, give --input-unit mm or --input-unit in";
  if (longest > 0 && longest < 1e-4) advice = "if it was scaled to metres twice, give --input-unit km";
  if (longest > 0.1 && case_folded(file.heading).find("kicad") != std::string::npos) {
    advice = "it names KiCad, whose unit is 0.1 inch; for that, give --input-unit kicad";
  }
  if (advice.empty()) return;
  notes.warn("vrml-unit-doubtful", {},
             fmt::format("read in metres, as the standard says, the model is {:.3g} m long; {}", longest, advice));
}

/// A damaged file of which nothing is left is refused.
void require_sound(const Report& report, const std::string& file_name) {
  for (const Diagnostic& note : report) {
    if (note.severity == Severity::error && note.code.starts_with("vrml-") && note.entity.starts_with('L')) {
      throw Error(fmt::format("{}: line {}: {}", file_name, note.entity.substr(1), note.message));
    }
  }
}

}  // namespace

bool recognizes(std::string_view text) { return version_of(text).has_value(); }

Model read(std::string_view text, const ReadOptions& options, Report& report) {
  Context context(text, options);
  const File& file = context.files.first();
  Scene scene(context);
  const Id<Item> root = walk(scene, file);
  context.triples.clear();

  const double unit = options.millimetres_per_unit.value_or(kMetre);
  if (!root) require_sound(context.notes.report(), options.file_name);
  if (root && !std::isfinite(scene.items[root].box.diagonal() * unit)) {
    throw Error(options.file_name + ": its transforms make it larger than a number can hold");
  }
  if (root && !options.millimetres_per_unit) check_unit(file, scene.items[root].box, context.notes);
  Model model = root ? model_of(scene, root, unit) : tenon::model_of({});
  model.provenance = provenance_of(file, unit);
  append(report, context.notes.report());
  return model;
}

}  // namespace tenon::vrml
