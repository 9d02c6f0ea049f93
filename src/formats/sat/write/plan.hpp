// A model as a flat list of bodies, edges and points, since SAT has no assemblies.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "sat/write/lumps.hpp"

namespace tenon::sat::out {

struct PlacedLump {
  Id<Lump> lump;
  Transform placement;  ///< Rigid.
};

/// One entity at the top of the file: a body, an edge or a vertex.
struct Entry {
  std::variant<PlacedLump, Arc, Vec3> shape;
  std::optional<Color> color;
  std::string name;
};

struct Plan {
  Table<Part, std::vector<LinkedBody>> linked;  ///< What lumps refer to.
  Table<Lump> lumps;
  std::vector<Entry> entries;
};

/// Throws an Error that names the file if the model would need more records than tenon reads by default.
Plan plan_of(const Model& model, const WriteOptions& options, const std::string& file_name, Report& report);

}  // namespace tenon::sat::out
