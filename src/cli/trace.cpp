#include "cli/trace.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "cli/console.hpp"
#include "cli/names.hpp"
#include "cli/values.hpp"
#include "tenon/files.hpp"

namespace tenon::cli {
namespace {

[[noreturn]] void refuse(const std::string& file_name) {
  throw Error(fmt::format("{}: cannot write the log: {}", file_name, std::generic_category().message(errno)));
}

/// A log is added to in place, which would spoil a model that is read, and be lost under a file that is written.
void require_no_model(const std::string& file_name) {
  const std::string extension = lower_case(std::filesystem::path(file_name).extension());
  for (const std::string_view taken : {".mtl", ".wrz", ".gz", ".png", ".svg", ".html", ".htm"}) {
    if (extension != taken) continue;
    throw Error(fmt::format("{}: tenon reads or writes {} files; give the log another name", file_name, taken));
  }
  for (const Format& format : formats()) {
    if (std::ranges::count(format.extensions, extension) == 0) continue;
    throw Error(fmt::format("{}: that is a name for {}; give the log another", file_name, format.name));
  }
}

}  // namespace

void Trace::send_to(const std::string& file_name) {
  if (!file_name.empty()) require_no_model(file_name);
  std::FILE* const file = file_name.empty() ? nullptr : std::fopen(file_name.c_str(), "abe");
  if (file == nullptr && !file_name.empty()) refuse(file_name);
  file_.reset(file);
  file_name_ = file_name;
}

void Trace::write(std::string_view text) const {
  if (!file_) return complain(text);
  if (std::fwrite(text.data(), 1, text.size(), file_.get()) != text.size() || std::fflush(file_.get()) != 0)
    refuse(file_name_);
}

void Trace::write(const Report& report, std::string_view subject) const {
  write(folded(report, subject, level >= kEverything ? Severity::info : Severity::warning,
               level == kFolded ? 1 : report.size()));
}

int parse_trace_level(std::string_view option, std::string_view text) {
  const int level = parse_count(option, text);
  if (level > Trace::kHighest) throw Error(fmt::format("{} needs a level from 0 to 9, not '{}'", option, text));
  return level;
}

}  // namespace tenon::cli
