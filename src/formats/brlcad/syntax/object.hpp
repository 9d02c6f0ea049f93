// A version 5 database is a header and then a run of named objects, each with attributes and a body.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/report.hpp"

namespace tenon::brlcad {

inline constexpr std::string_view kHeader{"\x76\x01\0\0\0\0\x01\x35", 8};

/// The object that holds the title and the unit.
inline constexpr std::string_view kGlobalName = "_GLOBAL";

/// tenon's own attributes: the name before it was made legal and unique; the layers; and the mark of a combination
/// that only gives a name to one placement of its member.
inline constexpr std::string_view kNameKey = "tenon::name", kLayersKey = "tenon::layers",
                                  kInstanceKey = "tenon::instance";

/// The major type in the high byte, and the minor in the low one.
enum class Kind {
  tor = 0x101,
  tgc = 0x102,
  ell = 0x103,
  arb8 = 0x104,
  half = 0x106,
  rec = 0x107,
  sph = 0x10a,
  pipe = 0x10f,
  eto = 0x115,
  sketch = 0x11a,
  extrude = 0x11b,
  bot = 0x11e,
  combination = 0x11f,
  brep = 0x125,
  revolve = 0x128,
  attributes = 0x200,
};

/// As BRL-CAD calls it, for every kind that it has.
std::string_view name_of(Kind kind);

/// False for data that has no shape, such as attributes, textures, materials and constraints.
bool is_geometry(Kind kind);

/// The four letters that start each kind of segment in a sketch.
inline constexpr std::string_view kLineTag = "lseg", kArcTag = "carc", kBezierTag = "bezi", kSplineTag = "nurb";

enum class BotOrientation { none = 1, counter_clockwise, clockwise };
enum class BotMode { surface = 1, solid, plate, plate_along_ray };

/// It views bytes that are kept elsewhere.
struct Object {
  std::string_view name;
  Kind kind = Kind::attributes;
  std::string_view body;
  std::vector<std::pair<std::string_view, std::string_view>> attributes;
  bool hidden = false;
  Source source;

  std::optional<std::string_view> attribute(std::string_view key) const;
};

/// The named objects of a database, free space aside. Each damaged stretch is an error in the report, and reading goes
/// on at the next sound object.
std::vector<Object> decode_objects(std::string_view database, Report& report);

/// What stands before and after an object's body, which may be too large to copy.
struct Wrapping {
  std::string head, tail;
};

Wrapping wrapping_of(const Object& object);

}  // namespace tenon::brlcad
