#include "batch/journal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <random>
#include <set>
#include <system_error>

#include "base/input.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::batch {

Journal::Journal(const std::filesystem::path& output_folder) {
  const std::filesystem::path folder = output_folder / ".tenon-journal";
  std::error_code fault;
  create_directories(folder, fault);
  if (fault) throw Error(fmt::format("{}: cannot write there: {}", output_folder.string(), fault.message()));

  const auto now = std::chrono::system_clock::now().time_since_epoch();
  path_ = folder / fmt::format("{:016x}-{:08x}.jsonl", now / std::chrono::microseconds(1), std::random_device()());
  const std::filesystem::directory_iterator files(folder);
  for (const std::filesystem::path& file : std::set<std::filesystem::path>(begin(files), end(files))) {
    const std::string text = read_file(file);
    for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
      end = std::min(text.find('\n', start), text.size());
      if (const auto record = record_in(std::string_view(text).substr(start, end - start)))
        earlier_[record->key] = *record;
    }
  }
}

const Record* Journal::find(const std::string& key) const {
  const auto found = earlier_.find(key);
  return found == earlier_.end() ? nullptr : &found->second;
}

std::vector<std::filesystem::path> Journal::sources() const {
  std::vector<std::filesystem::path> files;
  for (const auto& [key, record] : earlier_) files.insert(files.end(), record.sources.begin(), record.sources.end());
  return files;
}

void Journal::add(const Record& record) {
  if (!file_) file_.reset(std::fopen(path_.c_str(), "abe"));
  if (file_ && std::fputs(journal_line(record).c_str(), file_.get()) >= 0 && std::fflush(file_.get()) == 0) return;
  throw Error(fmt::format("{}: cannot write it: {}", path_.string(), std::generic_category().message(errno)));
}

}  // namespace tenon::batch
