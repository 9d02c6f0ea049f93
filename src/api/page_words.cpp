#include "api/page_words.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "page/wording.hpp"

namespace tenon {
namespace {

using page::counted;

/// A length below this share of the model's size is only rounding.
constexpr double kRounding = 1e-9;

std::string length_of(double millimetres) { return fmt::format("{:.3g} mm", millimetres); }

/// The parts that are not empty.
std::string joined(const std::vector<std::string>& parts, std::string_view separator = ", ") {
  std::string text;
  for (const std::string& part : parts) {
    if (!part.empty()) text.append(text.empty() ? "" : separator).append(part);
  }
  return text;
}

std::string counted_if_any(std::uint64_t count, std::string_view noun) { return count > 0 ? counted(count, noun) : ""; }

std::string sentence(std::string text) {
  if (text.empty()) return text;
  if (text[0] >= 'a' && text[0] <= 'z') text[0] += 'A' - 'a';
  return text.back() == '.' ? text : text + ".";
}

std::string contents_of(const Counts& counts) {
  const std::string text = joined({counted_if_any(counts.solids, "solid"), counted_if_any(counts.sheets, "sheet"),
                                   counted_if_any(counts.wires, "wire"), counted_if_any(counts.points, "point")});
  return text.empty() ? "no geometry" : text;
}

std::uint64_t count_of(const Findings& findings, Severity severity) {
  std::uint64_t count = 0;
  for (const Loaded* file : files_of(findings))
    count += std::ranges::count(file->report, severity, &Diagnostic::severity);
  return count;
}

/// Null if nothing was measured, or nothing has a counterpart.
const Deviation* largest_deviation(const Comparison& comparison) {
  const Deviation* largest = nullptr;
  for (const Comparison::Side& side : comparison.sides) {
    if (!side.largest || !side.largest->nearest) continue;
    if (largest == nullptr || side.largest->distance > largest->distance) largest = &*side.largest;
  }
  return largest;
}

std::string headline_of(Verdict verdict, bool converted, bool errors) {
  if (verdict == Verdict::shapes_differ) return converted ? "Converted, but the shapes differ" : "The shapes differ";
  if (verdict == Verdict::attributes_differ) {
    return converted ? "Converted, but the tree, names or colours differ" : "The tree, names or colours differ";
  }
  if (converted) return errors ? "Converted, with errors" : "Converted and verified";
  return errors ? "The same, but read with errors" : "The same";
}

/// The deviation, unless something else is what decided the verdict.
std::string grounds_of(const Comparison& comparison) {
  const Deviation* largest = largest_deviation(comparison);
  const bool deviates = largest != nullptr && largest->distance > largest->allowed;
  if (!deviates && !comparison.differences.empty()) return sentence(comparison.differences[0].message);
  if (largest == nullptr) return "";
  return fmt::format("The largest deviation is {}, where {} is allowed.", length_of(largest->distance),
                     length_of(largest->allowed));
}

page::Banner comparison_banner(const Comparison& comparison, bool converted, bool errors) {
  return {errors || comparison.verdict != Verdict::same ? Severity::error : Severity::info,
          headline_of(comparison.verdict, converted, errors), grounds_of(comparison)};
}

page::Banner lone_banner(const std::optional<Measures>& measures, bool converted, bool errors, bool warnings) {
  const Counts counts = measures ? measures->counts : Counts{};
  const std::string detail =
      sentence(joined({measures ? contents_of(counts) : "", counted_if_any(counts.free_edges, "free edge")}));
  if (errors) return {Severity::error, converted ? "Converted, with errors" : "Something is lost or invalid", detail};
  if (counts.free_edges > 0) {
    return {Severity::warning, converted ? "Converted, but not closed" : "No errors, but not closed", detail};
  }
  if (warnings) return {Severity::warning, converted ? "Converted, with warnings" : "No errors, but warnings", detail};
  return {Severity::info, converted ? "Converted" : "No errors or warnings", detail};
}

/// With its error where that reaches the digits shown.
std::string amount_of(double value, double error, std::string_view unit) {
  if (value == 0 || !std::isfinite(value)) return "";
  const std::string digits = value >= 1e5 && value < 1e12 ? page::grouped(value) : fmt::format("{:.6g}", value);
  if (error < 1e-4 * std::abs(value)) return fmt::format("{} {}", digits, unit);
  return fmt::format("{} {} ± {:.2g}%", digits, unit, 100 * error / std::abs(value));
}

std::string size_of(const Box& box) {
  const Vec3 size = box.max - box.min;
  const auto side = [&](double value) { return value < kRounding * box.diagonal() ? 0 : value; };
  return box.empty() ? "" : fmt::format("{:.6g} × {:.6g} × {:.6g} mm", side(size.x), side(size.y), side(size.z));
}

void add_sampling(const Comparison& comparison, std::vector<page::Fact>& facts) {
  const auto& [first, second] = comparison.sides;
  if (const Deviation* largest = largest_deviation(comparison)) {
    facts.push_back({"Deviation", {"up to " + length_of(largest->distance)}, !comparison.deviations.empty()});
  }
  facts.push_back({"Tolerance", {length_of(comparison.tolerance) + ", plus any chord and gaps"}});
  facts.push_back(
      {"Sampled",
       {joined({counted(first.points + second.points, "point"), counted_if_any(first.faces + second.faces, "face"),
                counted_if_any(first.edges + second.edges, "edge"), counted_if_any(first.wires + second.wires, "wire"),
                counted_if_any(first.triangles + second.triangles, "triangle"),
                counted_if_any(comparison.rays, "ray")})}});
  if (!comparison.not_compared.empty()) facts.push_back({"Not compared", {joined(comparison.not_compared, "; ")}});
}

/// Where the second file is not shown, its deviations are put on the first.
page::Spot spot_of(const Deviation& deviation, std::size_t file_count) {
  const Vec3 point = deviation.place.point;
  page::Spot spot{deviation.nearest ? length_of(deviation.distance) : "no match", point,
                  deviation.nearest ? deviation.nearest->point : point};
  const auto side = static_cast<std::size_t>(deviation.side);
  if (side >= file_count) return spot;
  spot.file = side;
  spot.part = Id<Part>(deviation.place.part);
  if (deviation.place.face) spot.face = Id<Face>(*deviation.place.face);
  spot.on_face = point;
  return spot;
}

std::string words_for(const Deviation& deviation) {
  const auto [own, other] = deviation.side == 0 ? std::pair{"A", "B"} : std::pair{"B", "A"};
  const Place& place = deviation.place;
  const std::string what = fmt::format("{} of {}{}", place.face ? "a face" : "a wire or point", own,
                                       place.path.empty() ? "" : ", in " + place.path + ",");
  if (!deviation.nearest) return fmt::format("{} has nothing like it in {}", what, other);
  return fmt::format("{} is {} from {}{}", what, length_of(deviation.distance), other,
                     deviation.placements > 1 ? " at " + counted(deviation.placements, "placement") : "");
}

}  // namespace

std::vector<const Loaded*> files_of(const Findings& findings) {
  if (findings.other) return {&findings.file, &*findings.other};
  return {&findings.file};
}

std::string shown_name(const std::filesystem::path& path) { return path.filename().string(); }

std::string subject_of(const Findings& findings) {
  std::string name = shown_name(findings.file.document.file_name());
  if (findings.converted_to) return name + " → " + shown_name(*findings.converted_to);
  if (findings.comparison) return name + " against " + shown_name(findings.comparison->sides[1].file_name);
  return name;
}

page::Banner banner_of(const Findings& findings, std::span<const std::optional<Measures>> measures) {
  const std::uint64_t errors = count_of(findings, Severity::error), warnings = count_of(findings, Severity::warning);
  const bool converted = findings.converted_to.has_value();
  page::Banner banner = findings.comparison ? comparison_banner(*findings.comparison, converted, errors > 0)
                                            : lone_banner(measures[0], converted, errors > 0, warnings > 0);
  const std::string tally = joined({counted_if_any(errors, "error"), counted_if_any(warnings, "warning")}, " and ");
  banner.detail = joined({banner.detail, sentence(tally)}, " ");
  return banner;
}

std::vector<page::Fact> facts_of(const Findings& findings, std::span<const std::optional<Measures>> measures) {
  const std::vector<const Loaded*> files = files_of(findings);
  const auto differs = [&](Aspect aspect) {
    return findings.comparison && std::ranges::count(findings.comparison->differences, aspect, &Difference::aspect) > 0;
  };
  std::vector<page::Fact> facts;
  using Describe = std::function<std::string(const Measures&, const Provenance&)>;
  const auto add = [&](const char* label, const Describe& describe, bool notable = false) {
    page::Fact fact{label, {}, notable};
    for (std::size_t i = 0; i < files.size(); ++i) {
      fact.values.push_back(measures[i] ? describe(*measures[i], files[i]->document.provenance()) : "");
    }
    if (!joined(fact.values).empty()) facts.push_back(std::move(fact));
  };
  using M = const Measures&;
  using P = const Provenance&;
  add("Format", [](M, P header) { return joined({header.format, header.unit}); });
  if (files.size() == 1) add("Sender", [](M, P header) { return header.system; });
  add("Holds", [](M m, P) { return contents_of(m.counts); });
  add("Faces", [](M m, P) { return m.counts.faces > 0 ? page::grouped(static_cast<double>(m.counts.faces)) : ""; });
  add("Free edges", [](M m, P) { return page::grouped(static_cast<double>(m.counts.free_edges)); });
  add("Size", [](M m, P) { return size_of(m.box); });
  add(
      "Area", [](M m, P) { return amount_of(m.area, m.errors.area, "mm²"); }, differs(Aspect::area));
  add(
      "Volume", [](M m, P) { return amount_of(m.volume, m.errors.volume, "mm³"); }, differs(Aspect::volume));
  add("Widest gap",
      [](M m, P) { return m.max_tolerance > kRounding * m.box.diagonal() ? length_of(m.max_tolerance) : ""; });
  if (findings.comparison) add_sampling(*findings.comparison, facts);
  return facts;
}

void add_differences(const Comparison& comparison, page::Content& content) {
  const auto add_spot = [&](page::Spot spot) {
    content.spots.push_back(std::move(spot));
    return content.spots.size() - 1;
  };
  page::Remarks deviations{"deviation", comparison.deviation_count};
  for (const Deviation& deviation : comparison.deviations) {
    const std::size_t spot = add_spot(spot_of(deviation, content.files.size()));
    deviations.listed.push_back({deviation.place.entity, words_for(deviation), spot});
  }
  page::Remarks differences{"difference"};
  for (const Difference& difference : comparison.differences) {
    const bool among_deviations = difference.aspect == Aspect::surface || difference.aspect == Aspect::wires;
    if (among_deviations && !comparison.deviations.empty()) continue;
    const std::string aspect(to_string(difference.aspect));
    page::Remark& remark = differences.listed.emplace_back(page::Remark{aspect, difference.message});
    if (difference.point) remark.spot = add_spot({aspect, *difference.point, *difference.point});
    ++differences.count;
  }
  for (page::Remarks* remarks : {&deviations, &differences}) {
    if (!remarks->listed.empty()) content.differences.push_back(std::move(*remarks));
  }
}

}  // namespace tenon
