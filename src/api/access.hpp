#pragma once

#include <string>

#include "model/model.hpp"
#include "tenon/document.hpp"

namespace tenon {

/// The door between the public Document and the Model behind it.
struct DocumentAccess {
  static Document make(Model model, std::string file_name);
  static const Model& model(const Document& document);
};

}  // namespace tenon
