#include "vrml/read/colors.hpp"

#include <algorithm>

namespace tenon::vrml {
namespace {

constexpr Vec3 kDefaultDiffuse[] = {{0.8, 0.8, 0.8}};

bool is_fraction(double value) { return value >= 0 && value <= 1; }
bool is_black(std::span<const Vec3> rgb) { return rgb.size() == 1 && rgb[0] == Vec3{}; }

}  // namespace

Color Colors::at(std::size_t index) const {
  const auto fraction = [](double value) { return value > 0 ? std::min(value, 1.0) : 0; };
  const Vec3& own = rgb[index % rgb.size()];
  const double clear = transparency.empty() ? 0 : transparency[std::min(index % rgb.size(), transparency.size() - 1)];
  return {fraction(own.x), fraction(own.y), fraction(own.z), 1 - fraction(clear)};
}

std::span<const Vec3> rgb_in(const View& node, std::string_view field) {
  const bool is_new = !node.context().triples.contains(node.find(field).field);
  const std::span<const Vec3> rgb = node.triples(field);
  const auto is_color = [](const Vec3& own) { return is_fraction(own.x) && is_fraction(own.y) && is_fraction(own.z); };
  if (is_new && !std::ranges::all_of(rgb, is_color)) node.warn_of_value(field, "is brought within 0 and 1");
  return rgb;
}

Colors colors_of_material(const View& material, bool is_lit) {
  const bool is_new = !material.context().reals.contains(material.find("transparency").field);
  const std::span<const double> transparency = material.reals("transparency");
  if (is_new && !std::ranges::all_of(transparency, is_fraction)) {
    material.warn_of_value("transparency", "is brought within 0 and 1");
  }
  const std::span<const Vec3> diffuse = rgb_in(material, "diffuseColor"), emissive = rgb_in(material, "emissiveColor");
  const bool glows = !emissive.empty() && !is_black(emissive);
  if (glows && (!is_lit || diffuse.empty() || is_black(diffuse))) return {emissive, transparency};
  const bool is_clear = !transparency.empty() && transparency[0] > 0;
  return {diffuse.empty() && is_clear ? kDefaultDiffuse : diffuse, transparency};
}

void note_blending(const View& node) {
  node.context().notes.warn("vrml-colors-blended", node.source(),
                            "colours change from corner to corner; each polygon or line takes their mean");
}

}  // namespace tenon::vrml
