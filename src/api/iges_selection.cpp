#include "api/iges_selection.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <iterator>
#include <map>
#include <tuple>

#include "api/iges_content.hpp"
#include "api/iges_criterion.hpp"
#include "api/words.hpp"
#include "base/text.hpp"
#include "iges/model/operators.hpp"
#include "iges/syntax/digits.hpp"

namespace tenon {
namespace {

using iges::Indices;

/// Split at the blanks outside brackets and quotes. The guide writes a "+" between terms.
std::vector<std::string_view> terms_of(std::string_view expression) {
  std::vector<std::string_view> terms;
  int depth = 0;
  bool in_quotes = false;
  std::size_t start = 0;
  for (std::size_t at = 0; at <= expression.size() && depth >= 0; ++at) {
    const char c = at < expression.size() ? expression[at] : ' ';
    in_quotes ^= c == '"';
    if (in_quotes) continue;
    depth += (c == '(') - (c == ')');
    if (depth != 0 || (c != ' ' && c != '\t' && c != '\n')) continue;
    if (const std::string_view term = expression.substr(start, at - start); !term.empty() && term != "+")
      terms.push_back(term);
    start = at + 1;
  }
  if (depth != 0 || in_quotes) throw Error("its brackets or quotes do not pair up");
  return terms;
}

[[noreturn]] void refuse_name(std::string_view name) {
  std::vector<std::string_view> names;
  for (const IgesTerm& term : iges_terms()) names.push_back(term.name);
  throw Error(fmt::format("there is no '{}'; did you mean '{}'?", name, nearest_word(name, names)));
}

const iges::Signature* find_signature(std::string_view name) {
  const auto found = std::ranges::find(iges::signatures(), name == "colour" ? "color" : name, &iges::Signature::name);
  return found == iges::signatures().end() ? nullptr : &*found;
}

const iges::Signature& signature_called(std::string_view name) {
  if (const iges::Signature* found = find_signature(name)) return *found;
  if (std::ranges::count(iges::operators(), name, &iges::Operator::name) == 0) refuse_name(name);
  throw Error(fmt::format("{} is a selection and not a signature", name));
}

bool is_list(std::string_view term) {
  if (term.starts_with('D') || term.starts_with('d') || term.starts_with('#')) term.remove_prefix(1);
  return term.starts_with('(') || (!term.empty() && iges::is_digit(term[0]));
}

/// Such as "3", "D1,D7" or "(2, D11-D21)".
Indices listed_entities(std::string_view list, std::size_t count) {
  if (list.starts_with('(') && list.ends_with(')')) list = list.substr(1, list.size() - 2);
  const auto index_of = [&](std::string_view word) {
    const IgesRank rank = parse_rank(word);
    if (rank > 0 && rank <= count) return rank - 1;
    if (count == 0) throw Error("the file has no entities");
    throw Error(fmt::format("there is no entity '{}'; ranks run from 1 to {}, and labels are odd, from D1 to {}",
                            trimmed(word), count, iges_label(count)));
  };
  std::vector<bool> found(count);
  while (!trimmed(list).empty()) {
    const std::string_view item = list.substr(0, list.find(','));
    list.remove_prefix(std::min(item.size() + 1, list.size()));
    const std::size_t dash = item.find('-'), first = index_of(item.substr(0, dash));
    const std::size_t last = dash == std::string_view::npos ? first : index_of(item.substr(dash + 1));
    for (std::size_t i = std::min(first, last); i <= std::max(first, last); ++i) found[i] = true;
  }
  return iges::marked(found);
}

Indices by_signature(const iges::Catalog& catalog, std::string_view term, std::optional<Indices> input) {
  if (!term.ends_with(')')) throw Error(fmt::format("a blank must follow the bracket in '{}'", term));
  const std::size_t bracket = term.find('(');
  const iges::Signature& signature = signature_called(term.substr(0, bracket));
  const Criterion criterion(signature, term.substr(bracket + 1, term.size() - bracket - 2));
  const bool narrows = !input && signature.is_candidate != nullptr;
  Indices found = input ? std::move(*input) : default_input(catalog, iges::Operator::Input::all);
  std::erase_if(found, [&](std::size_t i) {
    return (narrows && !signature.is_candidate(catalog, i, criterion.excluding())) || !criterion.accepts(catalog, i);
  });
  return found;
}

Indices apply(const iges::Catalog& catalog, std::string_view term, std::optional<Indices> input) {
  if (is_list(term)) {
    Indices found = listed_entities(term, catalog.size());
    if (input) std::erase_if(found, [&](std::size_t i) { return !std::ranges::binary_search(*input, i); });
    return found;
  }
  if (term.find('(') != std::string_view::npos) return by_signature(catalog, term, std::move(input));
  const auto found = std::ranges::find(iges::operators(), term, &iges::Operator::name);
  if (found != iges::operators().end())
    return found->apply(catalog, input ? *input : default_input(catalog, found->input));
  if (find_signature(term) == nullptr) refuse_name(term);
  throw Error(fmt::format("{0} needs something to look for, as in {0}(TEXT)", term));
}

/// Chains joined by "or". Each is applied from its right end.
Indices evaluate(const iges::Catalog& catalog, std::vector<std::string_view> terms,
                 const std::optional<Indices>& among) {
  if (terms.empty()) terms.emplace_back("xst-transferrable-roots");
  terms.insert(terms.begin(), "or");
  std::vector<bool> found(catalog.size());
  while (!terms.empty()) {
    if (terms.back() == "or") throw Error("'or' needs a selection on each side");
    std::optional<Indices> chain = among;
    for (; terms.back() != "or"; terms.pop_back()) chain = apply(catalog, terms.back(), std::move(chain));
    terms.pop_back();
    for (const std::size_t i : chain.value_or(Indices())) found[i] = true;
  }
  return iges::marked(found);
}

/// Numbers in order of size, before other texts.
auto sort_key(const std::string& value) {
  const std::size_t end = std::min(value.find(' '), value.size());
  const std::string_view rest = std::string_view(value).substr(std::min(end + 1, value.size()));
  return std::tuple(parse_number(value.substr(0, end)).value_or(kInfinity),
                    parse_number(rest.substr(0, rest.find(' '))).value_or(kInfinity), value);
}

}  // namespace

IgesRank parse_rank(std::string_view text) {
  text = trimmed(text);
  const bool is_label = text.starts_with('D') || text.starts_with('d');
  if (is_label || text.starts_with('#')) text.remove_prefix(1);
  std::size_t number = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || stop != text.data() + text.size()) return 0;
  return !is_label ? number : number % 2 == 1 ? number / 2 + 1 : 0;
}

Indices select_entities(const iges::Catalog& catalog, std::string_view expression, std::string_view file_name,
                        const std::optional<Indices>& among) {
  try {
    return evaluate(catalog, terms_of(expression), among);
  } catch (const Error& mistake) {
    throw Error(fmt::format("{}: cannot select '{}': {}", file_name, expression, mistake.what()));
  }
}

std::vector<IgesTerm> iges_terms() {
  std::vector<IgesTerm> terms;
  for (const iges::Operator& each : iges::operators()) terms.push_back({each.name, each.meaning});
  for (const iges::Signature& each : iges::signatures()) terms.push_back({each.name, each.meaning, true});
  return terms;
}

IgesRanks IgesModel::select(std::string_view expression) const {
  return ranks_of(select_entities(content_->catalog(), expression, file_name()));
}

IgesRanks IgesModel::select(std::string_view expression, std::span<const IgesRank> among) const {
  return ranks_of(select_entities(content_->catalog(), expression, file_name(), content_->indices(among)));
}

std::string IgesModel::signature(std::string_view name, IgesRank rank) const {
  std::string text;
  for (const std::string& value : signature_called(name).values(content_->catalog(), content_->index(rank))) {
    text += (text.empty() ? "" : ",") + value;
  }
  return text;
}

std::vector<IgesCount> IgesModel::count(std::string_view signature, std::span<const IgesRank> among) const {
  const iges::Signature& counter = signature_called(signature);
  std::map<std::string, IgesRanks> groups;
  for (const std::size_t i : content_->indices(among)) {
    for (const std::string& value : counter.values(content_->catalog(), i)) {
      IgesRanks& group = groups[value];
      if (group.empty() || group.back() != i + 1) group.push_back(i + 1);
    }
  }
  std::vector<IgesCount> counts;
  counts.reserve(groups.size());
  for (auto& [value, entities] : groups) counts.push_back({value, std::move(entities)});
  std::ranges::sort(counts, {}, [](const IgesCount& each) { return sort_key(each.value); });
  return counts;
}

}  // namespace tenon
