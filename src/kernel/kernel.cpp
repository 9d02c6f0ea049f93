#include "kernel/kernel.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <system_error>

#include "base/child_process.hpp"

namespace tenon::kernel {
namespace {

namespace fs = std::filesystem;
using Outcome = Reply::Outcome;

constexpr double kClockPerProcessorTime = 10;
constexpr int kCannotStart = 127;

/// The file that holds this code, and the executable; in a static build they are the same.
std::array<fs::path, 2> own_files() {
  std::error_code unknown;
  Dl_info library{};
  const bool found =
      dladdr(&kClockPerProcessorTime, &library) != 0 && library.dli_fname != nullptr && library.dli_fname[0] == '/';
  return {found ? fs::canonical(library.dli_fname, unknown) : fs::path(), fs::read_symlink("/proc/self/exe", unknown)};
}

fs::path find_program() {
  if (const char* named = std::getenv("TENON_OCCT"); named != nullptr && *named != '\0') return named;
  for (const fs::path& file : own_files()) {
    for (const char* place : {"tenon-occt", "../libexec/tenon/tenon-occt", "../../libexec/tenon/tenon-occt"}) {
      fs::path program = file.parent_path() / place;
      if (!file.empty() && access(program.c_str(), X_OK) == 0) return program;
    }
  }
  return {};
}

Reply missing(std::string_view what) {
  return {Outcome::missing,
          fmt::format("the kernel {}; install Open CASCADE (on Debian, libocct-data-exchange-dev and "
                      "libocct-modeling-algorithms-dev) and build tenon with TENON_WITH_OCCT=ON, or set TENON_OCCT to "
                      "the path of tenon-occt",
                      what)};
}

/// Why a kernel ended before its next reply.
Reply loss(const ChildOutcome& end, const fs::path& program, double seconds) {
  if (end.end == ChildOutcome::out_of_time || (end.end == ChildOutcome::signalled && end.code == SIGPROF)) {
    return {
        Outcome::timed_out,
        fmt::format("the kernel was stopped at its limit of {:.3g} s (read.kernel.time.limit, write.kernel.time.limit)",
                    seconds)};
  }
  if (end.end == ChildOutcome::signalled)
    return {Outcome::crashed, fmt::format("the kernel crashed (signal {})", end.code)};
  if (end.code == kCannotStart) return missing(program.string() + " cannot be started");
  if (end.code == kWrongProtocol) return missing(program.string() + " belongs to another version of tenon");
  return {Outcome::crashed, fmt::format("the kernel ended without an answer (exit status {})", end.code)};
}

}  // namespace

std::vector<Reply> ask(const fs::path& program, std::span<const std::string> requests, double seconds) {
  const fs::path found = program.empty() ? find_program() : program;
  std::vector<Reply> replies;
  if (found.empty()) replies.resize(requests.size(), missing("tenon-occt is not installed"));
  while (replies.size() < requests.size()) {
    const std::span<const std::string> rest = requests.subspan(replies.size());
    std::string input;
    for (const std::string& request : rest) input += request;
    const ChildOutcome end = run_child({found,
                                        {std::string(kProtocol), fmt::format("{}", seconds)},
                                        input,
                                        kClockPerProcessorTime * seconds * static_cast<double>(rest.size())});
    for (std::string_view output = end.output; replies.size() < requests.size();) {
      std::optional<Reply> reply = take_reply(output);
      replies.push_back(reply ? std::move(*reply) : loss(end, found, seconds));
      if (!reply) break;
    }
  }
  return replies;
}

}  // namespace tenon::kernel
