#include "batch/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <mutex>

#include "base/ledger.hpp"
#include "base/output_file.hpp"
#include "base/progress.hpp"
#include "batch/attempt.hpp"
#include "batch/journal.hpp"

namespace tenon::batch {
namespace {

namespace fs = std::filesystem;

/// FNV-1a, which unlike std::hash is the same in every build.
std::string digest(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const unsigned char byte : text) hash = (hash ^ byte) * 0x100000001b3;
  return fmt::format("{:016x}", hash);
}

/// Nothing if a file is missing, or has changed in the time from `since` to the present.
std::optional<std::string> key_of(const std::vector<std::string>& files,
                                  fs::file_time_type since = fs::file_time_type::max()) {
  std::string facts;
  for (const std::string& file : files) {
    std::error_code missing;
    const fs::file_time_type changed = fs::last_write_time(file, missing);
    if (missing || (changed >= since && changed <= fs::file_time_type::clock::now())) return std::nullopt;
    facts += fmt::format("{} {}\n", fs::file_size(file, missing), changed.time_since_epoch().count());
  }
  return digest(facts);
}

struct Task {
  const Job* job;
  std::size_t slot;
  std::uintmax_t bytes;
  std::string key, limited_key;  ///< The second is for a process that was cut short, which other limits might not do.
};

Task task_for(const Job& job, std::size_t slot, const Request& request) {
  const fs::path input = request.input_folder / job.input;
  std::error_code the_child_will_say;
  const std::uintmax_t bytes = file_size(input, the_child_will_say);
  const auto changed = last_write_time(input, the_child_will_say).time_since_epoch().count();
  const std::string facts =
      fmt::format("{}\n{}\n{} {}\n{}", job.input.string(), job.output.string(), bytes, changed, request.circumstances);
  return {&job, slot, bytes, digest(facts),
          digest(fmt::format("{} {} {}", request.seconds, request.memory_bytes, facts))};
}

const Record* finished_record(const Task& task, const Journal& journal, const Request& request) {
  const Record* record = journal.find(task.key);
  if (record == nullptr) record = journal.find(task.limited_key);
  if (record == nullptr || record->output.empty()) return request.retry ? nullptr : record;
  if (key_of(record->sources) != record->sources_key) return nullptr;
  std::error_code missing;
  return file_size(request.output_folder / task.job->output, missing) == record->output_bytes ? record : nullptr;
}

/// What keeps a job from being tried, if anything.
std::optional<Record> untried_record(const Job& job, const Request& request) {
  std::error_code fault;
  std::string obstacle = job.obstacle;
  if (!job.output.empty() && !is_regular_file(request.input_folder / job.input, fault)) {
    obstacle = "cannot read it: " + (fault ? fault.message() : "it is not a plain file");
  }
  if (!obstacle.empty()) return Record{job.input, "", Status::refused, "", 1, 0, obstacle};
  return job.output.empty() ? std::optional(Record{job.input, "", Status::skipped}) : std::nullopt;
}

/// By a link, or from a list, one job's input can lie where another's output goes.
std::optional<Record> clashing_record(const Job& job, const Request& request, Ledger& inputs) {
  try {
    inputs.require_spared(request.output_folder / job.output);
    return std::nullopt;
  } catch (const Error& clash) {
    return Record{job.input, "", Status::refused, "", 1, 0, clash.what()};
  }
}

/// Of all shards, with what earlier runs found them to refer to.
std::vector<fs::path> inputs_of(const std::vector<Job>& jobs, const Request& request, const Journal& journal) {
  std::vector<fs::path> files = journal.sources();
  for (const Job& job : jobs) {
    if (!job.output.empty()) files.push_back(request.input_folder / job.input);
  }
  return files;
}

void do_tasks(std::vector<Task> tasks, const Request& request, Journal& journal, const Observer& observer,
              std::vector<Record>& records) {
  std::ranges::stable_sort(tasks, std::greater(), &Task::bytes);  // So that no large file is left to run alone.
  const std::size_t workers = std::min(request.threads, tasks.size());
  std::atomic<std::size_t> next = 0;
  std::size_t done = 0;
  std::mutex finishing;
  const auto work = [&] {
    for (std::size_t i = next++; i < tasks.size(); i = next++) {
      const fs::file_time_type start = fs::file_time_type::clock::now();
      auto [record, interrupted] = attempt(*tasks[i].job, request, request.threads / workers);
      record.key = record.output.empty() && record.status != Status::refused ? tasks[i].limited_key : tasks[i].key;
      record.sources_key = key_of(record.sources, start).value_or("");
      const std::lock_guard lock(finishing);
      if (!interrupted) journal.add(record);
      observer(record, ++done, tasks.size());
      records[tasks[i].slot] = std::move(record);
    }
  };
  std::vector<std::future<void>> running(workers);
  for (auto& worker : running)
    worker = std::async(std::launch::async, [&, watch = Watch::current()] { watch.over(work); });
  for (auto& worker : running) worker.get();
}

void write_summaries(const Request& request, Outcome& outcome) {
  const auto [number, count] = request.shard;
  const std::string name = count == 1 ? "summary" : fmt::format("summary-{}-of-{}", number, count);
  outcome.json_summary = request.output_folder / (name + ".jsonl");
  outcome.csv_summary = request.output_folder / (name + ".csv");
  OutputFile file(outcome.json_summary);
  for (const Record& record : outcome.records) file.write(json_line(record));
  file.add_companion(name + ".csv", [&](OutputFile& csv) {
    csv.write(csv_heading());
    for (const Record& record : outcome.records) csv.write(csv_line(record));
  });
  file.commit();
}

}  // namespace

void require_separate_folders(const fs::path& input_folder, const fs::path& output_folder) {
  std::error_code missing;
  if (!is_directory(input_folder, missing)) throw Error(input_folder.string() + ": it is not a folder");
  for (fs::path place = canonical(input_folder);; place = place.parent_path()) {
    if (equivalent(place, output_folder, missing)) {
      throw Error(output_folder.string() +
                  ": the output folder holds the inputs, and could overwrite them; choose another");
    }
    if (!place.has_relative_path()) return;
  }
}

Outcome run(const std::vector<Job>& jobs, const Request& request, const Observer& observer) {
  Journal journal(request.output_folder);
  Ledger inputs(inputs_of(jobs, request, journal));
  Outcome outcome;
  std::vector<Task> tasks;
  for (std::size_t i = request.shard.number - 1; i < jobs.size(); i += request.shard.count) {
    Record& record = outcome.records.emplace_back();
    if (std::optional<Record> untried = untried_record(jobs[i], request)) {
      record = std::move(*untried);
      continue;
    }
    Task task = task_for(jobs[i], outcome.records.size() - 1, request);
    if (const Record* finished = finished_record(task, journal, request)) {
      record = *finished;
      ++outcome.resumed;
    } else if (std::optional<Record> clash = clashing_record(jobs[i], request, inputs)) {
      record = std::move(*clash);
    } else {
      tasks.push_back(std::move(task));
    }
  }
  do_tasks(std::move(tasks), request, journal, observer, outcome.records);
  write_summaries(request, outcome);
  return outcome;
}

}  // namespace tenon::batch
