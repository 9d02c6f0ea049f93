#include "render/svg.hpp"

#include <fmt/format.h>

#include <iterator>

namespace tenon::draw {
namespace {

/// Such as: stroke="rgb(0,0,0)" stroke-opacity="1".
std::string paint(std::string_view attribute, const Color& color) {
  return fmt::format(R"x({0}="rgb({1:.0f},{2:.0f},{3:.0f})" {0}-opacity="{4:.3g}")x", attribute, 255 * color.red,
                     255 * color.green, 255 * color.blue, color.opacity);
}

}  // namespace

std::string svg_document(std::span<const Stroke> strokes, const RenderOptions& options) {
  std::string text;
  const auto out = std::back_inserter(text);
  fmt::format_to(out, R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}")",
                 options.width, options.height);
  text += " fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n";
  fmt::format_to(out, "<rect width=\"100%\" height=\"100%\" {}/>\n", paint("fill", options.background));
  for (std::size_t i = 0; i < strokes.size(); ++i) {
    const auto& [pen, points] = strokes[i];
    if (i == 0 || strokes[i - 1].pen != pen) {
      fmt::format_to(out, "<path {} stroke-width=\"{:.3g}\" d=\"", paint("stroke", pen.color), pen.width);
    }
    for (std::size_t k = 0; k < points.size(); ++k) {
      fmt::format_to(out, "{}{:.2f},{:.2f}", k == 0 ? "\nM" : " ", points[k].u, points[k].v);
    }
    if (i + 1 == strokes.size() || strokes[i + 1].pen != pen) text += "\"/>\n";
  }
  return text + "</svg>\n";
}

}  // namespace tenon::draw
