// Which files of an archive are converted, and what each output is called.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace tenon::batch {

struct Job {
  std::filesystem::path input;   ///< From the archive's folder.
  std::filesystem::path output;  ///< From the output folder; empty if the file is not converted.
  std::string obstacle{};        ///< Why a file or folder could not even be looked at.
};

/// Every file under `folder` but those under `excluded`, sorted. Links to folders are not followed.
std::vector<Job> find_files(const std::filesystem::path& folder, const std::filesystem::path& excluded);

/// The files that a text lists from `folder`, each ended by a line break or by a zero byte; sorted, each once.
std::vector<Job> listed_files(const std::filesystem::path& list, const std::filesystem::path& folder);

/// Gives each job whose input has one of the `readable` extensions, perhaps with ".gz" after it, an output of its own:
/// "a.igs" becomes "a.sat", or "a.igs.sat" if there is also an "a.wrl". No two differ only in letter case.
void name_outputs(std::vector<Job>& jobs, const std::vector<std::string>& readable, const std::string& extension);

}  // namespace tenon::batch
