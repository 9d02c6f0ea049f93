#include <fmt/core.h>

#include <algorithm>
#include <string>

#include "base/parallel.hpp"
#include "base/report.hpp"
#include "base/text.hpp"
#include "iges/syntax/forms.hpp"

namespace tenon::iges {
namespace {

constexpr std::size_t kBlock = 2048;

void set_fields(Entity& entity, int first_field, std::string_view body) {
  std::string padded;
  if (body.size() < kBodyColumns) body = padded = std::string(kBodyColumns - body.size(), ' ').append(body);
  for (int i = 0; i < 8; ++i) entity.set_field(first_field + i, body.substr(8 * i, 8));
  entity.set_field(first_field + 8, body.substr(body.size() - 8));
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
    for (std::size_t i = begin; i < end; ++i) {
      const Line first = lines[2 * i], second = 2 * i + 1 < lines.size() ? lines[2 * i + 1] : Line{};
      set_fields(entities[i], 1, first.body);
      set_fields(entities[i], 11, second.body);
      if (first.section == 0 || second.section == 0) entities[i].illegible = true;
    }
  });
  return entities;
}

struct Run {
  std::uint32_t first = 0, count = 0;
};

/// For each entity, the first run of lines that point back to it.
std::vector<Run> runs_by_owner(const File& file) {
  std::vector<Run> runs(file.entities.size());
  for (std::uint32_t at = 0; at < file.parameter_lines.size(); ++at) {
    const std::uint32_t owner = file.parameter_lines[at].owner;
    if (owner % 2 == 0 || owner / 2 >= runs.size()) continue;
    Run& run = runs[owner / 2];
    if (run.count == 0) run.first = at;
    if (run.first + run.count == at) ++run.count;
  }
  return runs;
}

bool starts_with_type(const File& file, std::uint32_t line, int type) {
  if (line >= file.parameter_lines.size()) return false;
  const std::string_view text = file.parameter_lines[line].text();
  return fixed_integer(text.substr(0, text.find(file.global.delimiters.parameter))) == type;
}

/// The directory and the lines each say which belong together, and senders get either wrong. Returns how many entities
/// the directory was wrong about.
std::size_t locate_parameters(File& file, bool lines_lost) {
  const std::vector<Run> runs = runs_by_owner(file);
  std::size_t corrected = 0;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    Entity& entity = file.entities[i];
    Run run = runs[i];
    if (run.first == entity.first_line && run.count == entity.line_count) continue;
    if (lines_lost) {
      if (run.count < entity.line_count) run = {};
    } else if (run.count < entity.line_count && starts_with_type(file, entity.first_line, entity.type)) {
      const auto left = static_cast<std::uint32_t>(file.parameter_lines.size() - entity.first_line);
      run = {entity.first_line, std::min(entity.line_count, left)};
    } else if (run.count > 0) {
      ++corrected;
    }
    entity.first_line = run.first;
    entity.line_count = run.count;
  }
  return corrected;
}

}  // namespace

void read_fixed_entities(Sections& sections, File& file, Report& report) {
  leave_room_for_lost_lines(sections.directory, report);
  file.entities = read_directory(sections.directory);
  file.parameter_lines = std::move(sections.parameters);

  const auto lost = sections.last_parameter_sequence - static_cast<std::ptrdiff_t>(file.parameter_lines.size());
  if (const std::size_t corrected = locate_parameters(file, lost > 0)) {
    warn(report, "iges-directory-corrected", {},
         fmt::format("the directory is wrong about where the parameters of {} entities are; the lines' own pointers "
                     "were followed",
                     corrected));
  }
  const auto has_no_lines = [](const Entity& entity) { return entity.line_count == 0 && entity.type != 0; };
  if (lost > 0 && std::ranges::any_of(file.entities, has_no_lines)) {
    fail(report, "iges-lines-lost", {}, fmt::format("{} lines of parameters are missing", lost));
  }
  if (sections.stray_lines > 0) {
    warn(report, "iges-stray-lines", {},
         fmt::format("{} lines that belong to no section were skipped", sections.stray_lines));
  }
}

}  // namespace tenon::iges
