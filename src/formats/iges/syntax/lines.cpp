#include "iges/syntax/lines.hpp"

#include <algorithm>

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "iges/syntax/digits.hpp"

namespace tenon::iges {
namespace {

constexpr std::size_t kColumns = 80;
/// A line whose section letter is out of place is at least this long, so that prose is not taken for one.
constexpr std::size_t kShortestBody = 24;
constexpr std::size_t kChunkBytes = std::size_t{1} << 17;

constexpr bool is_section(char c) { return c == 'P' || c == 'D' || c == 'S' || c == 'G' || c == 'T'; }
constexpr bool is_padding(char c) { return static_cast<unsigned char>(c) <= ' '; }

std::optional<Line> with_letter_at(std::string_view line, std::size_t column) {
  if (column >= line.size()) return {};
  const char letter = line[column];
  const bool is_flag = column == kBodyColumns && (letter == 'C' || letter == 'B');
  if (!is_section(letter) && !is_flag) return {};
  const std::optional<int> sequence = fixed_integer(line.substr(column + 1));
  if (!sequence) return {};
  return Line{line.substr(0, column), letter, *sequence};
}

Line classified(std::string_view line) {
  while (!line.empty() && is_padding(line.back())) line.remove_suffix(1);
  if (const auto regular = with_letter_at(line, kBodyColumns)) return *regular;
  // Multi-byte characters and careless padding move the letter, but it is still eight columns from the end.
  if (line.size() >= kShortestBody + 8 && is_digit(line.back())) {
    const std::size_t column = line.find_last_not_of(" 0123456789");
    if (column != std::string_view::npos && line.size() - column >= 6 && line.size() - column <= 10) {
      if (const auto shifted = with_letter_at(line, column)) return *shifted;
    }
  }
  return {line};
}

/// Splits off the pointer back to the directory, which data may have run into.
DataLine data_line(std::string_view body) {
  std::size_t size = body.size() - 8;
  std::optional<int> owner = fixed_integer(body.substr(size));
  if (!owner) {
    size = body.find_last_not_of("0123456789") + 1;
    owner = fixed_integer(body.substr(size));
  }
  return {body.data(), static_cast<std::uint32_t>(size), static_cast<std::uint32_t>(owner.value_or(0))};
}

/// Without a branch, since where a line's data ends is mere chance.
std::uint32_t size_without_blanks(const char* data) {
  constexpr std::uint64_t kBlanks = 0x2020202020202020;
  unsigned filled = 1;
#pragma GCC unroll 8
  for (unsigned word = 1; word < kDataColumns / 8; ++word)
    filled |= unsigned{eight_bytes(data + 8 * word) != kBlanks} << word;
  const unsigned last = 8 * (std::bit_width(filled) - 1);
  return last + (std::bit_width(eight_bytes(data + last) ^ kBlanks) + 7) / 8;
}

/// Takes the lines of the two long sections off the front of `text`, for as long as they are just as the
/// specification has them.
void take_regular_lines(std::string_view& text, char line_end, Sections& found) {
  if (text.size() <= kColumns + 1) return;
  const std::size_t stride = kColumns + (text[kColumns] == line_end ? 1 : 2);
  const char *line = text.data(), *const end = line + text.size();
  for (; end - line >= static_cast<std::ptrdiff_t>(stride); line += stride) {
    const char section = line[kBodyColumns];
    const int sequence = right_justified((eight_bytes(line + kBodyColumns) & ~std::uint64_t{0xFF}) | ' ');
    const bool ends_there = std::memchr(line, line_end, stride) == line + stride - 1 && is_padding(line[kColumns]);
    if (sequence < 0 || !ends_there || line[0] == '\r' || line[0] == '\n') break;
    if (section == 'D') {
      Line& taken = found.directory.emplace_back();
      taken.body = {line, kBodyColumns};
      taken.section = section;
      taken.sequence = sequence;
      continue;
    }
    const int owner = right_justified(eight_bytes(line + kDataColumns));
    if (section != 'P' || owner < 0) break;
    DataLine& taken = found.parameters.emplace_back();
    taken.data = line;
    taken.size = size_without_blanks(line);
    taken.owner = owner;
    found.last_parameter_sequence = sequence;
  }
  text = {line, end};
}

Sections split_chunk(std::string_view text, char line_end) {
  Sections found;
  const char first_section = text.size() > kBodyColumns ? text[kBodyColumns] : ' ';
  if (first_section != 'P') found.directory.reserve(text.size() / kColumns);
  if (first_section == 'P') found.parameters.reserve(text.size() / kColumns);
  while (!text.empty() && !found.terminated) {
    take_regular_lines(text, line_end, found);
    const Line line = take_line(text, line_end);
    if (line.section == 'P') {
      found.parameters.push_back(data_line(line.body));
      found.last_parameter_sequence = line.sequence;
    } else if (line.section == 'D') {
      found.directory.push_back(line);
    } else if (line.section == 'G') {
      found.global.push_back(line);
    } else if (line.section == 'S') {
      found.start.push_back(line);
    } else if (line.section == 'T') {
      found.terminated = true;
      found.after_end = text;
    } else if (!line.body.empty()) {
      ++found.stray_lines;
    }
  }
  return found;
}

/// Moves one section of every chunk into a single list.
template <class T>
std::vector<T> gathered(std::vector<Sections>& chunks, std::vector<T> Sections::*section) {
  std::size_t total = 0;
  for (const Sections& chunk : chunks) total += (chunk.*section).size();
  std::vector<T> all;
  all.reserve(total);
  for (Sections& chunk : chunks) {
    const std::vector<T> lines = std::move(chunk.*section);
    all.insert(all.end(), lines.begin(), lines.end());
  }
  return all;
}

}  // namespace

char line_end_of(std::string_view text) {
  const std::string_view head = text.substr(0, 8192);
  return std::ranges::count(head, '\r') > 4 * std::ranges::count(head, '\n') ? '\r' : '\n';
}

Line take_line(std::string_view& text, char line_end) {
  std::size_t size = text.substr(0, 2 * kColumns).find(line_end);
  if (size == std::string_view::npos) {
    const auto card = text.size() > kColumns ? with_letter_at(text.substr(0, kColumns), kBodyColumns) : std::nullopt;
    if (card && !trimmed(text.substr(kColumns, kColumns)).empty()) {
      text.remove_prefix(kColumns);
      return *card;
    }
    size = std::min(text.find(line_end), text.size());
  }
  std::string_view line = text.substr(0, size);
  text.remove_prefix(std::min(size + 1, text.size()));
  while (line.starts_with('\r') || line.starts_with('\n')) line.remove_prefix(1);
  return classified(line);
}

Sections split_sections(std::string_view text) {
  const char line_end = line_end_of(text);
  std::vector<std::string_view> texts;
  for (std::string_view rest = text; !rest.empty(); rest.remove_prefix(texts.back().size())) {
    texts.push_back(rest.substr(0, std::min(rest.find(line_end, kChunkBytes), rest.size() - 1) + 1));
  }
  std::vector<Sections> chunks(texts.size());
  parallel_for(texts.size(), [&](std::size_t i) { chunks[i] = split_chunk(texts[i], line_end); });

  Sections all;
  const auto last = std::ranges::find(chunks, true, &Sections::terminated);
  if (last != chunks.end()) {
    all.terminated = true;
    all.after_end = text.substr(last->after_end.data() - text.data());
    chunks.erase(last + 1, chunks.end());
  }
  for (const Sections& chunk : chunks) {
    all.stray_lines += chunk.stray_lines;
    if (!chunk.parameters.empty()) all.last_parameter_sequence = chunk.last_parameter_sequence;
  }
  all.start = gathered(chunks, &Sections::start);
  all.global = gathered(chunks, &Sections::global);
  side_by_side({[&] { all.directory = gathered(chunks, &Sections::directory); },
                [&] { all.parameters = gathered(chunks, &Sections::parameters); }});
  return all;
}

}  // namespace tenon::iges
