#include "cli/json.hpp"

#include <cmath>
#include "cli/tree.hpp"

#include <algorithm>

namespace tenon::cli {
namespace {

Json layers_json(const std::vector<int>& layers) {
  return Json::list(layers, [](int layer) { return layer; });
}

Json entity_count_json(const Provenance::EntityCount& entry) {
  return Json::object(
      {{"type", entry.type}, {"name", entry.name}, {"count", entry.count}, {"untranslated", entry.untranslated}});
}

/// The width is rounded to a nanometre, which hides that it has single precision.
Json line_json(const LineStyle& line) {
  return Json::object({{"font", line.font != LineStyle::Font::unset ? Json(name_of(line.font)) : Json()},
                       {"width", line.width > 0 ? Json(std::round(1e6 * line.width) / 1e6) : Json()}});
}

Json identity_json(const Identity& identity) {
  return Json::object({{"name", identity.name},
                       {"entity", identity.entity},
                       {"color", identity.color ? json_of(*identity.color) : Json()},
                       {"layers", layers_json(identity.layers)},
                       {"line", line_json(identity.line)}});
}

Json body_json(const BodyInfo& body) {
  return identity_json(body)
      .add("solid", body.solid)
      .add("faces", body.faces)
      .add("voids", body.voids)
      .add("made_of", body.made_of)
      .add("face_colors", Json::list(body.face_colors, [](const Color& color) { return json_of(color); }))
      .add("face_layers", layers_json(body.face_layers))
      .add("face_lines", Json::list(body.face_lines, line_json));
}

Json instance_json(const InstanceInfo& instance) {
  return identity_json(instance).add("part", instance.part).add("placement", json_of(instance.placement));
}

Json part_json(const PartInfo& part) {
  return identity_json(part)
      .add("bodies", Json::list(part.bodies, body_json))
      .add("wires", part.wires)
      .add("points", part.points)
      .add("wire_lines", Json::list(part.wire_lines, line_json))
      .add("instances", Json::list(part.instances, instance_json));
}

Json body_measurement_json(const BodyMeasurement& body) {
  return Json::object({{"name", body.name}, {"entity", body.entity}}).join(json_of(body.measures));
}

Json part_measurement_json(const PartMeasurement& part) {
  return Json::object({{"name", part.name}, {"entity", part.entity}, {"placements", part.placements}})
      .join(json_of(part.measures))
      .add("bodies", Json::list(part.bodies, body_measurement_json));
}

}  // namespace

Json json_of(const Vec3& v) { return Json::list({v.x, v.y, v.z}); }

Json json_of(const Color& color) { return Json::list({color.red, color.green, color.blue, color.opacity}); }

Json json_of(const Box& box) {
  return box.empty() ? Json() : Json::list({box.min.x, box.min.y, box.min.z, box.max.x, box.max.y, box.max.z});
}

Json json_of(const Transform& map) {
  Json rows = Json::list();
  for (int axis = 0; axis < 3; ++axis) rows.add(Json::list({map.x[axis], map.y[axis], map.z[axis], map.origin[axis]}));
  return rows;
}

Json json_of(const Report& report) {
  return Json::list(report, [](const Diagnostic& note) {
    Json json = Json::object({{"severity", to_string(note.severity)},
                              {"code", note.code},
                              {"entity", note.entity},
                              {"message", note.message}});
    return note.size ? json.add("size", *note.size) : json;
  });
}

Json json_of(const Measures& measures) {
  const Counts& counts = measures.counts;
  const Inertia& i = measures.inertia;
  const MeasureErrors& errors = measures.errors;
  return Json::object({
      {"faces", counts.faces},
      {"solids", counts.solids},
      {"sheets", counts.sheets},
      {"wires", counts.wires},
      {"points", counts.points},
      {"free_edges", counts.free_edges},
      {"smooth_edges", measures.smooth_edges},
      {"max_tolerance", measures.max_tolerance},
      {"box", json_of(measures.box)},
      {"area", measures.area},
      {"volume", measures.volume},
      {"centroid", measures.centroid ? json_of(*measures.centroid) : Json()},
      {"inertia",
       Json::list({Json::list({i.xx, i.xy, i.zx}), Json::list({i.xy, i.yy, i.yz}), Json::list({i.zx, i.yz, i.zz})})},
      {"errors", Json::object({{"area", errors.area},
                               {"volume", errors.volume},
                               {"centroid", errors.centroid},
                               {"inertia", errors.inertia}})},
  });
}

Json info_json(const Document& document) {
  Json layers = Json::object();
  for (const auto& [number, name] : document.layer_names()) layers.add(std::to_string(number), name);
  Json parts = Json::list();
  for (std::size_t index = 0; index < document.part_count(); ++index) parts.add(part_json(document.part(index)));
  const Provenance& origin = document.provenance();
  return Json::object({
      {"file", document.file_name()},
      {"format", origin.format},
      {"unit", origin.unit},
      {"millimetres_per_unit", origin.millimetres_per_unit},
      {"working_unit", symbol_of(document.unit())},
      {"product", origin.product},
      {"author", origin.author},
      {"organization", origin.organization},
      {"system", origin.system},
      {"created", origin.created},
      {"description", origin.description},
      {"entities", Json::list(origin.entities, entity_count_json)},
      {"layer_names", layers},
      {"root", document.root()},
      {"parts", parts},
  });
}

Json check_json(const Document& document, const Report& report) {
  return Json::object({{"file", document.file_name()},
                       {"errors", std::ranges::count(report, Severity::error, &Diagnostic::severity)},
                       {"warnings", std::ranges::count(report, Severity::warning, &Diagnostic::severity)},
                       {"diagnostics", json_of(report)}});
}

Json measure_json(const Measurement& measurement) {
  return json_of(measurement.total)
      .add("working_unit", symbol_of(measurement.unit))
      .add("parts", Json::list(measurement.parts, part_measurement_json));
}

Json summary_json(const ShotSummary& summary) {
  return Json::object({{"rays", summary.rays},
                       {"hits", summary.hits},
                       {"segments", summary.segments},
                       {"odd_rays", summary.odd_rays},
                       {"prepare_seconds", summary.prepare_seconds},
                       {"trace_seconds", summary.trace_seconds}});
}

Json output_json(std::string_view path, const Report& report) {
  return Json::object({{"output", path}, {"diagnostics", json_of(report)}});
}

}  // namespace tenon::cli
