#pragma once

#include <memory>
#include <vector>

#include "model/model.hpp"
#include "trace/csg_form.hpp"
#include "trace/kernels.hpp"

namespace tenon::trace {

/// The forms of a healed model's primitives, and of the Breps and meshes that are operands. Each is prepared once
/// however many trees use it. The model must outlive the stock.
class CsgStock {
 public:
  static constexpr int kOwnShape = -1;

  explicit CsgStock(const Model& model, const Kernels& kernels = best_kernels());

  const Model& model() const { return model_; }
  const Kernels& kernels() const { return kernels_; }

  /// Of a node of the part's tree, or of its Brep or mesh for kOwnShape. Null if there is no solid.
  const Form* form(Id<Part> part, int node) const;
  /// Holds that form once it is placed.
  Box box(Id<Part> part, int node, const Transform& placement = {}) const;

 private:
  struct Shelf {
    std::vector<std::unique_ptr<const Form>> forms;
    Box own_box;
  };
  void fill(const Part& part, Shelf& shelf) const;

  const Model& model_;
  const Kernels& kernels_;
  std::vector<Shelf> shelves_;  ///< One for each part.
};

}  // namespace tenon::trace
