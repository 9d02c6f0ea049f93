// What became of one file: a line of the journal and of the summaries.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tenon::batch {

enum class Status {
  converted,  ///< Written, and nothing was lost.
  flawed,     ///< Written, but something was lost, is invalid or differs.
  refused,
  out_of_time,
  out_of_memory,
  crashed,
  skipped,  ///< Its extension names no format that tenon reads.
};

std::string_view to_string(Status status);

struct Record {
  std::string input, output;  ///< The output is empty if none was written.
  Status status = Status::skipped;
  std::string verdict{};  ///< Of the verification, if there was one.
  std::uint64_t errors = 0, warnings = 0;
  std::string message{};  ///< The first error.
  double seconds = 0;
  std::uint64_t peak_bytes = 0, output_bytes = 0;
  std::string key{};  ///< Stands for the input and all the options: work with the same key need not be done again.
  // Only the journal keeps these.
  std::vector<std::string> sources{};  ///< The files that the input drew on.
  std::string sources_key{};           ///< Stands for their sizes and dates.
};

/// One line. Bytes that are not UTF-8 become U+FFFD.
std::string json_line(const Record& record);
/// The same with the sources.
std::string journal_line(const Record& record);
/// Nothing for a line that was cut short.
std::optional<Record> record_in(std::string_view line);

/// Takes the counts, the first error, the verdict and the sources from what `convert --json` printed. False if it is
/// not that.
bool read_result(std::string_view json, Record& record);

std::string csv_heading();
/// A spreadsheet takes no cell of it for a formula.
std::string csv_line(const Record& record);

}  // namespace tenon::batch
