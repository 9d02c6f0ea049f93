#pragma once

#include <string>
#include <string_view>

#include "model/model.hpp"
#include "tenon/diagnostic.hpp"
#include "tenon/limits.hpp"

namespace tenon::stl {

struct ReadOptions {
  std::string file_name;
  double millimetres_per_unit = 1;
  ReadLimits limits{};
};

/// Binary STL has no signature, so ask the other formats first.
bool recognizes(std::string_view content);

/// One part, with a set of facets for each solid. A bad facet is left out, with an error in the report; an Error is
/// thrown if that leaves none.
Model read(std::string_view content, const ReadOptions& options, Report& report);

}  // namespace tenon::stl
