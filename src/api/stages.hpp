// What the options do to a model after its reader and before its writer, whatever the format.
#pragma once

#include <optional>

#include "model/linked_facets.hpp"
#include "model/model.hpp"
#include "tenon/files.hpp"

namespace tenon {

/// Drops the attributes that are not wanted, heals, and runs the further repair steps. `resolution` is the one that
/// the file states, in its own unit.
void finish_reading(Model& model, const LoadOptions& options, std::optional<double> resolution, Report& report);

/// A copy with only the attributes that are kept; none if all are.
std::optional<Model> with_only(const KeptAttributes& kept, const Model& model);

/// A copy to which the steps for writing have been applied; none if there are none.
std::optional<Model> after_steps(const RepairSequence& sequence, const Model& model, Report& report);

/// Joins the flat faces of a mesh, for formats that have no meshes.
Brep heal_mesh(Draft faces, Report& report);

/// Its triangles as they are, if even merged they would be more faces than loading makes by default; otherwise none.
std::vector<LinkedBody> link_large_mesh(const TriangleMesh& mesh, Report& report);

}  // namespace tenon
