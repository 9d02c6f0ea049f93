#include "api/stages.hpp"

#include "api/repair_sequence.hpp"
#include "api/words.hpp"
#include "facets/facets.hpp"
#include "heal/heal.hpp"
#include "heal/steps.hpp"
#include "model/each_attributes.hpp"
#include "model/mesh_faces.hpp"

namespace tenon {
namespace {

bool keeps_all(const KeptAttributes& kept) { return kept.names && kept.colors && kept.layers; }

void keep_only(const KeptAttributes& kept, Model& model) {
  if (!kept.layers) model.layer_names.clear();
  for (Part& part : model.parts) {
    for_each_attributes(part, [&](Attributes& attributes) {
      if (!kept.names) attributes.name.clear();
      if (!kept.colors) attributes.color.reset();
      if (!kept.layers) attributes.layers.clear();
    });
    if (auto* draft = std::get_if<Draft>(&part.shape); draft != nullptr && !kept.colors) {
      for (FacetSet& facets : draft->facets) facets.colors.clear();
    }
  }
}

/// As the healer takes them: with the steps spelt out, and any precision as the user's, in millimetres.
Healing resolved(Healing healing, std::optional<double> resolution, double millimetres_per_unit, Report& report) {
  require_positive("the precision", healing.user_precision);
  require_range("the angle of smooth edges", healing.smooth_angle, 0, kPi);
  healing.sequence = {steps_of(healing.sequence, Transfer::reading, report)};
  if (healing.precision == Healing::Precision::file) {
    if (!resolution) warn(report, "setting-ignored", {}, "the file states no resolution to take as its precision");
    healing.precision = Healing::Precision::user;
    healing.user_precision = resolution.value_or(0);
  }
  healing.user_precision *= millimetres_per_unit;
  return healing;
}

/// A mesh's faces are exact, so only a loss is news.
void pass_on_losses(Report healing, Report& report) {
  std::erase_if(healing, [](const Diagnostic& note) { return note.severity != Severity::error; });
  append(report, std::move(healing));
}

}  // namespace

void finish_reading(Model& model, const LoadOptions& options, std::optional<double> resolution, Report& report) {
  if (!keeps_all(options.attributes)) keep_only(options.attributes, model);
  const Healing healing = resolved(options.healing, resolution, model.provenance.millimetres_per_unit, report);
  heal::heal(model, healing, report);
  const std::span<const RepairStep> steps = healing.sequence.steps;
  heal::apply_steps(model, steps.subspan(heal::first_pass(steps).size()), healing, report);
}

std::optional<Model> with_only(const KeptAttributes& kept, const Model& model) {
  if (keeps_all(kept)) return {};
  Model copy = model;
  keep_only(kept, copy);
  return copy;
}

std::optional<Model> after_steps(const RepairSequence& sequence, const Model& model, Report& report) {
  const std::vector<RepairStep> steps = steps_of(sequence, Transfer::writing, report);
  if (steps.empty()) return {};
  Model copy = model;
  heal::apply_steps(copy, steps, {}, report);
  return copy;
}

Brep heal_mesh(Draft faces, Report& report) {
  Report healing;
  Brep brep = heal::heal(std::move(faces), {.level = Healing::Level::safe}, healing);
  pass_on_losses(std::move(healing), report);
  return brep;
}

std::vector<LinkedBody> link_large_mesh(const TriangleMesh& mesh, Report& report) {
  const Healing options{.level = Healing::Level::safe};
  if (mesh.triangles.size() <= options.max_facet_faces) return {};
  Report healing;
  std::vector<LinkedBody> bodies = facets::link_if_too_many(draft_of(mesh).facets, options, healing);
  if (!bodies.empty()) pass_on_losses(std::move(healing), report);
  return bodies;
}

}  // namespace tenon
