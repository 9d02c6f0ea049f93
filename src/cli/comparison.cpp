#include "cli/comparison.hpp"

#include <fmt/core.h>

#include "cli/console.hpp"
#include "cli/json.hpp"
#include "cli/values.hpp"

namespace tenon::cli {
namespace {

using Side = Comparison::Side;

/// Six digits of its largest coordinate, and no more of the others.
std::string point_text(const Vec3& p) {
  const double noise = 1e-7 * length(p);
  const auto clean = [&](double value) { return std::abs(value) <= noise ? 0.0 : value; };
  return fmt::format("({:.6g}, {:.6g}, {:.6g})", clean(p.x), clean(p.y), clean(p.z));
}

std::string row(std::string_view label, std::string_view text) { return fmt::format("{:<14}{}\n", label, text); }

/// A line for each side.
template <class Describe>
std::string rows(std::string_view label, const Comparison& comparison, const Describe& describe) {
  return row(label, "A  " + describe(comparison.sides[0])) + row("", "B  " + describe(comparison.sides[1]));
}

std::string amount_text(const std::optional<double>& amount, std::string_view unit) {
  return amount ? fmt::format("{:.7g} {}", *amount, unit) : "unknown";
}

std::string largest_text(const Side& side) {
  if (!side.largest) return "nothing to sample";
  if (!side.largest->nearest) return "no counterpart";
  const Place& place = side.largest->place;
  return fmt::format("{:.3g} mm at {}{}{}{}{}", side.largest->distance, point_text(place.point),
                     place.path.empty() ? "" : ", ", place.path, place.entity.empty() ? "" : ", ", place.entity);
}

std::string samples_text(const Side& side) {
  std::string on;
  for (const auto& [count, noun] :
       {std::pair(side.faces, "face"), {side.edges, "edge"}, {side.triangles, "triangle"}, {side.wires, "wire"}}) {
    if (count > 0) on += (on.empty() ? " on " : ", ") + counted(count, noun);
  }
  return counted(side.points, "point") + on;
}

std::string measures_text(const Comparison& comparison) {
  std::string text = rows("deviation", comparison, largest_text);
  text += rows("volume", comparison, [](const Side& side) { return amount_text(side.volume, "mm³"); });
  text += rows("area", comparison, [](const Side& side) { return amount_text(side.area, "mm²"); });
  text += rows("centroid", comparison,
               [](const Side& side) { return side.centroid ? point_text(*side.centroid) : "none"; });
  if (comparison.rays > 0) {
    text += rows("material", comparison, [&](const Side& side) {
      return fmt::format("{:.7g} mm along {}", side.material, counted(comparison.rays, "ray"));
    });
  }
  return text + rows("sampled", comparison, samples_text);
}

std::string verdict_text(const Comparison& comparison) {
  const auto& [a, b] = comparison.sides;
  std::string text = fmt::format("{}: {} (A) and {} (B)", to_string(comparison.verdict), a.file_name, b.file_name);
  if (!a.largest || !b.largest) return text + '\n';
  const Deviation& largest = a.largest->distance >= b.largest->distance ? *a.largest : *b.largest;
  if (largest.nearest) text += fmt::format(" are up to {:.3g} mm apart", largest.distance);
  text += fmt::format("; the tolerance is {:.3g} mm", comparison.tolerance);
  if (largest.distance > comparison.tolerance && largest.distance <= largest.allowed) {
    text += fmt::format(", and {:.3g} mm there with chord and gaps", largest.allowed);
  }
  return text + '\n';
}

Json point_json(const std::optional<Vec3>& point) { return point ? json_of(*point) : Json(); }

Json place_json(const Place& place) {
  return Json::object({{"point", json_of(place.point)},
                       {"path", place.path},
                       {"entity", place.entity},
                       {"part", place.part},
                       {"face", place.face}});
}

Json deviation_json(const Deviation& deviation) {
  return Json::object({{"side", deviation.side == 0 ? "a" : "b"},
                       {"distance", deviation.distance},
                       {"allowed", deviation.allowed},
                       {"placements", deviation.placements},
                       {"place", place_json(deviation.place)},
                       {"nearest", deviation.nearest ? place_json(*deviation.nearest) : Json()}});
}

Json side_json(const Side& side) {
  return Json::object({{"file", side.file_name},
                       {"volume", side.volume},
                       {"area", side.area},
                       {"centroid", point_json(side.centroid)},
                       {"material", side.material},
                       {"largest", side.largest ? deviation_json(*side.largest) : Json()},
                       {"sampled", Json::object({{"points", side.points},
                                                 {"faces", side.faces},
                                                 {"edges", side.edges},
                                                 {"triangles", side.triangles},
                                                 {"wires", side.wires}})}});
}

}  // namespace

void declare_comparing(Options& options, CompareOptions& wanted) {
  const auto take_tolerance = [&wanted](const std::string& text) {
    wanted.tolerance = parse_real("--tolerance", text);
    if (!(*wanted.tolerance > 0)) throw Error(fmt::format("--tolerance needs a length above zero, not '{}'", text));
  };
  options.value("--tolerance", "MM", take_tolerance,
                "How far apart the shapes may be. Default: 1e-5 of the largest part.");
  options.flag("--shape-only", wanted.shape_only, "Do not compare the tree, names and colours.");
}

std::string comparison_text(const Comparison& comparison, bool in_full) {
  std::string text = verdict_text(comparison);
  for (const Difference* last = nullptr; const Difference& difference : comparison.differences) {
    text += row(
        last != nullptr && last->aspect == difference.aspect ? "" : fmt::format("  {}", to_string(difference.aspect)),
        difference.message + (difference.point ? ", at " + point_text(*difference.point) : ""));
    last = &difference;
  }
  if (in_full) text += '\n' + measures_text(comparison);
  for (bool first = true; const std::string& left_out : comparison.not_compared) {
    text += row(std::exchange(first, false) ? "not compared" : "", left_out);
  }
  return text;
}

Json comparison_json(const Comparison& comparison) {
  const auto difference_json = [](const Difference& difference) {
    return Json::object({{"aspect", to_string(difference.aspect)},
                         {"message", difference.message},
                         {"point", point_json(difference.point)}});
  };
  return Json::object(
      {{"verdict", to_string(comparison.verdict)},
       {"tolerance", comparison.tolerance},
       {"differences", Json::list(comparison.differences, difference_json)},
       {"a", side_json(comparison.sides[0])},
       {"b", side_json(comparison.sides[1])},
       {"deviation_count", comparison.deviation_count},
       {"deviations", Json::list(comparison.deviations, deviation_json)},
       {"rays", comparison.rays},
       {"rays_differing", comparison.rays_differing},
       {"not_compared", Json::list(comparison.not_compared, [](const std::string& text) { return Json(text); })}});
}

Report report_of(const Comparison& comparison, std::string code) {
  if (comparison.verdict == Verdict::same) return {};
  const bool sized = !comparison.deviations.empty() && comparison.deviations[0].nearest;
  return {{Severity::error, std::move(code), "",
           fmt::format("{}: {}", to_string(comparison.verdict), comparison.differences[0].message),
           sized ? std::optional(comparison.deviations[0].distance) : std::nullopt}};
}

}  // namespace tenon::cli
