#include "iges/read/file_set.hpp"

#include <fmt/core.h>

#include "base/input.hpp"
#include "tenon/progress.hpp"

namespace tenon::iges {
namespace {

/// Parsing knows entities only by their numbers, so the file's name is put before them here.
File parse_named(std::string_view text, const std::shared_ptr<const std::string>& name, Report& report) {
  Report own;
  File file = parse(text, *name, own);
  file.name = name;
  for (Diagnostic& note : own) note.entity = note.entity.empty() ? *name : *name + ":" + note.entity;
  append(report, std::move(own));
  return file;
}

}  // namespace

FileSet::FileSet(File main, const ReadOptions& options, Report& report)
    : options_(options), report_(report), budget_(options.limits, options.file_name) {
  files_.emplace_back(std::move(main), options, budget_, report);
  if (options.chosen) files_[0].choose(*options.chosen, report);
}

const FileSet::Opened& FileSet::open(const std::filesystem::path& path) {
  const auto [place, is_new] = opened_.try_emplace(path);
  Opened& opened = place->second;
  if (!is_new) return opened;
  budget_.require(&ReadLimits::referenced_files, opened_.size() - 1, {});
  try {
    const auto name = std::make_shared<const std::string>(library_->name_of(path));
    opened.text = read_input(path, options_.limits);
    opened.file = &files_.emplace_back(parse_named(opened.text, name, report_), options_, budget_, report_);
    paths_[opened.file] = path;
    inform(report_, "reference-read", {.file = name}, "the file was read as a part of the model");
  } catch (const LimitExceeded&) {
    throw;
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& refusal) {
    opened = {.refusal = refusal.what()};
  }
  return opened;
}

std::optional<Definition> FileSet::enter(const std::filesystem::path& path, const std::string& entry, bool may_be_whole,
                                         const Source& source) {
  const Opened& opened = open(path);
  if (opened.file == nullptr) {
    fail(report_, "reference-unreadable", source, "a referenced file is left out: " + opened.refusal);
    return {};
  }
  const std::optional<Record> record = entry.empty() ? std::nullopt : opened.file->find(entry, report_);
  if (record || may_be_whole) return Definition{opened.file, record};
  fail(report_, "reference-missing", source,
       fmt::format("the file '{}' has no '{}' in its index", library_->name_of(path), entry));
  return {};
}

std::optional<Definition> FileSet::resolve(const Definition& reference) {
  if (!library_) {
    library_.emplace(options_.folders, options_.anywhere);
    std::error_code not_on_disk;
    const std::filesystem::path& own = paths_[&files_[0]] = std::filesystem::canonical(options_.file_name, not_on_disk);
    opened_[own].file = &files_[0];
  }
  const Record& record = *reference.record;
  try {
    const auto [candidates, entry] = read_reference(record);
    Library::Match::Outcome failure = Library::Match::missing;
    for (const Reference::Candidate& candidate : candidates) {
      const Library::Match match = library_->find(candidate.file, paths_.at(reference.file));
      if (match.outcome == Library::Match::found)
        return enter(match.file, entry, candidate.may_be_whole, record.source());
      failure = std::max(failure, match.outcome);
    }
    fail(report_, failure == Library::Match::outside ? "reference-outside" : "reference-missing", record.source(),
         fmt::format("the file '{}' {}", candidates[0].file, explain(failure)));
  } catch (const BadEntity& fault) {
    report_loss(report_, record, fault);
  }
  return {};
}

}  // namespace tenon::iges
