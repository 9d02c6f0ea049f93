// What a STEP file says about its entities apart from their shapes.
#pragma once

#include <StepData_StepModel.hxx>
#include <TCollection_HAsciiString.hxx>
#include <XSControl_WorkSession.hxx>
#include <unordered_map>

#include "model/model.hpp"

namespace tenon::occt {

using Entity = Handle(Standard_Transient);

/// Empty for no text, and for the "NONE" that some senders put in its place.
std::string name_from(const Handle(TCollection_HAsciiString) & text);

class StepLabels {
 public:
  /// `label` names the file in sources, unless it is empty. Layers that are known already keep their numbers.
  StepLabels(const Handle(XSControl_WorkSession) & session, const std::string& label, std::map<int, std::string> known);

  /// Its source, colour and layers; and its name, if it is a product definition, an occurrence or an item.
  Attributes attributes_of(const Entity& entity) const;
  Source source_of(const Entity& entity) const;

  const std::map<int, std::string>& layer_names() const { return layer_names_; }
  /// From the header, with the entities counted by type. The unit is left as it is by default.
  Provenance provenance() const;

 private:
  void read_layers();

  Handle(StepData_StepModel) file_;
  std::shared_ptr<const std::string> label_;
  std::unordered_map<const Standard_Transient*, Attributes> looks_;
  std::map<int, std::string> layer_names_;
};

/// All the entities of a kind, in the file's order.
template <class Kind>
std::vector<Handle(Kind)> all_of_kind(const StepData_StepModel& file) {
  std::vector<Handle(Kind)> found;
  for (int i = 1; i <= file.NbEntities(); ++i) {
    if (const auto entity = Handle(Kind)::DownCast(file.Value(i))) found.push_back(entity);
  }
  return found;
}

}  // namespace tenon::occt
