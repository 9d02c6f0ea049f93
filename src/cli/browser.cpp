#include "cli/browser.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <thread>

namespace tenon::cli {
namespace {

using namespace std::chrono_literals;

/// A program that is still running after this long is taken to be the browser itself.
constexpr auto kPatience = 1000ms, kPollingInterval = 10ms;

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

/// In a session of its own and without the terminal, so that it outlives both quietly. No shell sees the words.
std::optional<pid_t> start_detached(std::string program, std::string argument) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    posix_spawn_file_actions_addopen(&files, stream, "/dev/null", O_RDWR, 0);
  }
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK);
  const std::array<char*, 3> words{program.data(), argument.data(), nullptr};
  pid_t child = 0;
  const int fault = posix_spawnp(&child, words[0], &files, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return fault == 0 ? std::optional(child) : std::nullopt;
}

bool fails_at_once(pid_t child) {
  for (auto waited = 0ms; waited < kPatience; waited += kPollingInterval) {
    if (int status = 0; waitpid(child, &status, WNOHANG) == child) return status != 0;
    std::this_thread::sleep_for(kPollingInterval);
  }
  return false;
}

}  // namespace

std::optional<std::string> open_in_browser(const std::filesystem::path& page) {
  if (environment("DISPLAY").empty() && environment("WAYLAND_DISPLAY").empty()) return "there is no display";
  // $BROWSER may also be a list of command lines, which xdg-open knows how to read.
  std::string program = environment("BROWSER");
  if (program.empty() || program.find_first_of(": %") != std::string::npos) program = "xdg-open";
  const std::optional<pid_t> child = start_detached(program, std::filesystem::absolute(page).string());
  if (!child) return fmt::format("'{}' could not be started", program);
  if (fails_at_once(*child)) return fmt::format("'{}' failed", program);
  return std::nullopt;
}

}  // namespace tenon::cli
