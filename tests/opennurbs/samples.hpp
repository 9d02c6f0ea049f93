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

/// A triangle on a spline whose first span is short. Its base is nearly level, a slit runs in from its tip, and the
/// trim of its hole starts with a hook.
Brep awkward_sheet();

/// A coloured block that is placed twice, once mirrored, through a part of its own; a wire; and a point.
Model assembly();

/// Writes the model as .3dm, and returns the report.
Report save(const Model& model, const std::filesystem::path& path);
/// Reads and heals.
Model load(std::string_view content, Report& report);

}  // namespace tenon::test
