#include "tenon/compare.hpp"

#include <algorithm>
#include <array>

#include "api/access.hpp"
#include "api/registry.hpp"
#include "api/stages.hpp"
#include "api/words.hpp"
#include "base/input.hpp"
#include "base/progress.hpp"
#include "comparison/compare.hpp"
#include "comparison/raw_mesh.hpp"
#include "heal/heal.hpp"
#include "mesh/tessellate.hpp"

namespace tenon {
namespace {

using comparison::Capacity;
using comparison::Terms;

/// Half a unit in the last place of a float, with as much again for printing it as text.
constexpr double kSingle = 0x1p-23;
constexpr double kTwelveDigits = 1e-11;

/// A format that is not listed is held to everything.
constexpr auto kCapacities = std::to_array<Capacity>({
    {.format = "IGES", .opacity = false},
    {.format = "FNES", .opacity = false},
    {.format = "BRL-CAD", .wires = false, .face_names = false, .face_colors = false, .invents = true},
    {.format = "3DM", .face_names = false, .invents = true, .respells = true},
    {.format = "SAT", .tree = false, .outer_names = false, .opacity = false, .respells = true},
    {.format = "STEP", .invents = true},
    {.format = "STL",
     .curved = false,
     .rounding = kSingle,
     .wires = false,
     .tree = false,
     .names = false,
     .colors = false},
    {.format = "PLY", .curved = false, .wires = false, .tree = false, .names = false},
    {.format = "OBJ",
     .curved = false,
     .rounding = kTwelveDigits,
     .tree = false,
     .part_names = false,
     .face_names = false,
     .invents = true,
     .respells = true},
    {.format = "VRML",
     .curved = false,
     .rounding = kTwelveDigits,
     .face_names = false,
     .invents = true,
     .respells = true},
    {.format = "3MF", .curved = false, .rounding = kTwelveDigits, .wires = false, .face_names = false, .invents = true},
    {.format = "GLB", .curved = false, .rounding = kSingle, .part_names = false, .face_names = false, .invents = true},
});

/// From a format's name, or from a Provenance::format that holds it.
Capacity capacity_of(std::string_view format) {
  const auto* found = std::ranges::find_if(
      kCapacities, [&](const Capacity& row) { return format.find(row.format) != std::string_view::npos; });
  return found != kCapacities.end() ? *found : Capacity{format};
}

Capacity capacity_of(const FormatEntry& format, const SaveOptions& options) {
  Capacity capacity = capacity_of(format.name);
  if (format.name == "BRL-CAD" && options.g.classic_sweeps) capacity.curved = false;
  if (options.attributes.names && options.attributes.colors) return capacity;
  capacity.format = "the file, as it was asked for,";
  capacity.names &= options.attributes.names;
  capacity.colors &= options.attributes.colors;
  return capacity;
}

/// A written file has the original's gaps and no others. Healing it by default could also close narrow slits that the
/// original has, and blame the writer. One limit serves all parts, so there is none if it would be wide for some.
std::optional<double> repair_for_copy(const Model& original) {
  constexpr double kLeastOfSize = 1e-6, kMostOfSize = 1e-3;
  double needed = 0, most = kInfinity;
  for (const Part& part : original.parts) {
    if (part.brep() == nullptr || part.brep()->faces.empty()) continue;
    const double size = mesh::default_chord(*part.brep()) / mesh::kDefaultChord;
    needed = std::max({needed, 4 * max_tolerance(*part.brep()), kLeastOfSize * size});
    most = std::min(most, kMostOfSize * size);
  }
  return needed > 0 && needed < most ? std::optional(needed) : std::nullopt;
}

/// Triangles stay as the file has them, which is quicker than healing them and hides nothing.
Loaded load_triangles(const std::filesystem::path& path, LoadOptions options) {
  options.references.library = {std::filesystem::absolute(path).parent_path()};
  const std::string content = read_input(path, options.limits), name = path.string();
  Report report;
  Model model = format_to_read(content, name).reader.read(content, name, options, report);
  for (Part& part : model.parts) {
    const auto* draft = std::get_if<Draft>(&part.shape);
    if (auto mesh = draft != nullptr ? comparison::raw_mesh(*draft) : std::nullopt) part.shape = std::move(*mesh);
  }
  heal::heal(model, options.healing, report);
  return {DocumentAccess::make(std::move(model), name), std::move(report)};
}

Comparison concluded(Comparison comparison, std::string first_name, std::string second_name) {
  comparison.sides[0].file_name = std::move(first_name);
  comparison.sides[1].file_name = std::move(second_name);
  comparison::conclude(comparison);
  return comparison;
}

}  // namespace

Comparison compare(const Document& first, const Document& second, const CompareOptions& options) {
  require_positive("the tolerance", options.tolerance);
  const Stage stage("comparing");
  std::array<Terms, 2> terms{{{capacity_of(first.provenance().format)}, {capacity_of(second.provenance().format)}}};
  for (Terms& own : terms) {
    if (options.tolerance) own.chord = 0;
    own.strict = !own.capacity.invents || terms[0].capacity.format == terms[1].capacity.format;
  }
  const Model &a = DocumentAccess::millimetre_model(first), &b = DocumentAccess::millimetre_model(second);
  return concluded(comparison::compare(a, terms[0], b, terms[1], options), first.file_name(), second.file_name());
}

Comparison verify(const Document& original, const std::filesystem::path& path, const SaveOptions& saved_with,
                  const CompareOptions& options, const LoadOptions& loaded_with) {
  require_positive("the tolerance", options.tolerance);
  require_positive("the chord", saved_with.mesh.chord);
  const FormatEntry& format = format_to_write(path);
  const Stage stage("verifying");
  LoadOptions again{.healing = loaded_with.healing, .limits = loaded_with.limits, .kernel = saved_with.kernel};
  again.healing.recognize = false;
  const Model& whole = DocumentAccess::millimetre_model(original);
  if (!again.healing.max_repair) again.healing.max_repair = repair_for_copy(whole);
  std::optional<Loaded> copy;
  try {
    copy = format.writer.wants_triangles ? load_triangles(path, again) : load(path, again);
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& refusal) {
    const Difference unread{Aspect::file, std::string("B cannot be read back: ") + refusal.what()};
    return concluded({.differences = {unread}, .not_compared = {"everything: B cannot be read back"}},
                     original.file_name(), path.string());
  }
  // Only the original's gaps are allowed for, since the copy's may be the writer's fault.
  const Terms held_to{.capacity = capacity_of(format, saved_with), .chord = 0, .gaps = false, .strict = false};
  const bool is_iges = format.name == "IGES" || format.name == "FNES";
  Report told_by_save;
  const std::optional<Model> meant =
      is_iges ? after_steps(saved_with.iges.sequence, whole, told_by_save) : std::nullopt;
  Comparison result = comparison::compare(meant ? *meant : whole, {.chord = saved_with.mesh.chord},
                                          DocumentAccess::millimetre_model(copy->document), held_to, options);
  for (const Diagnostic& note : copy->report) {
    if (note.severity == Severity::error)
      result.differences.push_back({Aspect::file, "reading B gives an " + to_string(note)});
  }
  return concluded(std::move(result), original.file_name(), path.string());
}

}  // namespace tenon
