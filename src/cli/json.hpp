// What the commands print with --json: each result is one line. docs/commands.md describes the fields.
#pragma once

#include <string>
#include <string_view>

#include "cli/shoot.hpp"
#include "tenon/diagnostic.hpp"
#include "tenon/document.hpp"
#include "tenon/measurement.hpp"

namespace tenon::cli {

/// Quoted and escaped. Here as in all that follows, bytes that are not UTF-8 become U+FFFD.
std::string json_string(std::string_view text);

std::string info_json(const Document& document);
std::string check_json(const Document& document, const Report& report);
std::string measure_json(const Measurement& measurement);
std::string summary_json(const ShotSummary& summary);
/// Of a command that wrote a file.
std::string output_json(std::string_view path, const Report& report);

}  // namespace tenon::cli
