#include "brlcad/read.hpp"

#include <fmt/core.h>

#include <array>
#include <set>

#include "base/parallel.hpp"
#include "brlcad/read/attributes.hpp"
#include "brlcad/read/combinations.hpp"
#include "brlcad/read/primitives.hpp"
#include "brlcad/trees.hpp"
#include "geom/transform.hpp"
#include "model/tree_limits.hpp"

namespace tenon::brlcad {
namespace {

/// What a combination means depends on what stands above it, so it gives a part for each context that it is met in.
enum Context {
  kInGroup,
  kInColoredGroup,  ///< Below a group that imposes its colour.
  kInRegion,        ///< Where it is only a solid: neither a region, nor air, nor coloured.
  kContextCount
};

bool is_version_4(std::string_view bytes) {
  return bytes.size() > 4 && bytes[0] == 'I' && bytes.substr(2, 3) == std::string_view("v4\0", 3);
}

bool is_empty(const Part& part) { return std::holds_alternative<std::monostate>(part.shape) && part.instances.empty(); }

class Builder {
 public:
  Builder(const Directory& directory, ReadBudget& budget, Report& report)
      : directory_(directory),
        entries_(directory.entries()),
        colors_(directory),
        budget_(budget),
        report_(report),
        wanted_(entries_.size()),
        made_(entries_.size()) {}

  Table<Part> build() {
    const std::vector<Id<Entry>> tops = find_tops();
    mark_wanted(tops);
    add_primitives();
    for (const Id<Entry> id : directory_.order()) {
      for (const Context context : {kInGroup, kInColoredGroup, kInRegion}) {
        if (wanted_[id][context] && entries_[id].is_combination()) made_[id][context] = add_combination(id, context);
      }
    }
    add_root(tops);
    drop_unreached(parts_);
    return std::move(parts_);
  }

 private:
  std::vector<Id<Entry>> find_tops() const {
    std::vector<Id<Entry>> tops;
    for (const Id<Entry> id : entries_.ids()) {
      if (entries_[id].uses == 0 && !entries_[id].object.hidden) tops.push_back(id);
    }
    return tops;
  }

  static Context context_within(const Object& object, Context context) {
    if (context == kInRegion || is_region(object)) return kInRegion;
    return imposes_color(object) ? kInColoredGroup : context;
  }

  void mark_wanted(const std::vector<Id<Entry>>& tops) {
    for (const Id<Entry> top : tops) wanted_[top][kInGroup] = true;
    for (std::size_t i = directory_.order().size(); i-- > 0;) {
      const Id<Entry> id = directory_.order()[i];
      const Entry& entry = entries_[id];
      std::array<bool, kContextCount>& wanted = wanted_[id];
      if (is_air(entry.object) && (wanted[kInGroup] || wanted[kInColoredGroup])) {
        inform(report_, "g-air-skipped", entry.object.source, fmt::format("{} is air", described(entry.object)));
        wanted[kInGroup] = wanted[kInColoredGroup] = false;
      }
      for (const Context context : {kInGroup, kInColoredGroup, kInRegion}) {
        if (!wanted[context]) continue;
        const Context within = context_within(entry.object, context);
        for (const Id<Entry> member : entry.members) {
          if (member) wanted_[member][within] = true;
        }
      }
    }
  }

  void add_primitives() {
    std::vector<Id<Entry>> ids;
    for (const Id<Entry> id : entries_.ids()) {
      if (!entries_[id].is_combination() && std::ranges::count(wanted_[id], true) > 0) ids.push_back(id);
    }
    count_shared_sketches(ids);
    std::vector<Part> parts(ids.size());
    std::vector<Report> reports(ids.size());
    parallel_for(ids.size(), [&](std::size_t i) {
      parts[i] = read_primitive(entries_[ids[i]].object, directory_, budget_, reports[i]);
    });
    for (std::size_t i = 0; i < ids.size(); ++i) {
      append(report_, std::move(reports[i]));
      if (!is_empty(parts[i])) made_[ids[i]].fill({parts_.add(std::move(parts[i]))});
    }
  }

  /// Each sweep gets faces of its own, which cost far more than the bytes of their segments.
  void count_shared_sketches(const std::vector<Id<Entry>>& ids) {
    constexpr std::size_t kThingsPerByte = 8;
    std::set<const Object*> used;
    for (const Id<Entry> id : ids) {
      const Object* sketch = directory_.find(sketch_name(entries_[id].object));
      if (sketch != nullptr && !used.insert(sketch).second) budget_.repeat(kThingsPerByte * sketch->body.size());
    }
  }

  /// How another combination places this one; of no part if it is empty.
  Instance add_combination(Id<Entry> id, Context context) {
    const Entry& entry = entries_[id];
    const Context within = context_within(entry.object, context);
    std::vector<Instance> members;
    for (std::size_t i = 0; i < entry.members.size(); ++i) {
      Instance& member = members.emplace_back(entry.members[i] ? made_[entry.members[i]][within] : Instance{});
      budget_.repeat_name(member.attributes.name.size() + sizeof(int) * member.attributes.layers.size());
      if (member.part) budget_.repeat_name(parts_[member.part].attributes.name.size());
      member.placement = entry.combination.members[i].placement * member.placement;
    }
    Attributes attributes = colors_.attributes_of(entry.object);
    if (context != kInGroup) attributes.color.reset();
    if (members.size() == 1 && entry.object.attribute(kInstanceKey) && !is_region(entry.object)) {
      return {members[0].part, members[0].placement, std::move(attributes)};
    }
    Part part = combine(entry.combination, members, within == kInRegion, parts_);
    if (is_empty(part)) return {};
    if (within == kInRegion && members.size() == 1) absorb(part, entries_[entry.members[0]]);
    part.attributes = std::move(attributes);
    return {parts_.add(std::move(part))};
  }

  /// A region whose only member is a primitive that nothing else uses is that shape, and not an assembly of it.
  void absorb(Part& part, const Entry& member) const {
    if (part.instances.empty() || member.is_combination() || member.uses > 1) return;
    if (part.instances[0].placement == Transform{}) part = Part{parts_[part.instances[0].part].shape};
  }

  void add_root(const std::vector<Id<Entry>>& tops) {
    Part root;
    for (const Id<Entry> top : tops) {
      if (made_[top][kInGroup].part) root.instances.push_back(made_[top][kInGroup]);
    }
    if (root.instances.size() > 1) {
      inform(report_, "g-several-tops", {},
             fmt::format("{} objects are members of no other; all are read, and may overlap", root.instances.size()));
    }
    const bool alone = root.instances.size() == 1 && root.instances[0].attributes.name.empty() &&
                       root.instances[0].placement == Transform{};
    parts_.add(alone ? std::move(parts_[root.instances[0].part]) : std::move(root));
  }

  const Directory& directory_;
  const Table<Entry>& entries_;
  const ColorTable colors_;
  ReadBudget& budget_;
  Report& report_;
  Table<Entry, std::array<bool, kContextCount>> wanted_;
  Table<Entry, std::array<Instance, kContextCount>> made_;
  Table<Part> parts_;
};

}  // namespace

bool recognizes(std::string_view bytes) { return bytes.starts_with(kHeader) || is_version_4(bytes); }

Model read(std::string_view bytes, const ReadOptions& options, Report& report) {
  const auto refusal = [&](std::string_view cause) {
    return Error(fmt::format("{}: cannot read it: {}", options.file_name, cause));
  };
  if (is_version_4(bytes))
    throw refusal("it is a BRL-CAD database of version 4; BRL-CAD's dbupgrade makes it version 5");
  if (!recognizes(bytes)) throw refusal("it is not a BRL-CAD database");
  Report damage;
  ReadBudget budget(options.limits, options.file_name);
  const Directory directory(decode_objects(bytes, damage), budget, damage);
  if (std::ranges::all_of(directory.entries(), [](const Entry& entry) { return entry.object.name == kGlobalName; })) {
    throw refusal(damage.empty() ? "the database holds no objects" : damage.front().message);
  }
  append(report, std::move(damage));

  report_attributes(directory, report);
  Model model{.parts = Builder(directory, budget, report).build(), .provenance = provenance_of(directory)};
  require_tree_within(budget, model);
  if (const double unit = options.millimetres_per_unit.value_or(1); unit != 1) {
    model.parts.add({.instances = {{model.root(), scaling(unit)}}});
  }
  return model;
}

}  // namespace tenon::brlcad
