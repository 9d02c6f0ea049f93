#include "sat/write.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/overloaded.hpp"
#include "sat/write/attributes.hpp"
#include "sat/write/edges.hpp"
#include "sat/write/plan.hpp"
#include "sat/write/topology.hpp"
#include "tenon/limits.hpp"

namespace tenon::sat {
namespace {

using namespace out;

/// As C's ctime() does in its own locale, in UTC.
std::string spell_date(std::chrono::sys_seconds date) {
  constexpr std::string_view kDays = "SunMonTueWedThuFriSat", kMonths = "JanFebMarAprMayJunJulAugSepOctNovDec";
  const auto midnight = std::chrono::floor<std::chrono::days>(date);
  const std::chrono::year_month_day day(midnight);
  const std::chrono::hh_mm_ss time(date - midnight);
  const std::size_t weekday = std::chrono::weekday(midnight).c_encoding(), month = static_cast<unsigned>(day.month());
  return fmt::format("{} {} {:2} {:02}:{:02}:{:02} {}", kDays.substr(3 * weekday, 3), kMonths.substr(3 * month - 3, 3),
                     static_cast<unsigned>(day.day()), time.hours().count(), time.minutes().count(),
                     time.seconds().count(), static_cast<int>(day.year()));
}

std::string header(const WriteOptions& options, std::size_t entries, double resolution) {
  const int version = static_cast<int>(options.version);
  const std::string kernel = fmt::format("ACIS {}.0 Unknown", version / 100);
  const std::string date =
      spell_date(options.date.value_or(std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now())));
  return fmt::format("{} 0 {} 0 \n5 tenon {} {} {} {} \n1 {} 1e-10 \n", version, entries, kernel.size(), kernel,
                     date.size(), date, resolution);
}

/// Version 4 has no tolerant edges, so all that it can do about a gap is to state a coarser resolution.
double resolution_of(const Plan& plan, Version version, Report& report) {
  double widest = 0;
  for (const Lump& lump : plan.lumps) widest = std::max(widest, lump.widest_gap);
  if (version == Version::v7 || widest == 0) return kResolution;
  widest *= 2;  // two curves may end on opposite sides of their vertex
  warn(
      report, "sat-resolution-widened", {},
      fmt::format("SAT 4.0 has no tolerant edges, so the header states a resolution of {:.3g} mm; a program that keeps "
                  "its own may find gaps, which version 7.0 would bridge",
                  widest),
      widest);
  return widest;
}

void report_moves(const Plan& plan, Report& report) {
  double widest = 0;
  for (const Lump& lump : plan.lumps) widest = std::max(widest, lump.widest_move);
  if (widest == 0) return;
  warn(report, "sat-polyhedra-closed", {},
       fmt::format("moved the vertices and faces of polyhedra by up to {:.3g} mm, so that they meet exactly", widest),
       widest);
  std::size_t added = 0;
  for (const Lump& lump : plan.lumps) added += lump.added_faces;
  if (added == 0) return;
  warn(report, "sat-faces-cut", {},
       fmt::format("cut faces of polyhedra that could not be made flat into triangles, which adds {} faces", added));
}

/// Gives the label of its lump.
Label write_body(Block& out, Label attribute, const Transform& placement) {
  const auto& [x, y, z, origin] = placement;
  const Label lump = out.label(), transform = out.label();
  out.begin(kTop, "body", attribute);
  out.end(lump, Label{}, transform);
  out.begin_plain(transform, "transform");
  out.end(x, y, z, origin, "1", Transform{x, y, z, {}} == Transform{} ? "no_rotate" : "rotate", "no_reflect no_shear");
  return lump;
}

void write_loose_edge(Block& out, Label attribute, const Arc& arc) {
  const Label start = out.label(), end = distance(arc.start(), arc.end()) > kResolution ? out.label() : start;
  write_edge(out, kTop, {attribute, start, end, {}}, &arc.curve, arc.range);
  write_vertex(out, start, {}, kTop, arc.start());
  if (end != start) write_vertex(out, end, {}, kTop, arc.end());
}

/// The entry's own records. A body's lump is to follow them.
Block head_of(const Entry& entry, Version version) {
  Block out(version);
  const AttributeChain attributes(out, entry.color, entry.name);
  Label lump;
  std::visit(Overloaded{[&](const PlacedLump& body) { lump = write_body(out, attributes.first(), body.placement); },
                        [&](const Arc& arc) { write_loose_edge(out, attributes.first(), arc); },
                        [&](const Vec3& point) { write_vertex(out, kTop, attributes.first(), {}, point); }},
             entry.shape);
  attributes.write(kTop);
  if (lump) out.bind(lump);
  return out;
}

const Lump* lump_in(const Plan& plan, const Entry& entry) {
  const auto* body = std::get_if<PlacedLump>(&entry.shape);
  return body != nullptr ? &plan.lumps[body->lump] : nullptr;
}

void require_content(const Plan& plan, const std::string& file_name) {
  if (plan.entries.empty()) {
    throw Error(fmt::format("{}: cannot be written as SAT: the model holds no B-rep, curve or point", file_name));
  }
  std::uint64_t bytes = 0;
  for (const Entry& entry : plan.entries) {
    if (const Lump* lump = lump_in(plan, entry))
      bytes += std::visit([](const auto& own) { return own.bytes(); }, lump->records);
  }
  if (bytes <= ReadLimits{}.file_bytes) return;
  throw Error(
      fmt::format("{}: cannot be written as SAT: it has no instances, and a copy for each placement would take "
                  "{} GB; IGES, 3DM and .g keep instances",
                  file_name, bytes / 1'000'000'000));
}

/// Writes either the top record of each entry, or all their other records.
void write_entries(const Plan& plan, Version version, bool tops, Spool& out) {
  Numbering next{.first_record = plan.entries.size()};
  const auto pass = [&](const auto& block) {
    next.first_record += block.record_count();
    next.first_subtype += block.subtype_count();
  };
  for (const Entry& entry : plan.entries) {
    const Block head = head_of(entry, version);
    out << (tops ? head.top(next) : head.rest(next));
    pass(head);
    const auto add_lump = [&](const auto& records) {
      if (!tops) records.spool_rest(next, out);
      pass(records);
    };
    if (const Lump* lump = lump_in(plan, entry)) std::visit(add_lump, lump->records);
    ++next.top;
  }
}

}  // namespace

void write(const Model& model, const WriteOptions& options, OutputFile& file, Report& report) {
  const Plan plan = plan_of(model, options, file.path().string(), report);
  require_content(plan, file.path().string());
  report_moves(plan, report);
  Spool out(file);
  out << header(options, plan.entries.size(), resolution_of(plan, options.version, report));
  write_entries(plan, options.version, true, out);
  write_entries(plan, options.version, false, out);
  out << "End-of-ACIS-data\n";
  out.flush();
}

}  // namespace tenon::sat
