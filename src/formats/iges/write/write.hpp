// Writing a Model as IGES 5.3.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "base/output_file.hpp"
#include "model/model.hpp"
#include "tenon/diagnostic.hpp"
#include "tenon/iges_options.hpp"

namespace tenon::iges {

/// The entities that faces become.
enum class BrepMode {
  automatic,  ///< B-rep entities for solids, trimmed surfaces for sheets.
  faces,      ///< Trimmed surfaces (144), in one group for each body.
  brep,       ///< Solids (186) and open shells (514).
};

/// The entities that parts and their instances become.
enum class Assemblies {
  automatic,   ///< Solids if the model has CSG, and otherwise subfigures.
  subfigures,  ///< Definitions (308) and their instances (408).
  solids,      ///< Solid assemblies (184) and solid instances (430); a part that is not all solid stays a subfigure.
};

/// Joins the faces of what IGES has no entity for, which is another layer's job. Without it, that is left out.
struct Healer {
  std::function<Brep(Draft)> mesh;
  std::function<Brep(const csg::Primitive&, const Transform&)> primitive;  ///< It gives only solids.
};

struct WriteOptions {
  BrepMode mode = BrepMode::automatic;
  /// The date in the header, which is all that differs between two runs. The default is the present.
  std::optional<std::chrono::sys_seconds> date;
  Assemblies assemblies = Assemblies::automatic;
  bool file_per_part = false;  ///< The files of the parts are companions of the output.
  Healer heal{};
  bool analytic_surfaces = true;  ///< Round B-rep faces lie on entities 192 to 198.
  IgesGlobalOptions global{};
};

/// Writes a healed model; the caller commits the file. What IGES cannot hold is approximated or left out, and reported.
void write(const Model& model, const WriteOptions& options, OutputFile& file, Report& report);

/// The same as a text, which cannot be one file for each part.
std::string written(const Model& model, const WriteOptions& options, const std::filesystem::path& path, Report& report);

/// A file that has no entities.
std::string empty_file(const WriteOptions& options);

}  // namespace tenon::iges
