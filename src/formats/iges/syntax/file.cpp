#include "iges/syntax/file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "base/report.hpp"
#include "iges/syntax/fnes.hpp"
#include "iges/syntax/forms.hpp"

namespace tenon::iges {
namespace {

/// How much may stand before the first section: a mail header, say.
constexpr std::size_t kLongestPreamble = 16384;

/// Without a Terminate line, the file is whole only if every entity has its parameters to their end. The compressed
/// form has no directory to tell what else there was.
void check_ending(File& file, Encoding encoding, std::string_view file_name, Report& report) {
  const auto last = std::ranges::max_element(
      file.entities, {}, [](const Entity& entity) { return entity.line_count > 0 ? entity.first_line + 1 : 0; });
  Parameters parameters = file.parameters(last - file.entities.begin());
  parameters.skip(std::numeric_limits<std::size_t>::max());
  if (!parameters.terminated()) last->line_count = 0;

  const auto lost = std::ranges::count_if(
      file.entities, [](const Entity& entity) { return entity.line_count == 0 && entity.type != 0; });
  if (lost > 0) {
    fail(report, "iges-cut-short", {},
         fmt::format("{} is cut short: {} of its {} entities have lost their parameters", file_name, lost,
                     file.entities.size()));
  } else if (encoding == Encoding::compressed) {
    fail(report, "iges-cut-short", {}, fmt::format("{} is cut short: it has no Terminate line", file_name));
  } else {
    warn(report, "iges-no-terminate", {}, "there is no Terminate line, but every entity is whole");
  }
}

}  // namespace

Encoding encoding_of(std::string_view text) {
  text = text.substr(0, kLongestPreamble);
  if (text.size() > kBodyColumns && text[0] == 'B' && text[kBodyColumns] == 'B' && text[1] == '\0') {
    return Encoding::binary;
  }
  if (is_fnes(text)) return Encoding::fnes;
  const char line_end = line_end_of(text);
  while (!text.empty()) {
    const Line line = take_line(text, line_end);
    if (line.body.find('\0') != std::string_view::npos) continue;  // binary STL has such lines by chance
    if (line.section == 'C' && line.sequence <= 1) return Encoding::compressed;
    const bool may_be_first = line.section == 'S' || line.section == 'G' || line.section == 'D';
    if (may_be_first && line.sequence <= 1 && (line.sequence == 1 || line.body.size() == kBodyColumns)) {
      return Encoding::fixed;
    }
  }
  return Encoding::none;
}

File parse(std::string_view text, std::string_view file_name, Report& report, Detail detail) {
  const auto refusal = [&](std::string_view cause) { return Error(fmt::format("{}: {}", file_name, cause)); };
  const Encoding encoding = encoding_of(text);
  if (text.empty()) throw refusal("the file is empty");
  if (encoding == Encoding::none) throw refusal("this is not IGES: no line has a section letter in column 73");
  if (encoding == Encoding::binary) throw refusal("this is the obsolete binary form of IGES; ask the sender for text");

  File file;
  if (encoding == Encoding::fnes) text = file.keep(from_fnes(text));
  Sections sections = split_sections(text);
  for (const Line& line : sections.start) file.start.push_back(line.body);
  std::string global;
  for (const Line& line : sections.global) global += line.body;
  file.global = parse_global(global);
  if (file.global.miscounted_strings > 0) {
    warn(report, "iges-string-length", {},
         fmt::format(
             "{} of the Global section's strings are not as long as they say, and were read up to the next delimiter",
             file.global.miscounted_strings));
  }

  if (encoding == Encoding::compressed) {
    read_compressed_entities(text, detail, file, report);
  } else {
    read_fixed_entities(sections, detail, file, report);
  }
  if (file.entities.empty() != file.parameter_lines.empty() && sections.terminated) {
    throw refusal(file.entities.empty() ? "the Directory Entry section is missing"
                                        : "the Parameter Data section is missing");
  }
  if (!sections.terminated) {
    if (file.entities.empty() || file.parameter_lines.empty()) {
      throw refusal(fmt::format("the file is cut short: it ends at byte {}, before the first parameters", text.size()));
    }
    check_ending(file, encoding, file_name, report);
  }
  if (encoding_of(sections.after_end) != Encoding::none) {
    fail(report, "iges-second-file", {}, "another IGES file follows the Terminate line, and was not read");
  }
  return file;
}

}  // namespace tenon::iges
