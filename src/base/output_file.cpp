#include "base/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>
#include <utility>

#include "base/ledger.hpp"
#include "base/progress.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon {
namespace {

std::filesystem::path temporary_beside(const std::filesystem::path& path) {
  std::random_device random;
  return path.parent_path() / fmt::format(".tenon-{:08x}{:08x}.tmp", random(), random());
}

std::string path_of_descriptor(int descriptor) { return fmt::format("/proc/self/fd/{}", descriptor); }

/// A file that has no name yet, so that not even a kill leaves it behind; null where the system has no such thing.
std::FILE* open_unnamed([[maybe_unused]] const std::filesystem::path& folder) {
#ifdef O_TMPFILE
  const int descriptor = open(folder.empty() ? "." : folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  if (descriptor < 0) return nullptr;
  const bool can_be_named = access(path_of_descriptor(descriptor).c_str(), F_OK) == 0;
  if (std::FILE* const file = can_be_named ? fdopen(descriptor, "wb") : nullptr) return file;
  close(descriptor);
#endif
  return nullptr;
}

bool name_if_unnamed(std::FILE* file, const std::filesystem::path& name) {
  struct stat facts {};
  if (fstat(fileno(file), &facts) != 0) return false;
  if (facts.st_nlink > 0) return true;
  return linkat(AT_FDCWD, path_of_descriptor(fileno(file)).c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

}  // namespace

OutputFile::OutputFile(std::filesystem::path path) : path_(std::move(path)), temporary_(temporary_beside(path_)) {
  if (Ledger* const ledger = Ledger::current()) ledger->require_spared(path_);
  const Watch watch = Watch::current();
  watch.guard([&] {
    watch.remove_if_cancelled(temporary_);
    file_ = open_unnamed(path_.parent_path());
    if (file_ == nullptr) file_ = std::fopen(temporary_.c_str(), "wbxe");
    if (file_ == nullptr) refuse();
  });
  std::setvbuf(file_, buffer_.data(), _IOFBF, buffer_.size());
}

OutputFile::~OutputFile() {
  if (file_ != nullptr) std::fclose(file_);
  std::error_code already_renamed;
  std::filesystem::remove(temporary_, already_renamed);
}

void OutputFile::write(std::string_view bytes) {
  Watch::current().check();
  if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) refuse();
  size_ += bytes.size();
}

void OutputFile::overwrite(std::uint64_t offset, std::string_view bytes) {
  if (fseeko(file_, static_cast<off_t>(offset), SEEK_SET) != 0) refuse();
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size() || fseeko(file_, 0, SEEK_END) != 0) refuse();
}

void OutputFile::add_companion(const std::filesystem::path& file_name, const std::function<void(OutputFile&)>& fill) {
  auto companion = std::make_unique<OutputFile>(path_.parent_path() / file_name);
  fill(*companion);
  companion->close();
  companions_.push_back(std::move(companion));
}

void OutputFile::commit() {
  close();
  Watch::current().guard([&] {
    try {
      for (const auto& companion : companions_) companion->put_in_place_revocably();
      if (std::rename(temporary_.c_str(), path_.c_str()) != 0) refuse();
    } catch (...) {
      for (const auto& companion : companions_) companion->revoke();
      throw;
    }
    std::error_code none_displaced;
    for (const auto& companion : companions_) std::filesystem::remove(companion->displaced_, none_displaced);
  });
}

void OutputFile::close() {
  if (std::fflush(file_) != 0) refuse();
  Watch::current().guard([&] {
    if (!name_if_unnamed(file_, temporary_)) refuse();
  });
  if (std::fclose(std::exchange(file_, nullptr)) != 0) refuse();
  buffer_ = std::vector<char>();  // A file may have thousands of companions.
}

void OutputFile::put_in_place_revocably() {
  std::error_code missing;
  const std::filesystem::file_status older = std::filesystem::symlink_status(path_, missing);
  if (exists(older) && !is_directory(older)) {
    std::filesystem::path aside = temporary_beside(path_);
    // A second name, where the file system has those, so that even a kill here leaves a whole file under the first.
    if (link(path_.c_str(), aside.c_str()) != 0 && std::rename(path_.c_str(), aside.c_str()) != 0) refuse();
    displaced_ = std::move(aside);
  }
  if (std::rename(temporary_.c_str(), path_.c_str()) != 0) refuse();
  in_place_ = true;
}

void OutputFile::revoke() {
  std::error_code beyond_help;
  if (!displaced_.empty()) {
    std::filesystem::rename(displaced_, path_, beyond_help);
    if (!beyond_help) std::filesystem::remove(displaced_, beyond_help);  // Renaming onto a second name leaves both.
  } else if (in_place_) {
    std::filesystem::remove(path_, beyond_help);
  }
}

void OutputFile::refuse() const {
  throw Error(fmt::format("{}: cannot write it: {}", path_.string(), std::generic_category().message(errno)));
}

}  // namespace tenon
