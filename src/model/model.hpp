// The whole content of a file, in millimetres: the data behind the public Document.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "model/brep.hpp"
#include "model/csg.hpp"
#include "model/draft.hpp"
#include "model/triangle_mesh.hpp"
#include "tenon/provenance.hpp"

namespace tenon {

/// One placement of a part in another.
struct Instance {
  Id<Part> part;
  Transform placement;  ///< Any invertible affine map.
  Attributes attributes;
};

/// A shape of its own, instances of other parts, or both. It is stored once however often it is placed.
struct Part {
  /// A reader leaves Drafts, and healing replaces each with a Brep.
  std::variant<std::monostate, Draft, Brep, CsgTree, TriangleMesh> shape;
  std::vector<Instance> instances;
  Attributes attributes;

  const Brep* brep() const { return std::get_if<Brep>(&shape); }
  /// Its exact faces: its Brep, or that of the one primitive that it is.
  const Brep* boundary() const {
    const auto* tree = std::get_if<CsgTree>(&shape);
    return tree != nullptr && tree->boundary ? &*tree->boundary : brep();
  }
};

struct Model {
  /// A part stands after every part that it places or has as a CSG operand, and the last one is the root. So there are
  /// no cycles, and one pass in either direction visits the tree. The root reaches every part in one of those ways.
  Table<Part> parts;
  std::map<int, std::string> layer_names;
  Provenance provenance;

  Id<Part> root() const { return Id<Part>(parts.size() - 1); }
};

/// A model of one part.
Model model_of(Part part);

/// How often each part is placed, counting every path from the root; it stops growing at the largest value.
Table<Part, std::uint64_t> placement_counts(const Model& model);

/// Whether each part is an operand of a CSG tree, or is placed in one that is.
Table<Part, bool> used_as_operands(const Model& model);

/// A part at the end of one path from the root.
struct Occurrence {
  Id<Part> part;
  Transform placement;                    ///< Into the root's coordinates.
  std::optional<Color> color;             ///< For what has none of its own.
  std::span<const Instance* const> path;  ///< From the root down; valid only during the visit.
};

/// Visits every path from the root, parents first, without recursion and without storing them.
void for_each_occurrence(const Model& model, const std::function<void(const Occurrence&)>& visit);

/// The instance's own name, or else its part's, or else its source's label.
std::string name_of(const Model& model, const Instance& instance);

}  // namespace tenon
