#include "brlcad/syntax/object.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "brlcad/syntax/bytes.hpp"

namespace tenon::brlcad {
namespace {

constexpr char kFirstByte = 0x76, kLastByte = 0x35;
/// Objects start at multiples of this, and their lengths are counted in it.
constexpr std::size_t kChunk = 8;

// An object starts with three bytes of flags: for itself and its name, for its attributes, and for its body.
constexpr unsigned kPresent = 0x20, kWidthShift = 6;
constexpr unsigned kNotData = 0x03, kHidden = 0x04, kNameWidthShift = 3;
constexpr unsigned kCompressed = 0x07;

// clang-format off
constexpr auto kShapeNames = std::to_array<std::string_view>({
    "", "tor", "tgc", "ell", "arb8", "ars", "half", "rec", "poly", "bspline", "sph", "nmg", "ebm", "vol", "arbn",
    "pipe", "part", "rpc", "rhc", "epa", "ehy", "eto", "grip", "joint", "hf", "dsp", "sketch", "extrude", "submodel",
    "cline", "bot", "combination", "", "binunif", "", "superell", "metaball", "brep", "hyp", "constraint", "revolve",
    "pnts", "annot", "hrt", "datum", "script", "material"});
// clang-format on

std::string_view section(Decoder& in, unsigned flags, unsigned width_shift = kWidthShift) {
  return (flags & kPresent) != 0 ? in.take(in.integer(size_of_width(flags >> width_shift))) : std::string_view();
}

/// It fails at once or not at all, so that the search for a sound object after a damaged one takes linear time.
void decode_attributes(std::string_view bytes, Object& object) {
  if (!bytes.empty() && bytes.back() != '\0') throw Error("the attributes of the object there have no end");
  Decoder in(bytes);
  while (in.left() > 0) {
    const std::string_view key = in.text();
    if (key.empty()) break;
    object.attributes.emplace_back(key, in.left() > 0 ? in.text() : "");
  }
}

/// Adds the object at the front of `rest` if it is data, and returns its length.
std::size_t decode_object(std::string_view rest, std::vector<Object>& objects) {
  Decoder head(rest);
  if (head.take(1)[0] != kFirstByte) throw Error("no object starts there");
  const auto flags = static_cast<unsigned>(head.integer(1)), attribute_flags = static_cast<unsigned>(head.integer(1)),
             body_flags = static_cast<unsigned>(head.integer(1));
  Object object{.kind = static_cast<Kind>(head.integer(2)), .hidden = (flags & kHidden) != 0};
  const std::uint64_t chunks = head.integer(size_of_width(flags >> kWidthShift));
  if (chunks > rest.size() / kChunk) throw Error("the file ends within the object there");
  const std::size_t size = chunks * kChunk, head_size = rest.size() - head.left();
  if (size <= head_size || rest[size - 1] != kLastByte) throw Error("the object there does not end where it says");
  if ((flags & kNotData) != 0) {
    if ((flags & kPresent) != 0) throw Error("the object there has a name, but is marked as free space");
    return size;
  }
  if (((attribute_flags | body_flags) & kCompressed) != 0) throw Error("the object there is compressed");

  Decoder in(rest.substr(head_size, size - head_size - 1));
  object.name = Decoder(section(in, flags, kNameWidthShift)).text();
  const std::string_view attributes = section(in, attribute_flags);
  object.body = section(in, body_flags);
  decode_attributes(attributes, object);
  object.source = {'G', static_cast<std::uint32_t>(objects.size() + 1)};
  objects.push_back(std::move(object));
  return size;
}

/// Appends the length that starts a section, and returns the section's flags.
unsigned add_length(Encoder& out, std::size_t size, unsigned width_shift = kWidthShift) {
  if (size == 0) return 0;
  const unsigned width = width_for(size);
  out.integer(size, size_of_width(width));
  return kPresent | width << width_shift;
}

unsigned add_section(Encoder& out, std::string_view bytes, unsigned width_shift = kWidthShift) {
  const unsigned flags = add_length(out, bytes.size(), width_shift);
  out.bytes.append(bytes);
  return flags;
}

}  // namespace

std::string_view name_of(Kind kind) {
  const auto major = static_cast<unsigned>(kind) >> 8, minor = static_cast<unsigned>(kind) & 0xff;
  if (kind == Kind::attributes) return "attributes";
  if (major >= 8 && major <= 10) return "binary data";
  return major == 1 && minor < kShapeNames.size() && !kShapeNames[minor].empty() ? kShapeNames[minor]
                                                                                 : "unknown object";
}

bool is_geometry(Kind kind) {
  static constexpr auto kShapeless = std::to_array<std::string_view>(
      {"attributes", "binary data", "binunif", "grip", "joint", "constraint", "annot", "datum", "script", "material"});
  return std::ranges::count(kShapeless, name_of(kind)) == 0;
}

std::optional<std::string_view> Object::attribute(std::string_view key) const {
  for (const auto& [own_key, value] : attributes) {
    if (own_key == key) return value;
  }
  return {};
}

std::vector<Object> decode_objects(std::string_view database, Report& report) {
  std::vector<Object> objects;
  bool lost = false;
  for (std::size_t at = 0; at < database.size();) {
    try {
      at += decode_object(database.substr(at), objects);
      lost = false;
    } catch (const Error& cause) {
      if (!lost) fail(report, "g-damaged", {}, fmt::format("the database is damaged at byte {}: {}", at, cause.what()));
      lost = true;
      do at += kChunk;
      while (at < database.size() && database[at] != kFirstByte);
    }
  }
  return objects;
}

Wrapping wrapping_of(const Object& object) {
  Encoder attributes, sections;
  for (const auto& [key, value] : object.attributes) attributes.text(key).text(value);
  if (!object.attributes.empty()) attributes.text("");
  const unsigned name_flags = add_section(sections, Encoder().text(object.name).bytes, kNameWidthShift);
  const unsigned attribute_flags = add_section(sections, attributes.bytes);
  const unsigned body_flags = add_length(sections, object.body.size());

  constexpr std::size_t kFixedBytes = 7;
  const auto chunks_with = [&](std::size_t length_size) {
    return (kFixedBytes + length_size + sections.bytes.size() + object.body.size() + kChunk - 1) / kChunk;
  };
  const unsigned width = width_for(chunks_with(size_of_width(3)));
  const std::size_t chunks = chunks_with(size_of_width(width));
  Encoder out;
  out.integer(kFirstByte, 1).integer(name_flags | width << kWidthShift | (object.hidden ? kHidden : 0), 1);
  out.integer(attribute_flags, 1).integer(body_flags, 1).integer(static_cast<unsigned>(object.kind), 2);
  out.integer(chunks, size_of_width(width)).bytes.append(sections.bytes);
  std::string tail(chunks * kChunk - out.bytes.size() - object.body.size(), '\0');
  tail.back() = kLastByte;
  return {std::move(out.bytes), std::move(tail)};
}

}  // namespace tenon::brlcad
