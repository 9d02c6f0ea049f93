// Running the command on a hostile file, with 1 GiB of memory and 10 s of processor time.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <string_view>
#include <vector>

#include "base/child_process.hpp"

namespace tenon::test {

/// `tenon check` of a file named "hostile" with this content.
ChildOutcome checked_within_caps(std::string_view content, const std::vector<std::string>& options = {});

/// Whether that is refused with status 2, in words that name the file and hold `words`, such as "limit.nesting".
testing::AssertionResult is_refused(std::string_view content, std::string_view words,
                                    const std::vector<std::string>& options = {});

/// Whether it ends with status 0 or 1, and reports `words`, such as a diagnostic's code.
testing::AssertionResult is_reported(std::string_view content, std::string_view words,
                                     const std::vector<std::string>& options = {});

}  // namespace tenon::test
