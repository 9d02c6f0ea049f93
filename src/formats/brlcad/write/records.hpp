// The objects of a database that is being written.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "base/output_file.hpp"
#include "brlcad/syntax/object.hpp"
#include "model/attributes.hpp"

namespace tenon::brlcad {

struct Record {
  std::string name;
  Kind kind = Kind::combination;
  std::string body;
  std::vector<std::pair<std::string_view, std::string>> attributes;

  /// Keeps the thing's name if the record's is another, and its layers.
  void describe(const Attributes& thing);
  void paint(const Color& color);
};

/// Records are written in the order in which they were added. The top one comes first and reaches all the others, so
/// a file that is cut anywhere lacks a member.
class Records {
 public:
  /// A record, which stays where it is, with a name that is legal, unique, and as like `stem` + `suffix` as can be.
  Record& add(std::string_view stem, std::string_view suffix);

  /// Gives it the next region id.
  void make_region(Record& record);

  void write(std::string_view title, double millimetres_per_unit, OutputFile& file) const;

 private:
  std::deque<Record> records_;
  /// Each name that is taken, with the last number that was added to it to make another.
  std::unordered_map<std::string, int> taken_{{std::string(kGlobalName), 1}, {"u", 1}};
  int next_region_id_ = 1000;
};

/// Without the ".r", ".s", ".c" or ".g" by which BRL-CAD's users tell the kind of an object.
std::string_view stem_of(std::string_view name);

}  // namespace tenon::brlcad
