#include "cli/console.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <mutex>
#include <span>
#include <system_error>

#include "tenon/digest.hpp"

namespace tenon::cli {
namespace {

// There is one terminal, and the thread that shows progress shares it.
std::mutex terminal;
bool status_shown = false;

void replace_status(std::string_view line) {
  if (status_shown || !line.empty()) std::fputs(fmt::format("\r\033[K{}", line).c_str(), stderr);
  status_shown = !line.empty();
}

void clear_status() {
  const std::lock_guard lock(terminal);
  replace_status("");
}

Diagnostic summary_of(std::span<const Diagnostic> rest) {
  const Diagnostic& largest = *std::ranges::max_element(rest, {}, &Diagnostic::size);
  const std::string size = largest.size ? fmt::format(", up to {:.3g} mm", *largest.size) : "";
  return {largest.severity, largest.code, "", fmt::format("and {} more like that{}; -v lists them", rest.size(), size)};
}

}  // namespace

void print(std::string_view text) {
  clear_status();
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) return;
  throw Error("cannot write to standard output: " + std::generic_category().message(errno));
}

void complain(std::string_view text) {
  clear_status();
  std::fwrite(text.data(), 1, text.size(), stderr);
}

void show_status(std::string_view line) {
  if (isatty(STDERR_FILENO) == 0) return;
  const std::lock_guard lock(terminal);
  replace_status(line);
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string folded(const Report& report, std::string_view file_name, Severity least, std::size_t most_alike) {
  std::string text;
  const auto add = [&](const Diagnostic& note) { text += fmt::format("{}: {}\n", file_name, to_string(note)); };
  for (const Report& group : by_code(report, least)) {
    const std::size_t shown = group.size() - 1 > most_alike ? most_alike : group.size();
    for (std::size_t i = 0; i < shown; ++i) add(group[i]);
    if (shown < group.size()) add(summary_of(std::span(group).subspan(shown)));
  }
  return text;
}

}  // namespace tenon::cli
