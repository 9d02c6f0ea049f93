#pragma once

#include <vector>

#include "model/brep.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::heal {

struct OrientedShell {
  Shell shell;
  double volume = 0;  ///< Zero unless it is closed and holds something.
};

/// Gathers faces that edges join, and turns them to agree: outward where the shell is closed, and otherwise as the
/// file has most of them. A shell with only one side is cut open. No edge may have more than two uses.
std::vector<OrientedShell> orient_shells(Brep& brep, Report& report);

void turn_over(Brep& brep, const Shell& shell);

}  // namespace tenon::heal
