// How tenon says what it repaired, approximated, lost or refused.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace tenon {

enum class Severity {
  info,     ///< Worth knowing; nothing is wrong.
  warning,  ///< Something was repaired, assumed or approximated.
  error,    ///< Something was lost or is invalid. The command exits with status 1.
};

struct Diagnostic {
  Severity severity = Severity::info;
  std::string code;            ///< Stable, such as "trim-gap-closed"; docs/diagnostics.md lists them.
  std::string entity;          ///< The place in the file, such as "D143"; empty where it concerns the whole file.
  std::string message;         ///< One sentence for a person.
  std::optional<double> size;  ///< Of the gap or deviation, in millimetres, where there is one.
};

/// Diagnostics in a fixed order, whatever the number of threads.
using Report = std::vector<Diagnostic>;

/// Whether anything was lost or is invalid.
bool has_errors(const Report& report);

std::string_view to_string(Severity severity);

/// One line, such as "warning: D143: closed a gap of 0.002 mm [trim-gap-closed]".
std::string to_string(const Diagnostic& diagnostic);

/// A refusal: nothing could be read, or nothing was written. The text names the file, the place and the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace tenon
