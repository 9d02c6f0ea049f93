#include "cli/report_option.hpp"

#include <fmt/core.h>

#include "cli/names.hpp"
#include "tenon/progress.hpp"

namespace tenon::cli {

void require_room_for_page(const std::string& page, std::initializer_list<std::string_view> files) {
  for (const std::string_view file : files) {
    if (is_same_file(page, file)) {
      throw Error(fmt::format("{}: the page would replace {}; give it another name", page, file));
    }
  }
  require_page_path(page);
}

PageOptions page_options(const Settings& settings) {
  return {.mesh = settings.save.mesh, .kernel = settings.save.kernel};
}

void ReportOption::declare(Options& options) {
  const auto take = [this](const std::string& page) { page_ = page; };
  options.value("--report", "OUT.html", take, "Also write a page with the verdict, a 3D view and the diagnostics.");
}

void ReportOption::require_room_beside(std::initializer_list<std::string_view> files) const {
  if (page_) require_room_for_page(*page_, files);
}

void ReportOption::write(const Findings& findings, const Settings& settings) const {
  if (page_) save_page(findings, *page_, page_options(settings));
}

Report ReportOption::write_after_conversion(Findings findings, const Settings& settings) const {
  if (!page_) return {};
  try {
    if (findings.comparison && !findings.comparison->deviations.empty()) {
      LoadOptions again{
          .healing = settings.load.healing, .limits = settings.load.limits, .kernel = settings.save.kernel};
      again.healing.recognize = false;
      findings.other = {load(*findings.converted_to, again).document, {}};  // Its errors are among the differences.
    }
    write(findings, settings);
    return {};
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& refusal) {
    return {{Severity::error, "page-not-written", {}, refusal.what()}};
  }
}

}  // namespace tenon::cli
