#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

#include "tenon/diagnostic.hpp"

namespace tenon::cli {

/// The running account of the work: how much it says, and where.
class Trace {
 public:
  enum Level {
    kFolded,      ///< Errors and warnings, with repeats counted in one line.
    kWarnings,    ///< Each of them.
    kEverything,  ///< Notes as well.
    kSteps,       ///< Also what was read and how long it took; in the shell, what each root became.
    kHighest = 9,
  };

  int level = kFolded;

  /// From now on it is added to the end of this file; for an empty name, it goes to standard error.
  void send_to(const std::string& file_name);
  const std::string& file_name() const { return file_name_; }

  void write(std::string_view text) const;
  void write(const Report& report, std::string_view subject) const;

 private:
  std::string file_name_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
};

/// A whole number from 0 to 9.
int parse_trace_level(std::string_view option, std::string_view text);

}  // namespace tenon::cli
