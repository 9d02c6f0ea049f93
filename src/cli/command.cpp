#include "cli/command.hpp"

#include <fmt/core.h>

#include "cli/console.hpp"
#include "cli/values.hpp"
#include "tenon/threads.hpp"

namespace tenon::cli {

void Command::declare(Options& options) {
  declare_own(options);

  const auto take_folder = [this](const std::string& folder) { settings_.load.references.library.emplace_back(folder); };
  const auto take_threads = [this](const std::string& text) { threads_ = parse_count("--threads", text); };
  const auto take_setting = [this](const std::string& text) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos) throw Error(fmt::format("--set needs KEY=VALUE, not '{}'", text));
    settings_.set(text.substr(0, equals), text.substr(equals + 1));
  };
  options.heading("Options of every command");
  options.setting("--heal", "heal.level", settings_);
  options.setting("--max-repair", "heal.max.repair", settings_);
  options.setting("--input-unit", "read.unit", settings_);
  options.repeatable("--library", "FOLDER", take_folder,
                     "Also look here for the files that the input refers to; repeatable.");
  options.repeatable("--set", "KEY=VALUE", take_setting, "Any setting that 'tenon convert --help' lists; repeatable.");
  options.value("--threads", "N", take_threads, "Use at most this many. Default: all.");
  options.flag("--json", json_, "Print JSON alone on standard output.");
  options.flag("-v,--verbose", verbose_, "Print every diagnostic.");
  options.flag("-q,--quiet", quiet_, "Print only the diagnostics that are errors.");
}

Report Command::execute() {
  Report report;
  with_threads(threads_, [&] { report = run(); });
  return report;
}

void Command::declare_input(Options& options, Options::Need need) {
  options.text("FILE", "", input_, "The file to read; its content decides the format.", need);
}

void Command::tell(const Report& report, std::string_view file_name) const {
  const Severity least = quiet_ ? Severity::error : verbose_ ? Severity::info : Severity::warning;
  complain(folded(report, file_name, least, verbose_ ? report.size() : 1));
}

Loaded Command::load_and_tell(const std::string& file) const {
  Loaded loaded = load(file, settings_.load);
  tell(loaded.report, file);
  return loaded;
}

void append(Report& report, const Report& more) { report.insert(report.end(), more.begin(), more.end()); }

}  // namespace tenon::cli
