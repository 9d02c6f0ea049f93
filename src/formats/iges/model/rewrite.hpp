// Writing a File again, with every value as it is.
#pragma once

#include <string>

#include "iges/syntax/file.hpp"

namespace tenon::iges {

/// The fixed form of a file that was parsed with Detail::all. An entity whose parameters are lost becomes a null
/// entity, with an error. Throws out::Unwritable.
std::string rewritten(const File& file, Report& report);

}  // namespace tenon::iges
