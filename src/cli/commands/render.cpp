#include "tenon/render.hpp"

#include <memory>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/json.hpp"
#include "cli/values.hpp"

namespace tenon::cli {
namespace {

class Render : public Command {
  void declare_own(Options& options) override {
    declare_input(options);
    options.text("-o,--output", "FILE", output_, "A .png or, for a wireframe, an .svg.", Options::required);
    for (const PictureOption& option : picture_options()) {
      const auto take = [this, &option](const std::string& text) { option.apply(picture_, text); };
      const auto act = [take] { take(""); };
      if (option.placeholder.empty()) {
        options.action(option.name, act, option.help);
      } else {
        options.value(option.name, option.placeholder, take, option.help);
      }
    }
  }

  Report run() override {
    const Loaded loaded = load_and_tell(input_);
    save_picture(loaded.document, output_, picture_);
    if (json_) print(output_json(output_, loaded.report).line());
    return loaded.report;
  }

  std::string output_;
  RenderOptions picture_;
};

}  // namespace

std::unique_ptr<Command> make_render() { return std::make_unique<Render>(); }

}  // namespace tenon::cli
