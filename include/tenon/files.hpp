// Loading and saving. Options are aggregates that gain fields over time, so set them by name.
#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tenon/diagnostic.hpp"
#include "tenon/document.hpp"
#include "tenon/healing.hpp"
#include "tenon/iges_options.hpp"
#include "tenon/length_unit.hpp"
#include "tenon/limits.hpp"

namespace tenon {

/// Where the files that an input refers to are looked for, and may lie.
struct References {
  /// Searched in turn, after the folder of the file that holds the reference.
  std::vector<std::filesystem::path> library{};
  /// Lets a reference lead out of the input's folder and the library, by "..", a link or an absolute path.
  bool anywhere = false;
};

/// What is kept of the things that a file says apart from shapes.
struct KeptAttributes {
  bool names = true, colors = true, layers = true;
};

/// The helper program, built on Open CASCADE, that reads and writes STEP and works out the faces of Booleans.
struct KernelOptions {
  /// The default is what the environment variable TENON_OCCT names, or else tenon-occt beside the library or the
  /// executable, or in ../libexec/tenon from there.
  std::filesystem::path program{};
  /// The processor time, in seconds, after which it is stopped. The default is 20 for each Boolean and 0.005
  /// more for each operand, and for STEP 60 and 10 more for each megabyte.
  std::optional<double> time_limit{};
};

struct LoadOptions {
  Healing healing{};
  /// Overrides the unit that the file states or implies: 25.4 reads its numbers as inches.
  std::optional<double> millimetres_per_unit{};
  References references{};
  ReadLimits limits{};
  /// For Document::unit(). The lengths in options and in diagnostics are millimetres whatever it is.
  LengthUnit working_unit = LengthUnit::millimetre;
  KeptAttributes attributes{};
  IgesCurves iges_curves{};
  /// Which entities of an IGES file to take, such as "level(5)" or "D143"; docs/iges-model.md has the language.
  std::string select{};
  KernelOptions kernel{};
};

struct Loaded {
  Document document;
  Report report;  ///< What was repaired, assumed or lost.
};

/// Reads and heals a file, whose content decides the format. Throws Error only if nothing can be read, or an option
/// is out of range.
Loaded load(const std::filesystem::path& path, const LoadOptions& options = {});

/// The same for a file in memory; `file_name` is for messages. It has no folder, so only the library is searched.
Loaded load_bytes(std::string bytes, std::string_view file_name, const LoadOptions& options = {});

struct IgesOptions {
  enum class BrepMode {
    automatic,  ///< B-rep entities for solids, trimmed surfaces for sheets.
    faces,      ///< Trimmed surfaces (144).
    brep,       ///< Solids (186) and open shells (514).
  };
  BrepMode brep_mode = BrepMode::automatic;
  /// The date in the header, which is all that differs between two runs. The default is the present.
  std::optional<std::chrono::sys_seconds> date{};

  enum class Assemblies {
    automatic,   ///< Solids if the document has CSG, and otherwise subfigures.
    subfigures,  ///< Definitions (308) and their instances (408), which most readers know.
    solids,      ///< Solid assemblies (184) and solid instances (430).
  };
  Assemblies assemblies = Assemblies::automatic;
  /// Puts each placed part into a file of its own, beside the output and named after both.
  bool file_per_part = false;
  /// Round B-rep faces lie on cylinders, cones, spheres and tori (192 to 198), or else on surfaces of revolution (120).
  bool analytic_surfaces = true;
  IgesGlobalOptions global{};
  RepairSequence sequence{};  ///< Applied to a copy of the document before it is written.
};

/// For every format that holds triangles.
struct MeshOptions {
  /// The largest distance from the mesh to the exact shape, in millimetres. The default is a two-thousandth of each
  /// part's diagonal.
  std::optional<double> chord{};
  /// The most that the normal may turn across a triangle, from 1 to 90.
  double angle_degrees = 20;
};

struct StlOptions {
  bool text = false;
};

/// For BRL-CAD databases that older tools must read.
struct GOptions {
  bool normal_booleans = false;  ///< Each combination is a union of terms, in which no union stands.
  /// Revolutions become stacks of cones and extrusions become facets, within MeshOptions::chord.
  bool classic_sweeps = false;
};

struct StepOptions {
  enum class Schema { ap214, ap242 };
  Schema schema = Schema::ap214;
  /// The date in the header, which is all that differs between two runs. The default is the present.
  std::optional<std::chrono::sys_seconds> date{};
};

struct SatOptions {
  enum class Version {
    v7,  ///< 7.0, which has tolerant edges.
    v4,  ///< 4.0, for programs that read nothing newer.
  };
  Version version = Version::v7;
  enum class Wires {
    automatic,  ///< Bodies if the document has no faces, and otherwise edges.
    bodies,     ///< Wire bodies, for which some readers refuse a whole file.
    edges,      ///< Edges that belong to no body, which some readers pass over.
  };
  Wires wires = Wires::automatic;
  /// The date in the header, which is all that differs between two runs. The default is the present.
  std::optional<std::chrono::sys_seconds> date{};
};

struct SaveOptions {
  IgesOptions iges{};
  MeshOptions mesh{};
  StlOptions stl{};
  GOptions g{};
  KeptAttributes attributes{};
  StepOptions step{};
  KernelOptions kernel{};
  SatOptions sat{};
};

/// Writes the format that the extension names, and says what had to be approximated or left out. The file appears
/// whole or not at all: after an Error, an older file of that name is untouched.
Report save(const Document& document, const std::filesystem::path& path, const SaveOptions& options = {});

struct Format {
  std::string_view name;                     ///< Such as "IGES".
  std::vector<std::string_view> extensions;  ///< Such as ".igs"; the usual one first.
  bool readable = false, writable = false;
};

std::vector<Format> formats();

/// The format that save() would write. Throws the same Error as save() if there is none.
Format output_format(const std::filesystem::path& path);

}  // namespace tenon
