#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>

#include "base/library.hpp"
#include "base/read_budget.hpp"
#include "obj/read.hpp"

namespace tenon::obj {

/// The colours in the .mtl files that an OBJ file names. The arguments must outlive it.
class Materials {
 public:
  Materials(const ReadOptions& options, ReadBudget& budget, Report& report)
      : options_(options), budget_(budget), report_(report), library_(options.library, options.anywhere) {}

  /// `names` is one file, whose name may have blanks, or several.
  void load(std::string_view names, const Source& source);
  /// It warns of a material that no file has.
  std::optional<Color> color_of(std::string_view material, const Source& source);

 private:
  void load_one(std::string_view name, const Source& source);
  void parse(std::string_view text);

  const ReadOptions& options_;
  ReadBudget& budget_;
  Report& report_;
  Library library_;
  std::set<std::filesystem::path> loaded_;
  std::uint64_t references_ = 0;
  bool any_missing_ = false, any_texture_ = false;
  std::map<std::string, std::optional<Color>, std::less<>> colors_;
};

}  // namespace tenon::obj
