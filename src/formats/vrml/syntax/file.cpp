#include "vrml/syntax/file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "base/library.hpp"
#include "base/progress.hpp"
#include "base/text.hpp"
#include "vrml/syntax/bounds.hpp"
#include "vrml/syntax/scanner.hpp"

namespace tenon::vrml {
namespace {

using Nodes = std::vector<const Node*>;

/// More fields than this are kept in the order of their names.
constexpr std::size_t kFewFields = 32;

void index_fields(std::vector<Field>& fields) {
  if (fields.size() > kFewFields) std::ranges::stable_sort(fields, {}, &Field::name);
}

bool is_declaration(std::string_view word) {
  return word == "field" || word == "exposedField" || word == "eventIn" || word == "eventOut";
}

/// Recursive descent, one level for each node or prototype.
class Parser {
 public:
  Parser(std::string_view text, std::string_view title, File& file, const ReadLimits& limits, Notes& notes)
      : in_(text), title_(title), file_(file), limits_(limits), notes_(notes) {}

  void parse() {
    in_.peek();
    file_.heading = {file_.heading.data(), in_.rest().data()};
    while (statements(file_.roots, ""), in_.peek() != '\0') {
      notes_.warn("vrml-syntax", here(), fmt::format("the '{}' closes nothing", in_.peek()));
      in_.skip(1);
    }
  }

 private:
  /// What DEF and PROTO have named in the file, or in one prototype's body.
  struct Names {
    std::unordered_map<std::string_view, Node*> nodes;
    std::unordered_map<std::string_view, const Prototype*> prototypes;
  };

  Source here() const { return file_.source(in_.line()); }

  void require(Limit limit, std::size_t amount) const { require_at(limits_, limit, amount, title_, in_.line()); }

  template <class Thing>
  Thing find(std::unordered_map<std::string_view, Thing> Names::*table, std::string_view name) const {
    for (std::size_t scope = names_.size(); scope-- > 0;) {
      const auto& known = names_[scope].*table;
      if (const auto found = known.find(name); found != known.end()) return found->second;
    }
    return nullptr;
  }

  bool at_closer() { return in_.peek() == '\0' || in_.peek() == '}' || in_.peek() == ']'; }

  /// Takes the closing bracket. One of the wrong kind is left for what encloses this.
  void close(char closer, std::string_view what, std::uint32_t line) {
    if (in_.accept(closer) || is_cut_) return;
    is_cut_ = in_.peek() == '\0';
    notes_.fail(is_cut_ ? "vrml-cut-short" : "vrml-syntax", here(),
                is_cut_ ? fmt::format("the file ends within the {} of line {}", excerpt(what), line)
                        : fmt::format("the {} of line {} lacks its '{}'", excerpt(what), line, closer));
  }

  /// Steps over a token, or over a whole block.
  void skip_stray(std::string_view wanted) {
    const Source place = here();
    const char* start = in_.rest().data();
    int depth = 0;
    do {
      const char letter = in_.peek();
      depth += letter == '{' || letter == '[' ? 1 : letter == '}' || letter == ']' ? -1 : 0;
      if ((letter == '"' ? in_.string() : in_.name()).empty() && letter != '\0') in_.skip(1);
    } while (depth > 0 && in_.peek() != '\0');
    notes_.fail("vrml-syntax", place,
                fmt::format("{} stands where {} should, and is skipped", excerpt({start, in_.rest().data()}), wanted));
  }

  bool at_statement() const {
    Scanner ahead = in_;
    const std::string_view word = ahead.word();
    return word == "DEF" || word == "USE" || word == "NULL" || word == "PROTO" || word == "EXTERNPROTO" ||
           word == "ROUTE" || (!word.empty() && ahead.peek() == '{');
  }

  void statements(Nodes& nodes, std::string_view field) {
    while (!at_closer()) at_statement() ? statement(nodes, field) : skip_stray("a node");
  }

  void statement(Nodes& nodes, std::string_view field) {
    const std::string_view word = in_.word();
    if (word == "NULL") return;
    if (word == "ROUTE") return skip_route();
    if (word == "PROTO" || word == "EXTERNPROTO") return prototype(word == "EXTERNPROTO");
    const Node* found = word == "USE" ? used_node(field) : word == "DEF" ? named_node() : node(word, "");
    if (found != nullptr) nodes.push_back(found);
  }

  /// Blanks may stand on either side of each dot.
  void skip_route() {
    for (int i = 0; i < 4 && in_.name() != "TO";) ++i;
    std::string_view part = in_.name();
    if (in_.peek() == '.') part = in_.name();
    if (part.ends_with('.')) in_.name();
  }

  /// Exporters copy names as they are, so one may be empty or have blanks in it.
  const Node* named_node() {
    std::string_view name, word = in_.peek() == '"' ? in_.string() : in_.name();
    for (int words = 0; words < kMostWords && !word.empty() && in_.peek() != '{'; ++words) {
      name = {name.empty() ? word.data() : name.data(), word.data() + word.size()};
      word = in_.name();
    }
    if (!word.empty() && in_.peek() == '{') return node(word, name);
    notes_.fail("vrml-syntax", here(), fmt::format("no node follows DEF {}", excerpt(name)));
    return nullptr;
  }

  const Node* used_node(std::string_view field) {
    const std::string_view first = in_.peek() == '"' ? in_.string() : in_.name();
    Node* found = find(&Names::nodes, first);
    Scanner ahead = in_;
    for (int words = 1; words < kMostWords && ahead.peek() != '\0' && ahead.line() == in_.line(); ++words) {
      ahead.name();
      if (Node* longer = find(&Names::nodes, {first.data(), ahead.rest().data()})) {
        found = longer;
        in_ = ahead;
      }
    }
    if (found == nullptr) {
      const bool is_looks = field == "material" || field == "appearance" || field == "texture";
      notes_.add(is_looks ? Severity::warning : Severity::error, "vrml-name-unknown", here(),
                 fmt::format("USE {} has no DEF before it, and is left out", excerpt(first)));
      return nullptr;
    }
    if (std::ranges::find(open_, found) != open_.end()) {
      if (open_.back()->type != "Script") {  // which may refer to what holds it
        notes_.fail("reference-cycle", here(), fmt::format("USE {} would put the node inside itself", excerpt(first)));
      }
      return nullptr;
    }
    found->is_reused = true;
    return found;
  }

  const Node* node(std::string_view type, std::string_view name) {
    Node& node = file_.nodes.emplace_back(Node{type, name, &file_, in_.line(), find(&Names::prototypes, type)});
    if (!name.empty()) names_.back().nodes[name] = &node;
    open_.push_back(&node);
    require(&ReadLimits::entities, file_.nodes.size());
    require(&ReadLimits::nesting, open_.size() + names_.size() - 1);
    Watch::current().check();
    in_.accept('{');
    while (!at_closer()) member(node);
    close('}', type, node.line);
    open_.pop_back();
    index_fields(node.fields);

    const auto any_has_is = [](const Nodes& nodes) { return std::ranges::any_of(nodes, &Node::has_is); };
    node.has_is = any_has_is(node.children) || std::ranges::any_of(node.fields, [&](const Field& field) {
                    return !field.is.empty() || any_has_is(field.nodes);
                  });
    return &node;
  }

  void member(Node& node) {
    if (at_statement()) return statement(node.children, "");
    Scanner ahead = in_;
    const std::string_view name = ahead.word();
    if (name.empty() || !Scanner(name).numbers().empty()) return skip_stray("the name of a field");
    if (is_declaration(name) && node.type == "Script") return declaration(node.fields, true);
    in_ = ahead;
    node.fields.push_back(field(name));
  }

  /// Such as "field SFFloat radius 1".
  void declaration(std::vector<Field>& fields, bool has_value) {
    const bool is_event = in_.word().starts_with("event");
    in_.word();
    const std::string_view name = in_.word();
    if (Scanner(in_).word() == "IS" || (has_value && !is_event)) fields.push_back(field(name));
  }

  Field field(std::string_view name) {
    const char first = in_.peek();
    Field field{.name = name, .line = in_.line()};
    if (first == '[' || first == '(') {
      const char closer = first == '[' ? ']' : ')';
      in_.skip(1);
      if (at_statement()) {
        statements(field.nodes, name);
      } else {
        field.text = in_.text_before(closer);
      }
      close(closer, name, field.line);
    } else if (first == '"') {
      field.text = in_.string();
    } else if (at_statement()) {
      statement(field.nodes, name);
    } else if (field.text = in_.numbers(); field.text.empty()) {
      field.text = in_.name();
      if (field.text == "IS") field.is = in_.word();
      if (field.text.empty() && first != '\0') {
        notes_.warn("vrml-syntax", here(), fmt::format("the field {} has no value", excerpt(name)));
      }
    }
    return field;
  }

  /// It is named only once it is whole, so it cannot hold itself.
  void prototype(bool is_external) {
    const std::uint32_t line = in_.line();
    Prototype& made = file_.prototypes.emplace_back(Prototype{in_.name(), &file_});
    names_.emplace_back();
    require(&ReadLimits::nesting, open_.size() + names_.size() - 1);
    in_.accept('[');
    while (!at_closer()) {
      is_declaration(Scanner(in_).word()) ? declaration(made.defaults, !is_external) : skip_stray("a declaration");
    }
    close(']', made.name, line);
    index_fields(made.defaults);
    if (is_external) {
      if (!at_statement()) made.url = field("url");
    } else if (in_.accept('{')) {
      statements(made.body, "");
      close('}', made.name, line);
    } else {
      close('{', made.name, line);
    }
    names_.pop_back();
    names_.back().prototypes[made.name] = &made;
    if (names_.size() > 1 || is_external) return;
    file_.root_prototypes.try_emplace("", &made);
    file_.root_prototypes.try_emplace(to_utf8(made.name), &made);
  }

  static constexpr int kMostWords = 8;  ///< In a name.

  Scanner in_;
  std::string_view title_;
  File& file_;
  const ReadLimits& limits_;
  Notes& notes_;
  std::deque<Names> names_ = std::deque<Names>(1);
  Nodes open_;  ///< Those whose closing brace is still to come.
  bool is_cut_ = false;
};

}  // namespace

const Field* find_field(const std::vector<Field>& fields, std::string_view name) {
  if (fields.size() > kFewFields) {
    const auto named = std::ranges::equal_range(fields, name, {}, &Field::name);
    return named.empty() ? nullptr : &named.back();
  }
  const auto found = std::ranges::find(fields.rbegin(), fields.rend(), name, &Field::name);
  return found == fields.rend() ? nullptr : &*found;
}

std::optional<Version> version_of(std::string_view text) {
  text = text.substr(std::min(text.find_first_not_of(" \t\r\n"), text.size()), 40);
  std::string header = case_folded(text.substr(0, text.find_first_of("\r\n")));
  std::erase_if(header, [](char letter) { return letter == ' ' || letter == '\xC2' || letter == '\xA0'; });
  if (!header.starts_with("#vrml")) return std::nullopt;
  return header.starts_with("#vrmlv1") || header.starts_with("#vrml1") ? Version::vrml1 : Version::vrml97;
}

File::File(std::string_view text, std::string_view title, std::shared_ptr<const std::string> own_name,
           const ReadLimits& limits, Notes& notes)
    : name(std::move(own_name)), heading(text) {
  const std::optional<Version> stated = version_of(text);
  if (!stated) throw Error(fmt::format("{}: it does not start with '#VRML'", title));
  version = *stated;
  Parser(text, title, *this, limits, notes).parse();
}

}  // namespace tenon::vrml
