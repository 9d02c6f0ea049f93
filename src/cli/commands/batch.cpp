#include <fmt/core.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <map>
#include <memory>

#include "batch/run.hpp"
#include "cli/command.hpp"
#include "cli/commands/convert.hpp"
#include "cli/console.hpp"
#include "cli/json_value.hpp"
#include "cli/names.hpp"
#include "cli/recorded_options.hpp"
#include "cli/sources.hpp"
#include "cli/supervisor.hpp"
#include "cli/values.hpp"
#include "tenon/version.hpp"

namespace tenon::cli {
namespace {

using batch::Record;
using batch::Status;
using Tally = std::map<std::string, std::size_t>;

batch::Shard parse_shard(const std::string& text) {
  const std::size_t slash = text.find('/');
  const int number = slash == std::string::npos ? 0 : parse_count("--shard", text.substr(0, slash));
  const int count = slash == std::string::npos ? 0 : parse_count("--shard", text.substr(slash + 1));
  if (number < 1 || number > count) throw Error(fmt::format("--shard needs I/N with I from 1 to N, not '{}'", text));
  return {static_cast<std::size_t>(number), static_cast<std::size_t>(count)};
}

double parse_limit(std::string_view option, const std::string& text) {
  const double limit = parse_real(option, text);
  if (limit > 0 && limit < 1e12) return limit;
  throw Error(fmt::format("{} needs a number above zero, not '{}'", option, text));
}

/// The usual extension of the format that a name or an extension stands for.
std::string parse_format(const std::string& text) {
  const std::string word = lower_case(text.substr(text.starts_with('.') ? 1 : 0));
  std::string known;
  for (const Format& format : formats()) {
    if (!format.writable) continue;
    for (const std::string_view extension : format.extensions) {
      if (word == extension.substr(1)) return std::string(extension);
    }
    if (word == lower_case(std::string(format.name))) return std::string(format.extensions.front());
    known += fmt::format("{}{}", known.empty() ? "" : ", ", format.extensions.front().substr(1));
  }
  throw Error(fmt::format("--to needs one of {}, not '{}'", known, text));
}

std::vector<std::string> readable_extensions() {
  std::vector<std::string> extensions;
  for (const Format& format : formats()) {
    if (format.readable) extensions.insert(extensions.end(), format.extensions.begin(), format.extensions.end());
  }
  return extensions;
}

std::size_t usable_processors() {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed)
                                                             : std::thread::hardware_concurrency();
}

std::uint64_t machine_memory() { return static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE); }

bool went_wrong(const Record& record) { return record.status != Status::converted && record.status != Status::skipped; }

std::string tally_text(const Tally& tally) {
  std::string text;
  for (const auto& [word, count] : tally) text += fmt::format("{}{} {}", text.empty() ? "" : ", ", count, word);
  return text;
}

Json tally_json(const Tally& tally) {
  Json json = Json::object();
  for (const auto& [word, count] : tally) json.add(word, count);
  return json;
}

class Batch : public Command {
  void declare_own(Options& options) override {
    const auto take_format = [this](const std::string& text) { extension_ = parse_format(text); };
    const auto take_shard = [this](const std::string& text) { request_.shard = parse_shard(text); };
    const auto take_time = [this](const std::string& text) { request_.seconds = parse_limit("--time-limit", text); };
    const auto take_memory = [this](const std::string& text) {
      request_.memory_bytes = static_cast<std::uint64_t>(parse_limit("--memory-limit", text) * (1 << 20));
    };
    options.text("FOLDER", "", input_, "The archive; its subfolders are taken too.", Options::required);
    options.text("OUTPUT", "", output_, "The folder that gets the same tree, and the summaries.", Options::required);
    options.value("--to", "FORMAT", take_format, "Such as sat, step or glb.", Options::required);
    options.text("--files", "LIST", list_, "Only the files that this lists, one a line; - is standard input.");
    options.value("--shard", "I/N", take_shard, "Only the Ith of N shares of the files, I from 1 to N.");
    options.value("--time-limit", "SECONDS", take_time, "For each file. Default: 600.");
    options.value("--memory-limit", "MIB", take_memory,
                  "For each file. Default: the machine's, shared by the threads.");
    options.flag("--retry", request_.retry, "Try again the files that an earlier run could not write.");
    RecordedOptions passed_on(options, request_.arguments);
    conversion_.declare(passed_on, settings_);
  }

  void declare_reading(Options& options) override {
    RecordedOptions passed_on(options, request_.arguments);
    Command::declare_reading(passed_on);
  }

  Report run() override {
    require_separate_log(trace_.file_name(), {list_});
    if (settings_.save.iges.file_per_part) {
      throw Error("batch cannot write a file for each part: it could take the name of another input's output");
    }
    batch::require_separate_folders(input_, output_);
    for (const auto& folder : settings_.load.references.library) batch::require_separate_folders(folder, output_);
    std::vector<batch::Job> jobs = list_.empty() ? batch::find_files(input_, output_)
                                                 : batch::listed_files(list_ == "-" ? "/dev/stdin" : list_, input_);
    batch::name_outputs(jobs, readable_extensions(), extension_);
    complete_request();
    const batch::Outcome outcome =
        batch::run(jobs, request_, [this](const Record& record, std::size_t done, std::size_t total) {
          if (went_wrong(record) || verbose_) complain(record_text(record));
          if (!quiet_)
            show_status(fmt::format("{}  {} of {}", progress_bar(done, total), done, counted(total, "file")));
        });
    print_outcome(outcome);
    if (std::ranges::none_of(outcome.records, went_wrong)) return {};
    return {{Severity::error, "batch-incomplete", "", "not every file was converted whole"}};
  }

  void complete_request() {
    request_.input_folder = input_;
    request_.output_folder = output_;
    request_.program = std::filesystem::read_symlink("/proc/self/exe");
    request_.threads = threads_ > 0 ? threads_ : std::max<std::size_t>(1, usable_processors());
    if (request_.memory_bytes == 0) request_.memory_bytes = machine_memory() / request_.threads;
    request_.circumstances = version();
    for (const std::string& word : request_.arguments) request_.circumstances += '\n' + word;
    // The words do not show that a settings file has changed.
    for (const SettingInfo& setting : known_settings()) request_.circumstances += '\n' + settings_.get(setting.key);
  }

  std::string record_text(const Record& record) const {
    const std::string path = (request_.input_folder / record.input).string();
    std::string_view message = record.message;
    if (message.starts_with(path + ": ")) message.remove_prefix(path.size() + 2);
    return fmt::format("{}: {}{}{}\n", path, to_string(record.status), message.empty() ? "" : ": ", message);
  }

  void print_outcome(const batch::Outcome& outcome) const {
    Tally statuses, verdicts;
    for (const Record& record : outcome.records) {
      ++statuses[std::string(to_string(record.status))];
      if (!record.verdict.empty()) ++verdicts[record.verdict];
    }
    if (json_) {
      return print(Json::object({{"files", outcome.records.size()},
                                 {"resumed", outcome.resumed},
                                 {"statuses", tally_json(statuses)},
                                 {"verdicts", tally_json(verdicts)},
                                 {"summary", outcome.json_summary.string()},
                                 {"csv", outcome.csv_summary.string()}})
                       .line());
    }
    print(fmt::format("{}{}{}\n", counted(outcome.records.size(), "file"), statuses.empty() ? "" : ": ",
                      tally_text(statuses)));
    if (outcome.resumed > 0) print(fmt::format("done by an earlier run: {}\n", outcome.resumed));
    if (!verdicts.empty()) print(fmt::format("verified: {}\n", tally_text(verdicts)));
    print(fmt::format("summary: {} and {}\n", outcome.json_summary.string(), outcome.csv_summary.string()));
  }

  std::string output_, list_, extension_;
  ConversionOptions conversion_;
  batch::Request request_{.seconds = 600};
};

}  // namespace

std::unique_ptr<Command> make_batch() { return std::make_unique<Batch>(); }

}  // namespace tenon::cli
