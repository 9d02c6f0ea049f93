// What compare and convert --verify have in common. docs/compare.md describes the output.
#pragma once

#include <string>

#include "cli/json_value.hpp"
#include "cli/options.hpp"
#include "tenon/compare.hpp"

namespace tenon::cli {

void declare_comparing(Options& options, CompareOptions& wanted);

/// The verdict comes first. Without `in_full`, the measures and the counts of samples are left out.
std::string comparison_text(const Comparison& comparison, bool in_full);
Json comparison_json(const Comparison& comparison);

/// One error with this code, unless the verdict is that they are the same.
Report report_of(const Comparison& comparison, std::string code);

}  // namespace tenon::cli
