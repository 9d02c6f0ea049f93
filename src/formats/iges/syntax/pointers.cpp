#include "iges/syntax/pointers.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

#include "iges/syntax/digits.hpp"
#include "iges/syntax/layouts.hpp"

namespace tenon::iges {
namespace {

constexpr std::string_view kChildLetters = "pfutm";
/// The data type of an attribute or a generic value that is a pointer.
constexpr int kPointerType = 4;

constexpr Role role_of(char letter) {
  // clang-format off
  switch (letter) {
    case 'p': case 't': return Role::part;
    case 'f': return Role::surface;
    case 'u': return Role::sketch;
    case 'm': return Role::member;
    case 'b': return Role::back;
    default: return Role::reference;
  }
  // clang-format on
}

/// What stands between the "[A" that starts the text and its "]".
std::string_view list_item(std::string_view text) {
  std::size_t end = 1;
  for (int depth = 1; depth > 0; ++end) depth += (text[end] == '[') - (text[end] == ']');
  return text.substr(2, end - 3);
}

/// Passes over one entity's parameters and notes its pointers.
class Walk {
 public:
  Walk(const File& file, std::size_t index, bool only_children, Anatomy& anatomy)
      : file_(file),
        entity_(file.entities[index]),
        in_(file.parameters(index)),
        only_children_(only_children),
        anatomy_(anatomy) {
    if (entity_.illegible) in_.reject("has a damaged directory entry");
    if (entity_.line_count == 0) in_.reject("has lost its parameters");
    if (const int type = in_.integer(); type != entity_.type) {
      in_.reject("has the parameters of a type " + std::to_string(type));
    }
  }

  /// Whether it knew the way to the end of the entity's own parameters.
  bool over(const Layout& layout);
  void over_lists();
  std::size_t position() const { return position_; }

 private:
  struct Count {
    std::size_t value = 0, position = 0;
  };

  void skip(std::size_t fields) {
    in_.skip(fields);
    position_ += fields;
  }
  int integer(int fallback = 0) {
    ++position_;
    return in_.integer(fallback);
  }
  Count count() { return {in_.count(), position_++}; }

  void fields(std::string_view layout, const Count* list = nullptr);
  void repeat(Count times, std::string_view item);
  void pointer(char letter, const Count* list);
  std::optional<Parameters> definition(int type) const;
  void copious_data();
  void attribute_definition();
  bool attribute_table();
  bool defined_associativity();

  const File& file_;
  const Entity& entity_;
  Parameters in_;
  bool only_children_;
  Anatomy& anatomy_;
  std::size_t position_ = 0;
  std::array<Count, 6> counts_;
};

void Walk::pointer(char letter, const Count* list) {
  const Role role = role_of(letter);
  if (only_children_ && !is_child(role)) return skip(1);
  int number = integer();
  if (letter == 's' || letter == 't') number = std::max(-number, 0);
  if (number == 0) return;
  anatomy_.links.push_back({position_ - 1, number, role});
  if (letter == 'm' || letter == 'r' || letter == 'b') anatomy_.links.back().count_position = list->position;
}

void Walk::repeat(Count times, std::string_view item) {
  if (times.value == 0) return;
  if (item.find_first_not_of("0123456789") == item.size() - 1 && item.back() == '.') {
    skip(times.value * std::max(fixed_integer(item.substr(0, item.size() - 1)).value_or(1), 1));
  } else {
    for (std::size_t i = 0; i < times.value; ++i) {
      if (in_.ended() && (item == "q" || item == "b")) return skip(times.value - i);  // They default to none.
      if (in_.ended()) in_.reject("has fewer parameters than its counts call for");
      fields(item, &times);
    }
  }
  anatomy_.required = position_;
}

void Walk::fields(std::string_view layout, const Count* list) {
  for (std::size_t at = 0, run = 0; at < layout.size(); ++at) {
    const char letter = layout[at];
    if (is_digit(letter)) {
      run = 10 * run + (letter - '0');
    } else if (letter == '.') {
      skip(std::max<std::size_t>(std::exchange(run, 0), 1));
    } else if (letter == '+') {
      ++counts_[layout[at - 1] - 'A'].value;
    } else if (letter == '[') {
      const std::string_view item = list_item(layout.substr(at));
      repeat(counts_[layout[at + 1] - 'A'], item);
      at += item.size() + 2;
    } else if (letter <= 'F') {
      counts_[letter - 'A'] = count();
    } else {
      pointer(letter, list);
    }
  }
}

/// The parameters of the entity that the structure field points to, if it is of this type. Every instance reads
/// them anew, so a definition that is out of all proportion to its instance counts as none.
std::optional<Parameters> Walk::definition(int type) const {
  const std::optional<std::size_t> index = file_.index_of(std::abs(entity_.structure));
  if (!index || file_.entities[*index].type != type) return {};
  if (file_.entities[*index].line_count > 256 + 16 * std::size_t{entity_.line_count}) return {};
  Parameters parameters = file_.parameters(*index);
  parameters.skip();
  return parameters;
}

void Walk::copious_data() {
  const int shape = integer();
  fields(shape == 1 ? "A.[A2.]" : shape == 2 ? "A[A3.]" : "A[A6.]");
}

/// Form 1 has values after each attribute, and form 2 a text template after each value too.
void Walk::attribute_definition() {
  skip(2);
  for (std::size_t left = count().value; left > 0 && !in_.ended(); --left) {
    skip(1);
    const bool points = integer() == kPointerType;
    const Count values{static_cast<std::size_t>(std::max(integer(1), 0))};
    if (entity_.form == 1) repeat(values, points ? "q" : ".");
    if (entity_.form == 2) repeat(values, points ? "qq" : ".q");
  }
}

/// One row of values, or in form 1 several, of the types that its definition (322) lists.
bool Walk::attribute_table() {
  std::optional<Parameters> defined = definition(322);
  if (!defined) return false;
  const std::size_t fields_per_value = std::clamp(file_.entities[std::abs(entity_.structure) / 2].form, 0, 2);
  const std::size_t rows = entity_.form == 1 ? count().value : 1;
  std::vector<std::pair<Count, std::string_view>> columns;
  defined->skip(2);
  for (std::size_t left = defined->count(); left > 0 && !defined->ended(); --left) {
    defined->skip();
    const bool points = defined->integer() == kPointerType;
    const Count values{static_cast<std::size_t>(std::max(defined->integer(1), 0))};
    defined->skip(values.value * fields_per_value);
    if (values.value > 0) columns.emplace_back(values, points ? "q" : ".");
  }
  for (std::size_t row = 0; row < rows && !in_.ended() && !columns.empty(); ++row) {
    for (const auto& [values, item] : columns) repeat(values, item);
  }
  return true;
}

/// The size of each class, and then their entries, with the items that its definition (302) lists.
bool Walk::defined_associativity() {
  std::optional<Parameters> defined = definition(302);
  if (!defined) return false;
  std::vector<Count> sizes;
  for (std::size_t left = defined->count(); left > 0 && !in_.ended(); --left) sizes.push_back(count());
  for (const Count& size : sizes) {
    defined->skip(2);
    std::string entry(defined->count(), '.');
    for (char& item : entry) {
      const int kind = defined->integer();
      item = kind == 1 ? 'q' : kind == 3 ? 's' : '.';
    }
    if (!entry.empty()) repeat(size, entry);
  }
  return true;
}

bool Walk::over(const Layout& layout) {
  if (layout.fields != "?") {
    fields(layout.fields);
  } else if (layout.type == 106) {
    copious_data();
  } else if (layout.type == 322) {
    attribute_definition();
  } else if (layout.type == 406) {  // generic data: each value follows its type
    skip(2);
    for (std::size_t left = count().value; left > 0 && !in_.ended(); --left)
      fields(integer() == kPointerType ? "q" : ".");
  } else {
    return layout.type == 422 ? attribute_table() : layout.type == 402 && defined_associativity();
  }
  return true;
}

/// Senders put all sorts of things after the parameters, so what is no whole list is left as it is.
void Walk::over_lists() {
  for (const Role role : {Role::associativity, Role::property}) {
    const std::size_t first = anatomy_.links.size();
    try {
      const Count size = count();
      for (std::size_t i = 0; i < size.value; ++i) {
        if (in_.ended()) in_.reject("ends inside a list");
        if (const int number = integer()) anatomy_.links.push_back({position_ - 1, number, role, size.position});
      }
    } catch (const BadEntity&) {
      return anatomy_.links.resize(first);
    }
    anatomy_.listed = position_;
  }
}

}  // namespace

Anatomy anatomy_of(const File& file, std::size_t entity) {
  Anatomy anatomy;
  if (file.entities[entity].type == 0 && !file.entities[entity].illegible) return anatomy;
  try {
    Walk walk(file, entity, false, anatomy);
    const Layout* layout = layout_of(file.entities[entity].type, file.entities[entity].form);
    if (layout == nullptr || !walk.over(*layout)) return anatomy;
    anatomy.known = true;
    anatomy.own = anatomy.listed = walk.position();
    walk.over_lists();
  } catch (const BadEntity& fault) {
    anatomy.fault = fault.what();
  }
  return anatomy;
}

std::vector<int> child_pointers(const File& file, std::size_t entity) {
  const Layout* layout = layout_of(file.entities[entity].type, file.entities[entity].form);
  if (layout == nullptr || layout->fields.find_first_of(kChildLetters) == std::string_view::npos) return {};
  Anatomy anatomy;
  try {
    Walk(file, entity, true, anatomy).over(*layout);
  } catch (const BadEntity&) {
    // Translating the entity reports the fault.
  }
  std::vector<int> pointers(anatomy.links.size());
  std::ranges::transform(anatomy.links, pointers.begin(), &Link::pointer);
  return pointers;
}

int DirectoryPointer::pointer_in(const Entity& entity) const {
  // Early versions of IGES put their own number in the structure field, but a table always has a definition.
  const bool any_sign = !negated || (field == &Entity::structure && entity.type == 422);
  return any_sign ? std::abs(entity.*field) : std::max(-(entity.*field), 0);
}

}  // namespace tenon::iges
