// The containers of 3MF and GLB round plain text, which unlike them can be changed at random and still be read.
#pragma once

#include <string>
#include <string_view>

namespace tenon::test {

/// A 3MF archive whose members 3D/0.model, 3D/1.model and so on are the pieces of the text between form feeds.
std::string packed_3mf(std::string_view models);

/// The binary chunk is four positions of 16 bytes each, and then six indices of two bytes each, unless one is given.
std::string packed_glb(std::string json, std::string binary = {});

}  // namespace tenon::test
