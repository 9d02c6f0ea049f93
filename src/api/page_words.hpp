// What a report page says of its findings.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "page/content.hpp"
#include "tenon/measurement.hpp"
#include "tenon/page.hpp"

namespace tenon {

/// The file, and the other one if there is one.
std::vector<const Loaded*> files_of(const Findings& findings);

/// Without its folder, which the page's reader has no use for and perhaps no right to.
std::string shown_name(const std::filesystem::path& path);

/// Such as "part.igs → part.sat".
std::string subject_of(const Findings& findings);

/// `measures` are those of files_of().
page::Banner banner_of(const Findings& findings, std::span<const std::optional<Measures>> measures);
std::vector<page::Fact> facts_of(const Findings& findings, std::span<const std::optional<Measures>> measures);

/// Lists the differences, with a spot for each that has a place. The content must have its files.
void add_differences(const Comparison& comparison, page::Content& content);

}  // namespace tenon
