#include "iges/write/styles.hpp"

#include <algorithm>
#include <utility>

#include "iges/standard_colors.hpp"

namespace tenon::iges::out {
namespace {

/// A directory field has eight columns, and zero in it means no level.
constexpr bool fits_level_field(int level) { return level > 0 && level <= 99'999'999; }

}  // namespace

bool is_blank(const Attributes& attributes) {
  const bool plain_line = attributes.line.font <= LineStyle::Font::solid && attributes.line.width == 0;
  return attributes.name.empty() && !attributes.color && attributes.layers.empty() && plain_line;
}

Pointer Styles::add(Entity entity, const Attributes& attributes, Dependence dependence) {
  entity.entry.dependence = dependence;
  entity.entry.level = level_field(attributes.layers);
  entity.entry.line_font = static_cast<int>(attributes.line.font);  // which has the numbers of IGES
  entity.entry.line_weight = weights_.weight_of(attributes.line.width);
  if (attributes.color) entity.entry.color = color_field(*attributes.color, attributes.source);
  if (!attributes.name.empty()) {
    const Pointer name = entities_.add({.type = 406, .form = 15}, Parameters(1, attributes.name));
    const int associativities = 0, properties = 1;
    entity.parameters.add(associativities, properties, name);
  }
  return entities_.add(entity.entry, entity.parameters);
}

void Styles::define(const Attributes& attributes) {
  level_field(attributes.layers);
  if (attributes.color) color_field(*attributes.color, attributes.source);
}

void Styles::name_levels(const std::map<int, std::string>& names) {
  for (const auto& [level, name] : names) {
    const int function_code = 0;
    entities_.add({.type = 406, .form = 3, .dependence = Dependence::none, .level = level_field({level})},
                  Parameters(2, function_code, name));
  }
}

int Styles::color_field(const Color& color, const Source& source) {
  if (color.opacity < 1 && whole_ == nullptr && !std::exchange(opacity_reported_, true)) {
    warn(report_, "iges-opacity-dropped", source, "IGES has no transparency, so colours were written opaque");
  }
  const auto* standard =
      std::ranges::find(kStandardColors, Color{color.red, color.green, color.blue}, &StandardColor::color);
  if (standard != kStandardColors.end()) return static_cast<int>(standard - kStandardColors.begin()) + 1;
  if (whole_ != nullptr) return -whole_->colors_.at({color.red, color.green, color.blue}).card;
  const auto [place, is_new] = colors_.try_emplace({color.red, color.green, color.blue});
  if (is_new) {
    place->second = entities_.add({.type = 314, .dependence = Dependence::none, .use = Use::definition},
                                  Parameters(100 * color.red, 100 * color.green, 100 * color.blue));
  }
  return -place->second.card;
}

int Styles::level_field(const std::vector<int>& layers) {
  if (layers.empty()) return 0;
  if (layers.size() == 1 && fits_level_field(layers[0])) return layers[0];
  if (whole_ != nullptr) return -whole_->level_lists_.at(layers).card;
  const auto [place, is_new] = level_lists_.try_emplace(layers);
  if (is_new) {
    place->second = entities_.add({.type = 406, .form = 1, .dependence = Dependence::none, .use = Use::definition},
                                  Parameters(layers.size(), layers));
  }
  return -place->second.card;
}

}  // namespace tenon::iges::out
