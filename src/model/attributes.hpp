#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/report.hpp"
#include "tenon/color.hpp"
#include "tenon/line_style.hpp"

namespace tenon {

/// What a file says about a thing apart from its shape.
/// A face shows the nearest colour that is set: its own, its body's, its instance's, its part's, and so on up the
/// tree.
struct Attributes {
  std::string name;  ///< UTF-8.
  std::optional<Color> color;
  std::vector<int> layers;
  Source source;
  LineStyle line{};
};

}  // namespace tenon
