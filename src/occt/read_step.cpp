// A STEP file as a model of Drafts. Open CASCADE parses it and translates the geometry; the repairs are left to our own
// healing, and no other file is opened.
#include <fmt/core.h>

#include <BRep_Tool.hxx>
#include <Geom_Surface.hxx>
#include <STEPConstruct_ExternRefs.hxx>
#include <STEPConstruct_UnitContext.hxx>
#include <STEPControl_Reader.hxx>
#include <ShapeAlgo.hxx>
#include <ShapeAlgo_AlgoContainer.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepData_GlobalFactors.hxx>
#include <StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx.hxx>
#include <StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext.hxx>
#include <StepRepr_GlobalUnitAssignedContext.hxx>
#include <StepRepr_NextAssemblyUsageOccurrence.hxx>
#include <StepShape_ShapeRepresentation.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>

#include <Transfer_TransientProcess.hxx>
#include <XSAlgo.hxx>
#include <XSAlgo_AlgoContainer.hxx>
#include <XSControl_TransferReader.hxx>
#include <sstream>

#include "model/inheritance.hpp"
#include "occt/jobs.hpp"
#include "occt/step_labels.hpp"
#include "occt/step_losses.hpp"
#include "occt/to_draft.hpp"

namespace tenon::occt {
namespace {

using Definition = Handle(StepBasic_ProductDefinition);
using Usage = Handle(StepRepr_NextAssemblyUsageOccurrence);

class NoRepairs : public XSAlgo_AlgoContainer {
  TopoDS_Shape ProcessShape(const TopoDS_Shape& shape, double /*precision*/, double /*tolerance*/,
                            const char* /*resource*/, const char* /*sequence*/, Entity& /*info*/,
                            const Message_ProgressRange& /*progress*/, bool /*non_manifold*/) const override {
    return shape;
  }
};

class NoPeriods : public ShapeAlgo_AlgoContainer {
  Handle(Geom_Surface) ConvertToPeriodic(const Handle(Geom_Surface) & /*surface*/) const override { return {}; }
};

Transform transform_of(const TopLoc_Location& location) {
  const gp_Trsf& map = location.Transformation();
  const gp_Mat axes = map.VectorialPart();
  const Transform own{vec_of(axes.Column(1)), vec_of(axes.Column(2)), vec_of(axes.Column(3)),
                      vec_of(map.TranslationPart())};
  if (!is_finite(own.origin) || !std::isnormal(own.determinant())) throw Error("a placement is out of range");
  return own;
}

/// For a solid or a set, to which what is around it may also give a name.
Attributes within(Attributes own, const Attributes& outer) {
  if (own.name.empty()) own.name = outer.name;
  if (own.source.prefix == 0) own.source = outer.source;
  return inheriting(std::move(own), outer);
}

/// STEP colours bodies, and an occurrence's colour overrides theirs; so one that they all have becomes the part's.
void lift_color(Part& part, Draft& draft) {
  if (draft.groups.empty() || !part.instances.empty() || !draft.wires.empty() || !draft.points.empty()) return;
  const std::optional<Color> color = draft.groups[0].attributes.color;
  const auto differs = [&](const FaceGroup& group) { return group.attributes.color != color; };
  const auto is_loose = [](const DraftFace& face) { return face.group < 0; };
  if (!color || std::ranges::any_of(draft.groups, differs) || std::ranges::any_of(draft.faces, is_loose)) return;
  part.attributes.color = color;
  for (FaceGroup& group : draft.groups) group.attributes.color.reset();
}

class ModelReader {
 public:
  ModelReader(const STEPControl_Reader& reader, const StepLabels& labels, std::uint64_t most_nesting, Report& report)
      : process_(reader.WS()->TransferReader()->TransientProcess()),
        labels_(labels),
        most_nesting_(most_nesting),
        report_(report) {
    const StepData_StepModel& file = *reader.StepModel();
    all_usages_ = all_of_kind<StepRepr_NextAssemblyUsageOccurrence>(file);
    for (const Usage& usage : all_usages_) {
      usages_[usage->RelatingProductDefinition().get()].push_back(usage);
    }
    for (int i = 1; i <= file.NbEntities(); ++i) note_origin(file.Value(i));
  }

  /// A single root is the model's.
  Model read(const std::vector<Entity>& roots) {
    Part top;
    for (const Entity& root : roots) {
      const TopoDS_Shape shape = shape_of(root);
      if (const auto definition = Definition::DownCast(root)) {
        top.instances.push_back({part_of(definition, 0)});
      } else if (!shape.IsNull()) {
        top.instances.push_back({part_of(shape, 0), transform_of(shape.Location())});
      }
    }
    const bool is_single = top.instances.size() == 1 && top.instances[0].placement == Transform{};
    if (!is_single) model_.parts.add(std::move(top));
    for (const Usage& usage : all_usages_) {
      if (part_read_for(usage->RelatingProductDefinition())) continue;
      fail(report_, "step-shape-lost", labels_.source_of(usage),
           "the occurrence is left out: its assembly is faulty, or holds itself");
    }
    return std::move(model_);
  }

  Id<Part> part_read_for(const Definition& definition) const {
    const auto found = parts_.find(definition.get());
    return found != parts_.end() ? found->second : Id<Part>();
  }

 private:
  struct Work {
    Part part;
    std::uint64_t depth = 0;
    Draft draft{};
    DraftMaker maker{DraftMaker::Loops::in_order};
  };

  TopoDS_Shape shape_of(const Entity& entity) const { return translated(*process_, entity); }

  /// Several entities may give one shape, as a surface model and its only shell do.
  void note_origin(const Entity& entity) {
    if (!entity->IsKind(STANDARD_TYPE(StepRepr_RepresentationItem)) &&
        !entity->IsKind(STANDARD_TYPE(StepShape_ShapeRepresentation))) {
      return;
    }
    const TopoDS_Shape shape = shape_of(entity);
    if (shape.IsNull()) return;
    Attributes& known = origins_[shape.TShape().get()];
    known = within(known, labels_.attributes_of(entity));
  }

  Attributes attributes_of(const TopoDS_Shape& shape) const {
    const auto found = origins_.find(shape.TShape().get());
    return found != origins_.end() ? found->second : Attributes{};
  }

  template <class Fill>
  Id<Part> part_for(const void* key, std::uint64_t depth, const Fill& fill) {
    if (const auto known = parts_.find(key); known != parts_.end()) return known->second;
    if (depth > most_nesting_) {
      throw Error(fmt::format("its assemblies hold themselves, or nest over {} deep (limit.nesting)", most_nesting_));
    }
    Work work{.depth = depth};
    fill(work);
    lift_color(work.part, work.draft);
    const Draft& draft = work.draft;
    if (!draft.faces.empty() || !draft.wires.empty() || !draft.points.empty()) work.part.shape = std::move(work.draft);
    return parts_[key] = model_.parts.add(std::move(work.part));
  }

  /// The shape of an assembly is a compound of those of its occurrences, and of any that it has itself.
  Id<Part> part_of(const Definition& definition, std::uint64_t depth) {
    return part_for(definition.get(), depth, [&](Work& work) {
      work.part.attributes = labels_.attributes_of(definition);
      TopTools_MapOfShape placed;
      for (const Usage& usage : usages_[definition.get()]) add_usage(usage, placed, work);
      const TopoDS_Shape shape = shape_of(definition);
      if (shape.IsNull()) return;
      if (placed.IsEmpty()) return add(shape, {}, work);
      for (TopoDS_Iterator child(shape); child.More(); child.Next()) {
        if (!placed.Contains(child.Value())) add(child.Value(), {}, work);
      }
    });
  }

  /// For a representation that is mapped into another.
  Id<Part> part_of(const TopoDS_Shape& shape, std::uint64_t depth) {
    return part_for(shape.TShape().get(), depth, [&](Work& work) { add(shape.Located({}), {}, work); });
  }

  void add_usage(const Usage& usage, TopTools_MapOfShape& placed, Work& work) {
    const Definition definition = usage->RelatedProductDefinition();
    if (!definition) return;
    Instance instance{part_of(definition, work.depth + 1), {}, labels_.attributes_of(usage)};
    const TopoDS_Shape here = shape_of(usage), there = shape_of(definition);
    if (!here.IsNull()) {
      placed.Add(here);
      instance.placement = transform_of(there.IsNull() ? here.Location() : here.Location() / there.Location());
    }
    work.part.instances.push_back(std::move(instance));
  }

  void add(const TopoDS_Shape& shape, const Attributes& outer, Work& work) {
    if (!shape.Location().IsIdentity()) {
      return work.part.instances.push_back({part_of(shape, work.depth + 1), transform_of(shape.Location()), outer});
    }
    const Attributes own = within(attributes_of(shape), outer);
    switch (shape.ShapeType()) {
      case TopAbs_SOLID:
      case TopAbs_SHELL:
        return add_body(shape, own, work);
      case TopAbs_FACE:
        return add_face(TopoDS::Face(shape), own, -1, work);
      case TopAbs_EDGE:
        return add_edge(TopoDS::Edge(shape), own, work);
      case TopAbs_VERTEX:
        return add_point(vec_of(BRep_Tool::Pnt(TopoDS::Vertex(shape)).XYZ()), own, work);
      default:
        for (TopoDS_Iterator child(shape); child.More(); child.Next()) add(child.Value(), own, work);
    }
  }

  void add_body(const TopoDS_Shape& body, Attributes attributes, Work& work) {
    const bool solid = body.ShapeType() == TopAbs_SOLID;
    if (solid && body.NbChildren() > 0)
      attributes = inheriting(attributes, attributes_of(TopoDS_Iterator(body).Value()));
    for (TopExp_Explorer face(body, TopAbs_FACE); face.More(); face.Next()) {
      add_face(TopoDS::Face(face.Current()), attributes_of(face.Current()), static_cast<int>(work.draft.groups.size()),
               work);
    }
    work.draft.groups.push_back({solid, std::move(attributes)});
  }

  void add_face(const TopoDS_Face& face, const Attributes& attributes, int group, Work& work) {
    translate("face", attributes.source, work, [&] {
      DraftFace& own = work.draft.faces.emplace_back(work.maker.face(face));
      own.group = group;
      own.attributes = attributes;
    });
  }

  /// Curves that follow on and look alike are one wire.
  void add_edge(const TopoDS_Edge& edge, const Attributes& attributes, Work& work) {
    translate("curve", attributes.source, work, [&] {
      std::optional<Arc> arc = work.maker.arc(edge);
      if (!arc) return;
      if (edge.Orientation() == TopAbs_REVERSED) arc = reversed(*arc);
      std::vector<Wire>& wires = work.draft.wires;
      const auto continues = [&](const Wire& wire) {
        const Attributes& old = wire.attributes;
        return old.name == attributes.name && old.color == attributes.color && old.layers == attributes.layers &&
               distance(wire.arcs.back().end(), arc->start()) <= 1e-6 * rough_length(arc->curve, arc->range);
      };
      if (wires.empty() || !continues(wires.back())) wires.push_back({{}, attributes});
      wires.back().arcs.push_back(std::move(*arc));
    });
  }

  void add_point(const Vec3& point, const Attributes& attributes, Work& work) {
    translate("point", attributes.source, work, [&] {
      if (!std::isfinite(squared_length(point))) throw Error("a coordinate is out of range");
      work.draft.points.push_back({point, attributes});
    });
  }

  void translate(std::string_view what, const Source& source, Work& work, const std::function<void()>& step) {
    try {
      step();
    } catch (const Error& fault) {
      fail(report_, "step-shape-lost", source, fmt::format("the {} is left out: {}", what, fault.what()));
    }
    if (const std::optional<double> error = work.maker.take_fit_error()) {
      warn(report_, "step-offset-fitted", source,
           fmt::format("the {} is an offset, and became a spline within {:.2g} mm", what, *error), error);
    }
  }

  Handle(Transfer_TransientProcess) process_;
  const StepLabels& labels_;
  std::uint64_t most_nesting_;
  Report& report_;
  Model model_;
  std::vector<Usage> all_usages_;
  std::unordered_map<const void*, std::vector<Usage>> usages_;  ///< By the definition that has them.
  std::unordered_map<const void*, Attributes> origins_;         ///< By shape.
  std::unordered_map<const void*, Id<Part>> parts_;             ///< By definition or shape.
};

std::map<int, std::string> references_of(const STEPControl_Reader& reader, const ModelReader& parts) {
  std::map<int, std::string> names;
  STEPConstruct_ExternRefs references(reader.WS());
  references.LoadExternRefs();
  for (int i = 1; i <= references.NbExternRefs(); ++i) {
    const std::string name = name_from(new TCollection_HAsciiString(references.FileName(i)));
    const Id<Part> part = parts.part_read_for(references.ProdDef(i));
    if (part && !name.empty()) names[static_cast<int>(part.index)] = name;
  }
  return names;
}

/// Of the first shape that states one.
std::optional<double> millimetres_per_unit(const StepData_StepModel& file) {
  for (const auto& representation : all_of_kind<StepShape_ShapeRepresentation>(file)) {
    const Entity context = representation->ContextOfItems();
    Handle(StepRepr_GlobalUnitAssignedContext) units;
    if (const auto full = Handle(StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx)::DownCast(context)) {
      units = full->GlobalUnitAssignedContext();
    } else if (const auto plain =
                   Handle(StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext)::DownCast(context)) {
      units = plain->GlobalUnitAssignedContext();
    }
    STEPConstruct_UnitContext factors;
    if (units) factors.ComputeFactors(units);
    if (factors.LengthDone() && std::isnormal(factors.LengthFactor())) return factors.LengthFactor();
  }
  return std::nullopt;
}

}  // namespace

kernel::Reply answer(kernel::ReadStep& request) {
  STEPControl_Reader reader;
  XSAlgo::SetAlgoContainer(new NoRepairs);
  ShapeAlgo::SetAlgoContainer(new NoPeriods);
  std::istringstream text(std::move(request.content));
  if (reader.ReadStream("input", text) != IFSelect_RetDone) throw Error("its syntax is not that of ISO 10303-21");
  const StepData_StepModel& file = *reader.StepModel();
  kernel::Reply reply;

  StepData_GlobalFactors::Intance().SetCascadeUnit(1);
  const std::optional<double> stated = millimetres_per_unit(file);
  const double unit = request.millimetres_per_unit.value_or(stated.value_or(1));
  if (!stated && !request.millimetres_per_unit)
    warn(reply.report, "step-unit-assumed", {}, "the file states no unit; took millimetres");
  reader.SetSystemLengthUnit(stated.value_or(1) / unit);
  std::vector<Entity> roots(reader.NbRootsForTransfer());
  for (int i = 1; Entity & root : roots) root = reader.RootForTransfer(i++);
  reader.TransferRoots();

  const StepLabels labels(reader.WS(), request.label, std::move(request.layer_names));

  ModelReader parts(reader, labels, request.most_nesting, reply.report);

  reply.model = parts.read(roots);
  reply.references = references_of(reader, parts);
  reply.model.layer_names = labels.layer_names();
  reply.model.provenance = labels.provenance();
  reply.model.provenance.millimetres_per_unit = unit;
  report_losses(*reader.WS()->TransferReader()->TransientProcess(), labels, reply.model, reply.report);
  return reply;
}

}  // namespace tenon::occt
