// What every command has in common. Each is one file in commands/, and one row in commands/table.cpp.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "cli/options.hpp"
#include "cli/trace.hpp"
#include "tenon/files.hpp"
#include "tenon/settings.hpp"

namespace tenon::cli {

class Command {
 public:
  virtual ~Command() = default;

  /// Its own options, and then those of every command.
  void declare(Options& options);
  /// Prints the result and the diagnostics, and returns those. A refusal is an Error.
  Report execute();
  /// The file that a fault of no known place is put down to; it may be empty.
  const std::string& subject() const { return input_; }

 protected:
  virtual void declare_own(Options& options) = 0;
  /// The options that decide what loading gives.
  virtual void declare_reading(Options& options);
  virtual Report run() = 0;

  void declare_input(Options& options, Options::Need need = Options::required);
  /// Prints diagnostics to standard error, as many as -q and -v ask for, and to the log.
  void tell(const Report& report, std::string_view file_name) const;
  /// The document lasts as long as the command.
  Loaded load_and_tell(const std::string& file);

  std::string input_;
  bool json_ = false, verbose_ = false, quiet_ = false;
  int threads_ = 0;
  Settings settings_;
  Trace trace_;

 private:
  std::string log_;
  std::vector<std::filesystem::path> settings_files_;
  std::vector<Document> loaded_;
};

void append(Report& report, const Report& more);

}  // namespace tenon::cli
