#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace tenon {

/// What a file says about itself.
struct Provenance {
  std::string format;  ///< Such as "IGES 5.3".
  std::string unit = "mm";
  double millimetres_per_unit = 1;
  std::string product, author, organization, system, created, description;

  struct EntityCount {
    std::string type;  ///< Such as "144" or "402/7".
    std::string name;  ///< Such as "trimmed surface".
    std::size_t count = 0, untranslated = 0;
  };
  std::vector<EntityCount> entities;
};

}  // namespace tenon
