#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <optional>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/entities.hpp"
#include "cli/json.hpp"
#include "cli/sources.hpp"
#include "cli/text.hpp"

namespace tenon::cli {
namespace {

class Info : public Command {
  void declare_own(Options& options) override {
    declare_input(options);
    options.flag("--types", types_, "Count the entities, or the selected ones, by type.");
    options.text("--count", "SIGNATURE", signature_, "Count those of an IGES file by level, color, name or the like.");
    options.flag("--list", list_, "List those of an IGES file, one a line.");
    options.text("--entity", "LABEL", entity_, "Show all that an IGES file says of an entity, such as D143.");
    options.flag("--header", header_, "Show the Start and Global sections of an IGES file.");
  }

  Report run() override {
    const bool needs_iges = list_ || header_ || !signature_.empty() || !entity_.empty();
    if (!needs_iges && !types_) {
      const Loaded loaded = load_and_tell(input_);
      print(json_ ? info_json(loaded.document).line() : info_text(loaded.document, verbose_));
      return loaded.report;
    }
    std::optional<IgesModel> model;
    try {
      model = IgesModel::load(input_, settings_.load.limits);
    } catch (const Error&) {
      if (needs_iges) throw;
      return show_other_types();
    }
    require_separate_log(trace_.file_name(), sources_at_risk(*model, settings_.load, trace_.file_name()));
    return show(*model);
  }

  /// Nothing is translated.
  Report show(const IgesModel& model) const {
    const IgesRanks selected = model.select(settings_.load.select.empty() ? "xst-model-all" : settings_.load.select);
    const IgesRanks shown = entity_.empty() ? IgesRanks() : model.select(entity_);
    const std::vector<IgesCount> counts =
        signature_.empty() ? std::vector<IgesCount>() : model.count(signature_, selected);
    Report report = model.check();
    std::erase_if(report, [&](const Diagnostic& note) {
      return !entity_.empty() && !note.entity.empty() && !std::ranges::binary_search(shown, model.find(note.entity));
    });
    tell(report, input_);

    if (json_) {
      Json json = Json::object({{"file", input_}});
      if (header_) json.join(header_json(model));
      if (types_) json.add("types", types_json(model, selected));
      if (!signature_.empty()) json.add("counts", counts_json(counts));
      if (list_) json.add("list", entity_list_json(model, selected));
      if (!entity_.empty())
        json.add("entities", Json::list(shown, [&](IgesRank rank) { return entity_json(model, rank); }));
      print(json.add("diagnostics", json_of(report)).line());
      return report;
    }
    if (header_) print(header_text(model));
    if (types_) print(types_text(model, selected));
    print(counts_text(counts));
    if (list_) print(entity_list_text(model, selected));
    for (const IgesRank rank : shown) print(entity_text(model, rank, verbose_));
    return report;
  }

  /// Other formats count their entities as they are translated.
  Report show_other_types() {
    const Loaded loaded = load_and_tell(input_);
    Json types = Json::list();
    std::string text;
    for (const Provenance::EntityCount& each : loaded.document.provenance().entities) {
      types.add(Json::object({{"type", each.type}, {"name", each.name}, {"count", each.count}}));
      text += fmt::format("{:8}  {}{}\n", each.count, each.type, each.name.empty() ? "" : "  " + each.name);
    }
    print(json_ ? Json::object({{"file", input_}, {"types", types}, {"diagnostics", json_of(loaded.report)}}).line()
                : text);
    return loaded.report;
  }

  bool types_ = false, list_ = false, header_ = false;
  std::string signature_, entity_;
};

}  // namespace

std::unique_ptr<Command> make_info() { return std::make_unique<Info>(); }

}  // namespace tenon::cli
