#include "brlcad/read/directory.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"

namespace tenon::brlcad {

Directory::Directory(std::vector<Object> objects, ReadBudget& budget, Report& report) {
  budget.add_entities(objects.size());
  for (Object& object : objects) {
    if (by_name_.try_emplace(object.name, entries_.size()).second) {
      entries_.add({std::move(object)});
    } else {
      leave_out(object, "an earlier object has its name", report);
    }
  }
  for (Entry& entry : entries_) {
    if (entry.is_combination()) link(entry, budget, report);
  }
  sort(report);
  require_shallow(budget);
}

const Object* Directory::find(std::string_view name) const {
  const auto found = by_name_.find(name);
  return found == by_name_.end() ? nullptr : &entries_[found->second].object;
}

void Directory::link(Entry& entry, ReadBudget& budget, Report& report) {
  try {
    entry.combination = decode_combination(entry.object.body);
  } catch (const Error& cause) {
    leave_out(entry.object, cause.what(), report);
  }
  budget.add_entities(entry.combination.members.size());
  budget.repeat_name(entry.object.name.size(), entry.combination.members.size());  // in messages about them
  for (const Member& member : entry.combination.members) {
    const auto found = by_name_.find(member.name);
    entry.members.push_back(found == by_name_.end() ? Id<Entry>() : found->second);
    if (entry.members.back()) continue;
    fail(report, "g-member-missing", entry.object.source,
         fmt::format("{} has the member \"{}\", which is not in the database; it is taken for empty",
                     described(entry.object), to_utf8(member.name)));
  }
}

void Directory::sort(Report& report) {
  enum class State { unseen, open, done };
  Table<Entry, State> states(entries_.size(), State::unseen);
  std::vector<std::pair<Id<Entry>, std::size_t>> path;
  const auto enter = [&](Id<Entry> id) {
    if (states[id] != State::unseen) return;
    states[id] = State::open;
    path.emplace_back(id, 0);
  };
  for (const Id<Entry> start : entries_.ids()) {
    for (enter(start); !path.empty();) {
      auto& [id, next] = path.back();
      Entry& entry = entries_[id];
      if (next == entry.members.size()) {
        states[id] = State::done;
        order_.push_back(id);
        path.pop_back();
        continue;
      }
      Id<Entry>& member = entry.members[next++];
      if (!member) continue;
      if (states[member] == State::open) {
        fail(report, "g-cycle", entry.object.source,
             fmt::format("{} holds itself through {}, which is left out of it", described(entry.object),
                         described(entries_[member].object)));
        member = {};
        continue;
      }
      ++entries_[member].uses;
      enter(member);
    }
  }
}

void Directory::require_shallow(const ReadBudget& budget) const {
  Table<Entry, std::uint64_t> depths(entries_.size());
  for (const Id<Entry> id : order_) {
    for (const Id<Entry> member : entries_[id].members) {
      if (member) depths[id] = std::max(depths[id], depths[member] + 1);
    }
    budget.require(&ReadLimits::nesting, depths[id]);
  }
}

std::string described(const Object& object) {
  return fmt::format("the {} \"{}\"", name_of(object.kind), to_utf8(object.name));
}

void leave_out(const Object& object, std::string_view cause, Report& report) {
  fail(report, "g-object-invalid", object.source, fmt::format("{} is left out: {}", described(object), cause));
}

}  // namespace tenon::brlcad
