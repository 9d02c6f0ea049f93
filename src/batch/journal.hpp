#pragma once

#include <cstdio>
#include <filesystem>
#include <map>
#include <memory>
#include <string>

#include "batch/record.hpp"

namespace tenon::batch {

/// The finished work of every run into an output folder. Each run appends to a file of its own, so any number may go
/// on at once, on any machines that share the folder, and a kill spoils at most its own last line.
class Journal {
 public:
  explicit Journal(const std::filesystem::path& output_folder);

  /// The newest record with that key from before this run, or null.
  const Record* find(const std::string& key) const;
  /// The files that those records' inputs referred to.
  std::vector<std::filesystem::path> sources() const;
  void add(const Record& record);

 private:
  std::filesystem::path path_;
  std::map<std::string, Record> earlier_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
};

}  // namespace tenon::batch
