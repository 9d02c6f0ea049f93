#include "tenon/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "api/setting_row.hpp"
#include "api/words.hpp"

namespace tenon {
namespace {

/// Each row also has one in docs/settings.md.
std::vector<Setting> own_settings() {
  using Level = Healing::Level;
  using Assemblies = IgesOptions::Assemblies;
  // clang-format off
  return {
      choice<std::optional<double>>("read.unit", TENON_FIELD(load.millimetres_per_unit),
          {{kAuto, {}}, {"mm", 1}, {"cm", 10}, {"m", 1e3}, {"km", 1e6}, {"um", 1e-3}, {"micron", 1e-3}, {"in", 25.4},
           {"inch", 25.4}, {"ft", 304.8}, {"mi", 1609344}, {"mil", 0.0254}, {"uin", 2.54e-5},
           {"kicad", 2.54}},
          "the file's own", "The unit of the numbers in the input."),
      choice<bool>("read.references", TENON_FIELD(load.references.anywhere),
          {{"confined", false}, {"anywhere", true}},
          "confined", "Whether a referenced file may lie outside the input's folder and the library."),
      choice<Level>("heal.level", TENON_FIELD(load.healing.level),
          {{"off", Level::off}, {"safe", Level::safe}, {"full", Level::full}},
          "full", "How far healing goes."),
      number("heal.max.repair", TENON_FIELD(load.healing.max_repair), "MM",
          "1/1000 of each part's diagonal", "The widest gap to bridge."),
      toggle("heal.recognize", TENON_FIELD(load.healing.recognize),
          "off", "Rebuild faceted cylinders, cones, spheres and tori as true surfaces."),
      number("heal.recognize.tolerance", TENON_FIELD(load.healing.recognize_tolerance), "MM",
          "1/50 of each body's diagonal", "How far a rebuilt surface may be from its facets."),
      count("heal.facets.max.faces", TENON_FIELD(load.healing.max_facet_faces), "N",
          "200000", "A faceted part that would have more faces stays a mesh of triangles."),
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
      choice<SatOptions::Version>("write.sat.version", TENON_FIELD(save.sat.version),
          {{"7.0", SatOptions::Version::v7}, {"7", SatOptions::Version::v7}, {"700", SatOptions::Version::v7},
           {"4.0", SatOptions::Version::v4}, {"4", SatOptions::Version::v4}, {"400", SatOptions::Version::v4}},
          "7.0", "The version of SAT files; 4.0 has no tolerant edges."),
      choice<SatOptions::Wires>("write.sat.wires", TENON_FIELD(save.sat.wires),
          {{"auto", SatOptions::Wires::automatic}, {"bodies", SatOptions::Wires::bodies},
           {"edges", SatOptions::Wires::edges}},
          "auto", "Curves as wire bodies or as loose edges; auto takes edges where there are also faces."),
      choice<StepOptions::Schema>("write.step.schema", TENON_FIELD(save.step.schema),
          {{"ap214", StepOptions::Schema::ap214}, {"ap214is", StepOptions::Schema::ap214},
           {"ap242", StepOptions::Schema::ap242}, {"ap242dis", StepOptions::Schema::ap242}},
          "ap214", "The application protocol of STEP files."),
      number("read.kernel.time.limit", TENON_FIELD(load.kernel.time_limit), "SECONDS",
          "60, and 10 a megabyte", "The processor time that Open CASCADE has to read a STEP file."),
      number("write.kernel.time.limit", TENON_FIELD(save.kernel.time_limit), "SECONDS",
          "20 a Boolean, and 0.005 an operand; for STEP as in reading", "The processor time that Open CASCADE has for each job."),
      number("write.mesh.chord", TENON_FIELD(save.mesh.chord), "MM",
          "1/2000 of each part's diagonal", "The largest distance from a mesh to the exact shape."),
      number("write.mesh.angle", TENON_FIELD(save.mesh.angle_degrees), "DEGREES",
          "20", "The most that the normal may turn across a triangle.", 1, 90),
      choice<bool>("write.stl.encoding", TENON_FIELD(save.stl.text),
          {{"binary", false}, {"text", true}, {"ascii", true}},
          "binary", "The form of STL files."),
      count("limit.file.bytes", TENON_FIELD(load.limits.file_bytes), "BYTES",
          "16GiB", "The largest file to read."),
      count("limit.decompressed.bytes", TENON_FIELD(load.limits.decompressed_bytes), "BYTES",
          "2GiB", "The most that compressed data may grow to."),
      count("limit.entities", TENON_FIELD(load.limits.entities), "N",
          "100000000", "The most entities, records, nodes or objects in a file."),
      count("limit.nesting", TENON_FIELD(load.limits.nesting), "N",
          "256", "The deepest nesting of definitions, trees and references."),
      count("limit.degree", TENON_FIELD(load.limits.degree), "N",
          "31", "The highest degree of a spline."),
      count("limit.expansion", TENON_FIELD(load.limits.expansion), "N",
          "50000000", "The most things that a file may make by repeating others."),
      count("limit.referenced.files", TENON_FIELD(load.limits.referenced_files), "N",
          "100000", "The most files that an input may refer to."),
  };
  // clang-format on
}

/// By key.
const std::vector<Setting>& all_settings() {
  static const std::vector<Setting> table = [] {
    std::vector<Setting> rows = own_settings();
    for (Setting& row : cascade_settings()) rows.push_back(std::move(row));
    std::ranges::sort(rows, {}, [](const Setting& row) { return row.info.key; });
    return rows;
  }();
  return table;
}

const Setting& setting_called(std::string_view key) {
  const std::string wanted = lower_case(key);
  std::vector<std::string_view> keys;
  for (const Setting& setting : all_settings()) {
    if (setting.info.key == wanted) return setting;
    keys.push_back(setting.info.key);
  }
  throw Error(fmt::format("there is no setting '{}'; did you mean '{}'?", key, nearest_word(key, keys)));
}

}  // namespace

void Settings::set(std::string_view key, std::string_view value) { setting_called(key).apply(*this, value); }

std::string Settings::get(std::string_view key) const { return setting_called(key).spell(*this); }

std::vector<SettingInfo> known_settings() {
  std::vector<SettingInfo> known;
  for (const Setting& setting : all_settings()) known.push_back(setting.info);
  return known;
}

}  // namespace tenon
