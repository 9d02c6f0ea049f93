#include "limits/capped.hpp"

#include <fstream>

#include "support/specimens.hpp"

namespace tenon::test {
namespace {

testing::AssertionResult judged(bool right, const ChildOutcome& outcome) {
  if (right && outcome.end == ChildOutcome::exited) return testing::AssertionSuccess();
  return testing::AssertionFailure() << (outcome.end == ChildOutcome::exited ? "status " : "signal ") << outcome.code
                                     << ": " << (outcome.errors + outcome.output).substr(0, 2000);
}

bool says(const ChildOutcome& outcome, std::string_view words) {
  return (outcome.output + outcome.errors).find(words) != std::string::npos;
}

}  // namespace

ChildOutcome checked_within_caps(std::string_view content, const std::vector<std::string>& options) {
  const Folder folder;
  const std::filesystem::path path = folder.path / "hostile";
  std::ofstream(path, std::ios::binary) << content;
  std::vector<std::string> words{"-c", R"(ulimit -t 10 && exec "$0" "$@")", TENON_COMMAND, "check", path.string()};
  words.insert(words.end(), options.begin(), options.end());
  return run_child({.program = "/bin/sh", .arguments = words, .memory_bytes = std::uint64_t{1} << 30});
}

testing::AssertionResult is_refused(std::string_view content, std::string_view words,
                                    const std::vector<std::string>& options) {
  const ChildOutcome outcome = checked_within_caps(content, options);
  return judged(outcome.code == 2 && says(outcome, "hostile") && says(outcome, words), outcome);
}

testing::AssertionResult is_reported(std::string_view content, std::string_view words,
                                     const std::vector<std::string>& options) {
  const ChildOutcome outcome = checked_within_caps(content, options);
  return judged(outcome.code < 2 && says(outcome, words), outcome);
}

}  // namespace tenon::test
