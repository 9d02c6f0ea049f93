#include "base/ledger.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include "base/report.hpp"

namespace tenon {
namespace {

thread_local Ledger* current_ledger = nullptr;

}  // namespace

Ledger::Scope::Scope(Ledger* ledger) : outer_(std::exchange(current_ledger, ledger)) {}
Ledger::Scope::~Scope() { current_ledger = outer_; }

Ledger* Ledger::current() { return current_ledger; }

void Ledger::enter_file(const std::filesystem::path& path) {
  std::error_code fault;
  if (!is_regular_file(path, fault)) return;
  std::filesystem::path real = canonical(path, fault);
  const std::scoped_lock lock(mutex_);
  if (!fault) files_.push_back(std::move(real));
}

void Ledger::enter_text(const Decoded& decoded) {
  const std::scoped_lock lock(mutex_);
  if (decoded.encoding != Encoding::utf8) {
    std::string& example = guessed_[decoded.encoding];
    if (example.empty() || decoded.text < example) example = decoded.text;
  }
  if (decoded.had_controls && (!blanked_ || decoded.text < *blanked_)) blanked_ = decoded.text;
}

std::vector<std::filesystem::path> Ledger::files() const {
  const std::scoped_lock lock(mutex_);
  std::vector<std::filesystem::path> distinct;
  std::set<std::string_view> seen;
  for (const std::filesystem::path& file : files_) {
    if (seen.insert(file.native()).second) distinct.push_back(file);
  }
  return distinct;
}

std::optional<Ledger::Inode> Ledger::inode_of(const std::filesystem::path& path) {
  struct stat facts {};
  if (stat(path.c_str(), &facts) != 0) return std::nullopt;
  return Inode(facts.st_dev, facts.st_ino);
}

void Ledger::require_spared(const std::filesystem::path& output) {
  const std::optional<Inode> older = inode_of(output);
  if (!older) return;
  const std::scoped_lock lock(mutex_);
  for (; looked_up_ < files_.size(); ++looked_up_) {
    if (const std::optional<Inode> inode = inode_of(files_[looked_up_])) inodes_.emplace(*inode, looked_up_);
  }
  const auto found = inodes_.find(*older);
  if (found == inodes_.end()) return;
  throw Error(fmt::format("{}: the output would replace the input {}; give it another name", output.string(),
                          files_[found->second].string()));
}

void Ledger::report_guessed_encodings(Report& report) const {
  const std::scoped_lock lock(mutex_);
  for (const auto& [encoding, example] : guessed_) {
    const std::string_view name = encoding == Encoding::shift_jis ? "Shift-JIS" : "Windows-1252";
    warn(report, "encoding-guessed", {},
         fmt::format("text that is not UTF-8 was taken as {}, as in '{:.60}'", name, example));
  }
}

void Ledger::report_blanked_controls(Report& report) const {
  const std::scoped_lock lock(mutex_);
  if (!blanked_) return;
  inform(report, "controls-blanked", {},
         fmt::format("line breaks or other control characters became blanks, as in '{:.60}'", *blanked_));
}

}  // namespace tenon
