#include "api/iges_options.hpp"

#include <utility>

#include "api/stages.hpp"
#include "api/words.hpp"
#include "heal/primitives.hpp"

namespace tenon {

iges::ReadOptions read_options(const LoadOptions& options, std::string_view file_name) {
  return {.file_name = std::string(file_name),
          .millimetres_per_unit = options.millimetres_per_unit,
          .folders = options.references.library,
          .anywhere = options.references.anywhere,
          .curves = options.iges_curves,
          .limits = options.limits};
}

iges::WriteOptions write_options(const IgesOptions& options, Report& report) {
  require_positive("the resolution", options.global.stated_resolution);
  iges::WriteOptions own{.date = options.date,
                         .file_per_part = options.file_per_part,
                         .analytic_surfaces = options.analytic_surfaces,
                         .global = options.global};
  own.heal.primitive = heal::solid_of;
  own.heal.mesh = [&report](Draft faces) { return heal_mesh(std::move(faces), report); };
  if (options.assemblies == IgesOptions::Assemblies::subfigures) own.assemblies = iges::Assemblies::subfigures;
  if (options.assemblies == IgesOptions::Assemblies::solids) own.assemblies = iges::Assemblies::solids;
  if (options.brep_mode == IgesOptions::BrepMode::faces) own.mode = iges::BrepMode::faces;
  if (options.brep_mode == IgesOptions::BrepMode::brep) own.mode = iges::BrepMode::brep;
  return own;
}

}  // namespace tenon
