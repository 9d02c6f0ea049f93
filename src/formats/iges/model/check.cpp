#include "iges/model/check.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "iges/model/records.hpp"
#include "iges/read/provenance.hpp"
#include "iges/syntax/entity_names.hpp"
#include "iges/syntax/layouts.hpp"
#include "iges/syntax/pointers.hpp"

namespace tenon::iges {
namespace {

void check_global(const File& file, Report& report) {
  read_provenance(file, {}, report);  // for the unit and the scale
  const auto require = [&](bool holds, std::string_view fault) {
    if (!holds) warn(report, "iges-bad-global", {}, fmt::format("the Global section {}", fault));
  };
  const Global& global = file.global;
  const double version = global.number(Global::version_flag).value_or(3);
  const std::string date = global.text(Global::created);
  require(global.number(Global::resolution).value_or(0) > 0, "has no resolution above zero");
  require(version >= 1 && version <= 11, "names no version of IGES");
  require((date.size() == 13 || date.size() == 15) && date[date.size() - 7] == '.', "has no date as YYYYMMDD.HHNNSS");
}

/// Whether a directory field may point to such an entity.
bool suits(int Entity::*field, const Entity& target) {
  if (field == &Entity::line_font) return target.type == 304;
  if (field == &Entity::level) return target.type == 406 && target.form == 1;
  if (field == &Entity::view) return target.type == 410 || target.type == 402;
  if (field == &Entity::matrix) return target.type == 124;
  if (field == &Entity::label_display) return target.type == 402 && target.form == 5;
  return field != &Entity::color || target.type == 314;
}

void check_directory(const Record& record, Report& report) {
  const Entity& entity = record.entity();
  for (const DirectoryPointer& slot : kDirectoryPointers) {
    const int pointer = slot.pointer_in(entity);
    const std::optional<Record> target = record.find(pointer);
    if (pointer == 0 || (target && suits(slot.field, target->entity()))) continue;
    (slot.field == &Entity::matrix ? fail : warn)(
        report, "iges-bad-pointer", record.source(),
        fmt::format(
            "its {} field points to D{}, which {}", slot.name, pointer,
            target ? fmt::format("is of type {} ({})", target->type(), entity_name(target->type())) : "does not exist"),
        {});
  }
  if (entity.blank > 1 || entity.subordinate > 3 || entity.use > 6 || entity.hierarchy > 2) {
    warn(report, "iges-bad-status", record.source(), "its status has a flag that IGES does not define");
  }
}

void check_parameters(const Record& record, Report& report) {
  const Anatomy anatomy = anatomy_of(record.file(), record.index());
  const FieldRecord written = record_of(record.file(), record.index());
  const auto reject = [&](std::string_view fault) {
    fail(report, "iges-bad-entity", record.source(), fmt::format("it {}", fault));
  };
  if (!anatomy.fault.empty()) return reject(anatomy.fault);
  if (layout_of(record.type(), record.form()) == nullptr) {
    return inform(
        report, "iges-unknown-type", record.source(),
        fmt::format("IGES 5.3 has no type {} of form {}, so its pointers are not known", record.type(), record.form()));
  }
  if (anatomy.required >= written.fields.size()) reject("has fewer parameters than its counts call for");
  for (const Field& field : std::span(written.fields).first(std::min(anatomy.own + 1, written.fields.size()))) {
    if (field.is_string || field.text.empty() || number_of(field)) continue;
    reject(fmt::format("has \"{}\", which is neither a number nor a string", to_utf8(field.text.substr(0, 64))));
    break;
  }
  for (const Link& link : anatomy.links) {
    if (record.find(link.pointer)) continue;
    (link.role <= Role::reference ? fail : warn)(
        report, "iges-bad-pointer", record.source(),
        fmt::format("parameter {} points to D{}, which does not exist", link.position + 1, link.pointer), {});
  }
}

}  // namespace

Report check(const File& file) {
  constexpr std::size_t kBlock = 512;
  std::vector<Report> blocks((file.entities.size() + kBlock - 1) / kBlock);
  parallel_blocks(file.entities.size(), kBlock, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      if (file.entities[i].type == 0 && !file.entities[i].illegible) continue;
      check_directory({file, i}, blocks[begin / kBlock]);
      check_parameters({file, i}, blocks[begin / kBlock]);
    }
  });
  Report report;
  check_global(file, report);
  for (Report& block : blocks) append(report, std::move(block));
  return report;
}

}  // namespace tenon::iges
