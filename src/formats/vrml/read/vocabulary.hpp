// The node types of each version, and their fields.
#pragma once

#include <string_view>
#include <vector>

#include "tenon/provenance.hpp"
#include "vrml/syntax/file.hpp"

namespace tenon::vrml {

bool is_known(Version version, std::string_view type);

/// Notes the nodes and fields that will have no effect, unless they never have one on a shape.
void check_vocabulary(const File& file, Notes& notes);

std::vector<Provenance::EntityCount> count_nodes(const File& file);

}  // namespace tenon::vrml
