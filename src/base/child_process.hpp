// Running work that may hang, crash or swell in a process of its own.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tenon {

struct ChildRequest {
  std::filesystem::path program;
  std::vector<std::string> arguments{};
  std::string_view input{};  ///< Its standard input.
  std::optional<double> seconds{};
  std::optional<std::uint64_t> memory_bytes{};  ///< Past this, its allocations fail.
};

struct ChildOutcome {
  enum End { exited, signalled, out_of_time };
  End end = exited;
  int code = 0;  ///< The exit status, 127 if the program could not be started; or the signal.
  std::string output, errors;
  double seconds = 0;
  std::uint64_t peak_bytes = 0;
};

/// Waits for the child, which also ends if this process does or the work is cancelled. Any thread may call it.
ChildOutcome run_child(const ChildRequest& request);

}  // namespace tenon
