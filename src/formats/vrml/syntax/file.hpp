// A VRML file as nodes and fields, with no regard to what they mean.
//
// The shape of a value shows where it ends, so the parser needs no table of node types, and it reads nodes that it has
// never heard of. Numbers stay text until they are asked for: normals and texture coordinates are never decoded.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/report.hpp"
#include "tenon/limits.hpp"
#include "vrml/syntax/notes.hpp"

namespace tenon::vrml {

struct File;
struct Node;

/// It has text, nodes, or the name of a prototype's field that it IS.
struct Field {
  std::string_view name;
  std::string_view text{};  ///< Without its brackets.
  std::vector<const Node*> nodes{};
  std::string_view is{};
  std::uint32_t line = 0;
};

/// The last of that name among the fields of a node or a prototype, or null.
const Field* find_field(const std::vector<Field>& fields, std::string_view name);

struct Prototype {
  std::string_view name;
  const File* file = nullptr;
  std::vector<Field> defaults{};
  std::vector<const Node*> body{};
  std::optional<Field> url{};  ///< Of an EXTERNPROTO, which has no defaults and no body.
};

/// A USE is a second pointer to the node, and never to one that holds it.
struct Node {
  std::string_view type, name;
  const File* file = nullptr;
  std::uint32_t line = 0;
  const Prototype* prototype = nullptr;  ///< If it is an instance of one.
  std::vector<Field> fields{};
  std::vector<const Node*> children{};  ///< Those that stand outside any field, as in VRML 1.0.
  bool has_is = false;                  ///< Here or in a node below.
  bool is_reused = false;
};

enum class Version { vrml1, vrml97 };

/// What the header line says; nothing if the text has none.
std::optional<Version> version_of(std::string_view text);

/// It refers to its text, which must outlive it.
struct File {
  /// Mistakes are noted and stepped over. Throws an Error that starts with `title` if the text has no header or is
  /// past a limit. `own_name` is for the Sources, and is null in the file that the user named.
  File(std::string_view text, std::string_view title, std::shared_ptr<const std::string> own_name,
       const ReadLimits& limits, Notes& notes);
  File(const File&) = delete;
  File& operator=(const File&) = delete;

  Source source(std::uint32_t line) const { return {'L', line, name}; }

  std::shared_ptr<const std::string> name;
  Version version = Version::vrml97;
  std::string_view heading;  ///< The header and the comments that follow it.
  std::vector<const Node*> roots;
  std::map<std::string, const Prototype*> root_prototypes;  ///< By name in UTF-8; the first also by no name.
  std::deque<Node> nodes;
  std::deque<Prototype> prototypes;
};

}  // namespace tenon::vrml
