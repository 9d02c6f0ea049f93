#include "base/output_file.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <random>
#include <system_error>
#include <utility>

#include "tenon/diagnostic.hpp"

namespace tenon {
namespace {

std::filesystem::path temporary_beside(const std::filesystem::path& path) {
  std::random_device random;
  return path.parent_path() / fmt::format(".tenon-{:08x}{:08x}.tmp", random(), random());
}

}  // namespace

OutputFile::OutputFile(std::filesystem::path path)
    : path_(std::move(path)), temporary_(temporary_beside(path_)), file_(std::fopen(temporary_.c_str(), "wbx")) {
  if (file_ == nullptr) refuse();
}

OutputFile::~OutputFile() {
  if (file_ != nullptr) std::fclose(file_);
  std::error_code already_renamed;
  std::filesystem::remove(temporary_, already_renamed);
}

void OutputFile::write(std::string_view bytes) {
  if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) refuse();
}

void OutputFile::add_companion(const std::filesystem::path& file_name, const std::function<void(OutputFile&)>& fill) {
  auto companion = std::make_unique<OutputFile>(path_.parent_path() / file_name);
  fill(*companion);
  companion->close();
  companions_.push_back(std::move(companion));
}

void OutputFile::commit() {
  close();
  try {
    for (const auto& companion : companions_) companion->put_in_place_revocably();
    if (std::rename(temporary_.c_str(), path_.c_str()) != 0) refuse();
  } catch (...) {
    for (const auto& companion : companions_) companion->revoke();
    throw;
  }
  std::error_code none_displaced;
  for (const auto& companion : companions_) std::filesystem::remove(companion->displaced_, none_displaced);
}

void OutputFile::close() {
  if (std::fclose(std::exchange(file_, nullptr)) != 0) refuse();
}

void OutputFile::put_in_place_revocably() {
  std::error_code missing;
  const std::filesystem::file_status older = std::filesystem::symlink_status(path_, missing);
  if (exists(older) && !is_directory(older)) {
    std::filesystem::path aside = temporary_beside(path_);
    if (std::rename(path_.c_str(), aside.c_str()) != 0) refuse();
    displaced_ = std::move(aside);
  }
  if (std::rename(temporary_.c_str(), path_.c_str()) != 0) refuse();
  in_place_ = true;
}

void OutputFile::revoke() {
  std::error_code beyond_help;
  if (!displaced_.empty()) {
    std::filesystem::rename(displaced_, path_, beyond_help);
  } else if (in_place_) {
    std::filesystem::remove(path_, beyond_help);
  }
}

void OutputFile::refuse() const {
  throw Error(fmt::format("{}: cannot write it: {}", path_.string(), std::generic_category().message(errno)));
}

}  // namespace tenon
