#include "cli/values.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <optional>

#include "tenon/diagnostic.hpp"
#include "tenon/render.hpp"

namespace tenon::cli {
namespace {

[[noreturn]] void refuse(std::string_view option, std::string_view wanted, std::string_view text) {
  throw Error(fmt::format("{} needs {}, not '{}'", option, wanted, text));
}

template <class Number, class... Base>
std::optional<Number> number_in(std::string_view text, Base... base) {
  Number value{};
  const char* const end = text.data() + text.size();
  const auto parsed = std::from_chars(text.data(), end, value, base...);
  return parsed.ec == std::errc() && parsed.ptr == end ? std::optional(value) : std::nullopt;
}

/// Exactly N numbers with a separator between them.
template <class Number, std::size_t N>
std::array<Number, N> parse_list(std::string_view option, std::string_view wanted, std::string_view text,
                                 char separator) {
  std::array<Number, N> numbers{};
  std::string_view rest = text;
  for (std::size_t i = 0; i < N; ++i) {
    const std::size_t end = i + 1 < N ? rest.find(separator) : rest.size();
    const std::optional<Number> number = number_in<Number>(rest.substr(0, end));
    if (!number || end == std::string_view::npos) refuse(option, wanted, text);
    numbers[i] = *number;
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  return numbers;
}

void set_size(RenderOptions& options, std::string_view text) {
  const auto [width, height] = parse_list<int, 2>("--size", "a size such as 800x600", text, 'x');
  options.width = width;
  options.height = height;
}

void set_view(RenderOptions& options, std::string_view text) {
  View view;
  if (text.find_first_of("0123456789") == std::string_view::npos) {
    view = named_view(text);
  } else {
    const auto [azimuth, elevation] = parse_list<double, 2>("--view", "a name, or two angles such as 30,20", text, ',');
    view = {azimuth, elevation};
  }
  options.view.azimuth_degrees = view.azimuth_degrees;
  options.view.elevation_degrees = view.elevation_degrees;
}

void set_up(RenderOptions& options, std::string_view text) {
  if (text != "z" && text != "y") refuse("--up", "z or y", text);
  options.view.up = text == "z" ? View::Up::z : View::Up::y;
}

void set_target(RenderOptions& options, std::string_view text) {
  const auto [x, y, z] = parse_list<double, 3>("--target", "a point such as 10,0,2.5", text, ',');
  options.view.target = Vec3{x, y, z};
}

void set_background(RenderOptions& options, std::string_view text) {
  if (text == "white" || text == "black" || text == "none") {
    const double level = text == "black" ? 0 : 1;
    options.background = {level, level, level, text == "none" ? 0.0 : 1.0};
    return;
  }
  const std::string_view digits = text.substr(text.starts_with('#') ? 1 : 0);
  const std::optional<unsigned> packed = number_in<unsigned>(digits, 16);
  if (!packed || digits.size() != 6) refuse("--background", "white, black, none or a colour such as f0f2f5", text);
  options.background = {(*packed >> 16) / 255.0, (*packed >> 8 & 255) / 255.0, (*packed & 255) / 255.0};
}

void set_hidden_lines(RenderOptions& options, std::string_view text) {
  using enum RenderOptions::HiddenLines;
  if (text != "faint" && text != "solid" && text != "removed")
    refuse("--hidden-lines", "faint, solid or removed", text);
  options.hidden_lines = text == "faint" ? faint : text == "solid" ? solid : removed;
}

// clang-format off
constexpr auto kPictureOptions = std::to_array<PictureOption>({
    {"--size", "WxH", "In pixels. Default: 1200x900.", set_size},
    {"--view", "NAME|AZ,EL", "iso, front, back, left, right, top, bottom, or azimuth and elevation\nin degrees. Default: iso.",
     set_view},
    {"--up", "z|y", "The axis that points up. Default: z.", set_up},
    {"--perspective", "", "Use perspective. Default: orthographic.",
     [](RenderOptions& options, std::string_view) { options.view.perspective_degrees = 25; }},
    {"--fov", "DEGREES", "Use perspective with this field of view in place of 25.",
     [](RenderOptions& options, std::string_view text) { options.view.perspective_degrees = parse_real("--fov", text); }},
    {"--zoom", "FACTOR", "Magnify the middle of the picture.",
     [](RenderOptions& options, std::string_view text) { options.view.zoom = parse_real("--zoom", text); }},
    {"--target", "X,Y,Z", "Put this point in the middle.", set_target},
    {"--background", "COLOR", "white, black, none or RRGGBB. Default: white.", set_background},
    {"--free-edges", "", "Mark in red the edges that have a face on one side only.",
     [](RenderOptions& options, std::string_view) { options.mark_free_edges = true; }},
    {"--no-edges", "", "Leave out the edges and outlines of faces.",
     [](RenderOptions& options, std::string_view) { options.edges = false; }},
    {"--no-shadows", "", "Leave out the soft shadows, which take most of the time.",
     [](RenderOptions& options, std::string_view) { options.shadows = false; }},
    {"--wireframe", "", "Plot edges and iso-curves only.",
     [](RenderOptions& options, std::string_view) { options.style = RenderOptions::Style::wireframe; }},
    {"--iso-curves", "N", "In a wireframe, across each face in each direction. Default: 3.",
     [](RenderOptions& options, std::string_view text) { options.iso_curves = parse_count("--iso-curves", text); }},
    {"--hidden-lines", "HOW", "In a wireframe: faint, solid or removed. Default: faint.", set_hidden_lines},
});
// clang-format on

}  // namespace

double parse_real(std::string_view option, std::string_view text) {
  const std::optional<double> value = number_in<double>(text);
  if (!value) refuse(option, "a number", text);
  return *value;
}

int parse_count(std::string_view option, std::string_view text) {
  const std::optional<int> value = number_in<int>(text);
  if (!value || *value < 0) refuse(option, "a whole number, zero or more", text);
  return *value;
}

std::span<const PictureOption> picture_options() { return kPictureOptions; }

}  // namespace tenon::cli
