#pragma once

#include <array>
#include <string_view>

#include "tenon/color.hpp"

namespace tenon::iges {

struct StandardColor {
  std::string_view name;
  Color color;
};

/// The colour numbers 1 to 8.
inline constexpr std::array<StandardColor, 8> kStandardColors{{{"BLACK", {0, 0, 0}},
                                                               {"RED", {1, 0, 0}},
                                                               {"GREEN", {0, 1, 0}},
                                                               {"BLUE", {0, 0, 1}},
                                                               {"YELLOW", {1, 1, 0}},
                                                               {"MAGENTA", {1, 0, 1}},
                                                               {"CYAN", {0, 1, 1}},
                                                               {"WHITE", {1, 1, 1}}}};

}  // namespace tenon::iges
