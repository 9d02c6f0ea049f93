#include <memory>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/json.hpp"
#include "cli/text.hpp"
#include "cli/values.hpp"
#include "tenon/analysis.hpp"

namespace tenon::cli {
namespace {

class Measure : public Command {
  void declare_own(Options& options) override {
    const auto take_accuracy = [this](const std::string& text) { wanted_.accuracy = parse_real("--accuracy", text); };
    declare_input(options);
    options.flag("--parts", parts_, "Also list each part and each body.");
    options.value("--accuracy", "RATIO", take_accuracy, "The relative error to aim at. Default: 1e-9.");
  }

  Report run() override {
    const Loaded loaded = load_and_tell(input_);
    const Measurement measurement = measure(loaded.document, wanted_);
    print(json_ ? measure_json(measurement).line() : measure_text(measurement, parts_));
    return loaded.report;
  }

  bool parts_ = false;
  MeasureOptions wanted_;
};

}  // namespace

std::unique_ptr<Command> make_measure() { return std::make_unique<Measure>(); }

}  // namespace tenon::cli
