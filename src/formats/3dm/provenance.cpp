#include "3dm/provenance.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/report.hpp"

namespace tenon::rhino {
namespace {

using opennurbs::Code;
using opennurbs::Decoder;

struct Unit {
  int number;
  std::string_view name;
  double millimetres;
};

constexpr int kCustomUnit = 11;
constexpr auto kUnits = std::to_array<Unit>({
    {1, "micron", 1e-3},
    {2, "mm", 1},
    {3, "cm", 10},
    {4, "m", 1e3},
    {5, "km", 1e6},
    {6, "microinch", 25.4e-6},
    {7, "mil", 25.4e-3},
    {8, "inch", 25.4},
    {9, "foot", 304.8},
    {10, "mile", 1609344},
    {12, "angstrom", 1e-7},
    {13, "nm", 1e-6},
    {14, "dm", 100},
    {15, "dam", 1e4},
    {16, "hm", 1e5},
    {17, "Mm", 1e9},
    {18, "Gm", 1e12},
    {19, "yard", 914.4},
    {20, "point", 25.4 / 72},
    {21, "pica", 25.4 / 6},
    {22, "nautical mile", 1852e3},
});

std::optional<Unit> read_unit(Decoder in) {
  const int layout = in.integer(), number = in.integer();
  std::optional<Unit> unit;
  if (const auto* row = std::ranges::find(kUnits, number, &Unit::number); row != kUnits.end()) unit = *row;
  if (number == kCustomUnit && layout >= 102) {
    in.raw(32);  // tolerances, and how distances are shown
    unit = {number, "custom unit", 1e3 * in.real()};
    in.require(unit->millimetres > 1e-15 && unit->millimetres < 1e21, "the unit is out of range");
  }
  in.finish();
  return unit;
}

/// A time is the fields of C's `struct tm`.
void read_revisions(Decoder in, Provenance& provenance) {
  in.version(1);
  provenance.author = in.text();
  std::array<long, 6> time{};
  for (long& field : time) field = in.integer();
  const auto [second, minute, hour, day, month, year] = time;
  if (day > 0) {
    provenance.created =
        fmt::format("{}-{:02}-{:02} {:02}:{:02}:{:02}", year + 1900, month + 1, day, hour, minute, second);
  }
  in.finish();
}

void read_application(Decoder in, Provenance& provenance) {
  in.byte();
  provenance.system = in.text();
  in.finish();
}

}  // namespace

Provenance provenance_of(const opennurbs::Archive& archive, std::optional<double> millimetres_per_unit,
                         Report& report) {
  Provenance provenance{.format = fmt::format("Rhino 3DM {}", archive.version / (archive.version < 50 ? 1 : 10))};
  for (const Decoder& record : archive.properties) {
    if (record.code() == Code::revisions) read_revisions(record, provenance);
    if (record.code() == Code::application) read_application(record, provenance);
  }
  const auto record = std::ranges::find(archive.settings, Code::units, &Decoder::code);
  if (const std::optional<Unit> unit = record == archive.settings.end() ? std::nullopt : read_unit(*record)) {
    provenance.unit = unit->name;
    provenance.millimetres_per_unit = unit->millimetres;
  } else if (!millimetres_per_unit) {
    warn(report, "3dm-unit-assumed", {}, "the file names no unit that tenon knows, so millimetres are assumed");
  }
  provenance.millimetres_per_unit = millimetres_per_unit.value_or(provenance.millimetres_per_unit);
  return provenance;
}

}  // namespace tenon::rhino
