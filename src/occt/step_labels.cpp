#include "occt/step_labels.hpp"

#include <APIHeaderSection_MakeHeader.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <Quantity_Color.hxx>
#include <STEPConstruct_Styles.hxx>
#include <StepBasic_Product.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepBasic_ProductDefinitionFormation.hxx>
#include <StepRepr_NextAssemblyUsageOccurrence.hxx>
#include <StepRepr_ProductDefinitionShape.hxx>
#include <StepSelect_StepType.hxx>
#include <StepShape_ContextDependentShapeRepresentation.hxx>
#include <StepShape_ShapeDefinitionRepresentation.hxx>
#include <StepVisual_ColourRgb.hxx>
#include <StepVisual_ContextDependentOverRidingStyledItem.hxx>
#include <StepVisual_PresentationLayerAssignment.hxx>
#include <StepVisual_PresentationStyleByContext.hxx>
#include <charconv>
#include <set>

#include "base/text.hpp"
#include "occt/jobs.hpp"

namespace tenon::occt {
namespace {

using Style = Handle(StepVisual_StyledItem);

std::optional<Color> color_of(const Style& style) {
  Handle(StepVisual_Colour) surface, boundary, curve, rendered;
  double transparency = 0;
  bool unused = false;
  if (!style->Styles()) return std::nullopt;
  STEPConstruct_Styles().GetColors(style, surface, boundary, curve, rendered, transparency, unused);
  const Handle(StepVisual_Colour) colour = surface ? surface : rendered ? rendered : curve;
  Color color{.opacity = 1 - transparency};
  if (const auto rgb = Handle(StepVisual_ColourRgb)::DownCast(colour)) {
    color = {rgb->Red(), rgb->Green(), rgb->Blue(), color.opacity};
  } else if (Quantity_Color named; colour && STEPConstruct_Styles::DecodeColor(colour, named)) {
    color = {std::round(named.Red()), std::round(named.Green()), std::round(named.Blue()), color.opacity};
  } else {
    return std::nullopt;
  }
  for (double* channel : {&color.red, &color.green, &color.blue, &color.opacity})
    *channel = std::clamp(*channel, 0.0, 1.0);
  return color;
}

/// The occurrence that a style's context stands for: a representation of it, or the relationship that places it.
Entity occurrence_of(const Entity& context, const Interface_Graph& graph) {
  for (Interface_EntityIterator users = graph.Sharings(context); users.More(); users.Next()) {
    Handle(StepRepr_PropertyDefinition) shape;
    if (const auto link = Handle(StepShape_ContextDependentShapeRepresentation)::DownCast(users.Value())) {
      shape = link->RepresentedProductRelation();
    } else if (const auto own = Handle(StepShape_ShapeDefinitionRepresentation)::DownCast(users.Value())) {
      shape = own->Definition().PropertyDefinition();
    }
    if (shape && shape->Definition().ProductDefinitionRelationship()) return shape->Definition().Value();
  }
  return {};
}

/// The item, or the occurrence, that the style is for. Null if it is for a whole path through the assembly.
Entity target_of(const Style& style, const Interface_Graph& graph) {
  if (const auto dependent = Handle(StepVisual_ContextDependentOverRidingStyledItem)::DownCast(style)) {
    const bool is_single = dependent->StyleContext() && dependent->NbStyleContext() == 1;
    const Entity context = is_single ? dependent->StyleContextValue(1).Value() : nullptr;
    return context ? occurrence_of(context, graph) : nullptr;
  }
  for (int i = 1; i <= style->NbStyles(); ++i) {
    const auto by_context = Handle(StepVisual_PresentationStyleByContext)::DownCast(style->StylesValue(i));
    if (!by_context || !by_context->StyleContext().Value()) continue;
    if (Entity occurrence = occurrence_of(by_context->StyleContext().Value(), graph)) return occurrence;
  }
  return style->ItemAP242().Value();
}

std::string name_of(const Entity& entity) {
  if (const auto item = Handle(StepRepr_RepresentationItem)::DownCast(entity)) return name_from(item->Name());
  if (const auto use = Handle(StepRepr_NextAssemblyUsageOccurrence)::DownCast(entity)) {
    const std::string description = name_from(use->Description());
    return description.empty() ? name_from(use->Name()) : description;
  }
  const auto definition = Handle(StepBasic_ProductDefinition)::DownCast(entity);
  if (!definition || !definition->Formation() || !definition->Formation()->OfProduct()) return {};
  const Handle(StepBasic_Product) product = definition->Formation()->OfProduct();
  const std::string name = name_from(product->Name()), id = name_from(product->Id());
  return name.empty() && !id.starts_with(kUnnamed) ? id : name;
}

std::optional<int> number_in(std::string_view text) {
  int number = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), number);
  return fault == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

std::string format_of(std::string schema) {
  for (char& letter : schema) letter = UpperCase(letter);
  if (schema.starts_with("AP242")) return "STEP AP242";
  if (schema.starts_with("AUTOMOTIVE_DESIGN")) return "STEP AP214";
  return schema.starts_with("CONFIG_CONTROL_DESIGN") || schema.starts_with("AP203") ? "STEP AP203" : "STEP " + schema;
}

}  // namespace

std::string name_from(const Handle(TCollection_HAsciiString) & text) {
  const std::string name(text ? trimmed(to_utf8(text->ToCString())) : "");
  return name == "NONE" ? "" : name;
}

StepLabels::StepLabels(const Handle(XSControl_WorkSession) & session, const std::string& label,
                       std::map<int, std::string> known)
    : file_(Handle(StepData_StepModel)::DownCast(session->Model())),
      label_(std::make_shared<std::string>(label)),
      layer_names_(std::move(known)) {
  if (label.empty()) label_.reset();
  for (const Style& style : all_of_kind<StepVisual_StyledItem>(*file_)) {
    const std::optional<Color> color = color_of(style);
    const Entity target = color ? target_of(style, session->Graph()) : nullptr;
    if (!target) continue;
    std::optional<Color>& own = looks_[target.get()].color;
    if (!own || style->IsKind(STANDARD_TYPE(StepVisual_OverRidingStyledItem))) own = color;
  }
  read_layers();
}

/// A layer whose name is a number has that number, and its description for a name. The others get free numbers.
void StepLabels::read_layers() {
  const auto layers = all_of_kind<StepVisual_PresentationLayerAssignment>(*file_);
  std::set<std::optional<int>> taken;
  for (const auto& layer : layers) taken.insert(number_in(name_from(layer->Name())));
  std::map<std::string, int> numbers;
  for (const auto& [number, name] : layer_names_) taken.insert(numbers[name] = number);
  int last = 0;
  for (const auto& layer : layers) {
    std::string name = name_from(layer->Name());
    std::optional<int> number = number_in(name);
    if (number) {
      name = name_from(layer->Description());
    } else if (numbers.contains(name)) {
      number = numbers[name];
    } else {
      while (taken.contains(++last)) continue;
      number = numbers[name] = last;
    }
    if (!name.empty()) layer_names_.try_emplace(*number, name);
    for (int i = 1; layer->AssignedItems() && i <= layer->NbAssignedItems(); ++i) {
      Entity item = layer->AssignedItemsValue(i).Value();
      if (const auto style = Style::DownCast(item)) item = style->ItemAP242().Value();
      std::vector<int>& own = looks_[item.get()].layers;
      if (std::ranges::count(own, *number) == 0) own.push_back(*number);
    }
  }
}

Source StepLabels::source_of(const Entity& entity) const {
  const int number = entity ? file_->IdentLabel(entity) : 0;
  return number > 0 ? Source{'#', static_cast<std::uint32_t>(number), label_} : Source{};
}

Attributes StepLabels::attributes_of(const Entity& entity) const {
  const auto found = looks_.find(entity.get());
  Attributes attributes = found != looks_.end() ? found->second : Attributes{};
  attributes.name = name_of(entity);
  attributes.source = source_of(entity);
  return attributes;
}

Provenance StepLabels::provenance() const {
  Provenance result{.format = "STEP"};
  const APIHeaderSection_MakeHeader header(file_);
  if (header.HasFs() && header.SchemaIdentifiers())
    result.format = format_of(name_from(header.SchemaIdentifiersValue(1)));
  if (header.HasFd() && header.Description()) result.description = name_from(header.DescriptionValue(1));
  if (header.HasFn()) {
    if (header.Author()) result.author = name_from(header.AuthorValue(1));
    if (header.Organization()) result.organization = name_from(header.OrganizationValue(1));
    result.system = name_from(header.OriginatingSystem());
    result.created = name_from(header.TimeStamp());
  }
  StepSelect_StepType types;
  types.SetProtocol(file_->Protocol());
  std::map<std::string, Provenance::EntityCount> counts;
  for (int i = 1; i <= file_->NbEntities(); ++i) {
    Provenance::EntityCount& count = counts[to_utf8(types.Value(file_->Value(i), file_))];
    ++count.count;
    if (file_->IsUnknownEntity(i)) ++count.untranslated;
  }
  for (const auto& [type, count] : counts) result.entities.push_back({type, {}, count.count, count.untranslated});
  return result;
}

}  // namespace tenon::occt
