// What a picture shows, and from where.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "tenon/color.hpp"
#include "tenon/space.hpp"

namespace tenon {

/// Where the camera stands. It always frames the whole model.
struct View {
  enum class Up { z, y };

  /// The turn about the up axis from the front, counter-clockwise seen from above: at 90 the camera is on the +x side.
  /// The front is the -y side where z is up, and the +z side where y is.
  double azimuth_degrees = 45;
  /// Above the horizon, from -90 to 90. With the default azimuth, the default is the isometric view.
  double elevation_degrees = 35.264389682754654;
  Up up = Up::z;
  /// For perspective, the angle under which the eye sees a ball round the model, from 1 to 120. None is orthographic.
  std::optional<double> perspective_degrees{};
  double zoom = 1;               ///< From 0.01 to 1000.
  std::optional<Vec3> target{};  ///< The point to put in the middle, in place of the model's own middle.
};

struct RenderOptions {
  enum class Style {
    shaded,     ///< Ray-traced faces.
    wireframe,  ///< Edges and iso-curves only.
  };
  enum class HiddenLines { faint, solid, removed };

  int width = 1200, height = 900;  ///< In pixels, from 16 to 8192.
  View view{};
  Style style = Style::shaded;
  Color background{1, 1, 1, 1};
  bool mark_free_edges = false;  ///< In red, and paler where they are hidden.

  bool edges = true;    ///< Shaded: draw the edges and outlines of faces. Wires and points are always drawn.
  bool shadows = true;  ///< Shaded: soft shadows on the model and under it, which take most of the time.

  int iso_curves = 3;                             ///< Wireframe: across each face in each direction, up to 100.
  HiddenLines hidden_lines = HiddenLines::faint;  ///< Wireframe.
};

struct Image {
  int width = 0, height = 0;
  /// Red, green, blue (sRGB, not premultiplied) and opacity, row by row from the top.
  std::vector<std::uint8_t> pixels;
};

}  // namespace tenon
