#include "vrml/read/view.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "vrml/read/vocabulary.hpp"
#include "vrml/syntax/values.hpp"

namespace tenon::vrml {
namespace {

Binding bound(const Node* node, const Scope* scope) { return {node, node->has_is ? scope : nullptr}; }

/// Coin3D, and tenon, call a node that has no name "_1", "_2" and so on in order to USE it.
std::string_view given_name(const Node& node) {
  std::string_view name = node.name;
  if (name.size() > 1 && name.front() == '"' && name.back() == '"') name = name.substr(1, name.size() - 2);
  return name.starts_with('_') && name.find_first_not_of("0123456789", 1) == std::string_view::npos ? "" : name;
}

/// An unknown type may be any bytes.
std::string shown(std::string_view type) { return to_utf8(type.substr(0, 60)); }

}  // namespace

View::View(Context& context, Binding binding) : context_(&context), binding_(binding) {
  for (std::uint64_t depth = 1; node().prototype != nullptr; ++depth) {
    const Prototype* prototype = context.files.definition_of(*node().prototype);
    if (prototype == nullptr || prototype->body.empty()) break;
    const Scope* outer = binding_.scope;
    const Scope scope{binding_, prototype, outer != nullptr ? outer->outermost : &node(),
                      outer != nullptr ? outer->depth + 1 : 1};
    budget().require(&ReadLimits::nesting, std::max(depth, scope.depth), source());
    budget().spend(cost::kItem, source());
    if (instance_name_.empty()) instance_name_ = name();
    binding_ = bound(prototype->body[0], &context.scopes.try_emplace(binding_, scope).first->second);
  }
  type_ = type_of(node());
}

Source View::source() const {
  const Node& own = binding_.scope != nullptr ? *binding_.scope->outermost : node();
  return own.file->source(own.line);
}

std::string_view View::name() const {
  budget().spend_on_text(node().name, 1, source());
  return given_name(node());
}

View::Found View::find(std::string_view field) const {
  Found found{find_field(node().fields, field), binding_.scope, node().file};
  while (found.field != nullptr && !found.field->is.empty()) {
    const std::string_view name = found.field->is;
    if (found.scope == nullptr) {
      warn_of_value(field, "says IS outside a PROTO; took the default");
      return {};
    }
    budget().spend(1 + name.size() / 16, source());
    const Binding& instance = found.scope->instance;
    const Prototype* prototype = found.scope->prototype;
    found = {find_field(instance.node->fields, name), instance.scope, instance.node->file};
    if (found.field == nullptr) found = {find_field(prototype->defaults, name), nullptr, prototype->file};
  }
  return found;
}

void View::warn_of_value(std::string_view field, std::string_view what) const {
  context_->notes.warn("vrml-value-range", source(), fmt::format("the {} of the {} {}", field, shown(type()), what));
}

void View::note_fault(std::string_view field, std::string_view token) const {
  if (token.empty()) return;
  const Found found = find(field);
  const std::string_view before(found.field->text.data(), token.data());
  const auto lines = static_cast<std::uint32_t>(std::ranges::count(before, '\n'));
  context_->notes.fail(
      "vrml-number-bad", found.file->source(found.field->line + lines),
      fmt::format("{} in the {} of the {} is not a finite number", excerpt(token), field, shown(type())));
}

std::string_view View::word(std::string_view field, std::string_view fallback) const {
  const Field* found = find(field).field;
  if (found == nullptr) return fallback;
  budget().spend_on_text(found->text, 1, source());
  return found->text;
}

bool View::flag(std::string_view field, bool fallback) const {
  const std::string_view text = word(field, fallback ? "TRUE" : "FALSE");
  if (text == "TRUE" || text == "true" || text == "True" || text == "1") return true;
  if (text == "FALSE" || text == "false" || text == "False" || text == "0") return false;
  warn_of_value(field, "is neither TRUE nor FALSE; took the default");
  return fallback;
}

std::vector<double> View::tuple(std::string_view field, std::initializer_list<double> fallback) const {
  const Field* found = find(field).field;
  if (found == nullptr) return fallback;
  budget().spend_on_text(found->text, 1, source());
  Numbers<double> numbers = reals_in(found->text, fallback.size() + 1);
  note_fault(field, numbers.first_fault);
  if (!numbers.first_fault.empty()) return fallback;
  if (numbers.values.size() < fallback.size()) {
    warn_of_value(field, "has too few numbers; took the default");
    return fallback;
  }
  if (numbers.values.size() > fallback.size()) warn_of_value(field, "has too many numbers; took the first");
  numbers.values.resize(fallback.size());
  return std::move(numbers.values);
}

Vec3 View::triple(std::string_view field, const Vec3& fallback) const {
  if (!has(field)) return fallback;
  const std::vector<double> numbers = tuple(field, {fallback.x, fallback.y, fallback.z});
  return {numbers[0], numbers[1], numbers[2]};
}

std::int32_t View::integer(std::string_view field, std::int32_t fallback) const {
  const std::vector<std::int32_t> numbers = integers(field);
  return numbers.empty() ? fallback : numbers[0];
}

std::span<const double> View::reals(std::string_view field) const {
  const Field* found = find(field).field;
  if (found == nullptr) return {};
  const auto [place, is_new] = context_->reals.try_emplace(found);
  if (is_new) {
    Numbers<double> numbers = reals_in(found->text);
    note_fault(field, numbers.first_fault);
    place->second = std::move(numbers.values);
  }
  return place->second;
}

std::span<const Vec3> View::triples(std::string_view field) const {
  const Field* found = find(field).field;
  if (found == nullptr) return {};
  const auto [place, is_new] = context_->triples.try_emplace(found);
  if (is_new) {
    Numbers<Vec3> numbers = triples_in(found->text);
    note_fault(field, numbers.first_fault);
    if (numbers.ragged) warn_of_value(field, "has numbers that do not come in threes; the last are left out");
    place->second = std::move(numbers.values);
  }
  return place->second;
}

std::vector<std::int32_t> View::integers(std::string_view field) const {
  const Field* found = find(field).field;
  if (found == nullptr) return {};
  Numbers<std::int32_t> numbers = integers_in(found->text);
  const std::size_t size = std::max(numbers.values.size(), found->text.size() / 16);  // with long comments
  budget().draw(found, size, size, type().ends_with("LineSet") ? cost::kElement : cost::kIndex, source());
  note_fault(field, numbers.first_fault);
  return std::move(numbers.values);
}

std::vector<Binding> View::nodes(std::string_view field) const {
  std::vector<Binding> bindings;
  if (const Found found = find(field); found.field != nullptr) {
    for (const Node* held : found.field->nodes) bindings.push_back(bound(held, found.scope));
  }
  if (field == "children") {
    for (const Node* held : node().children) bindings.push_back(bound(held, binding_.scope));
  }
  budget().spend(bindings.size(), source());
  return bindings;
}

std::optional<View> View::child(std::string_view field) const {
  const Found found = find(field);
  if (found.field == nullptr || found.field->nodes.empty()) return std::nullopt;
  return View(*context_, bound(found.field->nodes[0], found.scope));
}

}  // namespace tenon::vrml
