// Pictures of a healed model. The namespace is not named after the layer because tenon::render is a public function.
#pragma once

#include <string>

#include "model/model.hpp"
#include "tenon/picture.hpp"

namespace tenon::draw {

/// The model must hold something, and the options must be within their ranges.
Image image_of(const Model& model, const RenderOptions& options);

/// The lines alone, as an SVG document.
std::string svg_of(const Model& model, const RenderOptions& options);

}  // namespace tenon::draw
