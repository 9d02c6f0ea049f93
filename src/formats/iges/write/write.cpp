#include "iges/write/write.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "iges/write/cards.hpp"
#include "iges/write/half_spaces.hpp"
#include "iges/write/header.hpp"
#include "iges/write/parts.hpp"
#include "iges/write/stretches.hpp"
#include "model/mesh_faces.hpp"
#include "model/scale.hpp"

namespace tenon::iges {
namespace out {
namespace {

bool lacks_faces(const Part& part) {
  return std::holds_alternative<TriangleMesh>(part.shape) || std::holds_alternative<Draft>(part.shape);
}

void give_faces(Part& part, const Healer& heal, Report& report) {
  const auto* mesh = std::get_if<TriangleMesh>(&part.shape);
  if (mesh == nullptr || !heal.mesh) {
    fail(report, "iges-shape-dropped", part.attributes.source,
         "the part is not a healed boundary representation, so its shape was not written");
    part.shape = {};
    return;
  }
  Brep brep = heal.mesh(draft_of(*mesh));
  if (std::ranges::count(brep.bodies, true, &Body::solid) == 0 &&
      std::ranges::any_of(mesh->bodies, &TriangleMesh::Body::solid)) {
    fail(report, "iges-shape-dropped", part.attributes.source, "the mesh does not close, so it is no longer a solid");
  }
  inform(report, "iges-mesh-as-faces", part.attributes.source,
         fmt::format("IGES has no meshes, so {} triangles were written as flat faces", mesh->triangles.size()));
  part.shape = std::move(brep);
}

/// The model in the file's unit, without what IGES cannot say: meshes, half spaces and stretches. None if it is so.
std::optional<Model> expressible(const Model& model, const WriteOptions& options, Report& report) {
  std::optional<Model> copy;
  if (std::ranges::any_of(model.parts, lacks_faces) || std::ranges::any_of(model.parts, has_half_spaces)) {
    copy = model;
    for (Part& part : copy->parts) {
      if (lacks_faces(part)) give_faces(part, options.heal, report);
    }
    bound_half_spaces(*copy, report);
  }
  std::optional<Model> unstretched =
      without_stretches(copy ? *copy : model, !writes_solid_assemblies(model, options), report);
  if (unstretched) copy = std::move(unstretched);
  if (options.global.unit == LengthUnit::millimetre) return copy;
  if (!copy) copy = model;
  return scaled(std::move(*copy), 1 / millimetres_in(options.global.unit));
}

Header dated_header(const Model& model, const Plan& plan, const WriteOptions& options,
                    const std::filesystem::path& path) {
  const auto now = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
  Header header = header_of(model, path.filename().string(), options.date.value_or(now), options.global);
  header.line_weights = plan.line_weights;
  return header;
}

Entities some_entities(const Model& model, const Plan& plan, Id<Part> top, const WriteOptions& options,
                       Report& report) {
  Entities entities = file_entities(model, plan, top, options, report);
  if (entities.size() == 0) throw Unwritable("the model holds nothing that IGES can take");
  return entities;
}

std::string text_of(const Header& header, const Entities& entities) {
  std::string text;
  write_cards(header.description, global_parameters(header), entities, [&](std::string_view bytes) { text += bytes; });
  return text;
}

void write_files(const Model& model, const WriteOptions& options, OutputFile& main_file, Report& report) {
  const Plan plan = plan_of(model, options, main_file.path());
  Header header = dated_header(model, plan, options, main_file.path());
  const auto write_file = [&](Id<Part> top, OutputFile& file) {
    write_cards(header.description, global_parameters(header), some_entities(model, plan, top, options, report), file);
  };
  write_file(model.root(), main_file);
  for (const Id<Part> id : model.parts.ids()) {
    if (plan.parts[id].file.empty()) continue;
    header.product = options.global.product.value_or(model.parts[id].attributes.name);
    header.file_name = plan.parts[id].file;
    header.largest_coordinate = 0;
    main_file.add_companion(header.file_name, [&](OutputFile& file) { write_file(id, file); });
  }
}

}  // namespace
}  // namespace out

void write(const Model& model, const WriteOptions& options, OutputFile& file, Report& report) {
  try {
    const std::optional<Model> changed = out::expressible(model, options, report);
    out::write_files(changed ? *changed : model, options, file, report);
  } catch (const out::Unwritable& cause) {
    throw out::refusal(file.path().string(), cause);
  }
}

std::string written(const Model& model, const WriteOptions& options, const std::filesystem::path& path,
                    Report& report) {
  try {
    if (options.file_per_part) throw out::Unwritable("only plain IGES files can be written one for each part");
    const std::optional<Model> changed = out::expressible(model, options, report);
    const Model& shapes = changed ? *changed : model;
    const out::Plan plan = out::plan_of(shapes, options, path);
    return out::text_of(out::dated_header(shapes, plan, options, path),
                        out::some_entities(shapes, plan, shapes.root(), options, report));
  } catch (const out::Unwritable& cause) {
    throw out::refusal(path.string(), cause);
  }
}

std::string empty_file(const WriteOptions& options) {
  const Model nothing = model_of({});
  return out::text_of(out::dated_header(nothing, out::plan_of(nothing, options, {}), options, {}), {});
}

}  // namespace tenon::iges
