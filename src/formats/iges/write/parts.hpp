// The tree of parts as entities: subfigures, solid assemblies and external references.
#pragma once

#include "iges/write/entities.hpp"
#include "iges/write/plan.hpp"

namespace tenon::iges::out {

/// The entities of the file that holds `top`: the root, or a part that the plan gives a file of its own. Such a file
/// lists its part in an index, and also shows it when it is opened by itself.
Entities file_entities(const Model& model, const Plan& plan, Id<Part> top, const WriteOptions& options, Report& report);

}  // namespace tenon::iges::out
