#pragma once

#include "model/attributes.hpp"
#include "tenon/document.hpp"

namespace tenon {

inline Identity identity_of(const Attributes& attributes) {
  return {attributes.name, attributes.source.label(), attributes.color, attributes.layers, attributes.line};
}

}  // namespace tenon
