// The objects of a database, and which of them are members of which.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "base/read_budget.hpp"
#include "base/table.hpp"
#include "brlcad/syntax/combination.hpp"
#include "brlcad/syntax/object.hpp"

namespace tenon::brlcad {

struct Entry {
  Object object;
  Combination combination;         ///< Empty for a primitive, and for a combination that is damaged.
  std::vector<Id<Entry>> members;  ///< None for a member that is missing, or that would close a cycle.
  int uses = 0;                    ///< How often it is a member.

  bool is_combination() const { return object.kind == Kind::combination; }
};

/// Whatever is wrong with names and combinations is an error in the report.
class Directory {
 public:
  Directory(std::vector<Object> objects, ReadBudget& budget, Report& report);

  const Table<Entry>& entries() const { return entries_; }
  /// Null if there is none.
  const Object* find(std::string_view name) const;
  /// Every entry, after its members.
  const std::vector<Id<Entry>>& order() const { return order_; }

 private:
  void link(Entry& entry, ReadBudget& budget, Report& report);
  void sort(Report& report);
  void require_shallow(const ReadBudget& budget) const;

  Table<Entry> entries_;
  std::unordered_map<std::string_view, Id<Entry>> by_name_;
  std::vector<Id<Entry>> order_;
};

/// Such as `the tgc "pin.s"`.
std::string described(const Object& object);

/// Reports an object that cannot be read.
void leave_out(const Object& object, std::string_view cause, Report& report);

}  // namespace tenon::brlcad
