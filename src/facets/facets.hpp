// From polygons to sheets and solids. docs/facets.md describes the steps.
#pragma once

#include <functional>
#include <variant>
#include <vector>

#include "model/draft.hpp"
#include "model/linked_facets.hpp"
#include "model/triangle_mesh.hpp"
#include "tenon/healing.hpp"

namespace tenon::facets {

/// Builds curved faces whose joins are all stated. Healing knows how, and this layer lies below it.
using FaceBuilder = std::function<Brep(Draft, Report&)>;

/// The bodies that the sets make together: a mesh if they would have more faces than the options allow.
std::variant<Brep, TriangleMesh> solidify(std::vector<FacetSet> sets, const Healing& options, const FaceBuilder& build,
                                          Report& report);

/// The same bodies as triangles, if they would have more faces than the options allow, and otherwise none.
std::vector<LinkedBody> link_if_too_many(std::vector<FacetSet> sets, const Healing& options, Report& report);

}  // namespace tenon::facets
