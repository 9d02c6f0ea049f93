#include "sat/read/file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "sat/read/words.hpp"

namespace tenon::sat {
namespace in {
namespace {

/// The first version whose header has more than one line.
constexpr int kHasLongHeader = 200;

/// The next line that is not blank.
std::string_view take_line(std::string_view& text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  text.remove_prefix(line.size());
  return line;
}

/// The version, two counts and some flags.
std::optional<Header> take_first_line(std::string_view& text) {
  std::string_view line = take_line(text);
  const auto version = as_integer(take_word(line)), records = as_integer(take_word(line)),
             top_entities = as_integer(take_word(line)), flags = as_integer(take_word(line));
  if (!version || !records || !top_entities || !flags || !take_word(line).empty()) return std::nullopt;
  if (*version < 100 || *version > 99999) return std::nullopt;
  return Header{static_cast<int>(*version), *records, *top_entities};
}

Header take_header(std::string_view& text, const std::string& file_name) {
  std::optional<Header> header = take_first_line(text);
  if (!header) throw Error(file_name + ": line 1: it does not start with the four numbers of a SAT file");
  if (header->version < kHasLongHeader) return *header;
  std::string_view line = take_line(text);
  for (std::string* field : {&header->product, &header->kernel, &header->date}) {
    *field = to_utf8(take_string(line).value_or(""));
  }
  line = take_line(text);
  header->millimetres_per_unit = as_number(take_word(line)).value_or(-1);
  if (const auto resolution = as_number(take_word(line)); resolution > 0) header->resolution = *resolution;
  // Recent versions add a line that identifies the licence.
  std::string_view rest = text;
  if (const std::string_view flag = take_word(rest); flag == "T" || flag == "F") take_line(text);
  return *header;
}

/// Before version 7 nothing marks a string, so a "#" in one is told from the end of the record by what follows it.
bool ends_record(std::string_view rest) {
  const std::size_t next = rest.find_first_not_of(" \t");
  if (next == std::string_view::npos || is_blank(rest[next])) return true;
  std::string_view type = take_word(rest);
  if (as_integer(type)) type = take_word(rest);
  return type.starts_with("End-of-") || take_word(rest).starts_with('$');
}

bool is_end_mark(std::string_view word) { return word.starts_with("End-of-") || word.starts_with("Begin-of-"); }

}  // namespace

File::File(std::string_view text, const ReadOptions& options, Report& report)
    : header_(take_header(text, options.file_name)) {
  constexpr std::int64_t kLargestNumber = std::numeric_limits<std::int32_t>::max();
  bool complete = false;
  for (std::int64_t number = 0;; ++number) {
    std::string_view type = take_word(text);
    if (const auto stated = as_integer(type); stated && *stated <= 0 && *stated > -kLargestNumber) {
      number = -*stated;
      type = take_word(text);
    }
    complete = is_end_mark(type) || (type.empty() && header_.records > 0 && std::ssize(records_) >= header_.records);
    if (complete || !read_record({static_cast<std::uint32_t>(number), type, {}}, text, options)) break;
    require_within(options.limits, &ReadLimits::entities, records_.size(), options.file_name);
  }
  if (complete) return;
  if (records_.empty()) throw Error(options.file_name + ": it ends before its first record does");
  const Source last = (records_.end() - 1)->source();
  fail(report, "sat-cut-short", last, "the file ends after this record, without its end mark");
}

bool File::read_record(Record record, std::string_view& text, const ReadOptions& options) {
  constexpr std::size_t kReference = ~std::size_t{0};  // It takes no place among the subtypes.
  struct Brace {
    std::size_t subtype;
    std::uint64_t words_before;
  };
  const char* const start = text.data();
  std::vector<Brace> open;
  bool has_braces = false;
  for (std::string_view word = take_word(text); !word.empty(); word = take_word(text), ++record.words) {
    if (word == "{") {
      std::string_view rest = text;
      const bool refers = take_word(rest) == "ref";
      if (!std::exchange(has_braces, true) && refers) record.reference = as_integer(take_word(rest)).value_or(-1);
      open.push_back({refers ? kReference : subtypes_.size(), record.words});
      if (!refers) subtypes_.push_back({text.substr(0, 0)});
      require_within(options.limits, &ReadLimits::nesting, open.size(), options.file_name);
    } else if (word == "}" && !open.empty()) {
      if (const auto [index, words_before] = open.back(); index != kReference) {
        subtypes_[index] = {{subtypes_[index].text.data(), word.data()}, record.words - words_before};
      }
      open.pop_back();
    } else if (word.back() == '#' && word.front() != '@' && ends_record(text)) {
      record.fields = {start, &word.back()};
      const Id<Record> id = records_.add(record);
      if (record.number != id.index) displaced_.emplace(record.number, id);
      return true;
    }
  }
  return false;
}

Id<Record> File::find(std::int64_t number) const {
  if (number >= 0 && number < std::ssize(records_) && records_[Id<Record>(number)].number == number) {
    return Id<Record>(number);
  }
  const auto found = displaced_.find(number);
  return found == displaced_.end() ? Id<Record>{} : found->second;
}

}  // namespace in

bool recognizes(std::string_view text) {
  text = text.substr(0, 4096);
  return in::take_first_line(text) &&
         (text.find('$') != std::string_view::npos || text.find("ACIS") != std::string_view::npos);
}

}  // namespace tenon::sat
