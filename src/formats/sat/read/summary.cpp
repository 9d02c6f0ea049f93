#include "sat/read/summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "sat/read/words.hpp"
#include "tenon/length_unit.hpp"

namespace tenon::sat::in {
namespace {

std::string unit_name(double unit) {
  for (int i = 0; i <= static_cast<int>(LengthUnit::microinch); ++i) {
    const auto known = static_cast<LengthUnit>(i);
    if (std::abs(unit - millimetres_in(known)) <= 1e-9 * unit) return std::string(symbol_of(known));
  }
  return fmt::format("{} mm", unit);
}

}  // namespace

void Approximations::add(std::string_view procedure, const Tally& more) {
  Tally& tally = tallies_[procedure];
  tally = {tally.count + more.count, std::max(tally.error, more.error)};
}

void Approximations::add(const Approximation& one) {
  if (!one.procedure.empty()) add(one.procedure, {1, one.error});
}

void Approximations::add(const Entities& entities, const SatFace& face) {
  add(face.surface.approximation);
  for (const std::vector<SatCoedge>& loop : face.loops) {
    for (const SatCoedge& use : loop) {
      if (entities[use.edge.id].owner == use.id) add(use.edge.approximation);
    }
  }
}

void Approximations::add(const Approximations& more) {
  for (const auto& [procedure, tally] : more.tallies_) add(procedure, tally);
}

void Approximations::report(Report& report) const {
  for (const auto& [procedure, tally] : tallies_) {
    warn(report, "sat-approximated", {},
         fmt::format("{} procedural shapes of the kind '{}' were read as the splines stored with them, which the file "
                     "says are within {:.3g} mm",
                     tally.count, shown(procedure), tally.error),
         tally.error);
  }
}

Provenance provenance_of(const Entities& entities, const AttributeIndex& attributes, double unit) {
  const Header& header = entities.file().header();
  Provenance provenance{.format = fmt::format("ACIS SAT {}.{}", header.version / 100, header.version % 100),
                        .unit = unit_name(unit),
                        .millimetres_per_unit = unit,
                        .system = header.kernel.empty() ? header.product : header.product + ", " + header.kernel,
                        .created = header.date};
  std::map<std::string_view, Provenance::EntityCount> counts;
  for (const Ref id : entities.ids()) {
    const Kind kind = entities[id].kind;
    Provenance::EntityCount& own = counts[entities.file().records()[id].type];
    ++own.count;
    if (kind == Kind::other || (kind == Kind::attrib && !attributes.is_used(id))) ++own.untranslated;
  }
  for (auto& [type, own] : counts) {
    own.type = shown(type.substr(0, type.find('-')));
    own.name = shown(type.substr(type.rfind('-') + 1));
    provenance.entities.push_back(std::move(own));
  }
  return provenance;
}

}  // namespace tenon::sat::in
