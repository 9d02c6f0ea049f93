// Boolean trees and meshes. A faulty primitive is reported by healing.
#include <fmt/core.h>

#include "analyze/checks.hpp"
#include "analyze/csg_survey.hpp"
#include "analyze/mesh_mass.hpp"
#include "tenon/progress.hpp"

namespace tenon::analyze {
namespace {

std::string named(const char* kind, const Attributes& attributes) {
  return attributes.name.empty() ? fmt::format("the {}", kind) : fmt::format("the {} \"{}\"", kind, attributes.name);
}

void check_mesh(const TriangleMesh& mesh, const Attributes& part, Report& report) {
  for (const BodyMass& body : mesh_mass(mesh).bodies) {
    const Source source = body.source.prefix != 0 ? body.source : part.source;
    const std::string name = named("mesh", body.name.empty() ? part : Attributes{body.name});
    if (const std::uint64_t count = body.mass.counts.free_edges; count > 0) {
      const bool solid = body.mass.counts.solids > 0;
      (solid ? fail : inform)(report, solid ? "mesh-solid-open" : "mesh-open", source,
                              fmt::format("{} has {} edges with no triangle to match on the other side", name, count),
                              {});
    } else if (body.mass.volume.amount < 0) {
      fail(report, "mesh-inside-out", source, name + " faces inward");
    }
  }
}

void check_trees(const Model& model, Report& report) {
  constexpr double kRoughly = 1e-3;
  const CsgSurveys surveys(model, kRoughly);
  for (const Id<Part> id : model.parts.ids()) {
    const Attributes& part = model.parts[id].attributes;
    const CsgSurvey* survey = surveys[id];
    if (survey == nullptr) continue;
    if (survey->is_endless()) {
      warn(report, "csg-endless", part.source,
           named("solid", part) + " has no end, because nothing bounds a half space in it");
    } else if (survey->mass().counts.solids == 0) {
      warn(report, "csg-empty", part.source, named("Boolean tree", part) + " leaves no material that rays can find");
    }
  }
}

}  // namespace

void check_trees_and_meshes(const Model& model, Report& report) {
  for (const Part& part : model.parts) {
    if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape)) check_mesh(*mesh, part.attributes, report);
  }
  try {
    check_trees(model, report);
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& refusal) {
    fail(report, "check-incomplete", {}, fmt::format("the Boolean trees were not checked: {}", refusal.what()));
  }
}

}  // namespace tenon::analyze
