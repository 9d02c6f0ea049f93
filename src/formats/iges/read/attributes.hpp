// Names, colours and levels.
#pragma once

#include <map>
#include <string>

#include "iges/read/record.hpp"
#include "model/attributes.hpp"

namespace tenon::iges {

class AttributeReader {
 public:
  explicit AttributeReader(const File& file);

  /// The name is that of a name property, or else a subfigure's own, or else the label. A bad colour, level list or
  /// name costs only itself, with a warning.
  Attributes read(const Record& record, Report& report) const;

  /// From the level function properties.
  const std::map<int, std::string>& level_names() const { return level_names_; }

 private:
  std::string name_of(const Record& record) const;

  bool has_name_properties_ = false;
  std::map<int, std::string> level_names_;
};

}  // namespace tenon::iges
