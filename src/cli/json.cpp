#include "cli/json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace tenon::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string dumped(const Json& value) { return value.dump(-1, ' ', false, Json::error_handler_t::replace); }
std::string line_of(const Json& value) { return dumped(value) + '\n'; }

Json json_of(const Vec3& v) { return {v.x, v.y, v.z}; }
Json json_of(const Color& color) { return {color.red, color.green, color.blue, color.opacity}; }

Json json_of(const Box& box) {
  return box.empty() ? Json() : Json{box.min.x, box.min.y, box.min.z, box.max.x, box.max.y, box.max.z};
}

/// Three rows of four.
Json json_of(const Transform& map) {
  Json rows = Json::array();
  for (int axis = 0; axis < 3; ++axis) rows.push_back({map.x[axis], map.y[axis], map.z[axis], map.origin[axis]});
  return rows;
}

Json json_of(const Diagnostic& note) {
  Json json{
      {"severity", to_string(note.severity)}, {"code", note.code}, {"entity", note.entity}, {"message", note.message}};
  if (note.size) json["size"] = *note.size;
  return json;
}

Json json_of(const Provenance::EntityCount& entry) {
  return {{"type", entry.type}, {"name", entry.name}, {"count", entry.count}, {"untranslated", entry.untranslated}};
}

Json json_of(const Identity& identity) {
  return {{"name", identity.name},
          {"entity", identity.entity},
          {"color", identity.color ? json_of(*identity.color) : Json()},
          {"layers", identity.layers}};
}

Json json_of(const Measures& measures) {
  const Counts& counts = measures.counts;
  const Inertia& i = measures.inertia;
  const MeasureErrors& errors = measures.errors;
  return {
      {"faces", counts.faces},
      {"solids", counts.solids},
      {"sheets", counts.sheets},
      {"wires", counts.wires},
      {"points", counts.points},
      {"free_edges", counts.free_edges},
      {"max_tolerance", measures.max_tolerance},
      {"box", json_of(measures.box)},
      {"area", measures.area},
      {"volume", measures.volume},
      {"centroid", measures.centroid ? json_of(*measures.centroid) : Json()},
      {"inertia", {{i.xx, i.xy, i.zx}, {i.xy, i.yy, i.yz}, {i.zx, i.yz, i.zz}}},
      {"errors",
       {{"area", errors.area}, {"volume", errors.volume}, {"centroid", errors.centroid}, {"inertia", errors.inertia}}},
  };
}

Json json_of(const BodyInfo& body);
Json json_of(const InstanceInfo& instance);
Json json_of(const BodyMeasurement& body);
Json json_of(const PartMeasurement& part);

template <class T>
Json json_of(const std::vector<T>& items) {
  Json list = Json::array();
  for (const T& item : items) list.push_back(json_of(item));
  return list;
}

Json joined(Json first, const Json& second) {
  first.update(second);
  return first;
}

Json json_with(const Identity& identity, const Json& more) { return joined(json_of(identity), more); }

Json json_of(const BodyInfo& body) {
  return json_with(body, {{"solid", body.solid},
                          {"faces", body.faces},
                          {"voids", body.voids},
                          {"made_of", body.made_of},
                          {"face_colors", json_of(body.face_colors)},
                          {"face_layers", body.face_layers}});
}

Json json_of(const InstanceInfo& instance) {
  return json_with(instance, {{"part", instance.part}, {"placement", json_of(instance.placement)}});
}

Json json_of(const PartInfo& part) {
  return json_with(part, {{"bodies", json_of(part.bodies)},
                          {"wires", part.wires},
                          {"points", part.points},
                          {"instances", json_of(part.instances)}});
}

Json json_of(const BodyMeasurement& body) {
  return joined({{"name", body.name}, {"entity", body.entity}}, json_of(body.measures));
}

Json json_of(const PartMeasurement& part) {
  Json json =
      joined({{"name", part.name}, {"entity", part.entity}, {"placements", part.placements}}, json_of(part.measures));
  json["bodies"] = json_of(part.bodies);
  return json;
}

}  // namespace

std::string json_string(std::string_view text) {
  const auto plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  return std::ranges::all_of(text, plain) ? '"' + std::string(text) + '"' : dumped(text);
}

std::string info_json(const Document& document) {
  Json layers = Json::object();
  for (const auto& [number, name] : document.layer_names()) layers[std::to_string(number)] = name;
  Json parts = Json::array();
  for (std::size_t index = 0; index < document.part_count(); ++index) parts.push_back(json_of(document.part(index)));
  const Provenance& origin = document.provenance();
  return line_of({
      {"file", document.file_name()},
      {"format", origin.format},
      {"unit", origin.unit},
      {"millimetres_per_unit", origin.millimetres_per_unit},
      {"product", origin.product},
      {"author", origin.author},
      {"organization", origin.organization},
      {"system", origin.system},
      {"created", origin.created},
      {"description", origin.description},
      {"entities", json_of(origin.entities)},
      {"layer_names", std::move(layers)},
      {"root", document.root()},
      {"parts", std::move(parts)},
  });
}

std::string check_json(const Document& document, const Report& report) {
  return line_of({{"file", document.file_name()},
                  {"errors", std::ranges::count(report, Severity::error, &Diagnostic::severity)},
                  {"warnings", std::ranges::count(report, Severity::warning, &Diagnostic::severity)},
                  {"diagnostics", json_of(report)}});
}

std::string measure_json(const Measurement& measurement) {
  Json json = json_of(measurement.total);
  json["parts"] = json_of(measurement.parts);
  return line_of(json);
}

std::string summary_json(const ShotSummary& summary) {
  return line_of({{"rays", summary.rays},
                  {"hits", summary.hits},
                  {"segments", summary.segments},
                  {"odd_rays", summary.odd_rays},
                  {"prepare_seconds", summary.prepare_seconds},
                  {"trace_seconds", summary.trace_seconds}});
}

std::string output_json(std::string_view path, const Report& report) {
  return line_of({{"output", path}, {"diagnostics", json_of(report)}});
}

}  // namespace tenon::cli
