#include "tenon/files.hpp"

#include <algorithm>
#include <new>
#include <utility>

#include "api/access.hpp"
#include "api/breps.hpp"
#include "api/loading.hpp"
#include "api/registry.hpp"
#include "api/stages.hpp"
#include "api/triangles.hpp"
#include "api/words.hpp"
#include "base/input.hpp"
#include "base/ledger.hpp"
#include "base/progress.hpp"
#include "mesh/tessellate.hpp"

namespace tenon {
namespace {

bool has_geometry(const Part& part) {
  const Brep* brep = part.brep();
  if (brep == nullptr) return !std::holds_alternative<std::monostate>(part.shape);
  return !brep->faces.empty() || !brep->wires.empty() || !brep->points.empty();
}

Loaded read_and_heal(std::string bytes, std::string_view file_name, const LoadOptions& options) {
  require_valid(options);
  std::string content = unwrapped(std::move(bytes), file_name, options.limits);
  const FormatEntry& format = format_to_read(content, file_name);
  if (!options.select.empty() && format.name != "IGES") {
    throw Error(std::string(file_name) + ": selections are for IGES files, and this is " + std::string(format.name));
  }
  Report report;
  const Reader& reader = format.reader;
  Model model = reader.read(content, file_name, options, report);
  const std::optional<double> resolution = reader.resolution != nullptr ? reader.resolution(content) : std::nullopt;
  std::string().swap(content);  // Healing needs the room.
  return finished(std::move(model), file_name, options, resolution, std::move(report));
}

template <class Work>
Loaded loading(std::string_view file_name, Work work) {
  const Stage stage("reading");
  Ledger ledger;
  try {
    return work();
  } catch (const std::bad_alloc&) {
    throw Error(std::string(file_name) + ": out of memory");
  }
}

}  // namespace

Model triangles_of(const Model& model, const MeshOptions& options, Report& report, const KernelOptions& kernel) {
  const booleans::Options for_trees = boolean_options(options, kernel);
  require_range("the mesh angle", options.angle_degrees, 1, 90);
  std::optional<Model> evaluated;
  if (booleans::has_trees(model)) evaluated = booleans::without_trees(model, for_trees, report);
  const Stage stage("meshing");
  return mesh::tessellate(evaluated ? *evaluated : model, {options.chord, options.angle_degrees * kPi / 180}, report);
}

std::filesystem::path folder_of(const std::filesystem::path& file) {
  std::error_code is_a_pipe;
  if (!std::filesystem::is_regular_file(file, is_a_pipe)) return {};
  return std::filesystem::canonical(file, is_a_pipe).parent_path();
}

LoadOptions with_folder(LoadOptions options, const std::filesystem::path& folder) {
  if (!folder.empty()) options.references.library.insert(options.references.library.begin(), folder);
  return options;
}

void require_valid(const LoadOptions& options) {
  require_positive("the input unit", options.millimetres_per_unit);
  require_positive("the largest repair", options.healing.max_repair);
  require_positive("the tolerance of recognition", options.healing.recognize_tolerance);
  require_positive("the kernel's time limit", options.kernel.time_limit);
  for (const std::filesystem::path& folder : options.references.library) {
    std::error_code fault;
    if (!std::filesystem::is_directory(folder, fault)) throw Error(folder.string() + ": the library is not a folder");
  }
}

Loaded finished(Model model, std::string_view file_name, const LoadOptions& options, std::optional<double> resolution,
                Report report) {
  if (const Ledger* const ledger = Ledger::current()) {
    ledger->report_guessed_encodings(report);
    ledger->report_blanked_controls(report);
  }
  finish_reading(model, options, resolution, report);
  if (std::ranges::none_of(model.parts, has_geometry)) warn(report, "no-geometry", {}, "found no face, curve or point");
  return {DocumentAccess::make(std::move(model), std::string(file_name)).in_unit(options.working_unit),
          std::move(report)};
}

Loaded load(const std::filesystem::path& path, const LoadOptions& options) {
  return loading(path.string(), [&] {
    return read_and_heal(read_file(path, options.limits), path.string(), with_folder(options, folder_of(path)));
  });
}

Loaded load_bytes(std::string bytes, std::string_view file_name, const LoadOptions& options) {
  return loading(file_name, [&] { return read_and_heal(std::move(bytes), file_name, options); });
}

Report save(const Document& document, const std::filesystem::path& path, const SaveOptions& options) {
  const Writer& writer = format_to_write(path).writer;
  const Stage stage("writing");
  const Model& whole = DocumentAccess::millimetre_model(document);
  const std::optional<Model> plainer = with_only(options.attributes, whole);
  const Model& model = plainer ? *plainer : whole;
  Ledger spared(document.source_files());
  OutputFile file(path);
  Report report;
  if (writer.wants_triangles) {
    writer.write(triangles_of(model, options.mesh, report, options.kernel), options, file, report);
  } else {
    writer.write(model, options, file, report);
  }
  file.commit();
  return report;
}

}  // namespace tenon
