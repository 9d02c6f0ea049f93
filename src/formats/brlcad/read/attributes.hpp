// What the attributes of objects mean.
#pragma once

#include <map>
#include <optional>

#include "brlcad/read/directory.hpp"
#include "model/attributes.hpp"
#include "tenon/provenance.hpp"

namespace tenon::brlcad {

bool is_region(const Object& object);
/// Whether it is a region of air.
bool is_air(const Object& object);
/// Whether its colour replaces those of everything below it.
bool imposes_color(const Object& object);

/// The database's table of colours for ranges of region ids.
class ColorTable {
 public:
  explicit ColorTable(const Directory& directory);

  /// Its name, layers and colour; for a region that has no colour, that of its id.
  Attributes attributes_of(const Object& object) const;

 private:
  std::map<double, std::optional<Color>> colors_{{-kInfinity, std::nullopt}};  ///< From each id up to the next.
};

Provenance provenance_of(const Directory& directory);

/// Says which of the objects' attributes the model has no place for.
void report_attributes(const Directory& directory, Report& report);

}  // namespace tenon::brlcad
