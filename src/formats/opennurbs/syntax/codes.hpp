// The numbers by which an archive tells its chunks and classes apart.
#pragma once

#include <compare>
#include <cstdint>
#include <string_view>

namespace tenon::opennurbs {

/// An archive starts with this, and then its version in eight columns.
inline constexpr std::string_view kSignature = "3D Geometry File Format ";

enum class Code : std::uint32_t {
  comment = 0x00000001,
  end_of_file = 0x00007fff,
  end_of_table = 0xffffffff,
  anonymous = 0x40008000,
  text = 0x40008001,
  component = 0x40008002,

  materials = 0x10000010,
  layers = 0x10000011,
  lights = 0x10000012,
  objects = 0x10000013,
  properties = 0x10000014,
  settings = 0x10000015,
  bitmaps = 0x10000016,
  groups = 0x10000018,
  fonts = 0x10000019,
  dimension_styles = 0x10000020,
  blocks = 0x10000021,
  hatches = 0x10000022,
  line_types = 0x10000023,
  texture_mappings = 0x10000025,
  history = 0x10000026,

  revisions = 0x20008021,
  application = 0x20008024,
  library_version = 0xa0000026,
  units = 0x20008031,
  layer = 0x20008050,
  block = 0x20008076,
  object = 0x20008070,
  object_type = 0x82000071,
  object_attributes = 0x02008072,
  object_user_data = 0x02000073,
  object_history = 0x02008074,
  object_end = 0x8200007f,

  instance_of_class = 0x00027ffa,
  class_id = 0x0002fffb,
  class_data = 0x0002fffc,
  class_end = 0x80027fff,
};

/// A short chunk has a value where others have their length and content.
constexpr bool is_short(Code code) { return (static_cast<std::uint32_t>(code) & 0x80000000) != 0; }
/// The checksum ends the chunk, and covers its content but for the chunks within it.
constexpr bool has_checksum(Code code) { return !is_short(code) && (static_cast<std::uint32_t>(code) & 0x8000) != 0; }
/// The number of bytes in a chunk's length.
constexpr int length_size(int archive_version) { return archive_version < 50 ? 4 : 8; }

/// The two halves of the usual spelling.
struct Uuid {
  std::uint64_t high = 0, low = 0;

  friend constexpr auto operator<=>(const Uuid&, const Uuid&) = default;
};

enum class Class {
  unknown,
  point,
  point_cloud,
  line,
  arc,
  polyline,
  polycurve,
  nurbs_curve,
  plane,
  nurbs_surface,
  revolution,
  sum_surface,
  extrusion,
  brep,
  block_instance,
  block,
  layer,
  mesh,
  subdivision,
  annotation,
};

Class class_of(const Uuid& id);
/// Today's id of the class.
Uuid id_of(Class type);
/// Such as "NURBS curve".
std::string_view name_of(Class type);

constexpr bool is_curve(Class type) { return type >= Class::line && type <= Class::nurbs_curve; }
constexpr bool is_surface(Class type) { return type >= Class::plane && type <= Class::sum_surface; }

enum class TrimType { boundary = 1, mated, seam, singular };
enum class LoopType { outer = 1, inner };
enum class Packing { stored, deflated };
enum class ColorSource { layer, object, material, parent };

/// The mode of an object that is only there as a member of a block.
inline constexpr int kBlockMember = 3;

/// From version 5 on, an object's attributes are a list of tagged items in this order.
enum class Item {
  end,
  name,
  url,
  line_type,
  material,
  rendering,
  color,
  plot_color,
  plot_weight,
  decoration,
  wire_density,
  visible,
  mode,
  color_source,
};

}  // namespace tenon::opennurbs
