// A model as a STEP file. Open CASCADE translates each face and spells the file. Products, shells and styles are put
// together here: its document framework takes quadratic time, merges equal instances, and repairs shapes on the way.
#include <fmt/core.h>

#include <APIHeaderSection_MakeHeader.hxx>
#include <GeomToStep_MakeAxis2Placement3d.hxx>
#include <GeomToStep_MakeCartesianPoint.hxx>
#include <Interface_Static.hxx>
#include <NCollection_UtfIterator.hxx>
#include <STEPConstruct_Assembly.hxx>
#include <STEPConstruct_ContextTool.hxx>
#include <STEPConstruct_Part.hxx>
#include <STEPConstruct_Styles.hxx>
#include <STEPConstruct_UnitContext.hxx>
#include <STEPControl_Controller.hxx>
#include <STEPControl_Writer.hxx>
#include <StepBasic_ApplicationProtocolDefinition.hxx>
#include <StepBasic_ProductRelatedProductCategory.hxx>
#include <StepData_GlobalFactors.hxx>
#include <StepData_Protocol.hxx>
#include <StepData_StepModel.hxx>
#include <StepData_StepWriter.hxx>
#include <StepGeom_Axis2Placement3d.hxx>
#include <StepGeom_CartesianPoint.hxx>
#include <StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx.hxx>
#include <StepRepr_NextAssemblyUsageOccurrence.hxx>
#include <StepRepr_ShapeRepresentationRelationship.hxx>
#include <StepShape_AdvancedBrepShapeRepresentation.hxx>
#include <StepShape_BrepWithVoids.hxx>
#include <StepShape_FaceSurface.hxx>
#include <StepShape_GeometricCurveSet.hxx>
#include <StepShape_GeometricallyBoundedWireframeShapeRepresentation.hxx>
#include <StepShape_ManifoldSurfaceShapeRepresentation.hxx>
#include <StepShape_OpenShell.hxx>
#include <StepShape_ShapeDefinitionRepresentation.hxx>
#include <StepShape_ShellBasedSurfaceModel.hxx>
#include <StepVisual_ColourRgb.hxx>
#include <StepVisual_MechanicalDesignGeometricPresentationRepresentation.hxx>
#include <StepVisual_PresentationLayerAssignment.hxx>
#include <StepVisual_StyledItem.hxx>
#include <TopoDS.hxx>
#include <TopoDSToStep_MakeGeometricCurveSet.hxx>
#include <TopoDSToStep_MakeStepFace.hxx>
#include <TopoDSToStep_Tool.hxx>
#include <Transfer_FinderProcess.hxx>
#include <gp_Ax2.hxx>
#include <sstream>

#include "base/text.hpp"
#include "occt/jobs.hpp"
#include "occt/to_shape.hpp"

namespace tenon::occt {
namespace {

using Item = Handle(StepRepr_RepresentationItem);
using Items = std::vector<Item>;
using Representation = Handle(StepShape_ShapeRepresentation);

/// Open CASCADE doubles every backslash, so this stands for that of a directive until the file is spelled.
constexpr char kBackslash = '\1';
/// Its own form of reals has 12 digits, and its buffer has room for 15. This mark stands before each, since C's
/// shortest form may lack the point that STEP needs.
constexpr char kReal = '\2';
constexpr const char* kRealFormat = "\2%.15G";

std::string without_marks(std::string_view marked) {
  std::string text;
  text.reserve(marked.size());
  bool needs_point = false, in_string = false;
  for (const char c : marked) {
    in_string ^= c == '\'';
    if (in_string && c == '\n') continue;  // Open CASCADE folds long strings, and cannot read a folded directive.
    const bool is_digit = c == '-' || (c >= '0' && c <= '9');
    if (!is_digit && std::exchange(needs_point, c == kReal) && c != '.') text += '.';
    if (c != kReal) text += c == kBackslash ? '\\' : c;
  }
  return text;
}

/// With all but ASCII as the directives of ISO 10303-21. So is a backslash, which many readers take for an escape.
Handle(TCollection_HAsciiString) text_of(std::string_view name) {
  const std::string clean = to_utf8(name);
  std::string text;
  for (NCollection_Utf8Iter letter(clean.c_str()); *letter != 0; ++letter) {
    const std::uint32_t code = *letter;
    if (code < 127 && code != '\\') {
      text += static_cast<char>(code);
    } else {
      const int bytes = code < 0x10000 ? 2 : 4;
      text += fmt::format("{0}X{1}{0}{2:0{3}X}{0}X0{0}", kBackslash, bytes, code, 2 * bytes);
    }
  }
  return new TCollection_HAsciiString(text.c_str());
}

/// For an array of handles, or of the selects that wrap one.
template <class Array, class Entity>
Handle(Array) array_of(const std::vector<Entity>& entities) {
  Handle(Array) array = new Array(1, static_cast<int>(entities.size()));
  for (int i = 1; const Entity& entity : entities) {
    if constexpr (std::is_base_of_v<StepData_SelectType, typename Array::value_type>) {
      array->ChangeValue(i++).SetValue(entity);
    } else {
      array->SetValue(i++, entity);
    }
  }
  return array;
}

Handle(StepGeom_Axis2Placement3d) axes_of(const Transform& motion) {
  const auto& [x, y, z, origin] = motion;
  const gp_Ax2 axes({origin.x, origin.y, origin.z}, gp_Dir(z.x, z.y, z.z), gp_Dir(x.x, x.y, x.z));
  return GeomToStep_MakeAxis2Placement3d(axes).Value();
}

/// Gives items their names, colours and layers.
class Dresser {
 public:
  using Style = Handle(StepVisual_StyledItem);

  /// `outer` is the style of the body that the item is a face of.
  Style dress(const Item& item, const Attributes& attributes, bool is_line, const Style& outer = {}) {
    item->SetName(text_of(attributes.name));
    for (const int layer : attributes.layers) layers_[layer].push_back(item);
    if (!attributes.color) return {};
    const auto [red, green, blue, opacity] = *attributes.color;
    Handle(StepVisual_PresentationStyleAssignment)& look = looks_[{red, green, blue, opacity, is_line}];
    if (!look) {
      const Handle(StepVisual_ColourRgb) rgb = new StepVisual_ColourRgb;
      rgb->Init(text_of(""), red, green, blue);
      look =
          is_line ? styles_.MakeColorPSA(item, {}, rgb, {}, 0) : styles_.MakeColorPSA(item, rgb, {}, rgb, 1 - opacity);
    }
    return styles_.AddStyle(item, look, outer);
  }

  void finish_part(const Handle(StepRepr_RepresentationContext) & context, StepData_StepModel& file) {
    Handle(StepVisual_MechanicalDesignGeometricPresentationRepresentation) presentation;
    if (styles_.CreateMDGPR(context, presentation)) file.AddWithRefs(presentation);
    styles_.ClearStyles();
  }

  void add_layers(const std::map<int, std::string>& names, StepData_StepModel& file) const {
    for (const auto& [number, items] : layers_) {
      const Handle(StepVisual_PresentationLayerAssignment) layer = new StepVisual_PresentationLayerAssignment;
      layer->Init(text_of(std::to_string(number)), text_of(names.contains(number) ? names.at(number) : ""),
                  array_of<StepVisual_HArray1OfLayeredItem>(items));
      file.AddWithRefs(layer);
    }
  }

 private:
  STEPConstruct_Styles styles_;
  std::map<std::tuple<double, double, double, double, bool>, Handle(StepVisual_PresentationStyleAssignment)> looks_;
  std::map<int, Items> layers_;
};

/// The representation items of one Brep.
class ItemMaker {
 public:
  Items solids, sheets, curves;

  ItemMaker(Brep& brep, Dresser& dresser, Report& report)
      : brep_(brep), shapes_(brep), dresser_(dresser), report_(report) {
    for (const Body& body : brep.bodies) add_body(body);
    for (const Wire& wire : brep.wires) add_wire(wire);
    for (const auto& [p, attributes] : brep.points) {
      add_curve_set({GeomToStep_MakeCartesianPoint(gp_Pnt(p.x, p.y, p.z)).Value().get()}, attributes);
    }
  }

 private:
  using Faces = std::vector<Handle(StepShape_Face)>;

  /// A void is listed facing outward, like a solid, and then used turned over.
  Faces faces_of(const Shell& shell, bool is_void, std::vector<std::pair<Item, Id<Face>>>& written) {
    TopoDSToStep_Tool tool({}, false);
    Faces faces;
    for (const Id<Face> id : shell.faces) {
      try {
        const TopoDS_Face& face = shapes_.face(id);
        const TopoDSToStep_MakeStepFace made(is_void ? TopoDS::Face(face.Reversed()) : face, tool, process_);
        const auto entity = made.IsDone() ? Handle(StepShape_Face)::DownCast(made.Value()) : nullptr;
        if (!entity || entity->NbBounds() != face.NbChildren()) throw Error("Open CASCADE could not translate it");
        faces.push_back(entity);
        written.emplace_back(entity, id);
      } catch (const Error& fault) {
        fail(report_, "step-face-dropped", brep_.faces[id].attributes.source,
             fmt::format("the face was not written: {}", fault.what()));
      }
    }
    return faces;
  }

  template <class Kind>
  static Handle(Kind) shell_of(const Faces& faces) {
    Handle(Kind) shell = new Kind;
    shell->Init(text_of(""), array_of<StepShape_HArray1OfFace>(faces));
    return shell;
  }

  static Item solid_of(const std::vector<Faces>& shells) {
    std::vector<Handle(StepShape_OrientedClosedShell)> voids;
    for (const Faces& faces : std::span(shells).subspan(1)) {
      voids.emplace_back(new StepShape_OrientedClosedShell)
          ->Init(text_of(""), shell_of<StepShape_ClosedShell>(faces), false);
    }
    const Handle(StepShape_ClosedShell) outer = shell_of<StepShape_ClosedShell>(shells[0]);
    if (voids.empty()) {
      const Handle(StepShape_ManifoldSolidBrep) solid = new StepShape_ManifoldSolidBrep;
      solid->Init(text_of(""), outer);
      return solid.get();
    }
    const Handle(StepShape_BrepWithVoids) solid = new StepShape_BrepWithVoids;
    solid->Init(text_of(""), outer, array_of<StepShape_HArray1OfOrientedClosedShell>(voids));
    return solid.get();
  }

  static Item sheet_of(const std::vector<Faces>& shells) {
    std::vector<Handle(StepShape_OpenShell)> open(shells.size());
    std::ranges::transform(shells, open.begin(), shell_of<StepShape_OpenShell>);
    const Handle(StepShape_ShellBasedSurfaceModel) sheet = new StepShape_ShellBasedSurfaceModel;
    sheet->Init(text_of(""), array_of<StepShape_HArray1OfShell>(open));
    return sheet.get();
  }

  /// A solid that has lost a face is a sheet.
  void add_body(const Body& body) {
    std::vector<std::pair<Item, Id<Face>>> written;
    std::vector<Faces> shells;
    for (const Shell& shell : body.shells) {
      if (Faces faces = faces_of(shell, !shells.empty(), written); !faces.empty()) shells.push_back(std::move(faces));
    }
    if (shells.empty()) return;
    const bool solid = body.solid && written.size() == tenon::faces_of(body).size();
    const Item item = solid ? solids.emplace_back(solid_of(shells)) : sheets.emplace_back(sheet_of(shells));
    const Dresser::Style style = dresser_.dress(item, body.attributes, false);
    for (const auto& [face, id] : written) dresser_.dress(face, brep_.faces[id].attributes, false, style);
  }

  void add_wire(const Wire& wire) {
    Items pieces;
    for (const Arc& arc : wire.arcs) {
      if (!(rough_length(arc.curve, arc.range) > 0)) continue;
      try {
        guarded([&] {
          const TopoDSToStep_MakeGeometricCurveSet made(lone_edge(arc), process_);
          if (!made.IsDone()) throw Error("Open CASCADE could not translate it");
          pieces.push_back(Item::DownCast(made.Value()->ElementsValue(1).Value()));
        });
      } catch (const Error& fault) {
        fail(report_, "step-curve-dropped", wire.attributes.source,
             fmt::format("a curve was not written: {}", fault.what()));
      }
    }
    if (!pieces.empty()) add_curve_set(pieces, wire.attributes);
  }

  void add_curve_set(const Items& elements, const Attributes& attributes) {
    const Handle(StepShape_GeometricCurveSet) set = new StepShape_GeometricCurveSet;
    set->Init(text_of(""), array_of<StepShape_HArray1OfGeometricSetSelect>(elements));
    dresser_.dress(curves.emplace_back(set), attributes, true);
  }

  const Brep& brep_;
  ShapeMaker shapes_;
  Dresser& dresser_;
  Report& report_;
  Handle(Transfer_FinderProcess) process_ = new Transfer_FinderProcess(16);
};

class ProductWriter {
 public:
  ProductWriter(const Handle(StepData_StepModel) & file, Report& report) : file_(*file), tool_(file), report_(report) {
    tool_.AddAPD();
    file_.AddWithRefs(tool_.GetAPD());
  }

  void add(Model& model) {
    for (Part& part : model.parts) add_part(part);
    dresser_.add_layers(model.layer_names, file_);
  }

 private:
  struct Product {
    Handle(StepShape_ShapeDefinitionRepresentation) definition;
    Handle(StepGeom_Axis2Placement3d) origin;
  };
  using Group = std::pair<Representation, Items>;

  /// Each kind of item has its own kind of representation.
  std::vector<Group> groups_of(Brep* brep) {
    if (brep == nullptr) return {};
    const ItemMaker items(*brep, dresser_, report_);
    std::vector<Group> groups{{new StepShape_AdvancedBrepShapeRepresentation, items.solids},
                              {new StepShape_ManifoldSurfaceShapeRepresentation, items.sheets},
                              {new StepShape_GeometricallyBoundedWireframeShapeRepresentation, items.curves}};
    std::erase_if(groups, [](const Group& group) { return group.second.empty(); });
    return groups;
  }

  /// Receivers take products with one id for the same.
  std::string unique_id(const std::string& name) {
    if (name.empty()) return fmt::format("{}{}", kUnnamed, products_.size() + 1);
    std::string id = name;
    while (!last_numbers_.try_emplace(id, 1).second) id = fmt::format("{}-{}", name, ++last_numbers_[name]);
    return id;
  }

  void add_part(Part& part) {
    Brep* brep = std::get_if<Brep>(&part.shape);
    STEPConstruct_UnitContext units;  // Two curves may end on opposite sides of their vertex.
    units.Init(std::max(Precision::Confusion(), brep != nullptr ? 2 * max_tolerance(*brep) : 0));
    std::vector<Group> groups = groups_of(brep);
    if (groups.size() != 1 || !part.instances.empty()) groups.push_back({new StepShape_ShapeRepresentation, {}});
    auto& [main, main_items] = groups.back();

    STEPConstruct_Part product;
    product.MakeSDR(main, text_of(part.attributes.name), tool_.GetAPD()->Application());
    product.SetPid(text_of(unique_id(part.attributes.name)));
    const Product own{product.SDRValue(), axes_of({})};
    main_items.insert(main_items.begin(), own.origin);
    std::vector<Handle(Standard_Transient)> roots{product.SDRValue().get(), product.PRPC().get()};
    for (const Instance& instance : part.instances) {
      STEPConstruct_Assembly link;
      link.Init(products_[instance.part].definition, own.definition, products_[instance.part].origin,
                axes_of(instance.placement));
      link.MakeRelationship();
      link.GetNAUO()->SetName(text_of(instance.attributes.name));
      main_items.push_back(link.ItemLocation());
      roots.push_back(link.ItemValue());
    }
    for (const auto& [representation, items] : groups) {
      representation->Init(text_of(""), array_of<StepRepr_HArray1OfRepresentationItem>(items), units.Value());
      if (representation == main) continue;
      const Handle(StepRepr_ShapeRepresentationRelationship) link = new StepRepr_ShapeRepresentationRelationship;
      link->Init(text_of(""), text_of(""), main, representation);
      roots.push_back(link);
    }
    for (const Handle(Standard_Transient) & root : roots) file_.AddWithRefs(root);
    dresser_.finish_part(units.Value(), file_);
    products_.add(own);
    part.shape = {};
  }

  StepData_StepModel& file_;
  STEPConstruct_ContextTool tool_;
  Report& report_;
  Dresser dresser_;
  Table<Part, Product> products_;
  std::map<std::string, int> last_numbers_;
};

void fill_header(const Handle(StepData_StepModel) & file, const kernel::WriteStep& request) {
  const Provenance& provenance = request.model.provenance;
  APIHeaderSection_MakeHeader header(file);
  header.SetName(text_of(request.file_name));
  header.SetTimeStamp(text_of(request.date));
  header.SetDescriptionValue(1, text_of(provenance.description));
  header.SetAuthorValue(1, text_of(provenance.author));
  header.SetOrganizationValue(1, text_of(provenance.organization));
  header.SetOriginatingSystem(text_of("tenon"));
  header.SetAuthorisation(text_of(""));
}

}  // namespace

kernel::Reply answer(kernel::WriteStep& request) {
  STEPControl_Controller::Init();
  Interface_Static::SetCVal("write.step.schema", request.ap242 ? "AP242DIS" : "AP214IS");
  StepData_GlobalFactors::Intance().InitializeFactors(1, 1, 1);
  STEPControl_Writer session;  // It empties its model when it ends.
  const Handle(StepData_StepModel) file = session.Model();
  fill_header(file, request);
  kernel::Reply reply;
  ProductWriter(file, reply.report).add(request.model);

  StepData_StepWriter speller(file);
  speller.FloatWriter().SetFormat(kRealFormat);
  speller.SendModel(Handle(StepData_Protocol)::DownCast(file->Protocol()));
  std::ostringstream text;
  if (!speller.Print(text)) throw Error("Open CASCADE could not spell the file");
  reply.text = without_marks(text.view());
  return reply;
}

}  // namespace tenon::occt
