// What each part of a model becomes, which all the files of one output must agree on.
#pragma once

#include <string>
#include <vector>

#include "iges/write/line_weights.hpp"
#include "iges/write/write.hpp"

namespace tenon::iges::out {

struct PartPlan {
  enum Form { solid, assembly, subfigure };

  Form form = subfigure;
  bool is_placed = false;     ///< Otherwise it is only an operand.
  bool by_subfigure = false;  ///< Its instances are of type 408 and not 430, so a solid is put into a subfigure.
  int depth = 0;              ///< Of the subfigures that are nested in it.
  /// Its only use is an instance that says nothing, so its own entity can stand in the place of that.
  bool stands_for_instance = false;
  bool is_independent = false;  ///< It does so at the top level.
  std::string entry, file;      ///< Its name in the index of a file of its own, if it has one.

  /// Its entity is a subfigure, a single solid, or else a solid assembly.
  bool is_subfigure() const { return by_subfigure && !stands_for_instance; }
  bool is_one_solid() const { return !is_subfigure() && form != assembly; }
};

struct Plan {
  bool as_solids = false;
  Table<Part, PartPlan> parts;
  LineWeights line_weights;
};

/// Whether assemblies are to be written as 184 and 430.
bool writes_solid_assemblies(const Model& model, const WriteOptions& options);

Plan plan_of(const Model& model, const WriteOptions& options, const std::filesystem::path& output);

/// The parts that must be single solids because the trees of `users` are made of them, in ascending order.
std::vector<Id<Part>> operands_under(const Model& model, const std::vector<Id<Part>>& users);

}  // namespace tenon::iges::out
