#include <fmt/core.h>

#include <memory>
#include <vector>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/json.hpp"

#include "cli/sources.hpp"
#include "tenon/iges.hpp"

namespace tenon::cli {
namespace {

class Rewrite : public Command {
  void declare_own(Options& options) override {
    const auto collect = [](std::vector<std::string>& words) {
      return [&words](const std::string& word) { words.push_back(word); };
    };
    options.text("FILE", "", input_, "An IGES file, in the fixed, compressed or FNES form.", Options::required);
    options.text("OUTPUT", "", output_, "Ends in .igs or .iges, or in .fnes for that form.", Options::required);
    options.flag("--fnes", fnes_, "Write the FNES form, whatever the output's name.");
    options.text("--remove", "SELECTION", removed_, "Make null entities of these.");
    options.repeatable("--add", "FILE", collect(added_), "Add the shapes of a file in any format; repeatable.");
    options.repeatable("--global", "NAME=VALUE", collect(globals_),
                       "Set a parameter that 'info --header' shows; repeatable.");
    options.repeatable("--start", "LINE", collect(start_), "Add a line to the Start section; repeatable.");
    options.footer("With --select, only those entities and what they refer to are written, under new labels.");
  }

  Report run() override {
    const IgesEncoding encoding = output_encoding();
    require_separate_output(output_, {input_});
    IgesModel model = IgesModel::load(input_, settings_.load.limits);
    require_separate_output(output_, sources_at_risk(model, settings_.load, output_));
    require_separate_log(trace_.file_name(), sources_at_risk(model, settings_.load, trace_.file_name()));
    // Both selections name the entities as the input does.
    IgesRanks kept = settings_.load.select.empty() ? IgesRanks() : some(model, settings_.load.select);
    Report report = model.check();
    tell(report, input_);
    if (!removed_.empty()) model.remove(some(model, removed_));
    Report written;
    if (!kept.empty()) {
      std::erase_if(kept, [&](IgesRank rank) { return model.entity(rank).type == 0; });
      model = model.subset(kept);
      written = model.check();
    }
    std::erase_if(written, [](const Diagnostic& note) { return note.code != "iges-pointers-unknown"; });

    settings_.load.select.clear();
    for (const std::string& file : added_) {
      const Loaded loaded = load_and_tell(file);
      append(report, loaded.report);
      append(written, model.add(loaded.document, settings_.save.iges));
    }
    edit_header(model);
    append(written, model.save(output_, encoding));
    tell(written, output_);
    append(report, written);
    if (json_) print(output_json(output_, report).line());
    return report;
  }

  IgesEncoding output_encoding() const {
    const std::string_view format = fnes_ ? "FNES" : output_format(output_).name;
    if (format == "FNES") return IgesEncoding::fnes;
    if (format == "IGES") return IgesEncoding::fixed;
    throw Error(fmt::format("{}: rewrite writes only IGES; 'tenon convert' writes {}", output_, format));
  }

  IgesRanks some(const IgesModel& model, const std::string& selection) const {
    IgesRanks ranks = model.select(selection);
    if (ranks.empty()) throw Error(fmt::format("{}: no entity matches '{}'", input_, selection));
    return ranks;
  }

  void edit_header(IgesModel& model) const {
    for (const std::string& text : globals_) {
      const std::size_t equals = text.find('=');
      if (equals == std::string::npos) throw Error(fmt::format("--global needs NAME=VALUE, not '{}'", text));
      model.set_global(text.substr(0, equals), text.substr(equals + 1));
    }
    if (start_.empty()) return;
    std::vector<std::string> lines = model.start();
    lines.insert(lines.end(), start_.begin(), start_.end());
    model.set_start(lines);
  }

  std::string output_, removed_;
  std::vector<std::string> added_, globals_, start_;
  bool fnes_ = false;
};

}  // namespace

std::unique_ptr<Command> make_rewrite() { return std::make_unique<Rewrite>(); }

}  // namespace tenon::cli
