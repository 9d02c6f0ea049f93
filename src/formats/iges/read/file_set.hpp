// The main file and those that it refers to, each opened once.
#pragma once

#include <deque>
#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "base/library.hpp"
#include "iges/read/open_file.hpp"

namespace tenon::iges {

/// What defines a part: an entity of a file, or its top level.
struct Definition {
  OpenFile* file = nullptr;
  std::optional<Record> record{};
  bool pruned = false;  ///< It holds only what leads to chosen entities.
};

class FileSet {
 public:
  FileSet(File main, const ReadOptions& options, Report& report);

  /// The main one first.
  std::deque<OpenFile>& files() { return files_; }
  const Budget& budget() const { return budget_; }

  /// What a 416 of one of the files refers to. If there is nothing, the report says why.
  std::optional<Definition> resolve(const Definition& reference);

 private:
  struct Opened {
    std::string text;
    OpenFile* file = nullptr;
    std::string refusal;  ///< If there is no file.
  };

  const Opened& open(const std::filesystem::path& path);
  std::optional<Definition> enter(const std::filesystem::path& path, const std::string& entry, bool may_be_whole,
                                  const Source& source);

  const ReadOptions& options_;
  Report& report_;
  Budget budget_;
  std::optional<Library> library_;  ///< Made for the first reference, so that most files cost no look at the disk.
  std::map<std::filesystem::path, Opened> opened_;
  std::map<const OpenFile*, std::filesystem::path> paths_;
  std::deque<OpenFile> files_;
};

}  // namespace tenon::iges
