#include "batch/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <string_view>

#include "base/input.hpp"
#include "base/library.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::batch {
namespace {

namespace fs = std::filesystem;

std::vector<Job> sorted(std::vector<Job> jobs) {
  std::ranges::sort(jobs, {}, &Job::input);
  jobs.erase(std::ranges::unique(jobs, {}, &Job::input).begin(), jobs.end());
  return jobs;
}

std::string folded(const fs::path& path) { return case_folded(path.string()); }

fs::path without_gz(fs::path path) { return folded(path.extension()) == ".gz" ? path.replace_extension() : path; }

}  // namespace

std::vector<Job> find_files(const fs::path& folder, const fs::path& excluded) {
  std::vector<Job> jobs;
  for (std::vector<fs::path> pending{""}; !pending.empty();) {
    const fs::path place = std::move(pending.back());
    pending.pop_back();
    std::error_code fault, no_such_file;
    for (fs::directory_iterator entry(folder / place, fault); entry != end(entry); entry.increment(fault)) {
      const fs::path name = place / entry->path().filename();
      if (entry->is_symlink(no_such_file) || !entry->is_directory(no_such_file)) {
        jobs.push_back({name, ""});
      } else if (!equivalent(entry->path(), excluded, no_such_file)) {
        pending.push_back(name);
      }
    }
    if (fault) jobs.push_back({place, "", "cannot list it: " + fault.message()});
  }
  return sorted(std::move(jobs));
}

std::vector<Job> listed_files(const fs::path& list, const fs::path& folder) {
  const std::string text = read_input(list);
  const bool has_zeros = text.find('\0') != std::string::npos;
  const std::string_view ends = has_zeros ? std::string_view("\0", 1) : "\r\n";
  const fs::path base = absolute(folder / "").lexically_normal();
  std::vector<Job> jobs;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find_first_of(ends, start), text.size());
    if (end == start) continue;
    const std::string entry = text.substr(start, end - start);
    const fs::path name = (base / entry).lexically_normal().lexically_relative(base);
    if (name.empty() || *name.begin() == "..") {
      throw Error(fmt::format("{}: '{}' is not under {}", list.string(), entry, folder.string()));
    }
    jobs.push_back({name, ""});
  }
  return sorted(std::move(jobs));
}

void name_outputs(std::vector<Job>& jobs, const std::vector<std::string>& readable, const std::string& extension) {
  std::map<std::string, int> claims;
  std::set<std::string> folders;
  for (Job& job : jobs) {
    const fs::path plain = without_gz(job.input);
    if (!job.obstacle.empty() || std::ranges::count(readable, folded(plain.extension())) == 0) continue;
    job.output = fs::path(plain).replace_extension(extension);
    ++claims[folded(job.output)];
    for (fs::path up = job.input.parent_path(); !up.empty(); up = up.parent_path()) folders.insert(folded(up));
  }
  for (const std::string& folder : folders) ++claims[folder];

  for (Job& job : jobs) {
    if (job.output.empty() || claims[folded(job.output)] == 1) continue;
    job.output = job.input.string() + extension;
    for (int copy = 2; !claims.try_emplace(folded(job.output), 1).second; ++copy) {
      job.output = fmt::format("{}~{}{}", job.input.string(), copy, extension);
    }
  }
}

}  // namespace tenon::batch
