#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>

#include "tenon/diagnostic.hpp"

namespace tenon::vrml {

/// Makes names that DEF can take. A later DEF hides an earlier one, so a name that will be USEd is given only once,
/// while others may repeat.
class Names {
 public:
  /// For a node that will be USEd. It is never empty.
  std::string handle(const std::string& name);
  /// "DEF name ", or nothing if there is no name, for a node that will not.
  std::string label(const std::string& name);

  /// Says so if any name had letters that VRML does not allow, or needed a number.
  void report_changes(Report& report) const;

 private:
  std::string spelled(const std::string& name, const std::set<std::string>& taken);

  std::set<std::string> handles_, all_;
  std::map<std::string, std::size_t> numbers_;  ///< The last that each word was given.
  std::map<std::string, std::string> changed_;
};

/// In quotes, with its own quotes and backslashes escaped.
std::string as_string(std::string_view text);

}  // namespace tenon::vrml
