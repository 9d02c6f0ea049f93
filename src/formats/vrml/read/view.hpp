// Nodes as their meaning is read: prototypes and IS resolved, values decoded and checked.
#pragma once

#include <compare>
#include <cstdint>
#include <initializer_list>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "model/used_values.hpp"
#include "tenon/space.hpp"
#include "vrml/read/budget.hpp"
#include "vrml/read/file_set.hpp"

namespace tenon::vrml {

struct Scope;

/// A node in one instance of the prototype whose body holds it. No body is ever copied, and a node that does not
/// depend on the instance has no scope, so it is the same in all of them.
struct Binding {
  const Node* node = nullptr;
  const Scope* scope = nullptr;

  friend auto operator<=>(const Binding&, const Binding&) = default;
};

struct Scope {
  Binding instance;
  const Prototype* prototype = nullptr;
  const Node* outermost = nullptr;  ///< The instance that is in no scope.
  std::uint64_t depth = 1;
};

/// What the reading of all the files shares.
struct Context {
  Context(std::string_view text, const ReadOptions& given) : budget(given), files(text, given, notes) {}

  Budget budget;
  Notes notes;
  FileSet files;
  std::map<Binding, Scope> scopes;  ///< By instance.
  std::unordered_map<const Field*, std::vector<Vec3>> triples;
  std::unordered_map<const Field*, std::vector<double>> reals;
  Renumbering renumbering;  ///< Shared by indexed sets.
};

/// A bad value is noted, and gives the fallback.
class View {
 public:
  /// An instance of a prototype is seen as the first node of its body.
  View(Context& context, Binding binding);

  Context& context() const { return *context_; }
  Budget& budget() const { return context_->budget; }
  const Binding& binding() const { return binding_; }
  const Node& node() const { return *binding_.node; }
  std::string_view type() const { return type_; }
  /// Of a node that depends on an instance, that of the instance.
  Source source() const;
  /// What DEF calls the node itself, and the outermost instance that stands for it. Either may be empty.
  std::string_view name() const;
  std::string_view instance_name() const { return instance_name_; }

  struct Found {
    const Field* field = nullptr;  ///< Null if it is not given.
    const Scope* scope = nullptr;
    const File* file = nullptr;
  };
  Found find(std::string_view field) const;
  bool has(std::string_view field) const { return find(field).field != nullptr; }

  bool flag(std::string_view field, bool fallback) const;
  /// A short value, such as an enumeration or a set of flags, as written.
  std::string_view word(std::string_view field, std::string_view fallback) const;
  double real(std::string_view field, double fallback) const { return tuple(field, {fallback})[0]; }
  std::int32_t integer(std::string_view field, std::int32_t fallback) const;
  Vec3 triple(std::string_view field, const Vec3& fallback) const;
  /// As many finite numbers as the fallback has.
  std::vector<double> tuple(std::string_view field, std::initializer_list<double> fallback) const;

  /// These are decoded once, live as long as the context, and have NaN for what is not a number.
  std::span<const double> reals(std::string_view field) const;
  std::span<const Vec3> triples(std::string_view field) const;
  /// These are decoded each time.
  std::vector<std::int32_t> integers(std::string_view field) const;

  /// With those that stand outside any field, for "children".
  std::vector<Binding> nodes(std::string_view field) const;
  std::optional<View> child(std::string_view field) const;

  /// Warns that "the <field> of the <type> <what>".
  void warn_of_value(std::string_view field, std::string_view what) const;

 private:
  void note_fault(std::string_view field, std::string_view token) const;

  Context* context_;
  Binding binding_;
  std::string_view type_, instance_name_;
};

}  // namespace tenon::vrml
