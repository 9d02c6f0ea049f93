#include <fmt/core.h>

#include <cerrno>
#include <cstdlib>
#include <memory>
#include <system_error>

#include "cli/browser.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/json.hpp"
#include "cli/report_option.hpp"
#include "cli/sources.hpp"
#include "tenon/analysis.hpp"

namespace tenon::cli {
namespace {

/// In a new folder that only the user can read. It has to outlast the command, for the browser reads it later.
std::string temporary_page() {
  std::error_code fault;
  std::string folder = (std::filesystem::temp_directory_path(fault) / "tenon-XXXXXX").string();
  if (!fault && mkdtemp(folder.data()) == nullptr) fault.assign(errno, std::generic_category());
  if (fault) throw Error(fmt::format("cannot make a temporary folder: {}; name the page with -o", fault.message()));
  return folder + "/view.html";
}

class ViewPage : public Command {
  void declare_own(Options& options) override {
    declare_input(options);
    options.text("-o,--output", "OUT.html", page_, "Keep the page here. Default: a temporary file.");
    options.flag("--no-open", no_open_, "Only write the page.");
    options.setting("--chord", "write.mesh.chord", settings_);
    options.setting("--angle", "write.mesh.angle", settings_);
  }

  Report run() override {
    if (!page_.empty()) require_room_for_page(page_, {input_});
    Findings findings{load(input_, settings_.load)};
    require_separate_log(trace_.file_name(), findings.file.document.source_files());
    Report& report = findings.file.report;
    append(report, check(findings.file.document));
    tell(report, input_);
    if (page_.empty()) page_ = temporary_page();
    save_page(findings, page_, page_options(settings_));
    print(json_ ? output_json(page_, report).line() : page_ + "\n");
    const std::optional<std::string> obstacle = no_open_ ? std::nullopt : open_in_browser(page_);
    if (obstacle && !quiet_) complain(fmt::format("tenon: the page is written but not opened: {}\n", *obstacle));
    return report;
  }

  std::string page_;
  bool no_open_ = false;
};

}  // namespace

std::unique_ptr<Command> make_view() { return std::make_unique<ViewPage>(); }

}  // namespace tenon::cli
