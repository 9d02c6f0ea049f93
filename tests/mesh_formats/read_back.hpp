// Small readers that turn each mesh format into the triangles that a viewer would show.
#pragma once

#include <array>
#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "tenon/color.hpp"
#include "tenon/space.hpp"

namespace tenon::test {

struct Facet {
  std::array<Vec3, 3> corners;  ///< In millimetres with z up, counter-clockwise from the front.
  Color color;
};

struct Scene {
  std::vector<Facet> facets;
  std::set<std::string> names;
  std::size_t stored_triangles = 0;  ///< Where parts are shared.
  std::size_t segments = 0, points = 0;
};

Scene read_binary_stl(const std::filesystem::path& path);
Scene read_text_stl(const std::filesystem::path& path);
Scene read_ply(const std::filesystem::path& path);
Scene read_obj(const std::filesystem::path& path);
Scene read_3mf(const std::filesystem::path& path);
Scene read_glb(const std::filesystem::path& path);

}  // namespace tenon::test
