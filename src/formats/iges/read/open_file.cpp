#include "iges/read/open_file.hpp"

#include "iges/read/assemblies.hpp"
#include "iges/read/provenance.hpp"
#include "iges/read/trees.hpp"

namespace tenon::iges {

OpenFile::OpenFile(File file, const ReadOptions& options, Budget& budget, Report& report)
    : file_(std::move(file)),
      metered_(file_, budget),
      provenance_(read_header(options, report)),
      selection_(metered_),
      attributes_(metered_, provenance_.millimetres_per_unit),
      edges_(metered_),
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

void OpenFile::choose(const Indices& entities, Report& report) {
  choice_.emplace(metered_, entities, report);
  Report unasked;  // This settles how far the flags inside definitions are believed.
  selection_.top_level(unasked);
}

Selected OpenFile::select_chosen(const std::optional<Record>& definition) {
  return selection_.noted(choice_.value().contents_of(definition));
}

TranslatedPart OpenFile::translate(const Selected& selected) const {
  const Context context{provenance_.millimetres_per_unit, selection_, attributes_, edges_, curves_};
  const std::optional<Record>& definition = selected.definition;
  if (definition && is_assembly(*definition)) return translate_assembly(*definition, context);
  if (definition && kind_of(*definition) == Kind::solid && selected.groups.empty())
    return translate_solid(*definition, context);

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
  if (!index_) index_.emplace(metered_, report);
  return index_->find(entry);
}

Provenance OpenFile::close(Report& report) {
  const std::size_t first = report.size();
  if (choice_) {
    const std::vector<bool> involved = choice_->involved();
    for (std::size_t i = 0; i < lost_.size(); ++i)
      lost_[i] = lost_[i] || (!involved[i] && is_shape(selection_.kind(i)));
    Report unasked;
    provenance_.entities = take_census(file_, selection_, lost_, unasked);
  } else if (is_read_whole_) {
    provenance_.entities = take_census(file_, selection_, lost_, report);
  }
  name_file_in(report, first);
  return provenance_;
}

}  // namespace tenon::iges
