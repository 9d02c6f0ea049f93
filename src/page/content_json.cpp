#include "page/content_json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <nlohmann/json.hpp>
#include <unordered_map>

#include "page/targets.hpp"
#include "page/wording.hpp"

namespace tenon::page {
namespace {

using Json = nlohmann::json;

/// Of the diagnostics of one code, the largest are listed.
constexpr std::size_t kMostListed = 1000;

template <class Items, class Describe>
Json array_of(const Items& items, const Describe& describe) {
  Json array = Json::array();
  for (const auto& item : items) array.push_back(describe(item));
  return array;
}

Json run_json(const Run& run) { return Json::array({run.first, run.count}); }
Json vector_json(const Vec3& v) { return Json::array({v.x, v.y, v.z}); }

Json piece_json(const Piece& piece) {
  return {{"triangles", run_json(piece.triangles)},
          {"lines", run_json(piece.lines)},
          {"placements", run_json(piece.placements)}};
}

std::string hex_of(const std::optional<Color>& color) {
  const Paint paint = paint_of(color);
  return color ? fmt::format("#{:02x}{:02x}{:02x}", paint[0], paint[1], paint[2]) : "";
}

Json part_json(const Part& part, const DrawnPart& drawn) {
  const auto body_json = [&](const TriangleMesh::Body& body) {
    return Json{{"name", body.attributes.name},
                {"entity", body.attributes.source.label()},
                {"kind", (body.solid ? "solid, " : "sheet, ") + counted(body.count, "face")},
                {"color", hex_of(body.attributes.color)},
                {"triangles", run_json(drawn.triangles_of(body))}};
  };
  return {{"name", part.attributes.name},
          {"entity", part.attributes.source.label()},
          {"color", hex_of(part.attributes.color)},
          {"bodies", drawn.mesh != nullptr ? array_of(drawn.mesh->bodies, body_json) : Json::array()},
          {"triangles", run_json(drawn.triangles)},
          {"edges", run_json(drawn.edges)},
          {"freeEdges", run_json(drawn.free_edges)},
          {"wires", run_json(drawn.wires)},
          {"placements", run_json(drawn.placements)}};
}

/// Each part and each instance is described once, however many nodes it has.
void add_tree(const File& file, const DrawnFile& drawn, Json& model) {
  Json &parts = model["parts"], &instances = model["instances"], &nodes = model["nodes"];
  std::unordered_map<std::uint32_t, std::size_t> part_indices;
  std::unordered_map<const Instance*, std::size_t> instance_indices;
  for (const Node& node : drawn.nodes) {
    const auto [part, new_part] = part_indices.try_emplace(node.part.index, parts.size());
    if (new_part) parts.push_back(part_json(file.meshed.parts[node.part], drawn.parts[node.part]));
    const auto [instance, new_instance] = instance_indices.try_emplace(node.instance, instances.size());
    if (new_instance) {
      const Attributes attributes = node.instance != nullptr ? node.instance->attributes : Attributes{};
      instances.push_back(
          {{"name", attributes.name}, {"entity", attributes.source.label()}, {"color", hex_of(attributes.color)}});
    }
    nodes.push_back(Json::array({part->second, instance->second, node.end}));
  }
}

Json group_json(Severity severity, const std::string& code, std::uint64_t count, Json entries) {
  return {{"severity", to_string(severity)}, {"code", code}, {"count", count}, {"entries", std::move(entries)}};
}

/// Errors first, and then by code.
void add_diagnostics(const File& file, const DrawnFile& drawn, Json& model) {
  std::map<std::pair<int, std::string>, std::vector<const Diagnostic*>> kinds;
  for (const Diagnostic& note : file.report) kinds[{-static_cast<int>(note.severity), note.code}].push_back(&note);
  Json &groups = model["groups"] = Json::array(), &targets = model["targets"] = Json::array();
  std::unordered_map<const Target*, std::size_t> indices;
  const auto entry_json = [&](const Diagnostic* note) {
    Json entry{{"entity", note->entity}, {"message", note->message}};
    const auto found = drawn.targets.find(mention_in(*note));
    if (found == drawn.targets.end()) return entry;
    const Target& target = found->second;
    const auto [index, added] = indices.try_emplace(&target, targets.size());
    if (added) targets.push_back({{"pieces", array_of(target.pieces, piece_json)}, {"nodes", target.nodes}});
    entry["target"] = index->second;
    return entry;
  };
  for (auto& [kind, notes] : kinds) {
    const std::size_t count = notes.size();
    if (count > kMostListed) {
      std::ranges::stable_sort(notes, std::greater{}, &Diagnostic::size);
      notes.resize(kMostListed);
    }
    groups.push_back(group_json(notes[0]->severity, kind.second, count, array_of(notes, entry_json)));
  }
}

Json remarks_json(const Remarks& remarks) {
  const auto entry_json = [](const Remark& remark) {
    Json entry{{"entity", remark.entity}, {"message", remark.message}};
    if (remark.spot) entry["spot"] = *remark.spot;
    return entry;
  };
  return group_json(Severity::error, remarks.code, remarks.count, array_of(remarks.listed, entry_json));
}

Json fact_json(const Fact& fact) { return {{"label", fact.label}, {"values", fact.values}, {"notable", fact.notable}}; }

/// In JSON a "<" can only be in a string, where its escape means the same.
std::string without_markup(const std::string& json) {
  std::string safe;
  safe.reserve(json.size());
  for (const char c : json) safe.append(c == '<' ? "\\u003c" : std::string_view(&c, 1));
  return safe;
}

}  // namespace

std::string json_of(const Content& content, const Scene& scene) {
  Json all{{"facts", array_of(content.facts, fact_json)},
           {"omissions", content.omissions},
           {"differences", array_of(content.differences, remarks_json)},
           {"spots", Json::array()},
           {"marks", piece_json(scene.marks)},
           {"extent", vector_json(scene.frame.max - scene.frame.center())},
           {"reach", scene.reach},
           {"tableBytes", array_of(scene.geometry.tables(), [](std::string_view table) { return table.size(); })}};
  for (const std::string& omission : scene.omissions) all["omissions"].push_back(omission);
  for (std::size_t i = 0; i < content.files.size(); ++i) {
    Json model{{"name", content.files[i].name}};
    add_tree(content.files[i], scene.files[i], model);
    add_diagnostics(content.files[i], scene.files[i], model);
    all["models"].push_back(std::move(model));
  }
  for (std::size_t i = 0; i < content.spots.size(); ++i) {
    const Spot& spot = content.spots[i];
    all["spots"].push_back({{"model", spot.file},
                            {"point", vector_json(spot.point - scene.frame.center())},
                            {"label", spot.label},
                            {"mark", piece_json(scene.spots[i].mark)},
                            {"face", piece_json(scene.spots[i].face)}});
  }
  return without_markup(all.dump(-1, ' ', false, Json::error_handler_t::replace));
}

}  // namespace tenon::page
