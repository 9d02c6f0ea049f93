// What one model file in a 3MF archive holds, in millimetres.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "3mf/package.hpp"
#include "model/model.hpp"

namespace tenon::threemf {

/// A component, or an item of the build.
struct Use {
  std::string path;  ///< Of the model file that has the object; empty for the same one.
  std::uint32_t object = 0;
  Transform placement;
};

struct Object {
  std::string name;
  FacetSet facets;
  std::vector<Use> components;
  bool has_lattice = false;
};

struct Resources {
  std::string unit = "mm";
  double millimetres_per_unit = 1;
  std::map<std::uint32_t, Object> objects;
  std::vector<Use> build;
  bool has_textures = false;  ///< Or other properties that are no plain colours.
};

/// `millimetres_per_unit` overrides the file's unit.
Resources read_resources(Package& package, std::string_view path, std::optional<double> millimetres_per_unit);

}  // namespace tenon::threemf
