#include "cli/command.hpp"

#include <fmt/core.h>

#include <chrono>

#include "cli/console.hpp"
#include "cli/sources.hpp"
#include "cli/values.hpp"
#include "tenon/threads.hpp"

namespace tenon::cli {

void Command::declare(Options& options) {
  declare_own(options);

  const auto take_threads = [this](const std::string& text) { threads_ = parse_count("--threads", text); };
  const auto take_level = [this](const std::string& text) { trace_.level = parse_trace_level("--trace", text); };
  options.heading(kSharedHeading);
  declare_reading(options);
  options.value("--threads", "N", take_threads, "Use at most this many. Default: all.");
  options.flag("--json", json_, "Print JSON alone on standard output.");
  options.flag("-v,--verbose", verbose_, "Print every diagnostic.");
  options.flag("-q,--quiet", quiet_, "Print only the diagnostics that are errors.");
  options.value("--trace", "LEVEL", take_level, "0 folds repeats, 1 gives every warning, 2 notes too, 3 times too.");
  options.text("--log", "FILE", log_, "Add the trace to this file.");
}

void Command::declare_reading(Options& options) {
  const auto take_folder = [this](const std::string& folder) {
    settings_.load.references.library.emplace_back(folder);
  };
  const auto take_setting = [this](const std::string& text) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos) throw Error(fmt::format("--set needs KEY=VALUE, not '{}'", text));
    settings_.set(text.substr(0, equals), text.substr(equals + 1));
  };
  const auto take_file = [this](const std::string& file) {
    settings_.read(file);
    settings_files_.emplace_back(file);
  };
  options.setting("--heal", "heal.level", settings_);
  options.setting("--max-repair", "heal.max.repair", settings_);
  options.action(
      "--recognize", [this] { settings_.set("heal.recognize", "on"); },
      "Rebuild faceted cylinders, cones, spheres and tori as true surfaces.");
  options.setting("--recognize-tolerance", "heal.recognize.tolerance", settings_);
  options.setting("--input-unit", "read.unit", settings_);
  const auto take_selection = [this](const std::string& text) { settings_.load.select = text; };
  options.value("--select", "SELECTION", take_selection,
                "Take only these IGES entities: D143, level(5), iges-faces...");
  options.repeatable("--library", "FOLDER", take_folder,
                     "Also look here for the files that the input refers to; repeatable.");
  options.repeatable("--set", "KEY=VALUE", take_setting, "Any setting that 'tenon settings' lists; repeatable.");
  options.before_others("--config", "FILE", take_file,
                        "Lines of KEY = VALUE, which other options overrule; repeatable.");
}

Report Command::execute() {
  require_separate_log(log_, {input_});
  require_separate_log(log_, settings_files_);
  std::error_code is_new;
  const std::uintmax_t log_size = std::filesystem::file_size(log_, is_new);
  trace_.send_to(log_);
  if (verbose_) trace_.level = std::max<int>(trace_.level, Trace::kEverything);
  Report report;
  try {
    with_threads(threads_, [&] { report = run(); });
  } catch (const LogIsInput& refusal) {
    // What was said of one input may be in the log before another is found to refer to it.
    std::error_code fault;
    if (!is_new && refusal.what() == std::string_view(LogIsInput(log_).what()) &&
        std::filesystem::file_size(log_, fault) != log_size) {
      std::filesystem::resize_file(log_, log_size, fault);
    }
    throw;
  } catch (const Error& refusal) {
    if (!log_.empty()) trace_.write(fmt::format("refused: {}\n", refusal.what()));
    throw;
  }
  return report;
}

void Command::declare_input(Options& options, Options::Need need) {
  options.text("FILE", "", input_, "The file to read; its content decides the format.", need);
}

void Command::tell(const Report& report, std::string_view file_name) const {
  const bool logged = !trace_.file_name().empty();
  if (logged || !quiet_) trace_.write(report, file_name);
  if (logged || quiet_) complain(folded(report, file_name, Severity::error, 1));
}

Loaded Command::load_and_tell(const std::string& file) {
  require_separate_log(log_, {file});
  const auto start = std::chrono::steady_clock::now();
  Loaded loaded = load(file, settings_.load);
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  require_separate_log(log_, loaded.document.source_files());
  tell(loaded.report, file);
  if (trace_.level >= Trace::kSteps) {
    trace_.write(fmt::format("{}: read as {} and healed in {:.3f} s\n", file, loaded.document.provenance().format,
                             time.count()));
  }
  loaded_.push_back(loaded.document);
  return loaded;
}

void append(Report& report, const Report& more) { report.insert(report.end(), more.begin(), more.end()); }

}  // namespace tenon::cli
