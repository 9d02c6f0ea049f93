#include "base/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <utility>

namespace tenon {

std::string Source::label() const {
  if (prefix == 0) return file ? *file : "";
  return fmt::format("{}{}{}{}", file ? *file : "", file ? ":" : "", prefix, number);
}

void inform(Report& report, std::string code, const Source& source, std::string message, std::optional<double> size) {
  report.push_back({Severity::info, std::move(code), source.label(), std::move(message), size});
}

void warn(Report& report, std::string code, const Source& source, std::string message, std::optional<double> size) {
  report.push_back({Severity::warning, std::move(code), source.label(), std::move(message), size});
}

void fail(Report& report, std::string code, const Source& source, std::string message, std::optional<double> size) {
  report.push_back({Severity::error, std::move(code), source.label(), std::move(message), size});
}

void append(Report& report, Report more) {
  report.insert(report.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

bool has_errors(const Report& report) {
  return std::ranges::any_of(report, [](const Diagnostic& note) { return note.severity == Severity::error; });
}

std::string_view to_string(Severity severity) {
  return severity == Severity::info ? "info" : severity == Severity::warning ? "warning" : "error";
}

std::string to_string(const Diagnostic& diagnostic) {
  return fmt::format("{}: {}{}{} [{}]", to_string(diagnostic.severity), diagnostic.entity,
                     diagnostic.entity.empty() ? "" : ": ", diagnostic.message, diagnostic.code);
}

}  // namespace tenon
