#include "tenon/version.hpp"

namespace tenon {

std::string_view version() { return TENON_VERSION; }

}  // namespace tenon
