#include "vrml/syntax/scanner.hpp"

#include <array>
#include <bit>
#include <optional>

#include "base/parallel_gather.hpp"
#include "base/text.hpp"

namespace tenon::vrml {
namespace {

constexpr std::array<bool, 256> letter_set(std::string_view letters) {
  std::array<bool, 256> set{};
  for (const char letter : letters) set[static_cast<unsigned char>(letter)] = true;
  return set;
}

constexpr auto kEndsWord = letter_set("#\"[]{}");
constexpr auto kMattersInList = letter_set("#\"[]{})\r\n");

constexpr bool has(const std::array<bool, 256>& set, char letter) { return set[static_cast<unsigned char>(letter)]; }

constexpr std::size_t kRow = 64;

/// How many lines end in a row of letters, or nothing if any other letter in it matters in a list. It looks at one
/// letter beyond, and has no branch, so that the compiler takes many at a time.
std::optional<std::uint8_t> line_ends_in_plain_row(const char* row) {
  const auto bit = [](bool holds) { return static_cast<std::uint8_t>(holds); };
  std::uint8_t ends = 0, matters = 0;
  for (std::size_t i = 0; i < kRow; ++i) {
    const char letter = row[i], folded = static_cast<char>(letter | ('[' ^ '{'));
    ends += bit(letter == '\n') | (bit(letter == '\r') & bit(row[i + 1] != '\n'));
    matters |= bit(letter == '#') | bit(letter == '"') | bit(letter == ')') | bit(folded == '{') | bit(folded == '}');
  }
  return matters == 0 ? std::optional(ends) : std::nullopt;
}

/// The rows at the start of a text in which nothing matters but line ends.
struct PlainRows {
  std::size_t size = 0, line_ends = 0;
};

/// They are at most `most` long.
PlainRows plain_rows(std::string_view text, std::size_t most) {
  PlainRows rows;
  for (; rows.size < most && text.size() - rows.size > kRow; rows.size += kRow) {
    const std::optional<std::uint8_t> ends = line_ends_in_plain_row(text.data() + rows.size);
    if (!ends) break;
    rows.line_ends += *ends;
  }
  return rows;
}

/// The longer they have gone on, the further the threads look ahead.
PlainRows plain_rows(std::string_view text) {
  constexpr std::size_t kStretch = std::size_t{1} << 17;
  PlainRows all = plain_rows(text, kStretch);
  for (bool goes_on = all.size == kStretch; goes_on && all.size < text.size();) {
    const std::string_view rest = text.substr(all.size);
    const std::size_t reach = std::min(rest.size(), std::max(all.size / 8, 2 * kStretch));
    const auto look = [&](std::size_t begin, std::size_t /*end*/) { return plain_rows(rest.substr(begin), kStretch); };
    for (const PlainRows& more : parallel_parts(reach, kStretch, look)) {
      all = {all.size + more.size, all.line_ends + more.line_ends};
      goes_on = more.size == kStretch;
      if (!goes_on) break;
    }
  }
  return all;
}

}  // namespace

// The bytes from 0x80 to 0x9F are no letters in Latin-1, so outside of a letter in UTF-8 they give Shift-JIS away.
std::size_t Letters::take_wide(std::string_view text) {
  if (text.size() < 2) return 1;
  const auto lead = static_cast<unsigned char>(text[0]), trail = static_cast<unsigned char>(text[1]);
  const std::string_view unicode = text.substr(0, std::countl_one(lead));
  if (!is_shift_jis_ && is_utf8(unicode)) return unicode.size();
  if ((lead >= 0xA0 && lead < 0xE0) || trail < 0x40) return 1;
  is_shift_jis_ = is_shift_jis_ || lead < 0xA0 || (trail >= 0x80 && trail < 0xA0);
  return is_shift_jis_ ? 2 : 1;
}

void Scanner::step() {
  const char letter = *at_++;
  if (letter == '\n' || (letter == '\r' && (at_ == end_ || *at_ != '\n'))) ++line_;
}

void Scanner::skip_blank() {
  if (*at_ != '#') return step();
  while (at_ != end_ && *at_ != '\n' && *at_ != '\r') ++at_;
}

bool Scanner::accept(char letter) {
  if (peek() != letter) return false;
  ++at_;
  return true;
}

/// Microsoft's C library printed 1.#IND and 1.#QNAN, whose '#' starts no comment.
bool Scanner::at_windows_nan(const char* token) const {
  const std::string_view after = rest();
  return std::string_view(token, at_).ends_with("1.") && (after.starts_with("#IN") || after.starts_with("#QNAN"));
}

std::string_view Scanner::run(bool with_parentheses) {
  peek();
  const char* start = at_;
  for (Letters letters; at_ != end_ && !starts_with_blank(rest()); at_ += letters.take(rest())) {
    if (has(kEndsWord, *at_) ? !at_windows_nan(start) : *at_ == '(' && !with_parentheses) break;
  }
  return {start, at_};
}

std::string_view Scanner::string() {
  peek();
  const char* start = at_++;
  for (Letters letters; at_ != end_ && *at_ != '"'; step()) {
    if (*at_ == '\\' && at_ + 1 != end_) ++at_;
    at_ += letters.take(rest()) - 1;
  }
  if (at_ != end_) ++at_;
  return {start, at_};
}

bool Scanner::at_number() {
  const char first = peek();
  if ((first >= '0' && first <= '9') || first == '-' || first == '+' || first == '.') return true;
  if (first != 'n' && first != 'N' && first != 'i') return false;
  const std::string_view token = Scanner(*this).word();
  return token == "nan" || token == "NaN" || token == "inf";
}

std::string_view Scanner::numbers() {
  peek();
  const char *start = at_, *last = at_;
  while (at_number()) {
    name();
    last = at_;
  }
  return {start, last};
}

std::string_view Scanner::text_before(char closer) {
  const char* start = at_;
  for (;;) {
    const PlainRows rows = plain_rows(rest());
    at_ += rows.size;
    line_ += rows.line_ends;
    const char* plain = at_;
    while (plain != end_ && !has(kMattersInList, *plain)) ++plain;
    at_ = plain;
    if (at_ == end_ || *at_ == closer) break;
    if (*at_ == '"') {
      string();
    } else if (*at_ == '#' && !at_windows_nan(start)) {
      skip_blank();
    } else if (*at_ == '#' || !has(kEndsWord, *at_)) {
      step();
    } else {
      break;
    }
  }
  return {start, at_};
}

}  // namespace tenon::vrml
