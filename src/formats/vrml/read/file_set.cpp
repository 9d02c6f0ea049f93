#include "vrml/read/file_set.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "base/input.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "vrml/read/vocabulary.hpp"
#include "vrml/syntax/values.hpp"

namespace tenon::vrml {
namespace {

/// The path of a relative or "file:" URL; nothing for any other scheme. A single letter is a drive.
std::optional<std::string_view> local_path(std::string_view url) {
  const std::size_t colon = url.find_first_of(":/\\");
  if (colon == std::string_view::npos || url[colon] != ':' || colon == 1) return url;
  if (case_folded(url.substr(0, colon)) != "file") return std::nullopt;
  return url.substr(colon + 1);
}

std::string percent_decoded(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned char byte = 0;
    const char* digits = text.data() + i + 1;
    const bool is_escape =
        text[i] == '%' && i + 2 < text.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    plain += is_escape ? static_cast<char>(byte) : text[i];
    if (is_escape) i += 2;
  }
  return plain;
}

}  // namespace

FileSet::FileSet(std::string_view text, const ReadOptions& options, Notes& notes) : options_(options), notes_(notes) {
  check_vocabulary(files_.emplace_back(text, options.file_name, nullptr, options.limits, notes), notes);
}

const FileSet::Opened& FileSet::open(const std::filesystem::path& path) {
  const auto [place, is_new] = opened_.try_emplace(path);
  Opened& opened = place->second;
  if (!is_new) return opened;
  const auto name = std::make_shared<const std::string>(library_->name_of(path));
  require_within(options_.limits, &ReadLimits::referenced_files, opened_.size() - 1, options_.file_name);
  try {
    opened.text = read_input(path, options_.limits);
  } catch (const LimitExceeded&) {
    throw;
  } catch (const Error& refusal) {
    opened.refusal = refusal.what();
    return opened;
  }
  if (!version_of(opened.text)) {
    opened = {.refusal = *name + ": it is not VRML"};
    return opened;
  }
  notes_.add(Severity::info, "reference-read", {.file = name}, fmt::format("read {} as a part of the model", *name));
  opened.file = &files_.emplace_back(opened.text, *name, name, options_.limits, notes_);
  paths_[opened.file] = path;
  check_vocabulary(*opened.file, notes_);
  return opened;
}

const FileSet::Target& FileSet::resolve(const Field& url, const File& parent) {
  const auto [place, is_new] = targets_.try_emplace({&parent, url.text});
  if (is_new) place->second = search(url, parent);
  return place->second;
}

FileSet::Target FileSet::search(const Field& url, const File& parent) {
  if (!library_) {
    library_.emplace(options_.folders, options_.anywhere);
    std::error_code not_on_disk;
    const std::filesystem::path& own = paths_[&first()] = std::filesystem::canonical(options_.file_name, not_on_disk);
    opened_[own].file = &first();
  }
  std::string_view code;
  std::string failure;
  for (const std::string& choice : strings_in(url.text)) {
    const std::optional<std::string_view> local = local_path(trimmed(choice));
    if (!local) {
      if (!failure.empty()) continue;
      code = "reference-outside";
      failure = fmt::format("{} is not a local file, and nothing is fetched", excerpt(choice));
      continue;
    }
    if (local->empty()) continue;
    // Exporters write file names as they are, so '#' and '%' may be meant as such.
    const std::size_t hash = std::min(local->rfind('#'), local->size());
    Library::Match match = library_->find(*local, paths_.at(&parent));
    const bool is_literal = match.outcome == Library::Match::found;
    if (!is_literal) match = library_->find(percent_decoded(local->substr(0, hash)), paths_.at(&parent));
    if (match.outcome != Library::Match::found) {
      code = match.outcome == Library::Match::outside ? "reference-outside" : "reference-missing";
      failure = fmt::format("the file {} {}", excerpt(local->substr(0, hash)), explain(match.outcome));
      continue;
    }
    const Opened& opened = open(match.file);
    if (opened.file != nullptr) {
      return {opened.file, std::string(is_literal || hash == local->size() ? "" : local->substr(hash + 1))};
    }
    code = "reference-unreadable";
    failure = "a referenced file is left out: " + opened.refusal;
  }
  if (!failure.empty()) notes_.fail(code, parent.source(url.line), failure);
  return {};
}

const Prototype* FileSet::definition_of(const Prototype& prototype) {
  if (!prototype.url) return &prototype;
  const auto [place, is_new] = definitions_.try_emplace(&prototype);
  if (!is_new) return place->second;
  const Target& target = resolve(*prototype.url, *prototype.file);
  if (target.file == nullptr) return nullptr;
  const auto& defined = target.file->root_prototypes;
  if (const auto found = defined.find(target.fragment); found != defined.end()) return place->second = found->second;
  notes_.fail("reference-missing", prototype.file->source(prototype.url->line),
              fmt::format("the file that should define {} has no such PROTO", excerpt(prototype.name)));
  return nullptr;
}

}  // namespace tenon::vrml
