#include "api/iges_criterion.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "api/words.hpp"

namespace tenon {
namespace {

/// With "*" for any text and "?" for any byte. Only the latest star ever has to take more.
bool fits_pattern(std::string_view text, std::string_view pattern) {
  std::size_t at = 0, next = 0, star = std::string_view::npos, swallowed = 0;
  while (at < text.size()) {
    if (next < pattern.size() && pattern[next] == '*') {
      star = ++next;
      swallowed = at;
    } else if (next < pattern.size() && (pattern[next] == '?' || pattern[next] == text[at])) {
      ++next;
      ++at;
    } else if (star != std::string_view::npos) {
      next = star;
      at = ++swallowed;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*', next) == std::string_view::npos;
}

}  // namespace

Criterion::Criterion(const iges::Signature& signature, std::string_view text) : signature_(signature), clauses_(1) {
  bool in_quotes = false;
  for (const char c : text) {
    Clause& clause = clauses_.back();
    const bool at_start = clause.text.empty() && !clause.quoted;
    if (c == '"') {
      in_quotes = !in_quotes;
      clause.quoted = true;
    } else if (!in_quotes && (c == '|' || c == '!')) {
      clauses_.push_back({.excludes = c == '!'});
    } else if (at_start && (c == '=' || c == '<' || c == '>')) {
      (c == '=' ? clause.equal : c == '<' ? clause.less : clause.greater) = true;
    } else {
      clause.text += c;
    }
  }
  std::erase_if(clauses_, [](const Clause& clause) { return clause.text.empty() && !clause.quoted && !clause.equal; });
  if (clauses_.empty()) throw Error(fmt::format("{}() needs something to look for", signature.name));
  for (const Clause& clause : clauses_) {
    if ((clause.less || clause.greater) && !parse_number(clause.text)) {
      throw Error(fmt::format("{}() cannot compare with '{}', which is no number", signature.name, clause.text));
    }
  }
}

bool Criterion::matches(const Clause& clause, std::string_view value) const {
  if (clause.less || clause.greater) {
    const std::optional<double> number = parse_number(value.substr(0, value.find_first_of(" ,")));
    const std::optional<double> bound = parse_number(clause.text);
    return number &&
           ((clause.less && number < bound) || (clause.greater && number > bound) || (clause.equal && number == bound));
  }
  if (clause.equal) return value == clause.text;
  if (signature_.is_candidate == nullptr) return value.find(clause.text) != std::string_view::npos;
  return fits_pattern(lower_case(value), lower_case(clause.text));
}

bool Criterion::accepts(const iges::Catalog& catalog, std::size_t entity) const {
  const auto texts_from = [&](auto source) {
    return source != nullptr ? source(catalog, entity) : iges::Signature::Texts();
  };
  const iges::Signature::Texts values = signature_.values(catalog, entity), synonyms = texts_from(signature_.synonyms);
  bool accepted = excluding();
  for (const Clause& clause : clauses_) {
    const auto any_of = [&](const iges::Signature::Texts& texts) {
      return std::ranges::any_of(texts, [&](const std::string& text) { return matches(clause, text); });
    };
    if (any_of(values) || any_of(synonyms) || (clause.excludes && any_of(texts_from(signature_.excluded_by)))) {
      accepted = !clause.excludes;
    }
  }
  return accepted;
}

}  // namespace tenon
