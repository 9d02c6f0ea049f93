#include <memory>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/json.hpp"
#include "cli/text.hpp"

namespace tenon::cli {
namespace {

class Info : public Command {
  void declare_own(Options& options) override { declare_input(options); }

  Report run() override {
    const Loaded loaded = load_and_tell(input_);
    print(json_ ? info_json(loaded.document).line() : info_text(loaded.document, verbose_));
    return loaded.report;
  }
};

}  // namespace

std::unique_ptr<Command> make_info() { return std::make_unique<Info>(); }

}  // namespace tenon::cli
