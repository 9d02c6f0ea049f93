#include "cli/commands/convert.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <memory>
#include <system_error>

#include "cli/command.hpp"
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
    std::error_code either_is_missing;
    if (std::filesystem::equivalent(input_, output_, either_is_missing)) {
      throw Error(fmt::format("{}: the output would replace the input; give it another name", output_));
    }
    Loaded loaded = load_and_tell(input_);
    const Report written = save(loaded.document, output_, settings_.save);
    tell(written, output_);
    append(loaded.report, written);
    if (json_) print(output_json(output_, loaded.report).line());
    return loaded.report;
  }

  std::string output_;
  ConversionOptions conversion_;
};

}  // namespace

void ConversionOptions::declare(Options& options, Settings& settings) {
  options.setting("--chord", "write.mesh.chord", settings);
  options.setting("--angle", "write.mesh.angle", settings);
}

std::unique_ptr<Command> make_convert() { return std::make_unique<Convert>(); }

}  // namespace tenon::cli
