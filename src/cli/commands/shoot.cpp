#include "cli/shoot.hpp"

#include <memory>
#include <vector>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/json.hpp"
#include "cli/sources.hpp"
#include "cli/text.hpp"

namespace tenon::cli {
namespace {

class Shoot : public Command {
  void declare_own(Options& options) override {
    declare_input(options);
    options.text("--rays", "FILE", rays_, "One ray a line, 'ox oy oz dx dy dz'; - is standard input.",
                 Options::required);
    options.flag("--summary", summary_, "Do the same work, but print only counts and times.");
  }

  Report run() override {
    require_separate_log(trace_.file_name(), {rays_});
    const std::vector<Ray> rays = load_rays(rays_ == "-" ? "/dev/stdin" : rays_, settings_.load.limits);
    if (rays.empty()) tell({{Severity::warning, "no-rays", "", "it holds no ray"}}, rays_);
    const Loaded loaded = load_and_tell(input_);
    if (summary_) {
      const ShotSummary summary = summarize_shots(loaded.document, rays);
      print(json_ ? summary_json(summary).line() : summary_text(summary));
    } else {
      tell(print_shots(loaded.document, rays, json_), input_);
    }
    return loaded.report;
  }

  std::string rays_;
  bool summary_ = false;
};

}  // namespace

std::unique_ptr<Command> make_shoot() { return std::make_unique<Shoot>(); }

}  // namespace tenon::cli
