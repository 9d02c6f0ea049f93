#include "cli/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "cli/console.hpp"
#include "cli/tree.hpp"

namespace tenon::cli {
namespace {

/// A label and its value, whose further lines are indented to match; nothing if the value is empty.
std::string row(std::string_view label, std::string_view value) {
  std::string text;
  while (!value.empty()) {
    const std::string_view line = value.substr(0, value.find('\n'));
    text += fmt::format("{:<14}{}\n", text.empty() ? label : "", line);
    value.remove_prefix(std::min(line.size() + 1, value.size()));
  }
  return text;
}

/// Nine digits, in which what is only rounding noise beside `scale` reads as zero.
std::string number(double value, double scale = 0) {
  return fmt::format("{:.9g}", std::abs(value) <= 1e-12 * scale ? 0.0 : value);
}

std::string triple(const Vec3& v, double scale, std::string_view separator = ", ") {
  return fmt::format("{0}{3}{1}{3}{2}", number(v.x, scale), number(v.y, scale), number(v.z, scale), separator);
}

std::string with_error(const std::string& value, double error, std::string_view unit) {
  return fmt::format("{} {}  ± {:.1g}", value, unit, error);
}

std::string entities_text(const Provenance& origin) {
  if (origin.entities.empty()) return "";
  std::size_t width = 7;
  for (const Provenance::EntityCount& entry : origin.entities) width = std::max(width, entry.type.size());
  std::string text = fmt::format("\n{:>8}  {:<{}} {}\n", "count", "type", width, "entity");
  for (const Provenance::EntityCount& entry : origin.entities) {
    const std::string lost = entry.untranslated > 0 ? fmt::format(" ({} not translated)", entry.untranslated) : "";
    text += fmt::format("{:>8}  {:<{}} {}{}\n", entry.count, entry.type, width, entry.name, lost);
  }
  return text;
}

std::string content_text(const Counts& counts) {
  std::string text;
  for (const auto& [count, noun] : {std::pair(counts.solids, "solid"),
                                    {counts.sheets, "sheet"},
                                    {counts.faces, "face"},
                                    {counts.wires, "wire"},
                                    {counts.points, "point"}}) {
    if (count > 0) text.append(text.empty() ? "" : ", ").append(counted(count, noun));
  }
  return text.empty() ? "nothing" : text;
}

std::string inertia_text(const Inertia& i, double error, const std::string& unit) {
  const double scale = i.xx + i.yy + i.zz;
  const auto line = [&](double a, double b, double c) {
    return fmt::format("{:<17}{:<17}{}", number(a, scale), number(b, scale), number(c, scale));
  };
  return fmt::format("{}\n{}\n{}\n{}", line(i.xx, i.xy, i.zx), line(i.xy, i.yy, i.yz), line(i.zx, i.yz, i.zz),
                     with_error("about the centroid, in", error, unit + "⁵"));
}

std::string measures_text(const Measures& measures, const std::string& unit) {
  const Box& box = measures.box;
  const MeasureErrors& errors = measures.errors;
  const double size = box.diagonal();
  std::string text = row("content", content_text(measures.counts));
  if (!box.empty()) {
    text += row("size", triple(box.max - box.min, size, " × ") + " " + unit);
    text += row("box", fmt::format("({}) to ({}) {}", triple(box.min, size), triple(box.max, size), unit));
  }
  if (measures.counts.faces == 0) return text;
  text += row("free edges", std::to_string(measures.counts.free_edges));
  text += row("smooth edges", std::to_string(measures.smooth_edges));
  text += row("widest gap", fmt::format("{:.3g} {}", measures.max_tolerance, unit));
  text += row("area", with_error(number(measures.area), errors.area, unit + "²"));
  const bool solid = measures.counts.solids > 0;
  if (solid) text += row("volume", with_error(number(measures.volume), errors.volume, unit + "³"));
  if (measures.centroid) {
    const std::string point = fmt::format("({})", triple(*measures.centroid, size));
    text += row("centroid", with_error(point, errors.centroid, solid ? unit : unit + ", of the area"));
  }
  return solid ? text + row("inertia", inertia_text(measures.inertia, errors.inertia, unit)) : text;
}

std::string parts_text(const std::vector<PartMeasurement>& parts, const std::string& unit) {
  constexpr std::string_view kColumns = "{:>8} {:>7} {:>16} {:>16}  {}\n";
  std::string text = '\n' + fmt::format(kColumns, "placed", "faces", "area " + unit + "²", "volume " + unit + "³",
                                        "part, and its bodies");
  const auto add = [&](const std::string& placed, std::string_view kind, const auto& item) {
    const Measures& measures = item.measures;
    const std::string name = item.name.empty() ? "" : fmt::format(" \"{}\"", item.name);
    const std::string entity = item.entity.empty() ? "" : fmt::format(" ({})", item.entity);
    text += fmt::format(kColumns, placed, measures.counts.faces, number(measures.area), number(measures.volume),
                        std::string(kind) + name + entity);
  };
  for (const PartMeasurement& part : parts) {
    add(std::to_string(part.placements), &part == &parts.back() ? "root" : "part", part);
    for (const BodyMeasurement& body : part.bodies)
      add("", body.measures.counts.solids > 0 ? "  solid" : "  sheet", body);
  }
  return text;
}

}  // namespace

std::string info_text(const Document& document, bool everything) {
  const Provenance& origin = document.provenance();
  const double unit = origin.millimetres_per_unit;
  std::string layers;
  for (const auto& [layer, name] : document.layer_names()) layers += fmt::format("{} \"{}\"\n", layer, name);
  return row("file", document.file_name()) + row("format", origin.format) +
         row("unit", unit == 1 ? origin.unit : fmt::format("{} ({} mm)", origin.unit, number(unit))) +
         row("product", origin.product) + row("author", origin.author) + row("organization", origin.organization) +
         row("system", origin.system) + row("created", origin.created) + row("description", origin.description) +
         row("layers", layers) + entities_text(origin) + '\n' +
         tree_text(document, everything ? std::numeric_limits<std::size_t>::max() : 25);
}

std::string verdict_text(const Document& document, const Report& report) {
  const auto count = [&](Severity severity) { return std::ranges::count(report, severity, &Diagnostic::severity); };
  return fmt::format("{}: {}, {}\n", document.file_name(), counted(count(Severity::error), "error"),
                     counted(count(Severity::warning), "warning"));
}

std::string measure_text(const Measurement& measurement, bool with_parts) {
  const std::string unit(symbol_of(measurement.unit));
  return measures_text(measurement.total, unit) + (with_parts ? parts_text(measurement.parts, unit) : "");
}

std::string summary_text(const ShotSummary& summary) {
  const double rate = summary.rays == 0 ? 0 : summary.rays / summary.trace_seconds;
  return row("rays", std::to_string(summary.rays)) + row("hits", std::to_string(summary.hits)) +
         row("segments", std::to_string(summary.segments)) + row("odd rays", std::to_string(summary.odd_rays)) +
         row("prepare", fmt::format("{:.3g} s", summary.prepare_seconds)) +
         row("trace", fmt::format("{:.3g} s, {:.0f} rays a second", summary.trace_seconds, rate));
}

}  // namespace tenon::cli
