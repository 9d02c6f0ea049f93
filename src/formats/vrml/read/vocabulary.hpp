// The node types of each version, and their fields.
#pragma once

#include <string_view>
#include <vector>

#include "tenon/provenance.hpp"
#include "vrml/syntax/file.hpp"

namespace tenon::vrml {

bool is_known(Version version, std::string_view type);

/// Its own, or the known one that an extension node of VRML 1.0 says it "isA".
std::string_view type_of(const Node& node);

/// Notes the nodes and fields that will have no effect, unless they never have one on a shape.
void check_vocabulary(const File& file, Notes& notes);

std::vector<Provenance::EntityCount> count_nodes(const File& file);

}  // namespace tenon::vrml
