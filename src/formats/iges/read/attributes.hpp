// Names, colours, levels and line styles.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "iges/read/record.hpp"
#include "model/attributes.hpp"

namespace tenon::iges {

/// `own`, with the font and the width of `outer` where it has none.
constexpr LineStyle within(const LineStyle& own, const LineStyle& outer) {
  return {own.font != LineStyle::Font::unset ? own.font : outer.font, own.width > 0 ? own.width : outer.width};
}

/// Pays for so many copies of a name and a list of layers, which may each be of any length. Short ones are free.
void spend_on_copies(const Record& subject, std::string_view name, const std::vector<int>& layers,
                     std::size_t copies = 1);

/// As the directory entry has it, without its padding.
std::string_view label_of(const Entity& entity);

class AttributeReader {
 public:
  AttributeReader(const MeteredFile& file, double millimetres_per_unit);

  /// The name is that of a name property, or else a subfigure's own, or else the label. A bad colour, level list,
  /// line font or name costs only itself, with a warning.
  Attributes read(const Record& record, Report& report) const;

  /// From the level function properties.
  const std::map<int, std::string>& level_names() const { return level_names_; }

 private:
  std::string name_of(const Record& record) const;

  double width_per_weight_;
  bool has_name_properties_ = false;
  std::map<int, std::string> level_names_;
};

}  // namespace tenon::iges
