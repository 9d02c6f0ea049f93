// What a file shows, whatever its version: shapes and groups of them, each stored once, in the file's units.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "vrml/read/figures.hpp"

namespace tenon::vrml {

struct Item;

/// One use of an item. Without an item it stands for nothing.
struct Link {
  Id<Item> item{};
  Transform placement{};
  std::optional<Color> color{};  ///< Of a shape or a file, for what has none of its own.
  std::string_view name{};       ///< As the file spells it.

  friend bool operator==(const Link&, const Link&) = default;
};

using Group = std::vector<Link>;

/// Stands in for a file that could not be read.
struct Missing {};

struct Item {
  using Content = std::variant<Group, FacetSet, std::vector<Wire>, std::vector<Point>, Figure, Missing>;

  Content content;
  std::string name;
  Source source;

  // Over everything that it holds, with each use counted:
  Box box{};
  std::uint64_t depth = 1, placements = 1;
  double corners = 0;  ///< Of polygons and polylines, and points.
};

class Scene {
 public:
  explicit Scene(Context& context) : context_(context) {}

  /// Nothing if the content is empty. Throws an Error if it is past a limit.
  Id<Item> add(Item::Content content, std::string_view name, const Source& source);

  Context& context() { return context_; }

  Table<Item> items;                      ///< Each stands after those that it holds.
  std::map<const File*, Id<Item>> roots;  ///< Of the files that have been walked.
  std::vector<const File*> open_files;    ///< Those that are being walked.
  std::uint64_t depth = 0;                ///< Of the walk, through all those files.

 private:
  Context& context_;
};

/// Holds one level of the limit on nesting while it lives.
class Descent {
 public:
  Descent(Scene& scene, const View& node) : scene_(scene) {
    node.budget().require(&ReadLimits::nesting, ++scene.depth, node.source());
  }
  Descent(const Descent&) = delete;
  Descent& operator=(const Descent&) = delete;
  ~Descent() { --scene_.depth; }

 private:
  Scene& scene_;
};

/// The whole of a file, walked once however often it is asked for.
Id<Item> walk(Scene& scene, const File& file);

/// The file that the node's field names.
Link walk_inline(Scene& scene, const View& node, std::string_view field);

/// The top nodes of a file of that version.
Group walk_vrml1(Scene& scene, const File& file);
Group walk_vrml97(Scene& scene, const File& file);

}  // namespace tenon::vrml
