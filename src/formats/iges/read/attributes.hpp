// Names, colours, levels and line styles.
#pragma once

#include <map>
#include <string>

#include "iges/read/record.hpp"
#include "model/attributes.hpp"

namespace tenon::iges {

/// `own`, with the font and the width of `outer` where it has none.
constexpr LineStyle within(const LineStyle& own, const LineStyle& outer) {
  return {own.font != LineStyle::Font::unset ? own.font : outer.font, own.width > 0 ? own.width : outer.width};
}

class AttributeReader {
 public:
  AttributeReader(const File& file, double millimetres_per_unit);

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
