#include "iges/read/open_file.hpp"

#include "iges/read/assemblies.hpp"
#include "iges/read/provenance.hpp"
#include "iges/read/trees.hpp"

namespace tenon::iges {
namespace {

/// Parsing knows entities only by their numbers, so the file's name is put before them here.
File parse_named(std::string_view text, const std::shared_ptr<const std::string>& name, const ReadOptions& options,
                 Report& report) {
  Report own;
  File file = parse(text, name ? *name : options.file_name, own);
  file.name = name;
  for (Diagnostic& note : own) {
    if (name) note.entity = note.entity.empty() ? *name : *name + ":" + note.entity;
  }
  append(report, std::move(own));
  return file;
}

}  // namespace

OpenFile::OpenFile(std::string_view text, const std::shared_ptr<const std::string>& name, const ReadOptions& options,
                   Report& report)
    : file_(parse_named(text, name, options, report)),
      provenance_(read_header(options, report)),
      selection_(file_),
      attributes_(file_, provenance_.millimetres_per_unit),
      edges_(file_),
      curves_(options.curves),
      lost_(file_.entities.size()) {}

Provenance OpenFile::read_header(const ReadOptions& options, Report& report) const {
  const std::size_t first = report.size();
  Provenance provenance = read_provenance(file_, options.millimetres_per_unit, report);
  name_file_in(report, first);
  return provenance;
}

/// For the diagnostics from `first` on that concern the file as a whole.
void OpenFile::name_file_in(Report& report, std::size_t first) const {
  for (Diagnostic& note : std::span(report).subspan(first)) {
    if (file_.name && note.entity.empty()) note.entity = *file_.name;
  }
}

Selected OpenFile::select(const std::optional<Record>& definition, Report& report) {
  const std::size_t first = report.size();
  is_read_whole_ |= !definition;
  Selected selected = definition ? selection_.contents_of(*definition, report) : selection_.top_level(report);
  name_file_in(report, first);
  return selected;
}

TranslatedPart OpenFile::translate(const Selected& selected) const {
  const Context context{provenance_.millimetres_per_unit, selection_, attributes_, edges_, curves_};
  const std::optional<Record>& definition = selected.definition;
  if (definition && is_assembly(*definition)) return translate_assembly(*definition, context);
  if (definition && kind_of(*definition) == Kind::solid) return translate_solid(*definition, context);

  TranslatedPart translated = iges::translate(selected, context);
  Attributes& attributes = translated.part.attributes;
  if (!definition && file_.name) attributes = {.name = *file_.name, .source = {.file = file_.name}};
  if (definition && kind_of(*definition) != Kind::definition) {
    // The entity keeps its looks, and has had its faults reported; the part is only called after it.
    Report repeated;
    attributes = {.name = attributes_.read(*definition, repeated).name, .source = definition->source()};
  }
  return translated;
}

std::optional<Record> OpenFile::find(const std::string& entry, Report& report) {
  if (!index_) index_.emplace(file_, report);
  return index_->find(entry);
}

Provenance OpenFile::close(Report& report) {
  const std::size_t first = report.size();
  if (is_read_whole_) provenance_.entities = take_census(file_, selection_, lost_, report);
  name_file_in(report, first);
  return provenance_;
}

}  // namespace tenon::iges
