#pragma once

#include "model/attributes.hpp"

namespace tenon {

/// `own`, with the colour and the layers of `outer` where it has none.
inline Attributes inheriting(Attributes own, const Attributes& outer) {
  if (!own.color) own.color = outer.color;
  if (own.layers.empty()) own.layers = outer.layers;
  return own;
}

}  // namespace tenon
