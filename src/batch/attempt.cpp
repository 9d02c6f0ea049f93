#include "batch/attempt.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <csignal>

#include "base/child_process.hpp"
#include "tenon/progress.hpp"

namespace tenon::batch {
namespace {

constexpr int kRefused = 2;
constexpr std::array kOutsideSignals = {SIGINT, SIGTERM, SIGHUP, SIGKILL};

/// What follows the last "tenon: " that starts a line.
std::string refusal_in(const std::string& errors) {
  const std::size_t found = ('\n' + errors).rfind("\ntenon: ");
  const std::string text = found == std::string::npos ? errors : errors.substr(found + 7);
  return text.substr(0, text.find_last_not_of('\n') + 1);
}

void conclude(const ChildOutcome& child, const Request& request, Record& record) {
  const auto end_as = [&](Status status, std::string message) {
    record.status = status;
    record.message = std::move(message);
    record.output.clear();
    record.errors = 1;
  };
  if (child.end == ChildOutcome::out_of_time) {
    end_as(Status::out_of_time, fmt::format("it took more than the time limit of {} s", request.seconds));
  } else if (child.end == ChildOutcome::signalled) {
    end_as(Status::crashed, fmt::format("its process was ended by signal {}", child.code));
  } else if (child.code == kRefused && child.errors.ends_with(": out of memory\n")) {
    end_as(Status::out_of_memory,
           fmt::format("it needs more than the memory limit of {} MiB", request.memory_bytes >> 20));
  } else if (child.code == kRefused) {
    end_as(Status::refused, refusal_in(child.errors));
  } else if (child.code > kRefused || !read_result(child.output, record)) {
    end_as(Status::crashed, fmt::format("its process ended with status {}: {}", child.code, refusal_in(child.errors)));
  } else {
    record.status = child.code == 0 ? Status::converted : Status::flawed;
  }
}

}  // namespace

Attempt attempt(const Job& job, const Request& request, std::size_t threads) {
  const std::filesystem::path input = request.input_folder / job.input, output = request.output_folder / job.output;
  ChildRequest wish{.program = request.program,
                    .arguments = {"convert"},
                    .seconds = request.seconds,
                    .memory_bytes = request.memory_bytes};
  wish.arguments.insert(wish.arguments.end(), request.arguments.begin(), request.arguments.end());
  wish.arguments.insert(wish.arguments.end(), {"--json", "--threads", std::to_string(threads), "--", input, output});

  std::error_code the_child_will_say;
  create_directories(output.parent_path(), the_child_will_say);
  Attempt result{{job.input, job.output}};
  Record& record = result.record;
  try {
    const ChildOutcome child = run_child(wish);
    conclude(child, request, record);
    record.seconds = child.seconds;
    record.peak_bytes = child.peak_bytes;
    result.interrupted = child.end == ChildOutcome::signalled && std::ranges::count(kOutsideSignals, child.code) > 0;
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& no_process) {
    return {{.input = job.input, .output = "", .status = Status::crashed, .errors = 1, .message = no_process.what()},
            true};
  }
  if (!record.output.empty()) record.output_bytes = file_size(output, the_child_will_say);
  return result;
}

}  // namespace tenon::batch
