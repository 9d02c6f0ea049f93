// Pictures of the exact geometry.
#pragma once

#include <filesystem>
#include <string_view>

#include "tenon/document.hpp"
#include "tenon/picture.hpp"

namespace tenon {

/// "iso", "front", "back", "left", "right", "top" or "bottom". Another name is an Error that gives the nearest.
View named_view(std::string_view name);

/// Throws Error if there is nothing to draw, or an option is out of range.
Image render(const Document& document, const RenderOptions& options = {});

/// Writes a .png or, for a wireframe, an .svg. After an Error, an older file of that name is untouched.
void save_picture(const Document& document, const std::filesystem::path& path, const RenderOptions& options = {});

}  // namespace tenon
