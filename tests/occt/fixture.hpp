#pragma once

#include <algorithm>

#include "api/sample_files.hpp"

namespace tenon::test {

inline constexpr Color kBlue{0.1, 0.2, 0.9};

inline Document document_of(Model model) { return DocumentAccess::make(std::move(model), "sample"); }
inline Measures measures_of(Model model) { return measure(document_of(std::move(model))).total; }

/// The first with this code, or one without a code.
inline Diagnostic note_of(const Report& report, const std::string& code) {
  const auto found = std::ranges::find(report, code, &Diagnostic::code);
  return found != report.end() ? *found : Diagnostic{};
}

/// The text of the Error, or nothing if there is none.
inline std::string refusal_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return {};
}

class KernelFiles : public SampleFiles {
 protected:
  /// A shell script to stand in for the kernel.
  std::filesystem::path script(const std::string& commands) const {
    std::filesystem::path path = put("kernel", "#!/bin/sh\n" + commands + "\n");
    std::filesystem::permissions(path, std::filesystem::perms::owner_all);
    return path;
  }
};

class WithKernel : public KernelFiles {
 protected:
  void SetUp() override {
    if (kernel.program.empty()) GTEST_SKIP() << "built without Open CASCADE";
  }

  const KernelOptions kernel{TENON_KERNEL};
};

}  // namespace tenon::test
