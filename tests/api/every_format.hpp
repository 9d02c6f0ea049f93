#pragma once

#include <cstdlib>

#include "sample_files.hpp"

namespace tenon::test {

class EveryFormat : public SampleFiles {
 protected:
  EveryFormat() { setenv("TENON_OCCT", TENON_KERNEL, 1); }

  /// One for each format that this build can write.
  static std::vector<std::string> written_extensions() {
    std::vector<std::string> extensions;
    for (const Format& format : formats()) {
      if (format.name == "STEP" && std::string_view(TENON_KERNEL).empty()) continue;
      if (format.writable) extensions.emplace_back(format.extensions.front());
    }
    return extensions;
  }
};

}  // namespace tenon::test
