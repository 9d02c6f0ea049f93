#include "base/output_file.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <random>
#include <system_error>
#include <utility>

#include "tenon/diagnostic.hpp"

namespace tenon {

OutputFile::OutputFile(std::filesystem::path path)
    : path_(std::move(path)),
      temporary_(path_.parent_path() / fmt::format(".tenon-{:08x}.tmp", std::random_device{}())),
      file_(std::fopen(temporary_.c_str(), "wbx")) {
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

void OutputFile::commit() {
  if (std::fclose(std::exchange(file_, nullptr)) != 0 || std::rename(temporary_.c_str(), path_.c_str()) != 0) refuse();
}

void OutputFile::refuse() const {
  throw Error(fmt::format("{}: cannot write it: {}", path_.string(), std::generic_category().message(errno)));
}

}  // namespace tenon
