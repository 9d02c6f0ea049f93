// Translating the selected entities of one part.
#pragma once

#include <vector>

#include "iges/read/attributes.hpp"
#include "iges/read/edge_lists.hpp"
#include "iges/read/selection.hpp"
#include "model/model.hpp"
#include "tenon/iges_options.hpp"

namespace tenon::iges {

/// What every part of a file is translated with.
struct Context {
  double millimetres_per_unit;
  const Selection& selection;
  const AttributeReader& attributes;
  const EdgeLists& edges;
  IgesCurves curves{};
};

struct TranslatedPart {
  Part part;                   ///< Its instances do not refer to parts yet, and its tree refers to `operands`.
  std::vector<Record> placed;  ///< For each instance, the definition of its part.
  std::vector<Record> operands;
  std::vector<Record> lost;
  Report report;
};

/// The items are translated in parallel.
TranslatedPart translate(const Selected& selected, const Context& context);

}  // namespace tenon::iges
