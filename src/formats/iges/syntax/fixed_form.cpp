#include <fmt/core.h>

#include <algorithm>
#include <string>

#include "base/parallel.hpp"
#include "base/report.hpp"
#include "base/text.hpp"
#include "iges/syntax/digits.hpp"
#include "iges/syntax/forms.hpp"

namespace tenon::iges {
namespace {

constexpr std::size_t kBlock = 512;

/// A line that has lost its leading blanks gets them back, in `room`.
std::string_view in_full(std::string_view body, std::string& room) {
  if (body.size() >= kBodyColumns) return body;
  return room.assign(kBodyColumns - body.size(), ' ').append(body);
}

Remarks remarks_in(std::string_view second_line) {
  std::string room;
  const std::string_view body = in_full(second_line, room);
  Remarks remarks;
  for (const int field : {16, 17}) remarks.set_field(field, body.substr(8 * static_cast<std::size_t>(field - 11), 8));
  remarks.set_field(19, body.substr(body.size() - 8));
  return remarks;
}

/// Pointers are sequence numbers, so where lines are missing the others must keep their places. Some senders number
/// the lines anyhow, and mean their positions.
void leave_room_for_lost_lines(std::vector<Line>& lines, Report& report) {
  if (lines.empty() || lines.front().sequence < 1) return;
  const std::size_t stated = lines.back().sequence;
  if (stated <= lines.size() || stated > 2 * lines.size() + 1) return;
  if (std::ranges::adjacent_find(lines, std::greater_equal(), &Line::sequence) != lines.end()) return;
  fail(report, "iges-lines-lost", {}, fmt::format("{} lines of the directory are missing", stated - lines.size()));
  std::vector<Line> placed(stated);
  for (const Line& line : lines) placed[line.sequence - 1] = line;
  lines = std::move(placed);
}

std::vector<Entity> read_directory(const std::vector<Line>& lines) {
  std::vector<Entity> entities((lines.size() + 1) / 2);
  parallel_blocks(entities.size(), kBlock, [&](std::size_t begin, std::size_t end) {
    std::string first_room, second_room;
    constexpr Line kLost;
    for (std::size_t i = begin; i < end; ++i) {
      const Line &first = lines[2 * i], &second = 2 * i + 1 < lines.size() ? lines[2 * i + 1] : kLost;
      entities[i].set_lines(in_full(first.body, first_room), in_full(second.body, second_room));
      if (first.section == 0 || second.section == 0) entities[i].illegible = true;
    }
  });
  return entities;
}

struct Run {
  std::uint32_t first = 0, count = 0;
};

/// For each entity, the first run of lines that point back to it.
std::vector<Run> runs_by_owner(const std::vector<DataLine>& lines, std::size_t entities) {
  std::vector<Run> runs(entities);
  for (std::uint32_t at = 0; at < lines.size(); ++at) {
    const std::uint32_t owner = lines[at].owner;
    if (owner % 2 == 0 || owner / 2 >= runs.size()) continue;
    Run& run = runs[owner / 2];
    if (run.count == 0) run.first = at;
    if (run.first + run.count == at) ++run.count;
  }
  return runs;
}

bool starts_with_type(const File& file, Run run, int type) {
  if (run.count == 0) return false;
  const std::string_view text = file.parameter_lines[run.first].text();
  return fixed_integer(text.substr(0, text.find(file.global.delimiters.parameter))) == type;
}

/// For each entity, the lines from where the directory points up to where it next points. Lines that several point to
/// are the first one's.
std::vector<Run> runs_by_pointer(const File& file) {
  const auto end = static_cast<std::uint32_t>(file.parameter_lines.size());
  std::vector<std::uint32_t> starts{end};
  for (const Entity& entity : file.entities) starts.push_back(std::min(entity.first_line, end));
  std::ranges::sort(starts);
  std::vector<Run> runs;
  std::vector<bool> taken(end);
  for (const Entity& entity : file.entities) {
    const std::uint32_t first = entity.first_line;
    const bool is_free = entity.type != 0 && first < end && !taken[first];
    if (is_free) taken[first] = true;
    runs.push_back(is_free ? Run{first, *std::ranges::upper_bound(starts, first) - first} : Run{});
  }
  return runs;
}

/// The directory and the lines each say which belong together, and senders get either wrong. The one that more often
/// leads to the right type number is followed. Returns how many entities the two disagree about.
std::size_t locate_parameters(File& file, const std::vector<Run>& owned, bool lines_lost) {
  const auto as_stated = [](const Run& run, const Entity& entity) {
    return run.first == entity.first_line && run.count == entity.line_count;
  };
  if (std::ranges::equal(owned, file.entities, as_stated)) return 0;

  const std::vector<Run> pointed = runs_by_pointer(file);
  int lead = 0;
  for (std::size_t i = 0; i < owned.size(); ++i) {
    lead += starts_with_type(file, pointed[i], file.entities[i].type) -
            starts_with_type(file, owned[i], file.entities[i].type);
  }
  std::size_t disagreements = 0;
  for (std::size_t i = 0; i < owned.size(); ++i) {
    Entity& entity = file.entities[i];
    if (as_stated(owned[i], entity)) continue;
    Run run = owned[i];
    if (lines_lost) {
      if (run.count < entity.line_count) run = {};
    } else if (lead > 0 || (run.first == pointed[i].first && run.count < pointed[i].count)) {
      run = pointed[i];
    }
    const bool cut_off = run.first + run.count == file.parameter_lines.size() && run.count < entity.line_count;
    if (run.count > 0 && !cut_off && !entity.illegible) ++disagreements;
    entity.first_line = run.first;
    entity.line_count = run.count;
  }
  return disagreements;
}

}  // namespace

void read_fixed_entities(Sections& sections, Detail detail, File& file, Report& report) {
  leave_room_for_lost_lines(sections.directory, report);
  std::vector<Run> owned;
  side_by_side({[&] { file.entities = read_directory(sections.directory); },
                [&] { owned = runs_by_owner(sections.parameters, (sections.directory.size() + 1) / 2); }});
  if (detail == Detail::all) {
    file.remarks.resize(file.entities.size());
    for (std::size_t i = 1; i < sections.directory.size(); i += 2) {
      file.remarks[i / 2] = remarks_in(sections.directory[i].body);
    }
  }
  file.parameter_lines = std::move(sections.parameters);

  const auto lost = sections.last_parameter_sequence - static_cast<std::ptrdiff_t>(file.parameter_lines.size());
  if (const std::size_t count = locate_parameters(file, owned, lost > 0)) {
    warn(report, "iges-directory-corrected", {},
         fmt::format("the directory and the parameter lines disagree on which lines {} entities have", count));
  }
  const auto has_no_lines = [](const Entity& entity) { return entity.line_count == 0 && entity.type != 0; };
  if (lost > 0 && std::ranges::any_of(file.entities, has_no_lines)) {
    fail(report, "iges-lines-lost", {}, fmt::format("{} lines of parameters are missing", lost));
  }
  if (sections.stray_lines > (sections.terminated ? 0 : 1)) {  // a cut leaves part of a line
    warn(report, "iges-stray-lines", {},
         fmt::format("{} lines that belong to no section were skipped", sections.stray_lines));
  }
}

}  // namespace tenon::iges
