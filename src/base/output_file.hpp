#pragma once

#include <cstdio>
#include <filesystem>
#include <string_view>

namespace tenon {

/// A file that appears whole or not at all: it is written under a temporary name beside its own, and commit() renames
/// it. Until then an older file of that name is untouched. Every failure is an Error that names the file.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  const std::filesystem::path& path() const { return path_; }
  void write(std::string_view bytes);
  void commit();

 private:
  [[noreturn]] void refuse() const;

  std::filesystem::path path_, temporary_;
  std::FILE* file_ = nullptr;
};

}  // namespace tenon
