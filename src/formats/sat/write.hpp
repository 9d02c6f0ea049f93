// Writing ACIS SAT. docs/sat.md says what becomes of each part of a model.
#pragma once

#include <chrono>
#include <functional>
#include <optional>

#include "base/output_file.hpp"
#include "model/linked_facets.hpp"
#include "model/model.hpp"

namespace tenon::sat {

/// As the header numbers them.
enum class Version { v4 = 400, v7 = 700 };

struct WriteOptions {
  Version version = Version::v7;
  /// Whether wires become bodies rather than loose edges. By default they do only if the model has no faces.
  std::optional<bool> wire_bodies{};
  std::optional<std::chrono::sys_seconds> date;  ///< The default is the present.
  std::function<Brep(Draft)> heal_mesh;          ///< Joins the faces of a mesh. Without it, meshes are left out.
  /// The bodies of a mesh that is too large for that, and none for any other.
  std::function<std::vector<LinkedBody>(const TriangleMesh&)> link_mesh{};
};

/// A body for each solid, sheet and wire, and a vertex for each point, wherever it is placed. Throws an Error if the
/// model has none of those, or so many that the file could not be read again.
void write(const Model& model, const WriteOptions& options, OutputFile& file, Report& report);

}  // namespace tenon::sat
