// Boolean trees as faces or triangles, for everything that cannot hold a tree.
#pragma once

#include <filesystem>
#include <optional>

#include "model/model.hpp"

namespace tenon::booleans {

struct Options {
  std::filesystem::path kernel{};   ///< Empty for the installed one.
  std::optional<double> seconds{};  ///< For the kernel, on each tree.
  std::optional<double> chord{};    ///< That a fallback mesh aims at; the default is 1/2000 of its diagonal.
};

bool has_trees(const Model& model);

/// The same parts under the same ids, with each placed tree as a Brep that rays have found to be the same solid, or
/// else, with a warning, as a watertight mesh. Parts that were only operands are left blank.
Model without_trees(const Model& model, const Options& options, Report& report);

/// The same, but with flat faces for every mesh, and without the parts that nothing places.
Model as_breps(const Model& model, const Options& options, Report& report);

}  // namespace tenon::booleans
