#pragma once

#include <string>

#include "model/model.hpp"
#include "tenon/document.hpp"

namespace tenon {

/// The door between the public Document and the Model behind it.
struct DocumentAccess {
  /// The model is in millimetres.
  static Document make(Model model, std::string file_name);
  /// In the document's unit.
  static const Model& model(const Document& document);
  /// For writers, and for whatever reports a length in a diagnostic.
  static const Model& millimetre_model(const Document& document);
};

}  // namespace tenon
