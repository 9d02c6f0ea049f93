// Converting an archive, each file in a process of its own so that none can stop the rest.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "batch/plan.hpp"
#include "batch/record.hpp"

namespace tenon::batch {

/// One of `count` disjoint shares of the files, numbered from one.
struct Shard {
  std::size_t number = 1, count = 1;
};

struct Request {
  std::filesystem::path input_folder, output_folder;
  std::filesystem::path program;  ///< It is run as `program convert ARGUMENTS --json --threads N -- IN OUT`.
  std::vector<std::string> arguments;
  std::string circumstances;  ///< All that decides the result of a conversion, apart from its input.
  double seconds = 0;
  std::uint64_t memory_bytes = 0;
  std::size_t threads = 1;
  Shard shard;
  bool retry = false;  ///< Also does again what an earlier run could not write.
};

struct Outcome {
  std::vector<Record> records;  ///< In the order of the jobs.
  std::size_t resumed = 0;      ///< How many of them earlier runs finished.
  std::filesystem::path json_summary, csv_summary;
};

/// Is told of each conversion as it ends, one at a time, and how many of this run's have then ended.
using Observer = std::function<void(const Record&, std::size_t done, std::size_t total)>;

/// Refuses an output folder in which an output could replace an input, or be taken for one.
void require_separate_folders(const std::filesystem::path& input_folder, const std::filesystem::path& output_folder);

/// Does the shard's jobs that are not done yet, and writes its summaries.
Outcome run(const std::vector<Job>& jobs, const Request& request, const Observer& observer);

}  // namespace tenon::batch
