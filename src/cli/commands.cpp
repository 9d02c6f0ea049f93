#include "cli/commands.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <limits>
#include <system_error>

#include "cli/console.hpp"
#include "cli/json.hpp"
#include "cli/shoot.hpp"
#include "cli/text.hpp"
#include "tenon/tenon.hpp"

namespace tenon::cli {
namespace {

std::size_t most_alike(const Arguments& arguments, std::size_t usual) {
  return arguments.verbose ? std::numeric_limits<std::size_t>::max() : usual;
}

void tell(const Arguments& arguments, const Report& report, std::string_view file_name) {
  const Severity least = arguments.quiet ? Severity::error : arguments.verbose ? Severity::info : Severity::warning;
  complain(folded(report, file_name, least, most_alike(arguments, 1)));
}

Loaded load_and_tell(const Arguments& arguments) {
  Loaded loaded = load(arguments.input, arguments.settings.load);
  tell(arguments, loaded.report, arguments.input);
  return loaded;
}

void append(Report& report, const Report& more) { report.insert(report.end(), more.begin(), more.end()); }

}  // namespace

Report convert_file(const Arguments& arguments) {
  output_format(arguments.output);  // A wrong extension is refused before any work is done.
  std::error_code either_is_missing;
  if (std::filesystem::equivalent(arguments.input, arguments.output, either_is_missing)) {
    throw Error(fmt::format("{}: the output would replace the input; give it another name", arguments.output));
  }
  Loaded loaded = load_and_tell(arguments);
  const Report written = save(loaded.document, arguments.output, arguments.settings.save);
  tell(arguments, written, arguments.output);
  append(loaded.report, written);
  if (arguments.json) print(output_json(arguments.output, loaded.report));
  return loaded.report;
}

Report show_info(const Arguments& arguments) {
  const Loaded loaded = load_and_tell(arguments);
  print(arguments.json ? info_json(loaded.document) : info_text(loaded.document, arguments.verbose));
  return loaded.report;
}

Report check_file(const Arguments& arguments) {
  Loaded loaded = load(arguments.input, arguments.settings.load);
  Report& report = loaded.report;
  append(report, check(loaded.document));
  if (arguments.json) {
    complain(folded(report, arguments.input, Severity::error, 1));
    print(check_json(loaded.document, report));
  } else {
    print(
        folded(report, arguments.input, arguments.quiet ? Severity::error : Severity::info, most_alike(arguments, 5)));
    print(verdict_text(loaded.document, report));
  }
  return report;
}

Report measure_file(const Arguments& arguments) {
  const Loaded loaded = load_and_tell(arguments);
  const Measurement measurement = measure(loaded.document, arguments.measure);
  print(arguments.json ? measure_json(measurement) : measure_text(measurement, arguments.parts));
  return loaded.report;
}

Report shoot_file(const Arguments& arguments) {
  const std::vector<Ray> rays = load_rays(arguments.rays == "-" ? "/dev/stdin" : arguments.rays);
  if (rays.empty()) tell(arguments, {{Severity::warning, "no-rays", "", "it holds no ray"}}, arguments.rays);
  const Loaded loaded = load_and_tell(arguments);
  if (arguments.summary) {
    const ShotSummary summary = summarize_shots(loaded.document, rays);
    print(arguments.json ? summary_json(summary) : summary_text(summary));
  } else {
    tell(arguments, print_shots(loaded.document, rays, arguments.json), arguments.input);
  }
  return loaded.report;
}

Report render_file(const Arguments& arguments) {
  const Loaded loaded = load_and_tell(arguments);
  save_picture(loaded.document, arguments.output, arguments.render);
  if (arguments.json) print(output_json(arguments.output, loaded.report));
  return loaded.report;
}

}  // namespace tenon::cli
