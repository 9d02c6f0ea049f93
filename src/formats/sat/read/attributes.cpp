#include "sat/read/attributes.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"

namespace tenon::sat::in {
namespace {

/// After its four pointers, an attribute of ACIS 8 or later says what each of 18 operations does to it.
constexpr std::size_t kActions = 18;

/// What follows the pointers and the actions.
Fields own_fields(const File& file, Ref id) {
  Fields in(file, id);
  for (int i = 0; i < 4; ++i) in.pointer();
  Fields after = in;
  std::size_t digits = 0;
  for (; digits < kActions && after.at_number() && after.peek().size() == 1; ++digits) after.word();
  return digits == kActions ? after : in;
}

std::optional<Color> read_color(std::string_view type, Fields& in) {
  if (type == "rgb_color-st-attrib") {
    const auto channel = [&] { return std::clamp(in.number(), 0.0, 1.0); };
    return Color{channel(), channel(), channel()};
  }
  if (type == "truecolor-adesk-attrib") {
    constexpr std::int64_t kByColor = 0xc2;  // rather than by layer or by index
    const std::int64_t packed = in.integer();
    const auto byte = [&](int place) { return static_cast<int>(packed >> 8 * place & 0xff); };
    if (byte(3) == kByColor) return Color{byte(2) / 255.0, byte(1) / 255.0, byte(0) / 255.0};
  }
  if (type == "colour-tsl-attrib") {
    constexpr auto kPalette =
        std::to_array<Color>({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 1, 1}, {1, 1, 0}, {1, 0, 1}, {1, 1, 1}});
    if (const std::int64_t index = in.integer(); index >= 0 && index < std::ssize(kPalette)) return kPalette[index];
  }
  return std::nullopt;
}

/// The first string, past the words or numbers for what splitting, merging and so on do to a generic attribute.
std::string_view first_string(Fields& in, int version) {
  constexpr int kMarksStrings = 700;
  while (version >= kMarksStrings ? !in.peek().starts_with('@') : !in.at_number()) in.word();
  return in.string();
}

std::string_view read_name(std::string_view type, Fields& in, int version) {
  if (type == "name_attrib-gen-attrib") return first_string(in, version);
  if (type == "string_attrib-name_attrib-gen-attrib") {
    // Those of Fusion, Abaqus, Spatial's translators and Sesam.
    constexpr auto kKeys = std::to_array<std::string_view>({"name", "HKS_PART_NAME", "ATTRIB_XACIS_NAME", "dnvscp"});
    if (std::ranges::count(kKeys, first_string(in, version)) > 0) return in.string();
  }
  if (type == "simple-snl-attrib" && in.peek().ends_with(" NEW_SIMPLE_ATTRIB")) {  // Cubit's: a count, and strings
    in.word();
    if (in.integer() > 1 && in.string() == "ENTITY_NAME") return in.string();
  }
  return {};
}

}  // namespace

AttributeIndex::AttributeIndex(const Entities& entities, Report& report)
    : entities_(entities), used_(entities.file().records().size()) {
  const File& file = entities.file();
  for (const Ref id : entities.ids()) {
    const Ref owner = entities[id].owner;
    if (entities[id].kind != Kind::attrib || !owner) continue;
    try {
      Fields in = own_fields(file, id);
      const std::string_view type = file.records()[id].type;
      const std::optional<Color> color = read_color(type, in);
      const std::string_view name = read_name(type, in, file.header().version);
      if (!color && name.empty()) continue;
      used_[id] = true;
      Attributes& own = by_owner_[owner.index];
      if (color && (!own.color || type == "rgb_color-st-attrib")) own.color = color;
      if (own.name.empty()) own.name = to_utf8(name);
    } catch (const BadRecord& fault) {
      warn(report, "sat-invalid-record", entities.source(id), fault.what());
    }
  }
}

Attributes AttributeIndex::of(Ref id) const {
  if (!id) return {};
  const auto found = by_owner_.find(id.index);
  Attributes attributes = found == by_owner_.end() ? Attributes{} : found->second;
  attributes.source = entities_.source(id);
  return attributes;
}

}  // namespace tenon::sat::in
