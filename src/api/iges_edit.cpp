// Making and editing an IgesModel.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "api/access.hpp"
#include "api/iges_content.hpp"
#include "api/iges_options.hpp"
#include "api/iges_values.hpp"
#include "api/stages.hpp"
#include "api/words.hpp"
#include "base/text.hpp"
#include "booleans/booleans.hpp"
#include "iges/model/edit.hpp"
#include "iges/model/records.hpp"
#include "model/scale.hpp"

namespace tenon {
namespace {

constexpr std::string_view kNewName = "a new IGES model";

struct GlobalField {
  std::string_view name;
  bool is_string = false;
};

constexpr auto kGlobalFields = std::to_array<GlobalField>({{"parameter-delimiter", true},
                                                           {"record-delimiter", true},
                                                           {"product", true},
                                                           {"file-name", true},
                                                           {"system", true},
                                                           {"preprocessor", true},
                                                           {"integer-bits"},
                                                           {"single-magnitude"},
                                                           {"single-digits"},
                                                           {"double-magnitude"},
                                                           {"double-digits"},
                                                           {"receiver", true},
                                                           {"scale"},
                                                           {"unit-flag"},
                                                           {"unit-name", true},
                                                           {"line-weights"},
                                                           {"widest-line"},
                                                           {"created", true},
                                                           {"resolution"},
                                                           {"largest-coordinate"},
                                                           {"author", true},
                                                           {"company", true},
                                                           {"version"},
                                                           {"drafting-standard"},
                                                           {"modified", true},
                                                           {"protocol", true}});

std::size_t global_index(std::string_view name) {
  std::vector<std::string_view> names;
  for (std::size_t i = 0; i < kGlobalFields.size(); ++i) {
    if (name == std::to_string(i + 1)) return i;
    names.push_back(kGlobalFields[i].name);
  }
  return choose("a parameter of the Global section", name, names);
}

/// Text that is given for a number is taken as its spelling, so that a command line need not know the types.
iges::Field global_field(std::size_t index, const IgesValue& value, const iges::File& file) {
  iges::Field field = field_of(value, file);
  const bool is_text = std::holds_alternative<std::string>(value);
  field.is_string &= kGlobalFields[index].is_string && !field.text.empty();
  const bool fits = kGlobalFields[index].is_string ? is_text : iges::number_of(field).has_value();
  if (!field.text.empty() && (!fits || std::holds_alternative<IgesPointer>(value))) {
    throw iges::out::Unwritable(fmt::format("it must be a {}", kGlobalFields[index].is_string ? "string" : "number"));
  }
  return field;
}

LengthUnit nearest_unit(double millimetres) {
  using enum LengthUnit;
  return std::ranges::min({millimetre, centimetre, metre, kilometre, micrometre, inch, foot, mile, mil, microinch}, {},
                          [&](LengthUnit unit) { return std::abs(std::log(millimetres_in(unit) / millimetres)); });
}

/// Receivers rely on both, so each must cover what is added. A largest coordinate of zero promises nothing.
void cover(iges::Global& global, const iges::Global& added, bool was_empty) {
  for (const iges::Global::Number number : {iges::Global::resolution, iges::Global::largest_coordinate}) {
    const double own = global.number(number).value_or(0), other = added.number(number).value_or(0);
    if (other <= own || (own <= 0 && !was_empty)) continue;
    global.fields.resize(std::max<std::size_t>(global.fields.size(), number));
    global.fields[number - 1] = iges::real_field(other);
  }
}

}  // namespace

IgesModel::IgesModel(const IgesOptions& options) {
  Report report;
  *this = load_bytes(iges::empty_file(write_options(options, report)), kNewName);
}

IgesModel::Content& IgesModel::edited() {
  if (content_.use_count() > 1) content_ = std::make_shared<Content>(*content_);
  content_->lazy.forget();
  return *content_;
}

std::vector<IgesGlobal> IgesModel::global() const {
  const std::vector<iges::Field>& fields = content_->file.global.fields;
  std::vector<IgesGlobal> all(std::max(fields.size(), kGlobalFields.size()));
  for (std::size_t i = 0; i < all.size(); ++i) {
    all[i].number = static_cast<int>(i) + 1;
    if (i < kGlobalFields.size()) all[i].name = kGlobalFields[i].name;
    if (i < fields.size()) all[i].value = value_of(fields[i]);
  }
  return all;
}

void IgesModel::set_start(const std::vector<std::string>& lines) {
  iges::File& file = edited().file;
  file.start.clear();
  for (const std::string& line : lines) {
    for (const std::string_view card : iges::out::start_cards(file.keep(to_utf8(line)))) file.start.push_back(card);
  }
}

void IgesModel::set_global(std::string_view name, const IgesValue& value) {
  const std::size_t index = global_index(name);
  if (index < 2) content_->refuse("the delimiters cannot be changed");
  try {
    iges::Field field = global_field(index, value, content_->file);
    std::vector<iges::Field>& fields = edited().file.global.fields;
    fields.resize(std::max(fields.size(), index + 1));
    fields[index] = std::move(field);
  } catch (const iges::out::Unwritable& cause) {
    content_->refuse(fmt::format("cannot set the {}: {}", kGlobalFields[index].name, cause.what()));
  }
}

void IgesModel::replace(IgesRank rank, const IgesEntity& entity) {
  const std::size_t index = content_->index(rank);
  try {
    store_entity(edited().file, index, entity);
  } catch (const iges::out::Unwritable& cause) {
    content_->refuse(fmt::format("cannot replace {}: {}", iges_label(rank), cause.what()));
  }
}

IgesRank IgesModel::add(const IgesEntity& entity) {
  try {
    store_entity(edited().file, size(), entity);
  } catch (const iges::out::Unwritable& cause) {
    content_->refuse(fmt::format("cannot add the entity: {}", cause.what()));
  }
  return size();
}

void IgesModel::remove(std::span<const IgesRank> entities) {
  const iges::Indices indices = content_->indices(entities);
  if (const std::optional<iges::Dependence> need = iges::remove_entities(edited().file, indices)) {
    content_->refuse(
        fmt::format("cannot remove {}, which {} needs", iges_label(need->used + 1), iges_label(need->user + 1)));
  }
}

IgesRanks IgesModel::add(const IgesModel& other, std::span<const IgesRank> entities) {
  if (other.millimetres_per_unit() != millimetres_per_unit()) {
    content_->refuse(
        fmt::format("cannot take entities from {}, which is in another unit; transfer them, and add the document",
                    other.file_name()));
  }
  const std::shared_ptr<const Content> source = other.content_;  // It stays as it is even if it is this model.
  const iges::Indices copied = iges::with_references(source->file, source->indices(entities));
  const std::size_t before = size();
  Content& content = edited();
  iges::copy_entities(source->file, copied, content.file, content.notes);
  cover(content.file.global, source->file.global, before == 0);
  content.sources.insert(content.sources.end(), source->sources.begin(), source->sources.end());
  IgesRanks ranks;
  for (const IgesRank rank : entities)
    ranks.push_back(before + 1 + (std::ranges::lower_bound(copied, rank - 1) - copied.begin()));
  return ranks;
}

Report IgesModel::add(const Document& document, const IgesOptions& options) {
  Report report;
  const Model& given = DocumentAccess::millimetre_model(document);
  std::optional<Model> changed;
  if (options.brep_mode != IgesOptions::BrepMode::automatic && booleans::has_trees(given)) {
    changed = booleans::as_breps(given, {}, report);
  }
  if (auto repaired = after_steps(options.sequence, changed ? *changed : given, report)) changed = std::move(repaired);
  iges::WriteOptions own = write_options(options, report);
  own.global.unit = nearest_unit(millimetres_per_unit());
  if (const double scale = millimetres_in(own.global.unit) / millimetres_per_unit(); scale != 1) {
    changed = scaled(changed.value_or(given), scale);
  }
  const IgesModel added = load_bytes(iges::written(changed ? *changed : given, own, file_name(), report), kNewName);

  iges::Indices all(added.size());
  std::iota(all.begin(), all.end(), 0);
  const bool was_empty = size() == 0;
  iges::File& file = edited().file;
  const iges::Global& header = added.content_->file.global;
  if (was_empty) {  // No entity has a weight yet, so the scale of weights may be that of the document.
    file.global.fields.resize(std::max<std::size_t>(file.global.fields.size(), iges::Global::widest_line));
    for (const int number : {iges::Global::line_weights, iges::Global::widest_line}) {
      file.global.fields[number - 1] = header.fields[number - 1];
    }
  }
  iges::copy_entities(added.content_->file, all, file, report);
  cover(file.global, header, was_empty);
  std::vector<std::filesystem::path>& sources = edited().sources;
  sources.insert(sources.end(), document.source_files().begin(), document.source_files().end());
  return report;
}

IgesModel IgesModel::subset(std::span<const IgesRank> entities) const {
  const iges::File& whole = content_->file;
  Content part{{.global = whole.global}, file_name(), content_->limits, content_->folder};
  part.sources = content_->sources;
  for (const std::string_view line : whole.start) part.file.start.push_back(part.file.keep(std::string(line)));
  iges::copy_entities(whole, iges::with_references(whole, content_->indices(entities)), part.file, part.notes);
  return IgesModel(std::make_shared<Content>(std::move(part)));
}

}  // namespace tenon
