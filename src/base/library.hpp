// Finding the files that an input refers to, under names that were written on another machine.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace tenon {

/// The folders in which referenced files may lie, subfolders included. A reference is untrusted, so nothing outside
/// them is opened or listed, except for the folders on the way down to them. Not for several threads at once.
class Library {
 public:
  /// Folders that do not exist are ignored. With `anywhere`, a reference may also lead out of the folders.
  Library(const std::vector<std::filesystem::path>& folders, bool anywhere);

  struct Match {
    enum Outcome { found, missing, outside, ambiguous };
    Outcome outcome = missing;
    /// If found, a regular file under its canonical path, which is the same however it was referred to.
    std::filesystem::path file{};
  };

  /// Looks beside `parent`, a canonical path that may be empty, and then in each folder. Letter case, the kind of
  /// slash and a drive letter do not matter. If the whole path is nowhere, its leading folders are dropped one by one.
  Match find(std::string_view reference, const std::filesystem::path& parent);

  /// What to call a found file in messages: its path from the first folder if it is below that, or else all of it.
  std::string name_of(const std::filesystem::path& file) const;

 private:
  using Names = std::vector<std::string>;

  bool allows(const std::filesystem::path& path) const;
  bool may_pass(const std::filesystem::path& path) const;
  Match descend(std::filesystem::path place, const Names& names, std::size_t first);
  Names spellings(const std::filesystem::path& folder, const std::string& name);

  std::vector<std::filesystem::path> folders_;
  bool anywhere_;
  std::map<std::filesystem::path, std::multimap<std::string, std::string>> listings_;  ///< By folded name.
};

/// Why nothing was found, as a clause that follows the file's name, such as "was not found".
std::string_view explain(Library::Match::Outcome outcome);

/// UTF-8 text in lower case, for the Latin-1, Greek and Cyrillic letters.
std::string case_folded(std::string_view text);

}  // namespace tenon
