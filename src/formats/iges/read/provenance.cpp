#include "iges/read/provenance.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/library.hpp"
#include "base/text.hpp"
#include "iges/syntax/entity_names.hpp"

namespace tenon::iges {
namespace {

struct Unit {
  int flag;
  std::string_view name, symbol;
  double millimetres;
};

/// Flag 3 says that the name decides, in any letter case.
constexpr Unit kUnits[] = {{1, "inch", "in", 25.4}, {1, "in", "in", 25.4},      {2, "mm", "mm", 1},
                           {4, "ft", "ft", 304.8},  {5, "mi", "mi", 1609344},   {6, "m", "m", 1000},
                           {7, "km", "km", 1e6},    {8, "mil", "mil", 0.0254},  {9, "um", "um", 0.001},
                           {10, "cm", "cm", 10},    {11, "uin", "uin", 2.54e-5}};

const Unit& unit_of(const Global& global, Report& report) {
  const std::string name = case_folded(global.text(Global::unit_name));
  const Unit* const none = std::end(kUnits);
  const Unit* named = std::ranges::find(kUnits, name, &Unit::name);
  const Unit* flagged = std::ranges::find(kUnits, global.number(Global::unit_flag).value_or(0), &Unit::flag);
  if (flagged == none && named == none) {
    warn(report, "iges-unit-assumed", {}, "the file names no known unit, so inches are assumed, as IGES prescribes");
    return kUnits[0];
  }
  if (flagged != none && named != none && flagged->flag != named->flag) {
    warn(report, "iges-unit-assumed", {},
         fmt::format("the unit flag says {} but the unit name says {}; the flag is followed", flagged->symbol,
                     named->symbol));
  }
  return flagged != none ? *flagged : *named;
}

/// The ratio of the model's size to the real one.
double model_scale_of(const Global& global, Report& report) {
  const double scale = global.number(Global::model_scale).value_or(1);
  if (scale > 1e-20 && scale < 1e20) return scale;
  warn(report, "iges-unit-assumed", {}, fmt::format("the model scale {} is impossible, so 1 is assumed", scale));
  return 1;
}

std::string format_of(const Global& global) {
  constexpr std::string_view kVersions[] = {"1.0", "1.0", "2.0", "3.0", "3.0", "4.0",
                                            "4.0", "5.0", "5.1", "5.2", "5.3"};
  const double flag = global.number(Global::version_flag).value_or(0);
  return flag >= 1 && flag <= std::size(kVersions) ? fmt::format("IGES {}", kVersions[static_cast<int>(flag) - 1])
                                                   : "IGES";
}

/// "YYYYMMDD.HHNNSS", or the same with a two-digit year, as "YYYY-MM-DD HH:NN:SS"; anything else as it is.
std::string date_of(const std::string& written) {
  const std::size_t point = written.find('.');
  if ((point != 6 && point != 8) || written.size() != point + 7) return written;
  if (written.find_first_not_of("0123456789.") != std::string::npos) return written;
  const std::string full = point == 8 ? written : (written[0] < '7' ? "20" : "19") + written;
  const std::string_view date = full;
  return fmt::format("{}-{}-{} {}:{}:{}", date.substr(0, 4), date.substr(4, 2), date.substr(6, 2), date.substr(9, 2),
                     date.substr(11, 2), date.substr(13, 2));
}

std::string description_of(const File& file) {
  std::string text;
  for (const std::string_view line : file.start) {
    if (trimmed(line).empty()) continue;
    text += (text.empty() ? "" : "\n") + to_utf8(trimmed(line));
  }
  return text;
}

/// Why entities of one type are not in the model.
struct Tally {
  std::size_t count = 0, lost = 0;
  std::size_t meaningless = 0, blanked = 0, unused = 0;
  bool has_faces = false;
};

void report_tally(const Provenance::EntityCount& type, const Tally& tally, Report& report) {
  const auto sentence = [&](std::size_t count, std::string_view reason) {
    return fmt::format("{} of type {} ({}) not translated: {}", count, type.type, type.name, reason);
  };
  if (tally.meaningless > 0)
    inform(report, "iges-not-translated", {}, sentence(tally.meaningless, "no part of the shape"));
  if (tally.blanked > 0) inform(report, "iges-not-translated", {}, sentence(tally.blanked, "blanked"));
  if (tally.unused > 0) {
    (tally.has_faces ? warn : inform)(report, "iges-not-translated", {},
                                      sentence(tally.unused, "dependent, but used by no visible shape"), {});
  }
}

}  // namespace

Provenance read_provenance(const File& file, std::optional<double> millimetres_per_unit, Report& report) {
  const Global& global = file.global;
  Provenance provenance{.format = format_of(global),
                        .product = global.text(Global::product),
                        .author = global.text(Global::author),
                        .organization = global.text(Global::organization),
                        .system = global.text(Global::system),
                        .created = date_of(global.text(Global::created)),
                        .description = description_of(file)};
  if (millimetres_per_unit) {
    const Unit* known = std::ranges::find(kUnits, *millimetres_per_unit, &Unit::millimetres);
    provenance.unit =
        known != std::end(kUnits) ? std::string(known->symbol) : fmt::format("{} mm", *millimetres_per_unit);
    provenance.millimetres_per_unit = *millimetres_per_unit;
  } else {
    const Unit& unit = unit_of(global, report);
    provenance.unit = unit.symbol;
    provenance.millimetres_per_unit = unit.millimetres / model_scale_of(global, report);
  }
  return provenance;
}

std::vector<Provenance::EntityCount> take_census(const File& file, const Selection& selection,
                                                 const std::vector<bool>& lost, Report& report) {
  constexpr int kAnyForm = -1;
  std::map<std::pair<int, int>, Tally> tallies;
  for (std::size_t i = 0; i < file.entities.size(); ++i) {
    const Entity& entity = file.entities[i];
    const Kind kind = selection.kind(i);
    if (entity.illegible && !lost[i] && (kind == Kind::auxiliary || kind == Kind::other || selection.passed_over(i))) {
      fail(report, "iges-bad-entity", Record(file, i).source(), "the entity has a damaged directory entry");
    }
    const bool form_matters = entity.type == 106 || entity.type == 402 || entity.type == 406;
    Tally& tally = tallies[{entity.type, form_matters ? entity.form : kAnyForm}];
    ++tally.count;
    if (selection.passed_over(i)) {
      ++(entity.blank != 0 ? tally.blanked : entity.use == Entity::kAnnotation ? tally.meaningless : tally.unused);
      tally.has_faces = is_surface(kind);
    } else if (kind == Kind::other) {
      ++tally.meaningless;
    } else if (lost[i]) {
      ++tally.lost;
    }
  }
  std::vector<Provenance::EntityCount> counts;
  for (const auto& [key, tally] : tallies) {
    const auto [type, form] = key;
    counts.push_back({form == kAnyForm ? std::to_string(type) : fmt::format("{}/{}", type, form),
                      std::string(entity_name(type)), tally.count,
                      tally.lost + tally.meaningless + tally.blanked + tally.unused});
    report_tally(counts.back(), tally, report);
  }
  return counts;
}

}  // namespace tenon::iges
