#include "iges/read/assemblies.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "iges/read/placements.hpp"
#include "iges/read/regions.hpp"
#include "iges/read/trees.hpp"
#include "iges/syntax/entity_names.hpp"

namespace tenon::iges {
namespace {

struct Member {
  int pointer = 0, matrix = 0;
  std::string name{};
};

std::vector<Member> members_of(const Record& assembly) {
  std::vector<Member> members;
  if (assembly.type() == 180) {
    for (const int pointer : children_of(assembly)) members.push_back({pointer});
    return members;
  }
  Parameters in = assembly.parameters();
  members.resize(in.count());
  for (Member& member : members) member.pointer = in.integer();
  for (Member& member : members) member.matrix = in.integer();
  if (names_its_items(assembly)) {
    for (Member& member : members) member.name = trimmed(to_utf8(in.text()));
  }
  return members;
}

void add_member(const Record& assembly, const Member& member, const Transform& map, const Context& context,
                TranslatedPart& into) {
  const Record item = assembly.follow(member.pointer);
  if (const Kind kind = kind_of(item); kind == Kind::auxiliary || kind == Kind::other) {
    assembly.reject(fmt::format("lists D{} ({}), which is no shape", item.number(), entity_name(item.type())));
  }
  add_instances(item, map * assembly.matrix_at(member.matrix), {.name = member.name}, context, into);
}

}  // namespace

void add_instances(const Record& item, const Transform& map, const Attributes& outer, const Context& context,
                   TranslatedPart& into) {
  Attributes attributes = context.attributes.read(item, into.report);
  if (combination_of(item).value_or(Combination{}).air) {
    return inform(into.report, "iges-air-region", item.source(),
                  fmt::format("the region '{}' is air, not material, so it is left out", attributes.name));
  }
  const Kind kind = kind_of(item);
  const bool has_color = attributes.color.has_value(), has_layers = !attributes.layers.empty();
  const bool has_line = attributes.line != LineStyle{};
  // What an entity that places itself says is on its part.
  if (kind != Kind::instance && kind != Kind::external) attributes = {.source = item.source()};
  if (!outer.name.empty()) attributes.name = outer.name;
  if (!has_color) attributes.color = outer.color;
  if (!has_layers) attributes.layers = outer.layers;
  if (!has_line) attributes.line = outer.line;

  std::vector<Transform> placements = kind == Kind::instance ? read_placements(item) : std::vector<Transform>(1);
  spend_on_copies(item, attributes.name, attributes.layers, placements.size());
  for (Transform& placement : placements) {
    placement = in_millimetres(map * placement, context.millimetres_per_unit, item);
  }
  const Record placed = kind == Kind::instance ? item.follow(item.parameters().integer()) : item;
  for (const Transform& placement : placements) {
    into.part.instances.push_back({{}, placement, attributes});
    into.placed.push_back(placed);
  }
}

bool is_assembly(const Record& record) {
  if (record.type() != 180) return record.type() == 184;
  try {
    const std::vector<Term> terms = read_terms(record);
    const auto unites = [](const Term& term) { return term.operation == csg::Operation::unite; };
    const std::optional<Combination> combination = combination_of(record);
    return terms.size() == 1 || (combination && !combination->region && std::ranges::all_of(terms, unites));
  } catch (const BadEntity&) {
    return false;  // Translating it as a solid reports the fault.
  }
}

TranslatedPart translate_assembly(const Record& assembly, const Context& context) {
  TranslatedPart result;
  result.part.attributes = context.attributes.read(assembly, result.report);
  try {
    const Transform map = assembly.matrix();
    const std::vector<Member> members = members_of(assembly);
    for (std::size_t i = 0; i < members.size(); ++i) {
      try {
        add_member(assembly, members[i], map, context, result);
      } catch (const BadEntity& fault) {
        fail(result.report, "iges-bad-entity", assembly.source(),
             fmt::format("item {} of the assembly is left out: {}", i + 1, explain(assembly, fault)));
      }
    }
  } catch (const BadEntity& fault) {
    report_loss(result.report, assembly, fault);
    result.lost.push_back(assembly);
  }
  return result;
}

}  // namespace tenon::iges
