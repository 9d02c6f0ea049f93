// What a load or a save touches on its way, noted in one place so that no reader or writer can forget to.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/encoding.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon {

/// While it lives, read_file() enters each file here, to_utf8() each guess and change, and OutputFile refuses to
/// replace a file that is entered. Like a Watch, it holds for its own thread and for the tasks of its parallel_for.
class Ledger {
 public:
  /// Makes a ledger, or none, the current one while it lives.
  class Scope {
   public:
    explicit Scope(Ledger* ledger);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    Ledger* outer_;
  };

  explicit Ledger(std::vector<std::filesystem::path> files = {}) : files_(std::move(files)) {}
  /// Null outside any.
  static Ledger* current();

  /// Under its canonical path. A pipe or a device is not entered.
  void enter_file(const std::filesystem::path& path);
  void enter_text(const Decoded& decoded);

  /// Each once, in the order of their entry.
  std::vector<std::filesystem::path> files() const;
  /// Throws Error if `output` is one of the files, under whatever name or link.
  void require_spared(const std::filesystem::path& output);

  void report_guessed_encodings(Report& report) const;
  void report_blanked_controls(Report& report) const;

 private:
  using Inode = std::pair<std::uint64_t, std::uint64_t>;
  static std::optional<Inode> inode_of(const std::filesystem::path& path);

  mutable std::mutex mutex_;
  std::vector<std::filesystem::path> files_;
  std::map<Inode, std::size_t> inodes_;  ///< Of the first `looked_up_` files.
  std::size_t looked_up_ = 0;
  // Each example is the least of its kind, which does not depend on the order of tasks.
  std::map<Encoding, std::string> guessed_;
  std::optional<std::string> blanked_;
  Scope scope_{this};
};

}  // namespace tenon
