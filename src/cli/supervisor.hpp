#pragma once

#include <array>
#include <string>
#include <thread>

#include "tenon/progress.hpp"

namespace tenon::cli {

/// While it lives, a thread of its own shows slow work on a terminal, and answers Ctrl-C, SIGTERM and SIGHUP by
/// removing unfinished files and ending the process. There is one at a time.
class Supervisor {
 public:
  Supervisor();
  Supervisor(const Supervisor&) = delete;
  Supervisor& operator=(const Supervisor&) = delete;
  ~Supervisor();

  /// For with_progress().
  const Progress& progress() const { return progress_; }

 private:
  void watch() const;

  Progress progress_;
  std::array<int, 2> pipe_{-1, -1};
  std::thread thread_;
};

/// Such as "[######--------------] 30%".
std::string progress_bar(std::uint64_t done, std::uint64_t total);

}  // namespace tenon::cli
