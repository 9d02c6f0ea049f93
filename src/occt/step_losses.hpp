// Finding what Open CASCADE has passed over in a STEP file, which it mostly does in silence.
#pragma once

#include <TopoDS_Shape.hxx>
#include <Transfer_TransientProcess.hxx>

#include "occt/step_labels.hpp"

namespace tenon::occt {

/// Null if the entity gave none.
TopoDS_Shape translated(const Transfer_TransientProcess& process, const Entity& entity);

/// `model` is what was read, with its provenance.
void report_losses(const Transfer_TransientProcess& process, const StepLabels& labels, const Model& model,
                   Report& report);

}  // namespace tenon::occt
