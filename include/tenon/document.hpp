// The content of a file: a tree of parts, each stored once however often it is placed.
#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "tenon/color.hpp"
#include "tenon/length_unit.hpp"
#include "tenon/line_style.hpp"
#include "tenon/provenance.hpp"
#include "tenon/space.hpp"

namespace tenon {

/// What the file says about a part, an instance or a body, apart from its shape.
struct Identity {
  std::string name;    ///< UTF-8; it may be empty.
  std::string entity;  ///< The place in the file, such as "D143"; it may be empty.
  std::optional<Color> color;
  std::vector<int> layers;
  LineStyle line{};
};

/// Faces that are joined by edges: a closed solid, or an open sheet.
struct BodyInfo : Identity {
  bool solid = false;
  std::size_t faces = 0, voids = 0;
  std::vector<Color> face_colors;  ///< The distinct colours that its faces have of their own.
  std::vector<int> face_layers;    ///< The same for layers.
  /// In words, for what is no boundary representation: "torus", "Boolean of block, 2 × cylinder", "960 triangles".
  /// A Boolean counts no faces here.
  std::string made_of;
  std::vector<LineStyle> face_lines{};  ///< The distinct line styles that its faces have.
};

/// One placement of a part in another.
struct InstanceInfo : Identity {
  std::size_t part = 0;  ///< For Document::part().
  Transform placement;
};

struct PartInfo : Identity {
  std::vector<BodyInfo> bodies;
  std::size_t wires = 0, points = 0;
  std::vector<InstanceInfo> instances;
  std::vector<LineStyle> wire_lines{};  ///< The distinct line styles that its wires and points have.
};

/// An immutable value, made by load(). Copies share their data, and any number of threads may use one at once.
class Document {
 public:
  /// The name under which it was loaded.
  const std::string& file_name() const;
  /// The canonical paths of the files that it was read from: the input, unless that was in memory or a pipe, and those
  /// that it refers to. save() replaces none of them.
  const std::vector<std::filesystem::path>& source_files() const;
  const Provenance& provenance() const;
  /// The layers that have names, by number.
  const std::map<int, std::string>& layer_names() const;

  /// The unit of its placements and measures, of the rays that are shot at it, and of the target of a view.
  LengthUnit unit() const;
  /// The same shapes at the same size, with their numbers in another unit.
  Document in_unit(LengthUnit unit) const;

  /// Parts are numbered from zero. Each stands after the parts that it places, so the last is the root.
  std::size_t part_count() const;
  std::size_t root() const { return part_count() - 1; }
  /// Throws std::out_of_range if there is no such part.
  PartInfo part(std::size_t index) const;

 private:
  friend struct DocumentAccess;
  struct Content;
  explicit Document(std::shared_ptr<const Content> content);

  std::shared_ptr<const Content> content_;
};

}  // namespace tenon
