// One of the files that make a model, ready to give any of its parts.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "iges/read.hpp"
#include "iges/read/choice.hpp"
#include "iges/read/parts.hpp"
#include "iges/read/references.hpp"

namespace tenon::iges {

class OpenFile {
 public:
  /// The main file has no name; all that is reported of another carries its name.
  OpenFile(File file, const ReadOptions& options, Budget& budget, Report& report);
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;

  /// The contents of a definition, or of the top level.
  Selected select(const std::optional<Record>& definition, Report& report);

  /// For reading only some entities, as a Choice describes.
  void choose(const Indices& entities, Report& report);
  bool has_choice() const { return choice_.has_value(); }
  Selected select_chosen(const std::optional<Record>& definition);
  std::vector<bool> prune(TranslatedPart& part) const { return choice_.value().prune(part); }

  /// Any number of threads may do this at once.
  TranslatedPart translate(const Selected& selected) const;
  void note_lost(const Record& record) { lost_[record.index()] = true; }

  std::optional<Record> find(const std::string& entry, Report& report);
  const std::map<int, std::string>& level_names() const { return attributes_.level_names(); }

  /// Once all parts are translated. If the whole file was read, it reports what was passed over.
  Provenance close(Report& report);

 private:
  Provenance read_header(const ReadOptions& options, Report& report) const;
  void name_file_in(Report& report, std::size_t first) const;

  File file_;
  MeteredFile metered_;
  Provenance provenance_;
  Selection selection_;
  AttributeReader attributes_;
  EdgeLists edges_;
  IgesCurves curves_;
  std::optional<Index> index_;
  std::optional<Choice> choice_;
  std::vector<bool> lost_;
  bool is_read_whole_ = false;
};

}  // namespace tenon::iges
