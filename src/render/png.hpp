#pragma once

#include <string>

#include "tenon/picture.hpp"

namespace tenon::draw {

/// The bytes of a PNG file.
std::string png_of(const Image& image);

}  // namespace tenon::draw
