// The public options as the IGES reader and writer take them.
#pragma once

#include <string_view>

#include "iges/read.hpp"
#include "iges/write/write.hpp"
#include "tenon/files.hpp"

namespace tenon {

iges::ReadOptions read_options(const LoadOptions& options, std::string_view file_name);

/// The report must outlive the result, whose healer adds to it.
iges::WriteOptions write_options(const IgesOptions& options, Report& report);

}  // namespace tenon
