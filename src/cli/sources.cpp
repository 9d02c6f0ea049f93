#include "cli/sources.hpp"

#include <algorithm>

#include "cli/names.hpp"

namespace tenon::cli {
namespace {

bool is_among(const std::string& file, const Sources& sources) {
  return std::ranges::any_of(sources, [&](const std::filesystem::path& source) { return is_same_file(file, source); });
}

}  // namespace

void require_separate_log(const std::string& log, const Sources& sources) {
  if (!log.empty() && is_among(log, sources)) throw LogIsInput(log);
}

void require_separate_output(const std::string& output, const Sources& sources) {
  if (is_among(output, sources)) throw Error(output + ": the output would replace the input; give it another name");
}

Sources sources_at_risk(const IgesModel& model, LoadOptions options, const std::string& target) {
  std::error_code missing;
  if (!std::filesystem::exists(target, missing) || model.select("iges-type(=416)").empty()) return {};
  options.select.clear();
  options.healing.level = Healing::Level::off;
  return model.transfer(options).document.source_files();
}

}  // namespace tenon::cli
