#pragma once

#include <vector>

#include "facets/mosaic.hpp"

namespace tenon::facets {

/// No flat is in two of them.
std::vector<Round> find_rounds(const Mosaic& mosaic);

}  // namespace tenon::facets
