#pragma once

#include <span>
#include <string>

#include "render/strokes.hpp"

namespace tenon::draw {

/// The strokes on the options' background, in a document of the options' size.
std::string svg_document(std::span<const Stroke> strokes, const RenderOptions& options);

}  // namespace tenon::draw
