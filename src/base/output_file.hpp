#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>
#include <string_view>
#include <vector>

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
  /// How many bytes have been written.
  std::uint64_t size() const { return size_; }
  /// Replaces bytes that have been written.
  void overwrite(std::uint64_t offset, std::string_view bytes);
  /// Lets `fill` write another file in the same folder. The files appear together, or none of them does.
  void add_companion(const std::filesystem::path& file_name, const std::function<void(OutputFile&)>& fill);
  void commit();

 private:
  void close();
  void put_in_place_revocably();
  void revoke();
  [[noreturn]] void refuse() const;

  std::filesystem::path path_, temporary_;
  std::filesystem::path displaced_;  ///< Where a companion keeps the older file until all are in place.
  std::FILE* file_ = nullptr;
  std::vector<char> buffer_ = std::vector<char>(1 << 16);  ///< The C library's own makes a system call every 4 kB.
  std::uint64_t size_ = 0;
  bool in_place_ = false;
  std::vector<std::unique_ptr<OutputFile>> companions_;
};

}  // namespace tenon
