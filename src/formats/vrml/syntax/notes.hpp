#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "base/report.hpp"

namespace tenon::vrml {

/// Gathers diagnostics. An exporter makes its mistake thousands of times, so a message is given once, at its first
/// place and with a count, and only so many different ones are kept of each code.
class Notes {
 public:
  /// The code must outlive the notes.
  void add(Severity severity, std::string_view code, const Source& source, const std::string& message);
  void warn(std::string_view code, const Source& source, const std::string& message) {
    add(Severity::warning, code, source, message);
  }
  void fail(std::string_view code, const Source& source, const std::string& message) {
    add(Severity::error, code, source, message);
  }

  Report report() const;

 private:
  struct Entry {
    Diagnostic first;
    std::size_t repeats = 0;
  };

  std::vector<Entry> entries_;
  std::map<std::string_view, std::map<std::string, std::size_t>> positions_;  ///< By code and message.
};

/// The start of a piece of the file, in quotes and fit for a message.
std::string excerpt(std::string_view text);

}  // namespace tenon::vrml
