#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/json.hpp"
#include "cli/listings.hpp"
#include "cli/report_option.hpp"
#include "cli/sources.hpp"
#include "cli/text.hpp"
#include "tenon/analysis.hpp"

namespace tenon::cli {
namespace {

using Words = std::vector<std::string_view>;

std::string one_of(std::string_view option, std::string_view word, const Words& words) {
  if (std::ranges::count(words, word) > 0) return std::string(word);
  std::string all;
  for (const std::string_view known : words) all += fmt::format("{}{}", all.empty() ? "" : ", ", known);
  throw Error(fmt::format("{} needs one of {}, not '{}'", option, all, word));
}

Listing extra_report(std::string_view name, const Document& document, const std::optional<IgesTransfer>& transfer) {
  if (name == "tolerances") return tolerance_table(document);
  if (name == "totals") return transfer_totals(*transfer);
  if (name == "lost-trims") return lost_trim_list(*transfer);
  if (name == "results") return result_counts(*transfer, transferred_entities(*transfer), true);
  return entity_map(*transfer, transferred_entities(*transfer));
}

class Check : public Command {
  void declare_own(Options& options) override {
    const auto take_stage = [this](const std::string& word) {
      stage_ = one_of("--stage", word, {"load", "transfer", "geometry"});
    };
    const auto take_list = [this](const std::string& word) {
      list_ = one_of("--list", word, {"entity", "count", "short", "full"});
    };
    const auto take_reports = [this](const std::string& words) {
      for (std::size_t start = 0, end = 0; start <= words.size(); start = end + 1) {
        end = std::min(words.find(',', start), words.size());
        const std::string name = one_of("--show", words.substr(start, end - start),
                                        {"totals", "results", "map", "lost-trims", "tolerances"});
        if (std::ranges::count(shown_, name) == 0) shown_.push_back(name);
      }
    };
    declare_input(options);
    options.value("--stage", "NAME", take_stage, "Only what is found in load or transfer (of IGES), or in geometry.");
    options.value("--list", "HOW", take_list,
                  "Errors and warnings by entity, or by message: as a count,\nwith a short list of entities or with "
                  "the full one.");
    options.repeatable("--show", "NAME,...", take_reports,
                       "Also tolerances; for IGES, totals, results, map and lost-trims.");
    page_.declare(options);
  }

  Report run() override {
    page_.require_room_beside({input_});
    const Loaded loaded = examine();
    const Report& report = loaded.report;
    page_.write({loaded}, settings_);
    if (json_ || !trace_.file_name().empty()) complain(folded(report, input_, Severity::error, 1));
    if (!trace_.file_name().empty()) trace_.write(report, input_);

    Json json = check_json(loaded.document, report);
    std::string text;
    const auto add = [&](std::string key, const Listing& listing) {
      std::ranges::replace(key, '-', '_');
      json.add(key, listing.json);
      text += listing.text;
    };
    if (list_.empty()) {
      text = folded(report, input_, quiet_ ? Severity::error : Severity::info, verbose_ ? report.size() : 5);
    } else {
      add("messages", messages(report));
    }
    for (const std::string& name : shown_) add(name, extra_report(name, loaded.document, transfer_));
    print(json_ ? json.line() : text + verdict_text(loaded.document, report));
    return report;
  }

  /// The document, with the diagnostics of the chosen stages.
  Loaded examine() {
    const auto wants = [&](std::string_view stage) { return stage_.empty() || stage_ == stage; };
    const bool needs_entities = !wants("geometry") || std::ranges::count(shown_, "tolerances") < std::ssize(shown_);
    if (needs_entities) {
      model_ = IgesModel::load(input_, settings_.load.limits);
      transfer_ = model_->transfer(settings_.load);
    }
    Loaded loaded = transfer_ ? Loaded(*transfer_) : load(input_, settings_.load);
    require_separate_log(trace_.file_name(), loaded.document.source_files());
    if (!wants("transfer")) loaded.report.clear();
    if (model_ && wants("load")) {
      const Report transferring = std::exchange(loaded.report, model_->check());
      append(loaded.report, transferring);
    }
    if (wants("geometry")) append(loaded.report, check(loaded.document));

    std::error_code is_a_pipe;
    const bool can_name_types =
        loaded.document.provenance().format.starts_with("IGES") && std::filesystem::is_regular_file(input_, is_a_pipe);
    if (!model_ && !list_.empty() && can_name_types) model_ = IgesModel::load(input_, settings_.load.limits);
    return loaded;
  }

  Listing messages(const Report& report) const {
    const Severity least = quiet_ ? Severity::error : verbose_ ? Severity::info : Severity::warning;
    const IgesModel* const model = model_ ? &*model_ : nullptr;
    if (list_ == "entity") return messages_by_entity(report, least, model);
    return messages_by_code(report, least, list_ == "count" ? 0 : list_ == "short" ? 5 : report.size(), model);
  }

  std::string stage_, list_;
  std::vector<std::string> shown_;
  ReportOption page_;
  std::optional<IgesModel> model_;
  std::optional<IgesTransfer> transfer_;
};

}  // namespace

std::unique_ptr<Command> make_check() { return std::make_unique<Check>(); }

}  // namespace tenon::cli
