#pragma once

#include "model/model.hpp"

namespace tenon {

/// Calls visit(attributes) for everything in the part that has them. The part may be const.
template <class AnyPart, class Visit>
void for_each_attributes(AnyPart& part, const Visit& visit) {
  const auto each = [&](auto&... lists) {
    const auto all_of = [&](auto& list) {
      for (auto& item : list) visit(item.attributes);
    };
    (all_of(lists), ...);
  };
  visit(part.attributes);
  each(part.instances);
  if (auto* draft = std::get_if<Draft>(&part.shape)) {
    each(draft->faces, draft->groups, draft->wires, draft->points, draft->facets);
  } else if (auto* brep = std::get_if<Brep>(&part.shape)) {
    each(brep->faces, brep->bodies, brep->wires, brep->points);
  } else if (auto* mesh = std::get_if<TriangleMesh>(&part.shape)) {
    each(mesh->patches, mesh->bodies, mesh->polylines);
  } else if (auto* tree = std::get_if<CsgTree>(&part.shape)) {
    each(tree->nodes);
    if (tree->boundary) each(tree->boundary->faces, tree->boundary->bodies);
  }
}

}  // namespace tenon
