// What the writers of exact formats are tried on.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "model/model.hpp"

namespace tenon::test {

/// A folder that is removed with its content.
struct Folder {
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  std::filesystem::path path;
};

struct Sample {
  std::string name;
  Brep brep;  ///< One body.
};

/// Solids and sheets with seams, poles, holes, voids, gaps and several turns, small, large and far away.
std::vector<Sample> samples();

/// A coloured block that is placed twice, once mirrored, through a part of its own; a wire; and a point.
Model assembly();

/// A tetrahedron of volume 1 with one red face, too far off for single precision; a green triangle; a line; and a
/// point.
TriangleMesh sample_mesh();

}  // namespace tenon::test
