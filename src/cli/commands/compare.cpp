#include <filesystem>
#include <memory>

#include "cli/command.hpp"
#include "cli/comparison.hpp"
#include "cli/console.hpp"
#include "cli/json.hpp"
#include "cli/report_option.hpp"
#include "cli/sources.hpp"
#include "tenon/iges.hpp"

namespace tenon::cli {
namespace {

/// A pipe cannot be read twice, so it is taken for IGES.
bool is_other_format(const std::string& file) {
  try {
    if (std::error_code fault; std::filesystem::is_regular_file(file, fault)) IgesModel::load(file);
    return false;
  } catch (const Error&) {
    return true;
  }
}

class Compare : public Command {
  void declare_own(Options& options) override {
    settings_.load.healing.max_facet_faces = 0;  // Merging facets into faces would cost much, and change no distance.
    options.text("A", "", input_, "A file in any format that tenon reads.", Options::required);
    options.text("B", "", other_, "The file to compare it with.", Options::required);
    declare_comparing(options, wanted_);
    page_.declare(options);
  }

  Report run() override {
    require_separate_log(trace_.file_name(), {other_});
    page_.require_room_beside({input_, other_});
    Loaded first = load_and_tell(input_);
    if (!settings_.load.select.empty() && is_other_format(other_)) settings_.load.select.clear();
    const Loaded second = load_and_tell(other_);
    Comparison comparison = compare(first.document, second.document, wanted_);
    if (has_errors(first.report)) comparison.not_compared.emplace_back("what could not be read of A");
    if (has_errors(second.report)) comparison.not_compared.emplace_back("what could not be read of B");
    page_.write({first, {}, comparison, second}, settings_);
    Report report = std::move(first.report);
    append(report, second.report);
    append(report, report_of(comparison, "compare-differs"));
    print(json_ ? comparison_json(comparison).add("diagnostics", json_of(report)).line()
                : comparison_text(comparison, true));
    return report;
  }

  std::string other_;
  CompareOptions wanted_;
  ReportOption page_;
};

}  // namespace

std::unique_ptr<Command> make_compare() { return std::make_unique<Compare>(); }

}  // namespace tenon::cli
