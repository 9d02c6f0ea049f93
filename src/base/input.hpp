// Getting at the content of an input file, whatever compression or editor it has been through.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "tenon/limits.hpp"

namespace tenon {

/// The bytes of a file or a pipe. Every failure is an Error that names the file.
std::string read_file(const std::filesystem::path& path, const ReadLimits& limits = {});

/// Undoes gzip, turns UTF-16 into UTF-8 and drops a byte-order mark; other bytes come back as they are. A damaged gzip
/// stream is an Error that names the file.
std::string unwrapped(std::string bytes, std::string_view file_name, const ReadLimits& limits = {});

/// What a format's reader is given: unwrapped(read_file(path)).
std::string read_input(const std::filesystem::path& path, const ReadLimits& limits = {});

}  // namespace tenon
