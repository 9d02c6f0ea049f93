#pragma once

#include <string_view>

namespace tenon::iges {

/// What the specification calls an entity type, such as "trimmed surface" for 144.
std::string_view entity_name(int type);

}  // namespace tenon::iges
