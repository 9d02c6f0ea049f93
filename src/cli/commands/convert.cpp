#include "cli/commands/convert.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <memory>
#include <system_error>

#include "cli/command.hpp"
#include "cli/comparison.hpp"
#include "cli/console.hpp"
#include "cli/json.hpp"

namespace tenon::cli {
namespace {

class Convert : public Command {
  void declare_own(Options& options) override {
    std::string extensions;
    for (const Format& format : formats()) {
      if (format.writable) extensions += fmt::format(" {}", format.extensions.front());
    }
    declare_input(options);
    options.text("OUTPUT", "", output_, "Its extension names the format:" + extensions, Options::required);
    conversion_.declare(options, settings_);

    std::string footer = "Settings:";
    for (const SettingInfo& info : known_settings()) {
      footer +=
          fmt::format("\n  {}={}\n      {} Default: {}.", info.key, info.values, info.meaning, info.default_value);
    }
    options.footer(footer);
  }

  Report run() override {
    output_format(output_);  // A wrong extension is refused before any work is done.
    if (!conversion_.verify && (conversion_.comparing.tolerance || conversion_.comparing.shape_only)) {
      throw Error("--tolerance and --shape-only belong to --verify; --chord says how fine a mesh is");
    }
    std::error_code either_is_missing;
    if (std::filesystem::equivalent(input_, output_, either_is_missing)) {
      throw Error(fmt::format("{}: the output would replace the input; give it another name", output_));
    }
    Loaded loaded = load_and_tell(input_);
    const Report written = save(loaded.document, output_, settings_.save);
    tell(written, output_);
    append(loaded.report, written);
    std::optional<Comparison> verification;
    if (conversion_.verify) {
      verification = verify(loaded.document, output_, settings_.save, conversion_.comparing, settings_.load);
      append(loaded.report, report_of(*verification, "verify-differs"));
      if (!json_ && (!quiet_ || verification->verdict != Verdict::same))
        print(comparison_text(*verification, verbose_));
    }
    if (json_) {
      Json result = output_json(output_, loaded.report);
      if (verification) result.add("verification", comparison_json(*verification));
      print(result.line());
    }
    return loaded.report;
  }

  std::string output_;
  ConversionOptions conversion_;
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
