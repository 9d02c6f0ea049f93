#include "tenon/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "api/words.hpp"

namespace tenon {
namespace {

struct Setting {
  SettingInfo info;
  std::function<void(Settings&, std::string_view value)> apply;
};

/// A setting whose value is one of some words. `field` picks the option out of the Settings.
template <class T, class Field>
Setting choice(std::string_view key, Field field, std::vector<std::pair<std::string_view, T>> choices,
               std::string_view default_value, std::string_view meaning) {
  std::vector<std::string_view> words;
  std::string values;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    words.push_back(choices[i].first);
    const bool synonym = i > 0 && choices[i].second == choices[i - 1].second;
    if (!synonym) values.append(i > 0 ? "|" : "").append(choices[i].first);
  }
  return {{key, values, default_value, meaning}, [=](Settings& settings, std::string_view value) {
            field(settings) = choices[choose(key, value, words)].second;
          }};
}

/// A setting whose value is a positive number, within a range if one is given.
template <class Field>
Setting number(std::string_view key, Field field, std::string_view unit, std::string_view default_value,
               std::string_view meaning, double low = 0, double high = kInfinity) {
  return {{key, std::string(unit), default_value, meaning}, [=](Settings& settings, std::string_view value) {
            const std::optional<double> parsed = parse_number(value);
            if (!parsed) throw Error(fmt::format("{} must be a number such as 0.5, not '{}'", key, value));
            require_positive(key, parsed);
            require_range(key, *parsed, low, high);
            field(settings) = *parsed;
          }};
}

#define TENON_FIELD(path) [](Settings& settings) -> auto& { return settings.path; }

std::vector<Setting> all_settings() {
  using Level = Healing::Level;
  using BrepMode = IgesOptions::BrepMode;
  using Assemblies = IgesOptions::Assemblies;
  // clang-format off
  return {
      choice<double>("read.unit", TENON_FIELD(load.millimetres_per_unit),
          {{"mm", 1}, {"cm", 10}, {"m", 1e3}, {"km", 1e6}, {"um", 1e-3}, {"micron", 1e-3}, {"in", 25.4}, {"inch", 25.4},
           {"ft", 304.8}, {"mi", 1609344}, {"mil", 0.0254}, {"uin", 2.54e-5}},
          "the file's own", "The unit of the numbers in the input."),
      choice<bool>("read.references", TENON_FIELD(load.references.anywhere),
          {{"confined", false}, {"anywhere", true}},
          "confined", "Whether a referenced file may lie outside the input's folder and the library."),
      choice<Level>("heal.level", TENON_FIELD(load.healing.level),
          {{"off", Level::off}, {"safe", Level::safe}, {"full", Level::full}},
          "full", "How far healing goes."),
      number("heal.max.repair", TENON_FIELD(load.healing.max_repair), "MM",
          "1/1000 of each part's diagonal", "The widest gap to bridge."),
      choice<BrepMode>("write.iges.brep.mode", TENON_FIELD(save.iges.brep_mode),
          {{"auto", BrepMode::automatic}, {"faces", BrepMode::faces}, {"brep", BrepMode::brep}},
          "auto", "Trimmed surfaces or B-rep entities; auto takes B-rep for solids."),
      choice<Assemblies>("write.iges.assemblies", TENON_FIELD(save.iges.assemblies),
          {{"auto", Assemblies::automatic}, {"subfigures", Assemblies::subfigures}, {"solids", Assemblies::solids}},
          "auto", "Subfigures (308, 408) or solid assemblies (184, 430); auto takes solids for CSG."),
      choice<bool>("write.iges.files", TENON_FIELD(save.iges.file_per_part),
          {{"one", false}, {"per-part", true}},
          "one", "One file, or also one for each part, named OUTPUT-PART.igs."),
      choice<bool>("write.g.booleans", TENON_FIELD(save.g.normal_booleans),
          {{"tree", false}, {"normal", true}},
          "tree", "Boolean trees as they are, or with no union below another operator."),
      choice<bool>("write.g.sweeps", TENON_FIELD(save.g.classic_sweeps),
          {{"exact", false}, {"classic", true}},
          "exact", "Exact sweeps, or cones and facets within write.mesh.chord."),
      number("write.mesh.chord", TENON_FIELD(save.mesh.chord), "MM",
          "1/2000 of each part's diagonal", "The largest distance from a mesh to the exact shape."),
      number("write.mesh.angle", TENON_FIELD(save.mesh.angle_degrees), "DEGREES",
          "20", "The most that the normal may turn across a triangle.", 1, 90),
      choice<bool>("write.stl.encoding", TENON_FIELD(save.stl.text),
          {{"binary", false}, {"text", true}, {"ascii", true}},
          "binary", "The form of STL files."),
  };
  // clang-format on
}

#undef TENON_FIELD

}  // namespace

void Settings::set(std::string_view key, std::string_view value) {
  const std::string wanted = lower_case(key);
  std::vector<std::string_view> keys;
  for (const Setting& setting : all_settings()) {
    if (setting.info.key == wanted) return setting.apply(*this, value);
    keys.push_back(setting.info.key);
  }
  throw Error(fmt::format("there is no setting '{}'; did you mean '{}'?", key, nearest_word(key, keys)));
}

std::vector<SettingInfo> known_settings() {
  std::vector<SettingInfo> known;
  for (Setting& setting : all_settings()) known.push_back(std::move(setting.info));
  return known;
}

}  // namespace tenon
