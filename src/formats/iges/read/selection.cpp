#include "iges/read/selection.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "base/parallel_gather.hpp"
#include "iges/read/regions.hpp"

namespace tenon::iges {
namespace {

/// Who points to an entity. Senders' subordinate flags are too often wrong to be all that is asked.
struct Use {
  bool constituent = false;  ///< Other geometry is made of it or, if it is a definition, places it.
  bool defined = false;      ///< It belongs to a definition, directly or through groups.
  bool operand = false;      ///< Of a solid, an assembly or an instance, which uses it without its being selected.
  bool grouped = false;
  std::uint32_t count = 0;  ///< Groups aside.
};

/// From one entity to another, by their indices.
struct Pointer {
  std::size_t parent, child;
};

/// Which flags are overruled, on faces and what may hold them, or on curves and points too.
struct Leniency {
  bool dependent = false, blanked = false, curves = false;
};

constexpr bool is_wire(Kind kind) { return kind == Kind::point || kind == Kind::curve || kind == Kind::unbounded; }

/// BRL-CAD leaves out a group if one member cannot be exported, and still flags the other members as dependent on it.
bool is_orphan(const Record& unused) {
  return (unused.entity().subordinate & Entity::kPhysical) != 0 && is_region_or_group(unused);
}

/// What an instance places, or a definition that stands for itself, if it exists.
std::optional<Record> placed_by(const Item& item) {
  if (item.kind == Kind::definition) return item.record;
  const std::vector<int> children = item.kind == Kind::instance ? children_of(item.record) : std::vector<int>();
  return children.empty() ? std::nullopt : item.record.find(children[0]);
}

}  // namespace

class Selector {
 public:
  Selector(const MeteredFile& file, const std::vector<Kind>& kinds);

  std::vector<Selected> select(Leniency leniency, Report& report);
  Selected contents_of(const Record& definition, Report& report) const;
  void set_leniency(Leniency leniency) { leniency_ = leniency; }
  const std::vector<Use>& uses() const { return uses_; }

 private:
  /// The walk through one part's members and their groups.
  struct Gathering {
    Selected part;
    std::unordered_map<std::size_t, int> seen;  ///< An entity's place among the items; -1 for a group.
  };

  void note_use(const Record& parent, const Record& child);
  bool overruled(std::size_t i, bool flag) const { return flag && (leniency_.curves || !is_wire(kinds_[i])); }
  bool is_wanted(std::size_t i) const;
  bool is_root(std::size_t i) const;
  void take(Gathering& gathering, const Record& record, int group) const;
  void take_members(Gathering& gathering, const Record& list, int group, Report& report) const;
  void open_groups(Gathering& gathering, std::size_t first, Report& report) const;
  Selected top_level(Report& report) const;

  const MeteredFile& file_;
  const std::vector<Kind>& kinds_;
  std::vector<Use> uses_;
  Leniency leniency_;
};

Selector::Selector(const MeteredFile& file, const std::vector<Kind>& kinds)
    : file_(file), kinds_(kinds), uses_(kinds.size()) {
  constexpr std::size_t kBlock = 512;
  std::vector<Pointer> memberships;  // By their groups, ascending.
  parallel_blocks_in_order(kinds.size(), kBlock, [&](std::size_t begin, std::size_t end) -> Turn {
    std::vector<Pointer> pointers;
    for (std::size_t i = begin; i < end; ++i) {
      if (kinds[i] == Kind::other) continue;
      const Record parent(file, i);
      for (const int number : children_of(parent)) {
        const std::optional<Record> child = parent.find(number);
        if (child && child->index() != i) pointers.push_back({i, child->index()});
      }
    }
    return [&, pointers = std::move(pointers)] {
      for (const Pointer& pointer : pointers) {
        note_use({file, pointer.parent}, {file, pointer.child});
        if (kinds[pointer.parent] == Kind::group) memberships.push_back(pointer);
      }
    };
  });

  std::vector<std::size_t> groups;
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    if (kinds[i] == Kind::group && uses_[i].defined) groups.push_back(i);
  }
  while (!groups.empty()) {
    const auto members = std::ranges::equal_range(memberships, groups.back(), {}, &Pointer::parent);
    groups.pop_back();
    for (const Pointer& pointer : members) {
      const std::size_t member = pointer.child;
      if (!std::exchange(uses_[member].defined, true) && kinds[member] == Kind::group) groups.push_back(member);
    }
  }
}

void Selector::note_use(const Record& parent, const Record& child) {
  const Kind kind = kinds_[parent.index()];
  Use& use = uses_[child.index()];
  const bool combines = kind == Kind::assembly || parent.type() == 180 || parent.type() == 182;
  use.operand |= combines || parent.type() == 430 || (kind == Kind::instance && child.type() == 416);
  use.count += kind == Kind::group ? 0 : 1;
  if (kind == Kind::group) {
    use.grouped = true;
  } else if (kind == Kind::definition ||
             ((combines || kind == Kind::instance) && kinds_[child.index()] != Kind::definition)) {
    use.defined = true;
  } else {
    use.constituent = true;
  }
}

/// Whether an entity is taken where a group or a definition lists it.
bool Selector::is_wanted(std::size_t i) const {
  const Entity& entity = file_.entity(i);
  if (!is_shape(kinds_[i]) || uses_[i].constituent) return false;
  if (is_wire(kinds_[i]) && (entity.use == Entity::kAnnotation || entity.use == Entity::kParametric)) return false;
  if (kinds_[i] == Kind::definition) return uses_[i].defined || leniency_.dependent;
  return entity.blank == 0 || overruled(i, leniency_.blanked);
}

bool Selector::is_root(std::size_t i) const {
  const bool dependent = (file_.entity(i).subordinate & Entity::kPhysical) != 0;
  return !uses_[i].defined && is_wanted(i) &&
         (!dependent || overruled(i, leniency_.dependent) || is_orphan({file_, i}));
}

void Selector::take(Gathering& gathering, const Record& record, int group) const {
  Selected& part = gathering.part;
  const Kind kind = kinds_[record.index()];
  const auto [place, is_new] = gathering.seen.emplace(record.index(), kind == Kind::group ? -1 : part.items.size());
  if (kind == Kind::group) {
    if (is_new) part.groups.push_back({record, group});
  } else if (is_new) {
    part.items.push_back({record, kind, group});
  } else if (int& chosen = part.items[place->second].group; group >= 0) {
    if (chosen < 0 || part.groups[group].size < part.groups[chosen].size) chosen = group;
  }
}

void Selector::take_members(Gathering& gathering, const Record& list, int group, Report& report) const {
  try {
    Parameters in = list.parameters();
    if (list.type() != 402) in.skip(2);
    const std::size_t count = in.count();
    list.spend(cost::kItem, count);
    if (group >= 0) gathering.part.groups[group].size = count;
    for (std::size_t i = 0; i < count; ++i) {
      if (in.ended()) list.reject("has fewer members than it says");
      const int pointer = in.integer();
      if (const std::optional<Record> member = list.find(pointer)) {
        // A layer at the top level may list what belongs to a subfigure.
        const bool foreign = !gathering.part.definition && uses_[member->index()].defined;
        if (!foreign && is_wanted(member->index())) take(gathering, *member, group);
      } else if (pointer != 0) {
        fail(report, "iges-bad-entity", list.source(), fmt::format("the member D{} does not exist", pointer));
      }
    }
  } catch (const BadEntity& fault) {
    fail(report, "iges-bad-entity", list.source(), "members may be left out: " + explain(list, fault));
  }
}

void Selector::open_groups(Gathering& gathering, std::size_t first, Report& report) const {
  for (std::size_t i = first; i < gathering.part.groups.size(); ++i) {
    take_members(gathering, Record(gathering.part.groups[i].record), static_cast<int>(i), report);
  }
}

/// What groups list is reached through them; if they are hidden, it stands alone only if it is flagged independent.
Selected Selector::top_level(Report& report) const {
  Gathering gathering;
  const auto roots = parallel_gather<std::size_t>(kinds_.size(), kItemsInTask, [&](std::size_t i, auto& found) {
    const bool stands_alone =
        !uses_[i].grouped || file_.entity(i).subordinate == 0 || overruled(i, leniency_.dependent);
    if (stands_alone && is_root(i)) found.push_back(i);
  });
  for (const bool grouped : {false, true}) {
    const std::size_t opened = gathering.part.groups.size();
    for (const std::size_t i : roots) {
      if (uses_[i].grouped == grouped) take(gathering, {file_, i}, -1);
    }
    open_groups(gathering, opened, report);
  }
  return std::move(gathering.part);
}

Selected Selector::contents_of(const Record& definition, Report& report) const {
  Gathering gathering{{definition}};
  if (kinds_[definition.index()] == Kind::definition) {
    take_members(gathering, definition, -1, report);
  } else if (is_shape(kinds_[definition.index()])) {
    take(gathering, definition, -1);
  }
  open_groups(gathering, 0, report);
  return std::move(gathering.part);
}

std::vector<Selected> Selector::select(Leniency leniency, Report& report) {
  leniency_ = leniency;
  std::vector<Selected> parts;
  parts.push_back(top_level(report));
  std::vector<bool> opened(kinds_.size());
  Report later;  // when each definition is asked for
  for (std::size_t i = 0; i < parts.size(); ++i) {
    for (std::size_t k = 0; k < parts[i].items.size(); ++k) {
      const std::optional<Record> placed = placed_by(parts[i].items[k]);
      if (!placed || opened[placed->index()]) continue;
      opened[placed->index()] = true;
      parts.push_back(contents_of(*placed, later));
    }
  }
  return parts;
}

namespace {

bool holds(const std::vector<Selected>& parts, bool (*is_sought)(Kind)) {
  return std::ranges::any_of(
      parts, [&](const Selected& part) { return std::ranges::any_of(part.items, is_sought, &Item::kind); });
}

/// Tries ever more lenient rules where the strict one finds no faces, and then where it finds nothing.
std::vector<Selected> select_something(Selector& selector, Report& report) {
  Report strict_report;
  std::vector<Selected> strict = selector.select({}, strict_report);
  for (const bool curves : {false, true}) {
    const auto is_sought = curves ? is_wire : is_surface;
    if (holds(strict, is_sought)) break;
    for (const Leniency leniency :
         {Leniency{true, false, curves}, Leniency{false, true, curves}, Leniency{true, true, curves}}) {
      Report lenient_report;
      std::vector<Selected> parts = selector.select(leniency, lenient_report);
      if (!holds(parts, is_sought)) continue;
      warn(report, "iges-flags-overruled", {},
           fmt::format("no {} is both visible and independent, so what is {} was read too",
                       curves ? "geometry" : "surface",
                       !leniency.blanked    ? "dependent or unplaced"
                       : leniency.dependent ? "blanked and dependent"
                                            : "blanked"));
      append(report, std::move(lenient_report));
      return parts;
    }
  }
  selector.set_leniency({});
  append(report, std::move(strict_report));
  return strict;
}

}  // namespace

Selection::Selection(const MeteredFile& file)
    : kinds_(parallel_map(file.size(),
                          [&](std::size_t i) {
                            return kind_of({file, i});
                          })),
      taken_(file.size()) {
  selector_ = std::make_unique<Selector>(file, kinds_);
}

Selection::~Selection() = default;

Selected Selection::top_level(Report& report) {
  Selected top = noted(std::move(select_something(*selector_, report)[0]));
  if (const auto orphans = std::ranges::count_if(top.items, is_orphan, &Item::record); orphans > 0) {
    warn(report, "iges-flags-overruled", {},
         fmt::format("{} BRL-CAD regions or groups depend on a group that the file lacks, and were read too", orphans));
  }
  return top;
}

Selected Selection::contents_of(const Record& definition, Report& report) {
  return noted(selector_->contents_of(definition, report));
}

Selected Selection::noted(Selected part) {
  std::ranges::sort(part.items, {}, [](const Item& item) { return item.record.index(); });
  for (const Item& item : part.items) taken_[item.record.index()] = true;
  for (const Group& group : part.groups) taken_[group.record.index()] = true;
  return part;
}

std::size_t Selection::use_count(const Record& record) const { return selector_->uses()[record.index()].count; }

bool Selection::passed_over(std::size_t i) const {
  const Use& use = selector_->uses()[i];
  return is_shape(kinds_[i]) && !use.constituent && !use.operand && !taken_[i];
}

}  // namespace tenon::iges
