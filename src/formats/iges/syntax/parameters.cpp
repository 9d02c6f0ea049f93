#include "iges/syntax/parameters.hpp"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <array>
#include <utility>

#include "base/text.hpp"
#include "iges/syntax/digits.hpp"

namespace tenon::iges {
namespace {

/// Products of a few numbers below this do not overflow.
constexpr double kLargest = 1e50;
constexpr std::array kPowersOfTen{1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8, 1e9,
                                  1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18};
/// Every whole number up to this is a double.
constexpr std::uint64_t kLargestExact = std::uint64_t{1} << 53;
/// Each string of a wrong length is scanned in vain, so after this many in a record no length is believed.
constexpr int kMostUntrueLengths = 64;

}  // namespace

Parameters::Parameters(std::span<const DataLine> lines, Delimiters delimiters, int number)
    : lines_(lines), delimiters_(delimiters), number_(number), ended_(lines.empty()) {
  if (ended_) return;
  at_ = lines[0].data;
  end_ = at_ + lines[0].size;
}

bool Parameters::next_line() {
  if (lines_.size() <= 1) return false;
  lines_ = lines_.subspan(1);
  at_ = lines_[0].data;
  end_ = at_ + lines_[0].size;
  return true;
}

/// Moves to the next character of the record, if there is one.
bool Parameters::skip_blanks() {
  if (ended_) return false;
  do {
    while (at_ != end_ && (*at_ == ' ' || *at_ == '\t')) ++at_;
    if (at_ != end_) return true;
  } while (next_line());
  ended_ = true;
  return false;
}

bool Parameters::take_delimiter() {
  if (*at_ == delimiters_.record) {
    ended_ = terminated_ = true;
  } else if (*at_ != delimiters_.parameter) {
    return false;
  }
  ++at_;
  return true;
}

double Parameters::real(double fallback) {
  // Most fields have at most 15 digits and no exponent. Then the digits and their scale are exact, and so is the
  // rounding of their quotient (Clinger 1990).
  if (ended_ || (at_ == end_ && !next_line()) || at_ == end_) return any_real(fallback);
  const bool negative = *at_ == '-';
  const char *const first = at_ + (negative ? 1 : 0), *after = first;
  std::uint64_t digits = 0;
  while (after != end_ && is_digit(*after)) digits = 10 * digits + (*after++ - '0');
  const bool has_digit = after != first;
  std::ptrdiff_t decimals = 0;
  if (after != end_ && *after == '.') {
    const char* const fraction = ++after;
    if (const int run = end_ - after >= 8 && *after != ' ' ? right_justified(eight_bytes(after)) : -1; run >= 0) {
      digits = 100'000'000 * digits + run;
      after += 8;
    }
    while (after != end_ && is_digit(*after)) digits = 10 * digits + (*after++ - '0');
    decimals = after - fraction;
  }
  const bool is_delimited = after != end_ && (*after == delimiters_.parameter || *after == delimiters_.record);
  const bool is_exact = after - first <= std::ssize(kPowersOfTen) && digits <= kLargestExact;
  if (!has_digit || !is_delimited || !is_exact) return any_real(fallback);
  ended_ = terminated_ = *after == delimiters_.record;
  at_ = after + 1;
  const double size = static_cast<double>(static_cast<std::int64_t>(digits)) / kPowersOfTen[decimals];
  return negative ? -size : size;
}

double Parameters::any_real(double fallback) {
  if (!skip_blanks() || take_delimiter()) return fallback;
  double value = 0;
  const auto [stop, error] = fast_float::from_chars(at_, end_, value);
  if (error == std::errc() && stop != end_ && std::abs(value) < kLargest) {
    const char* start = std::exchange(at_, stop);
    if (take_delimiter()) return value;
    at_ = start;
  }
  return scattered_real(fallback);
}

/// A number with a plus sign, a D exponent, blanks or a line break in it.
double Parameters::scattered_real(double fallback) {
  std::array<char, 2 * kDataColumns> field;
  std::size_t size = 0;
  if (*at_ == '+') ++at_;
  while (skip_blanks() && !take_delimiter()) {
    if (size == field.size()) reject("has an endless field where a number should be");
    const char c = *at_++;
    field[size++] = c == 'D' || c == 'd' ? 'E' : c;
  }
  if (size == 0) return fallback;
  double value = 0;
  const auto [stop, error] = fast_float::from_chars(field.data(), field.data() + size, value);
  if (error != std::errc() || stop != field.data() + size || !(std::abs(value) < kLargest)) {
    reject(fmt::format("has \"{}\" where a finite number should be", to_utf8({field.data(), size})));
  }
  return value;
}

int Parameters::integer(int fallback) {
  const double value = real(fallback);
  if (std::abs(value) > 2e9 || value != static_cast<int>(value)) {
    reject(fmt::format("has {} where a count, a flag or a pointer should be", value));
  }
  return static_cast<int>(value);
}

Vec3 Parameters::point() { return {real(), real(), real()}; }

/// Reads a Hollerith string and its delimiter. It fails where the field is none, or its length is not true.
bool Parameters::take_string(std::string& bytes) {
  std::size_t size = 0;
  if (!is_digit(*at_)) return false;
  while (skip_blanks() && is_digit(*at_) && size < 100'000'000) size = 10 * size + (*at_++ - '0');
  if (ended_ || (*at_ != 'H' && *at_ != 'h')) return false;
  ++at_;
  while (true) {
    const std::size_t taken = std::min<std::size_t>(size - bytes.size(), end_ - at_);
    bytes.append(at_, taken);
    at_ += taken;
    // A line may have lost its trailing blanks.
    if (lines_[0].size < kDataColumns) bytes.append(std::min(size - bytes.size(), kDataColumns - lines_[0].size), ' ');
    if (bytes.size() == size) break;
    if (!next_line()) return false;
  }
  // A length that is too great, as after a change of encoding, swallows the record delimiter.
  return skip_blanks() ? take_delimiter() : !trimmed(bytes).ends_with(delimiters_.record);
}

Field Parameters::field() {
  std::string bytes;
  if (!skip_blanks()) return {};
  const Parameters start = *this;
  if (untrue_lengths_ < kMostUntrueLengths && take_string(bytes)) return {std::move(bytes), true};

  *this = start;
  if (!bytes.empty()) ++untrue_lengths_;
  bytes.clear();
  while (!ended_) {
    if (at_ == end_) {
      ended_ = !next_line();
    } else if (take_delimiter()) {
      break;
    } else {
      bytes += *at_++;
    }
  }
  // What is left of a string with a wrong length runs up to the delimiter.
  const std::size_t letter = bytes.find_first_not_of("0123456789");
  const bool is_string = letter > 0 && letter != std::string::npos && bytes[letter] == 'H';
  if (is_string) {
    bytes.erase(0, letter + 1);
    ++miscounted_strings_;
  }
  return {std::string(trimmed(bytes)), is_string};
}

std::vector<std::string_view> Parameters::comment() const {
  if (!terminated_) return {};
  std::vector<std::string_view> lines{{at_, end_}};
  for (const DataLine& line : lines_.subspan(1)) lines.push_back(line.text());
  for (std::string_view& line : lines) line = line.substr(0, line.find_last_not_of(' ') + 1);
  std::erase(lines, "");
  return lines;
}

void Parameters::skip(std::size_t fields) {
  for (; fields > 0 && skip_blanks(); --fields) {
    const char* start = at_;
    while (at_ != end_ && *at_ != 'H' && *at_ != 'h' && *at_ != delimiters_.parameter && *at_ != delimiters_.record)
      ++at_;
    if (at_ != end_ && take_delimiter()) continue;
    at_ = start;
    text();
  }
}

void Parameters::require_room(double fields) const {
  double room = 0;
  for (std::size_t i = 0; i < lines_.size() && room < fields && !ended_; ++i) {
    room += 2 * std::max<double>(kDataColumns, lines_[i].size);  // Defaults at the end may be left out.
  }
  if (fields > room) reject("has fewer parameters than its counts call for");
}

std::size_t Parameters::count(std::size_t width) {
  const int items = integer();
  if (items < 0) reject(fmt::format("has the negative count {}", items));
  require_room(static_cast<double>(items) * static_cast<double>(width));
  return items;
}

std::vector<double> Parameters::reals(std::size_t fields) {
  require_room(static_cast<double>(fields));
  std::vector<double> values(fields);
  for (double& value : values) {
    if (ended_) require_room(1);
    value = real();
  }
  return values;
}

}  // namespace tenon::iges
