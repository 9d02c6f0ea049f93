// Reading IGES, up to version 5.3. docs/iges.md says what becomes of each entity.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/model.hpp"
#include "tenon/diagnostic.hpp"
#include "tenon/iges_options.hpp"
#include "tenon/limits.hpp"

namespace tenon::iges {

struct File;

struct ReadOptions {
  std::string file_name;                       ///< For messages, and to know the file again if it is referred to.
  std::optional<double> millimetres_per_unit;  ///< Replaces the unit and model scale of every file.
  std::vector<std::filesystem::path> folders;  ///< Where referenced files may lie, as for a Library.
  bool anywhere = false;                       ///< References may lead out of the folders.
  IgesCurves curves{};
  /// The places of the entities to take, whatever their flags. The default is the visible, independent ones.
  std::optional<std::vector<std::size_t>> chosen{};
  ReadLimits limits{};
};

/// Whether the text (as read_input gives it) starts like an IGES file, in the fixed, compressed or FNES form.
bool recognizes(std::string_view text);

/// The resolution in the header, in the file's unit, if there is one above zero.
std::optional<double> stated_resolution(std::string_view text);

/// The geometry of the file and of those that it refers to, as Drafts and CsgTrees in millimetres. A bad entity is left
/// out, with an error in the report; an Error is thrown only if the text is not IGES, is cut before its first
/// parameters, or is past a limit.
Model read(std::string_view text, const ReadOptions& options, Report& report);
Model read(File parsed, const ReadOptions& options, Report& report);

}  // namespace tenon::iges
