#include "iges/read/references.hpp"

#include <fmt/core.h>

#include "base/library.hpp"
#include "base/text.hpp"

namespace tenon::iges {
namespace {

enum Form { kDefinition, kWholeFile, kEntity, kNativeDefinition, kLibraryDefinition };

constexpr int kIndexForm = 12;

std::string read_name(Parameters& in) { return std::string(trimmed(to_utf8(in.text()))); }

void add_with_extensions(Reference& reference, const std::string& name, bool may_be_whole) {
  for (const char* extension : {"", ".igs", ".iges"}) reference.candidates.push_back({name + extension, may_be_whole});
}

}  // namespace

Reference read_reference(const Record& record) {
  const int form = record.form();
  if (form < kDefinition || form > kLibraryDefinition) record.reject(fmt::format("has the unknown form {}", form));
  Parameters in = record.parameters();
  const std::string first = read_name(in);
  Reference reference{.entry = form == kWholeFile ? "" : form == kNativeDefinition ? first : read_name(in)};
  if (first.empty()) record.reject("names no file");
  if (form < kNativeDefinition) {
    reference.candidates.push_back({first, reference.entry.empty()});
    return reference;
  }
  add_with_extensions(reference, first, form == kNativeDefinition);
  if (form == kLibraryDefinition) add_with_extensions(reference, first + "/" + reference.entry, true);
  return reference;
}

std::string title_of(const Record& reference) {
  try {
    const auto [candidates, entry] = read_reference(reference);
    return entry.empty() ? candidates[0].file : entry;
  } catch (const BadEntity&) {
    return {};
  }
}

Index::Index(const MeteredFile& file, Report& report) {
  for (const int type : {402, 308}) {
    for (const Record& record : records_of(file, {type})) {
      if (type == 402 && record.form() != kIndexForm) continue;
      try {
        Parameters in = record.parameters();
        if (type == 308) {
          in.skip();
          add(read_name(in), record);
          continue;
        }
        for (std::size_t left = in.count(2); left > 0; --left) {
          const std::string name = read_name(in);
          if (const std::optional<Record> entry = record.find(in.integer())) add(name, *entry);
        }
      } catch (const BadEntity& fault) {
        warn(report, "iges-bad-attribute", record.source(), "names are ignored: " + explain(record, fault));
      }
    }
  }
}

void Index::add(const std::string& name, const Record& record) {
  if (name.empty()) return;
  exact_.emplace(name, record);
  folded_.emplace(case_folded(name), record);
}

std::optional<Record> Index::find(const std::string& name) const {
  if (const auto found = exact_.find(name); found != exact_.end()) return found->second;
  if (const auto found = folded_.find(case_folded(name)); found != folded_.end()) return found->second;
  return {};
}

}  // namespace tenon::iges
