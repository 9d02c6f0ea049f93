// What the commands print for people.
#pragma once

#include <string>

#include "cli/shoot.hpp"
#include "tenon/diagnostic.hpp"
#include "tenon/document.hpp"
#include "tenon/measurement.hpp"

namespace tenon::cli {

/// Long lists in the tree are cut short unless `everything` is wanted.
std::string info_text(const Document& document, bool everything);
/// The last line of check.
std::string verdict_text(const Document& document, const Report& report);
std::string measure_text(const Measurement& measurement, bool with_parts);
std::string summary_text(const ShotSummary& summary);

}  // namespace tenon::cli
