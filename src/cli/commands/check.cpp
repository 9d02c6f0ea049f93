#include <memory>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/json.hpp"
#include "cli/report_option.hpp"
#include "cli/text.hpp"
#include "tenon/analysis.hpp"

namespace tenon::cli {
namespace {

class Check : public Command {
  void declare_own(Options& options) override {
    declare_input(options);
    page_.declare(options);
  }

  Report run() override {
    page_.require_room_beside({input_});
    Loaded loaded = load(input_, settings_.load);
    Report& report = loaded.report;
    append(report, check(loaded.document));
    page_.write({loaded}, settings_);
    if (json_) {
      complain(folded(report, input_, Severity::error, 1));
      print(check_json(loaded.document, report).line());
    } else {
      print(folded(report, input_, quiet_ ? Severity::error : Severity::info, verbose_ ? report.size() : 5));
      print(verdict_text(loaded.document, report));
    }
    return report;
  }

  ReportOption page_;
};

}  // namespace

std::unique_ptr<Command> make_check() { return std::make_unique<Check>(); }

}  // namespace tenon::cli
