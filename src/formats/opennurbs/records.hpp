// What the tables of an archive say, apart from geometry.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "opennurbs/syntax/codes.hpp"
#include "tenon/color.hpp"

namespace tenon::opennurbs {

struct Layer {
  std::string name;
  int index = 0;        ///< By which objects refer to it.
  int iges_level = -1;  ///< Negative where it has none.
  std::optional<Color> color = Color{};
};

/// Objects that are placed together, any number of times.
struct Block {
  Uuid id;
  std::string name;
  std::vector<Uuid> members;
  bool is_linked = false;  ///< Its members are in another file.
};

struct ObjectAttributes {
  Uuid id;
  std::string name;
  int layer = 0;
  std::optional<Color> color;
  ColorSource color_source = ColorSource::layer;
  bool in_block = false;
};

/// The kinds of object, as bits, by which a reader can pass over a record without knowing its class.
enum class ObjectType : std::uint32_t { point = 0x1, curve = 0x4, brep = 0x10, mesh = 0x20, block_instance = 0x1000 };

}  // namespace tenon::opennurbs
