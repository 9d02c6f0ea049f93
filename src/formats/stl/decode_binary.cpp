#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "stl/decode.hpp"
#include "stl/layout.hpp"

namespace tenon::stl {
namespace {

template <class T>
T value_at(std::string_view bytes, std::size_t offset) {
  static_assert(std::endian::native == std::endian::little);
  T value;
  std::memcpy(&value, &bytes[offset], sizeof value);
  return value;
}

struct Facet {
  Vec3 normal;
  std::array<Vec3, 3> corners;
  std::uint16_t spare;
};

Facet facet_at(std::string_view bytes, std::size_t index) {
  const std::size_t offset = kStart + index * kRecord;
  const auto numbers = value_at<std::array<float, 12>>(bytes, offset);
  const auto point = [&](int i) { return Vec3{numbers[i], numbers[i + 1], numbers[i + 2]}; };
  return {point(0), {point(3), point(6), point(9)}, value_at<std::uint16_t>(bytes, offset + sizeof numbers)};
}

std::size_t stated_count(std::string_view bytes) { return value_at<std::uint32_t>(bytes, kHeader); }
std::size_t room_for(std::string_view bytes) { return (bytes.size() - kStart) / kRecord; }

/// The colour that Materialise's programs put in the header: "COLOR=" and four bytes.
std::optional<Color> header_color(std::string_view header) {
  constexpr std::string_view kKey = "COLOR=";
  const std::size_t at = header.find(kKey);
  if (at == std::string_view::npos || at + kKey.size() + 4 > header.size()) return std::nullopt;
  const auto [red, green, blue, alpha] = value_at<std::array<std::uint8_t, 4>>(header, at + kKey.size());
  return Color{red / 255.0, green / 255.0, blue / 255.0, alpha == 0 ? 1 : alpha / 255.0};
}

/// Five bits a channel. Materialise has red lowest, and clears the top bit for a facet with its own colour; VisCAM and
/// SolidView have blue lowest, and set it.
std::optional<Color> facet_color(std::uint16_t spare, bool materialise) {
  if ((spare >> 15 != 0) == materialise) return std::nullopt;
  const double low = (spare & 31) / 31.0, middle = (spare >> 5 & 31) / 31.0, high = (spare >> 10 & 31) / 31.0;
  return materialise ? Color{low, middle, high} : Color{high, middle, low};
}

std::size_t count_to_read(std::string_view bytes, Report& report) {
  const std::size_t stated = stated_count(bytes), room = room_for(bytes);
  if (stated > room) {
    fail(report, "stl-cut-short", {}, fmt::format("the file ends after {} of its {} facets", room, stated));
  } else if (stated < room && (bytes.size() - kStart) % kRecord == 0) {
    warn(report, "stl-count-wrong", {}, fmt::format("the file counts {} facets, but holds {}", stated, room));
  } else {
    if (const std::size_t more = bytes.size() - kStart - stated * kRecord; more > 0) {
      warn(report, "stl-count-wrong", {}, fmt::format("skipped {} bytes after the last of {} facets", more, stated));
    }
    return stated;
  }
  return room;
}

}  // namespace

bool is_whole_binary(std::string_view bytes) {
  return bytes.size() >= kStart && bytes.size() == kStart + kRecord * stated_count(bytes);
}

bool seems_binary(std::string_view bytes) {
  if (bytes.size() < kStart + kRecord) return false;
  bool any_area = false;
  for (std::size_t i = 0; i < std::min<std::size_t>(room_for(bytes), 8); ++i) {
    const auto [normal, corners, spare] = facet_at(bytes, i);
    if (normal != Vec3{} && !(std::abs(length(normal) - 1) < 0.01)) return false;
    if (!std::ranges::all_of(corners, [](const Vec3& corner) { return length(corner) < 1e12; })) return false;
    any_area = any_area || length(cross(corners[1] - corners[0], corners[2] - corners[0])) > 1e-24;
  }
  return any_area;
}

Content decode_binary(std::string_view bytes, const ReadOptions& options, Report& report) {
  const std::string_view header = bytes.substr(0, kHeader);
  const std::string words = to_utf8(header.substr(0, std::min(header.find('\0'), header.find("COLOR="))));
  Content content{.facets = count_to_read(bytes, report), .header = std::string(trimmed(words))};
  require_within(options.limits, &ReadLimits::entities, content.facets, options.file_name);

  const std::optional<Color> common = header_color(header);
  // Some programs write the header's colour and leave every spare word zero, which does not mean black.
  bool any_spare = false;
  for (std::size_t i = 0; common && !any_spare && i < content.facets; ++i) any_spare = facet_at(bytes, i).spare != 0;

  SetBuilder plain, colored;
  plain.set.attributes.color = common;
  std::size_t bad = 0, first_bad = 0;
  for (std::size_t i = 0; i < content.facets; ++i) {
    const Facet facet = facet_at(bytes, i);
    if (!std::ranges::all_of(facet.corners, is_finite)) {
      if (bad++ == 0) first_bad = i;
      continue;
    }
    std::optional<Color> color = facet_color(facet.spare, any_spare);
    if (!color && any_spare) color = common;
    SetBuilder& builder = color ? colored : plain;
    if (i + 16 < content.facets) builder.expect(facet_at(bytes, i + 16).corners);
    builder.add(facet.corners);
    if (color) colored.set.colors.push_back(*color);
  }
  std::move(plain).finish(content);
  std::move(colored).finish(content);
  if (bad > 0) {
    fail(report, "stl-bad-facet", {'F', static_cast<std::uint32_t>(first_bad + 1)},
         fmt::format("a corner is not a finite point; {} such facets are left out", bad));
  }
  return content;
}

}  // namespace tenon::stl
