// Where the splines of a boundary or a wire are cut into several edges.
#pragma once

#include "iges/read/record.hpp"
#include "model/draft.hpp"
#include "tenon/iges_options.hpp"

namespace tenon::iges {

enum class Space { model, parameters };

/// By default, splines are cut at their real corners where there are not too many, so that the sides of a polygon are
/// lines. `owner` is any entity of the pieces' file.
void cut_into_edges(TrimLoop& pieces, Space space, const Record& owner, const IgesCurves& options, Report& report);

}  // namespace tenon::iges
