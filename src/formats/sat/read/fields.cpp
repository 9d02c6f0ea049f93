#include "sat/read/fields.hpp"

#include <fmt/core.h>

#include "sat/read/words.hpp"

namespace tenon::sat::in {
namespace {

/// The first version in which topology and geometry point to a pattern.
constexpr int kHasPatterns = 700;

}  // namespace

std::string_view Fields::peek() const {
  std::string_view rest = rest_;
  return take_word(rest);
}

bool Fields::at_number() const { return as_number(peek()).has_value(); }

std::string_view Fields::word() {
  const std::string_view next = take_word(rest_);
  if (next.empty()) reject("ends too early");
  return next;
}

bool Fields::accept(std::string_view word) {
  if (peek() != word) return false;
  take_word(rest_);
  return true;
}

double Fields::number() {
  const std::string_view next = word();
  const std::optional<double> value = as_number(next);
  if (!value) expected("a number", next);
  return *value;
}

std::int64_t Fields::integer() {
  const std::string_view next = word();
  const std::optional<std::int64_t> value = as_integer(next);
  if (!value) expected("a whole number", next);
  return *value;
}

std::size_t Fields::count() {
  const std::int64_t value = integer();
  if (value < 0 || value > std::ssize(rest_)) reject(fmt::format("has a count of {}, which it has no room for", value));
  return static_cast<std::size_t>(value);
}

Vec3 Fields::vector() { return {number(), number(), number()}; }

std::string_view Fields::string() {
  const std::string_view next = peek();
  const std::optional<std::string_view> content = take_string(rest_);
  if (!content) expected("a string", next);
  return *content;
}

bool Fields::flag(std::string_view no, std::string_view yes) {
  const std::string_view next = word();
  if (next == no || next == "0") return false;
  if (next == yes || next == "1") return true;
  expected(fmt::format("'{}' or '{}'", no, yes), next);
}

Interval Fields::interval() {
  if (peek() != "I" && peek() != "F") return {-kInfinity, kInfinity};
  const auto bound = [&](double otherwise) { return flag("I", "F") ? number() : otherwise; };
  return {bound(-kInfinity), bound(kInfinity)};
}

std::int64_t Fields::pointer() {
  std::string_view next = word();
  while (as_integer(next)) next = word();
  const std::optional<std::int64_t> number = next.starts_with('$') ? as_integer(next.substr(1)) : std::nullopt;
  if (!number) expected("a pointer", next);
  return *number;
}

Fields& Fields::skip_common() {
  pointer();
  if (file_->header().version >= kHasPatterns) pointer();
  return *this;
}

Fields Fields::subtype() {
  if (peek() != "{") expected("'{'", peek());
  Fields content = *this;
  content.word();
  skip();
  content.rest_ = {content.rest_.data(), rest_.data() - 1};
  if (!content.accept("ref")) return content;
  const std::int64_t index = content.integer();
  if (index < 0 || index >= std::ssize(file_->subtypes())) {
    reject(fmt::format("refers to subtype {}, which the file does not have", index));
  }
  content.rest_ = file_->subtypes()[index].text;
  return content;
}

void Fields::skip() {
  std::size_t depth = 0;
  do {
    const std::string_view next = word();
    if (next == "{") ++depth;
    if (next == "}" && depth > 0) --depth;
  } while (depth > 0);
}

void Fields::reject(std::string_view cause) const {
  const Record& record = file_->records()[record_];
  throw BadRecord(fmt::format("{} {} {}", shown(record.type), record.source().label(), cause));
}

void Fields::expected(std::string_view what, std::string_view found) const {
  reject(fmt::format("has '{}' where {} belongs", shown(found), what));
}

}  // namespace tenon::sat::in
