#include "api/registry.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "3dm/read.hpp"
#include "3dm/write.hpp"
#include "3mf/read.hpp"
#include "3mf/write.hpp"
#include "api/breps.hpp"
#include "api/face_room.hpp"
#include "api/iges_options.hpp"
#include "api/iges_selection.hpp"
#include "api/stages.hpp"
#include "api/words.hpp"
#include "brlcad/read.hpp"
#include "brlcad/write.hpp"
#include "glb/read.hpp"
#include "glb/write.hpp"
#include "iges/read.hpp"
#include "iges/syntax/fnes.hpp"
#include "iges/write/write.hpp"
#include "obj/read.hpp"
#include "obj/write.hpp"
#include "ply/read.hpp"
#include "ply/write.hpp"
#include "sat/read.hpp"
#include "sat/write.hpp"
#include "step/step.hpp"
#include "stl/read.hpp"
#include "stl/write.hpp"
#include "vrml/read.hpp"
#include "vrml/write.hpp"

namespace tenon {
namespace {

Model read_iges(std::string_view content, std::string_view file_name, const LoadOptions& options, Report& report) {
  if (!options.select.empty()) return read_selected(content, file_name, options, report);
  return iges::read(content, read_options(options, file_name), report);
}

void write_iges(const Model& model, const SaveOptions& options, OutputFile& file, Report& report) {
  const std::optional<Model> repaired = after_steps(options.iges.sequence, model, report);
  iges::write(repaired ? *repaired : model, write_options(options.iges, report), file, report);
}

void write_fnes(const Model& model, const SaveOptions& options, OutputFile& file, Report& report) {
  const std::optional<Model> repaired = after_steps(options.iges.sequence, model, report);
  const iges::WriteOptions own = write_options(options.iges, report);
  file.write(iges::to_fnes(iges::written(repaired ? *repaired : model, own, file.path(), report)));
}

/// Whoever asks for faces or for a B-rep has a receiver that knows no CSG.
template <void (*write)(const Model&, const SaveOptions&, OutputFile&, Report&)>
void in_brep_mode(const Model& model, const SaveOptions& options, OutputFile& file, Report& report) {
  require_room_for_faces(model, file.path());
  const bool keeps_trees = options.iges.brep_mode == IgesOptions::BrepMode::automatic;
  (keeps_trees ? write : without_trees<write>)(model, options, file, report);
}

Model read_g(std::string_view content, std::string_view file_name, const LoadOptions& options, Report& report) {
  return brlcad::read(content, {std::string(file_name), options.millimetres_per_unit, options.limits}, report);
}

void write_g(const Model& model, const SaveOptions& options, OutputFile& file, Report& report) {
  require_positive("the chord", options.mesh.chord);
  brlcad::write(model, {options.g.normal_booleans, options.g.classic_sweeps, options.mesh.chord}, file, report);
}

void write_3dm(const Model& model, const SaveOptions& options, OutputFile& file, Report& report) {
  const booleans::Options for_trees = boolean_options(options.mesh, options.kernel);
  if (!booleans::has_trees(model)) return rhino::write(model, file, report);
  rhino::write(booleans::without_trees(model, for_trees, report), file, report);
}

void write_step(const Model& model, const SaveOptions& options, OutputFile& file, Report& report) {
  require_room_for_faces(model, file.path(), kBytesForStepFace);
  as_breps<step::write>(model, options, file, report);
}

Model read_sat(std::string_view content, std::string_view file_name, const LoadOptions& options, Report& report) {
  return sat::read(content, {std::string(file_name), options.millimetres_per_unit, options.limits}, report);
}

void write_sat(const Model& model, const SaveOptions& options, OutputFile& file, Report& report) {
  sat::WriteOptions own{.date = options.sat.date};
  std::size_t healed = 0;
  own.heal_mesh = [&](Draft faces) {
    for (const FacetSet& set : faces.facets) healed += set.ends.size();
    require_room_for_faces(healed, file.path());
    return heal_mesh(std::move(faces), report);
  };
  own.link_mesh = [&](const TriangleMesh& mesh) { return link_large_mesh(mesh, report); };
  if (options.sat.version == SatOptions::Version::v4) own.version = sat::Version::v4;
  if (options.sat.wires != SatOptions::Wires::automatic)
    own.wire_bodies = options.sat.wires == SatOptions::Wires::bodies;
  sat::write(model, own, file, report);
}

Model read_vrml(std::string_view content, std::string_view file_name, const LoadOptions& options, Report& report) {
  const auto& [library, anywhere] = options.references;
  return vrml::read(content, {std::string(file_name), options.millimetres_per_unit, library, anywhere, options.limits},
                    report);
}

Model read_stl(std::string_view content, std::string_view file_name, const LoadOptions& options, Report& report) {
  return stl::read(content, {std::string(file_name), options.millimetres_per_unit.value_or(1), options.limits}, report);
}

Model read_obj(std::string_view content, std::string_view file_name, const LoadOptions& options, Report& report) {
  const auto& [library, anywhere] = options.references;
  const double unit = options.millimetres_per_unit.value_or(1);
  return obj::read(content, {std::string(file_name), unit, library, anywhere, options.limits}, report);
}

void write_stl(const Model& model, const SaveOptions& options, OutputFile& file, Report& report) {
  stl::write(model, file, report, options.stl.text ? stl::Encoding::text : stl::Encoding::binary);
}

template <auto read>
Model read_plainly(std::string_view content, std::string_view file_name, const LoadOptions& options, Report& report) {
  return read(content, file_name, options.millimetres_per_unit, options.limits, report);
}

template <void (*write)(const Model&, OutputFile&, Report&)>
void without_options(const Model& model, const SaveOptions& /*options*/, OutputFile& file, Report& report) {
  write(model, file, report);
}

const std::vector<FormatEntry>& registry() {
  constexpr bool kTriangles = true;
  static const std::vector<FormatEntry> entries = {
      {"IGES", {".igs", ".iges"}, {iges::recognizes, read_iges, iges::stated_resolution}, {in_brep_mode<write_iges>}},
      {"FNES", {".fnes"}, {iges::is_fnes, read_iges, iges::stated_resolution}, {in_brep_mode<write_fnes>}},
      {"BRL-CAD", {".g"}, {brlcad::recognizes, read_g}, {write_g}},
      {"3DM", {".3dm"}, {rhino::recognizes, read_plainly<rhino::read>}, {write_3dm}},
      {"STEP", {".step", ".stp"}, {step::recognizes, step::read}, {write_step}},
      {"SAT", {".sat"}, {sat::recognizes, read_sat}, {without_trees<write_sat>}},
      {"VRML", {".wrl", ".vrml"}, {vrml::recognizes, read_vrml}, {without_options<vrml::write>, kTriangles}},
      {"PLY", {".ply"}, {ply::recognizes, read_plainly<ply::read>}, {without_options<ply::write>, kTriangles}},
      {"3MF",
       {".3mf"},
       {threemf::recognizes, read_plainly<threemf::read>},
       {without_options<threemf::write>, kTriangles}},
      {"GLB", {".glb"}, {glb::recognizes, read_plainly<glb::read>}, {without_options<glb::write>, kTriangles}},
      // These have no signature, so they come last.
      {"STL", {".stl"}, {stl::recognizes, read_stl}, {write_stl, kTriangles}},
      {"OBJ", {".obj"}, {obj::recognizes, read_obj}, {without_options<obj::write>, kTriangles}},
  };
  return entries;
}

/// What people most often have in place of the file they wanted.
std::string_view diagnosis(std::string_view content) {
  static constexpr auto kSignatures = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"<!doctype html", "it is a web page, as a failed download leaves"},
      {"<html", "it is a web page, as a failed download leaves"},
      {"version https://git-lfs", "it is a Git LFS pointer, which 'git lfs pull' replaces with the file"},
      {"pk\x03\x04", "it is a ZIP archive"},
      {"solid", "it starts like an STL file, but has no facet"},
      {"acis binaryfile", "it is a binary ACIS file (SAB), which its program can also save as SAT"},
      {"asm binaryfile", "it is a binary ACIS file (SAB), which its program can also save as SAT"},
      {"%pdf", "it is a PDF file"},
      {"\x89png", "it is a PNG picture"},
  });
  const std::size_t first = content.find_first_not_of(" \t\r\n");
  if (first == std::string_view::npos) return "it is empty";
  const std::string start = lower_case(content.substr(first, 32));
  for (const auto& [signature, verdict] : kSignatures) {
    if (start.starts_with(signature)) return verdict;
  }
  return "its content is in no known format";
}

}  // namespace

const FormatEntry& format_to_read(std::string_view content, std::string_view file_name) {
  std::vector<std::string_view> names;
  for (const FormatEntry& format : registry()) {
    if (format.reader.read == nullptr) continue;
    if (format.reader.recognizes(content)) return format;
    names.push_back(format.name);
  }
  throw Error(fmt::format("{}: cannot read it: {}; tenon reads {}", file_name, diagnosis(content), listed(names)));
}

const FormatEntry& format_to_write(const std::filesystem::path& path) {
  const std::string extension = lower_case(path.extension().string());
  std::vector<std::string_view> known;
  for (const FormatEntry& format : registry()) {
    if (format.writer.write == nullptr) continue;
    if (std::ranges::count(format.extensions, extension) > 0) return format;
    known.insert(known.end(), format.extensions.begin(), format.extensions.end());
  }
  throw Error(fmt::format("{}: cannot write it: the name must end in {}", path.string(), listed(known)));
}

std::vector<Format> formats() {
  std::vector<Format> all;
  for (const FormatEntry& format : registry()) all.push_back(format.description());
  return all;
}

Format output_format(const std::filesystem::path& path) { return format_to_write(path).description(); }

}  // namespace tenon
