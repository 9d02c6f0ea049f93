#include "batch/record.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "base/text.hpp"

namespace tenon::batch {
namespace {

using Json = nlohmann::ordered_json;

constexpr auto kStatusNames = std::to_array<std::string_view>(
    {"converted", "flawed", "refused", "out-of-time", "out-of-memory", "crashed", "skipped"});

/// Quoted, with an apostrophe before each mark that could start a formula: at the start, and after a character that
/// some spreadsheets split cells on whatever the quotes say.
std::string csv_cell(std::string_view bytes) {
  std::string cell = "\"";
  bool could_start = true;
  for (const char c : to_utf8(bytes)) {
    if (could_start && std::string_view("=+-@").find(c) != std::string_view::npos) cell += '\'';
    cell.append(c == '"' ? 2 : 1, c);
    could_start = c == ';' || c == ',' || (could_start && (c == ' ' || c == '"'));
  }
  return cell + '"';
}

Json json_of(const Record& record) {
  return {{"input", record.input},
          {"output", record.output},
          {"status", to_string(record.status)},
          {"verdict", record.verdict},
          {"errors", record.errors},
          {"warnings", record.warnings},
          {"message", record.message},
          {"seconds", record.seconds},
          {"peak_bytes", record.peak_bytes},
          {"output_bytes", record.output_bytes},
          {"key", record.key}};
}

std::string line_of(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n'; }

}  // namespace

std::string_view to_string(Status status) { return kStatusNames.at(static_cast<std::size_t>(status)); }

std::string json_line(const Record& record) { return line_of(json_of(record)); }

std::string journal_line(const Record& record) {
  Json json = json_of(record);
  json["sources"] = record.sources;
  json["sources_key"] = record.sources_key;
  return line_of(json);
}

std::optional<Record> record_in(std::string_view line) {
  try {
    const Json json = Json::parse(line);
    const auto* const status = std::ranges::find(kStatusNames, json.at("status").get<std::string>());
    if (status == kStatusNames.end()) return std::nullopt;
    return Record{json.at("input"),        json.at("output"),  static_cast<Status>(status - kStatusNames.begin()),
                  json.at("verdict"),      json.at("errors"),  json.at("warnings"),
                  json.at("message"),      json.at("seconds"), json.at("peak_bytes"),
                  json.at("output_bytes"), json.at("key"),     json.at("sources"),
                  json.at("sources_key")};
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

bool read_result(std::string_view json, Record& record) {
  try {
    const Json result = Json::parse(json);
    for (const Json& note : result.at("diagnostics")) {
      const std::string severity = note.at("severity"), entity = note.at("entity"), message = note.at("message");
      if (severity == "warning") ++record.warnings;
      if (severity == "error" && record.errors++ == 0)
        record.message = entity.empty() ? message : fmt::format("{}: {}", entity, message);
    }
    if (result.contains("verification")) record.verdict = result.at("verification").at("verdict");
    record.sources = result.at("sources").get<std::vector<std::string>>();
    if (!record.sources.empty()) record.sources.erase(record.sources.begin());  // The key stands for the input.
    return true;
  } catch (const Json::exception&) {
    return false;
  }
}

std::string csv_heading() {
  return "input,output,status,verdict,errors,warnings,message,seconds,peak_bytes,output_bytes\r\n";
}

std::string csv_line(const Record& record) {
  return fmt::format("{},{},{},{},{},{},{},{:.3f},{},{}\r\n", csv_cell(record.input), csv_cell(record.output),
                     to_string(record.status), csv_cell(record.verdict), record.errors, record.warnings,
                     csv_cell(record.message), record.seconds, record.peak_bytes, record.output_bytes);
}

}  // namespace tenon::batch
