#include "base/library.hpp"

#include <algorithm>
#include <system_error>

#include "base/encoding.hpp"
#include "base/text.hpp"

namespace tenon {
namespace {

namespace fs = std::filesystem;

/// Each way of dropping leading folders is tried, so the work grows with the square of this.
constexpr std::size_t kMostNames = 128;

bool is_within(const fs::path& path, const fs::path& folder) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first == folder.end();
}

/// The folders and the file name of a path, without a drive letter.
std::vector<std::string> names_in(std::string_view reference) {
  if (reference.size() > 2 && reference[1] == ':') reference.remove_prefix(2);
  std::vector<std::string> names;
  while (!reference.empty()) {
    const std::string_view name = reference.substr(0, reference.find_first_of("/\\"));
    if (!name.empty() && name != ".") names.emplace_back(name);
    reference.remove_prefix(std::min(name.size() + 1, reference.size()));
  }
  return names;
}

constexpr unsigned lower_case_of(unsigned letter) {
  const bool latin = letter >= 0xC0 && letter <= 0xDE && letter != 0xD7;
  const bool greek = letter >= 0x391 && letter <= 0x3AB, cyrillic = letter >= 0x410 && letter <= 0x42F;
  return latin || greek || cyrillic ? letter + 0x20 : letter >= 0x400 && letter <= 0x40F ? letter + 0x50 : letter;
}

}  // namespace

Library::Library(const std::vector<fs::path>& folders, bool anywhere) : anywhere_(anywhere) {
  for (const fs::path& folder : folders) {
    std::error_code fault;
    fs::path real = fs::canonical(folder, fault);
    if (!fault) folders_.push_back(std::move(real));
  }
}

bool Library::allows(const fs::path& path) const {
  return anywhere_ || std::ranges::any_of(folders_, [&](const fs::path& folder) { return is_within(path, folder); });
}

bool Library::may_pass(const fs::path& path) const {
  return allows(path) || std::ranges::any_of(folders_, [&](const fs::path& folder) { return is_within(folder, path); });
}

/// The entry of exactly this name, or else all that differ from it only in case.
Library::Names Library::spellings(const fs::path& folder, const std::string& name) {
  std::error_code fault;
  if (fs::exists(fs::symlink_status(folder / name, fault))) return {name};
  const auto [listing, is_new] = listings_.try_emplace(folder);
  if (is_new) {
    for (fs::directory_iterator entry(folder, fault); entry != fs::directory_iterator(); entry.increment(fault)) {
      const std::string own = entry->path().filename().string();
      listing->second.emplace(case_folded(own), own);
    }
  }
  Names alike;
  for (auto [at, end] = listing->second.equal_range(case_folded(name)); at != end; ++at) alike.push_back(at->second);
  return alike;
}

/// Links are resolved at every step, so `place` is always where it really is. Whatever goes wrong outside the allowed
/// folders has the same outcome, so a reference cannot tell which files exist there.
Library::Match Library::descend(fs::path place, const Names& names, std::size_t first) {
  std::error_code fault;
  for (std::size_t i = first; i < names.size(); ++i) {
    const Names entries = spellings(place, names[i]);
    if (entries.size() != 1) {
      return {!allows(place) ? Match::outside : entries.empty() ? Match::missing : Match::ambiguous};
    }
    place = fs::canonical(place / entries[0], fault);
    if (fault) return {anywhere_ ? Match::missing : Match::outside};  // a link to nowhere
    if (!may_pass(place)) return {Match::outside};
  }
  if (!allows(place)) return {Match::outside};
  return fs::is_regular_file(place, fault) ? Match{Match::found, place} : Match{};
}

Library::Match Library::find(std::string_view reference, const fs::path& parent) {
  reference = trimmed(reference);
  const Names names = names_in(reference);
  if (names.size() > kMostNames || reference.find('\0') != std::string_view::npos) return {};
  std::vector<fs::path> starts = folders_;
  if (!parent.empty() && allows(parent)) starts.insert(starts.begin(), parent.parent_path());

  Match best;
  const auto settles = [&](const fs::path& start, std::size_t first) {
    Match match = descend(start, names, first);
    if (match.outcome != Match::missing) best = std::move(match);
    return best.outcome == Match::found || best.outcome == Match::ambiguous;
  };
  for (std::size_t first = 0; first < names.size(); ++first) {
    for (const fs::path& start : starts) {
      if (settles(start, first)) return best;
    }
  }
  // Last, so that a copied assembly takes the copied parts rather than the ones at its old place.
  if (reference.starts_with('/')) settles("/", 0);
  return best;
}

std::string Library::name_of(const fs::path& file) const {
  const bool near = !folders_.empty() && is_within(file, folders_[0]);
  return decode((near ? file.lexically_relative(folders_[0]) : file).string()).text;
}

std::string_view explain(Library::Match::Outcome outcome) {
  switch (outcome) {
    case Library::Match::outside:
      return "leads out of the input's folder and the library folders";
    case Library::Match::ambiguous:
      return "matches several names that differ only in letter case";
    default:
      return "was not found beside the file that names it, nor in a library folder";
  }
}

std::string case_folded(std::string_view text) {
  std::string folded = decode(text).text;
  for (std::size_t i = 0; i < folded.size(); ++i) {
    const auto lead = static_cast<unsigned char>(folded[i]);
    if (lead >= 'A' && lead <= 'Z') folded[i] = static_cast<char>(lead - 'A' + 'a');
    if ((lead & 0xE0U) != 0xC0U) continue;
    const unsigned letter = lower_case_of((lead & 0x1FU) << 6 | (static_cast<unsigned char>(folded[i + 1]) & 0x3FU));
    folded[i] = static_cast<char>(0xC0U | letter >> 6);
    folded[i + 1] = static_cast<char>(0x80U | (letter & 0x3FU));
  }
  return folded;
}

}  // namespace tenon
