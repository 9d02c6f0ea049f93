#include "cli/commands/convert.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <memory>
#include <system_error>

#include "cli/command.hpp"
#include "cli/comparison.hpp"
#include "cli/console.hpp"
#include "cli/json.hpp"

#include "cli/prompt.hpp"
#include "cli/report_option.hpp"
#include "cli/sources.hpp"

namespace tenon::cli {
namespace {

void require_file(const std::string& name) {
  std::error_code fault;
  if (std::filesystem::is_directory(name, fault)) throw Error(name + ": it is a folder; 'tenon batch' converts those");
  if (fault) throw Error(name + ": " + fault.message());
}

class Convert : public Command {
  void declare_own(Options& options) override {
    std::string extensions;
    for (const Format& format : formats()) {
      if (format.writable) extensions += fmt::format(" {}", format.extensions.front());
    }
    const Options::Need need = can_ask() ? Options::optional : Options::required;
    declare_input(options, need);
    options.text("OUTPUT", "", output_, "Its extension names the format:" + extensions, need);
    conversion_.declare(options, settings_);
    page_.declare(options);

    options.footer("'tenon settings' lists what --set can change.");
  }

  void require_good_output(const std::string& output) const {
    output_format(output);
    require_separate_output(output, {input_});
  }

  void ask_for_missing_names() {
    if (input_.empty()) input_ = ask_for_file("File to read", require_file);
    if (!output_.empty()) return;
    output_ = ask_for_file("File to write (its extension names the format)",
                           [this](const std::string& output) { require_good_output(output); });
  }

  Report run() override {
    if (!conversion_.verify && (conversion_.comparing.tolerance || conversion_.comparing.shape_only)) {
      throw Error("--tolerance and --shape-only belong to --verify; --chord says how fine a mesh is");
    }
    if (can_ask()) ask_for_missing_names();
    require_good_output(output_);  // Before any work is done.
    page_.require_room_beside({input_, output_});
    Findings findings{load_and_tell(input_), output_};
    const Document& document = findings.file.document;
    const Report written = save(document, output_, settings_.save);
    tell(written, output_);
    append(findings.file.report, written);
    Report report = findings.file.report;
    std::optional<Comparison>& verification = findings.comparison;
    if (conversion_.verify) {
      verification = verify(document, output_, settings_.save, conversion_.comparing, settings_.load);
      append(report, report_of(*verification, "verify-differs"));
      if (!json_ && (!quiet_ || verification->verdict != Verdict::same))
        print(comparison_text(*verification, verbose_));
    }
    const Report unwritten = page_.write_after_conversion(findings, settings_);
    tell(unwritten, output_);
    append(report, unwritten);
    if (json_) {
      Json result = output_json(output_, report);
      result.add("sources", Json::list(document.source_files(),
                                       [](const std::filesystem::path& file) { return Json(file.native()); }));
      if (verification) result.add("verification", comparison_json(*verification));
      print(result.line());
    }
    return report;
  }

  std::string output_;
  ConversionOptions conversion_;
  ReportOption page_;
};

}  // namespace

void ConversionOptions::declare(Options& options, Settings& settings) {
  options.setting("--chord", "write.mesh.chord", settings);
  options.setting("--angle", "write.mesh.angle", settings);
  options.flag("--verify", verify, "Read the output back, and compare it in all that its format can hold.");
  declare_comparing(options, comparing);
}

std::unique_ptr<Command> make_convert() { return std::make_unique<Convert>(); }

}  // namespace tenon::cli
