// What an OBJ file says, before its indices and materials are looked up.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "obj/materials.hpp"

namespace tenon::obj {

/// A run of elements of one kind that have the same name and material.
struct Run {
  enum class Kind { faces, lines, points };

  Kind kind;
  std::string name, material;
  Source source;                       ///< Of its first element.
  std::vector<std::uint32_t> corners;  ///< From zero; they may be past the last vertex.
  std::vector<std::uint32_t> ends;     ///< Where each element ends in `corners`.
};

struct Statements {
  std::vector<Vec3> vertices;       ///< One that cannot be read keeps its place, and is not finite.
  std::vector<Vec3> vertex_colors;  ///< For the first vertices, or none; negative for one that has no colour.
  std::vector<Run> runs;
  std::vector<Provenance::EntityCount> counts;
};

bool is_statement(std::string_view keyword);

/// Material files are loaded as they are named.
Statements parse(std::string_view text, ReadBudget& budget, Materials& materials, Report& report);

}  // namespace tenon::obj
