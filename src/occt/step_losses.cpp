#include "occt/step_losses.hpp"

#include <fmt/core.h>

#include <Interface_Check.hxx>
#include <StepShape_ConnectedFaceSet.hxx>
#include <StepShape_EdgeLoop.hxx>
#include <StepShape_Face.hxx>
#include <StepShape_GeometricSet.hxx>
#include <StepShape_ShellBasedSurfaceModel.hxx>
#include <StepShape_SolidModel.hxx>
#include <StepVisual_ContextDependentOverRidingStyledItem.hxx>
#include <TopExp_Explorer.hxx>
#include <TransferBRep.hxx>

namespace tenon::occt {
namespace {

constexpr int kMostFaultsListed = 20;

/// An entity with a fault may still give its shape, so only what the parser had to skip is an error.
void report_damage(const StepData_StepModel& file, const StepLabels& labels, Report& report) {
  const auto clean = [](const char* text) { return name_from(new TCollection_HAsciiString(text)); };
  const Handle(Interface_Check)& general = file.GlobalCheck();
  for (int i = 1; i <= std::min(general->NbFails(), kMostFaultsListed); ++i) {
    fail(report, "step-file-damaged", {}, clean(general->CFail(i)));
  }
  for (int i = 1, listed = 0; i <= file.NbEntities() && listed < kMostFaultsListed; ++i) {
    if (!file.IsErrorEntity(i) || !file.Check(i, true)->HasFailed()) continue;
    warn(report, "step-entity-faulty", labels.source_of(file.Value(i)), clean(file.Check(i, true)->CFail(1)));
    ++listed;
  }
}

bool has_every_edge(const StepShape_Face& entity, const TopoDS_Shape& face) {
  int missing = 0;
  for (int i = 1; entity.Bounds() && i <= entity.NbBounds(); ++i) {
    const Handle(StepShape_FaceBound) bound = entity.BoundsValue(i);
    if (!bound || !bound->Bound()) return false;
    const auto loop = Handle(StepShape_EdgeLoop)::DownCast(bound->Bound());
    if (loop && loop->EdgeList()) missing += loop->NbEdgeList();
  }
  for (TopExp_Explorer edge(face, TopAbs_EDGE); edge.More(); edge.Next()) --missing;
  return missing <= 0;
}

void report_shapes(const StepData_StepModel& file, const Transfer_TransientProcess& process, const StepLabels& labels,
                   Report& report) {
  const auto lose = [&](const Entity& entity, const char* text) {
    fail(report, "step-shape-lost", labels.source_of(entity), text);
  };
  const auto is_lost = [&](const Entity& entity) { return translated(process, entity).IsNull(); };
  for (const auto& solid : all_of_kind<StepShape_SolidModel>(file)) {
    if (is_lost(solid)) lose(solid, "the solid is left out: it is faulty, no B-rep, or in no product");
  }
  for (const auto& sheet : all_of_kind<StepShape_ShellBasedSurfaceModel>(file)) {
    if (is_lost(sheet)) lose(sheet, "the surface model is left out: it is faulty, or in no product");
  }
  for (const auto& set : all_of_kind<StepShape_GeometricSet>(file)) {  // Those of annotations are never tried.
    for (int i = 1; process.Find(set) && set->Elements() && i <= set->NbElements(); ++i) {
      const Entity element = set->ElementsValue(i).Value();
      if (element && is_lost(element) && process.Check(element)->HasFailed())
        lose(element, "the element is left out: it is faulty");
    }
  }
  for (const auto& shell : all_of_kind<StepShape_ConnectedFaceSet>(file)) {
    if (is_lost(shell) || !shell->CfsFaces()) continue;
    for (const Handle(StepShape_Face) & face : shell->CfsFaces()->Array1()) {
      if (is_lost(face)) {
        lose(face ? Entity(face) : Entity(shell), "a face is left out: Open CASCADE could not translate it");
      } else if (!has_every_edge(*face, translated(process, face))) {
        lose(face, "some of the face's boundary is left out: Open CASCADE could not translate it");
      }
    }
  }
}

/// Senders often give meshes beside the exact shapes, and then nothing is lost.
void report_meshes(const Model& model, Report& report) {
  const auto has_shape = [](const Part& part) { return !std::holds_alternative<std::monostate>(part.shape); };
  for (const Provenance::EntityCount& kind : model.provenance.entities) {
    if (!kind.type.ends_with("TRIANGULATED_FACE") && !kind.type.ends_with("TRIANGULATED_SURFACE_SET")) continue;
    (std::ranges::any_of(model.parts, has_shape) ? warn : fail)(
        report, "step-mesh-skipped", {}, fmt::format("{} meshes ({}) are left out", kind.count, kind.type), {});
  }
}

void report_annotation(const Model& model, Report& report) {
  for (const Provenance::EntityCount& kind : model.provenance.entities) {
    const auto names = [&](std::string_view word) { return kind.type.find(word) != std::string::npos; };
    const auto words = {"DIMENSIONAL_SIZE", "DIMENSIONAL_LOCATION", "ANGULAR_SIZE",        "ANGULAR_LOCATION",
                        "_TOLERANCE",       "DRAUGHTING_CALLOUT",   "MATERIAL_DESIGNATION"};
    if (std::ranges::none_of(words, names)) continue;
    inform(report, "step-not-translated", {},
           fmt::format("{} entities of type {} are not read", kind.count, kind.type));
  }
}

void report_path_colors(const StepData_StepModel& file, const StepLabels& labels, Report& report) {
  for (const auto& style : all_of_kind<StepVisual_ContextDependentOverRidingStyledItem>(file)) {
    if (!style->StyleContext() || style->NbStyleContext() < 2) continue;
    warn(report, "step-color-skipped", labels.source_of(style),
         "a colour for one path through the assembly is not read");
  }
}

}  // namespace

TopoDS_Shape translated(const Transfer_TransientProcess& process, const Entity& entity) {
  return entity ? TransferBRep::ShapeResult(process.Find(entity)) : TopoDS_Shape();
}

void report_losses(const Transfer_TransientProcess& process, const StepLabels& labels, const Model& model,
                   Report& report) {
  const auto file = Handle(StepData_StepModel)::DownCast(process.Model());
  report_damage(*file, labels, report);
  report_shapes(*file, process, labels, report);
  report_meshes(model, report);
  report_annotation(model, report);
  report_path_colors(*file, labels, report);
}

}  // namespace tenon::occt
