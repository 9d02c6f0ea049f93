// What an external reference (416) asks for, and what a file offers to others (402, form 12).
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "iges/read/record.hpp"

namespace tenon::iges {

struct Reference {
  /// A file to look for.
  struct Candidate {
    std::string file;
    bool may_be_whole = false;  ///< The whole file is meant, unless it offers the entry.
  };
  std::vector<Candidate> candidates;  ///< At least one; the first is as the reference writes it.
  std::string entry;                  ///< Empty in form 1.
};

/// Forms 0 to 2 name a file. Form 3 names only a definition, and form 4 its library too: those are taken as the names
/// of files, with or without an extension, and a library may also be a folder with a file for each definition.
Reference read_reference(const Record& record);

/// What to call the thing that is referred to: the entry's name, or else the file's; empty if neither can be read.
std::string title_of(const Record& reference);

/// The entities that other files can refer to by name.
class Index {
 public:
  Index(const MeteredFile& file, Report& report);

  /// From the file's indices, or else among the names of its subfigures; exactly, or else in any letter case.
  std::optional<Record> find(const std::string& name) const;

 private:
  void add(const std::string& name, const Record& record);

  std::map<std::string, Record> exact_, folded_;
};

}  // namespace tenon::iges
