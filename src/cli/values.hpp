// The values of options, from text. A wrong one is an Error that names the option.
#pragma once

#include <span>
#include <string_view>

#include "tenon/picture.hpp"

namespace tenon::cli {

double parse_real(std::string_view option, std::string_view text);
/// A whole number, zero or more.
int parse_count(std::string_view option, std::string_view text);

/// An option of the render command.
struct PictureOption {
  std::string_view name;
  std::string_view placeholder;  ///< Empty for a switch.
  std::string_view help;
  void (*apply)(RenderOptions&, std::string_view text);
};

std::span<const PictureOption> picture_options();

}  // namespace tenon::cli
