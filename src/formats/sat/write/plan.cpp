#include "sat/write/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <utility>

#include "base/parallel.hpp"
#include "geom/rounded_scale.hpp"
#include "model/mesh_faces.hpp"
#include "model/stretch.hpp"
#include "sat/write/attributes.hpp"
#include "sat/write/corners.hpp"
#include "tenon/limits.hpp"

namespace tenon::sat::out {
namespace {

/// A placement in two: a stretch that goes into the geometry, and then a rigid motion.
struct Shares {
  Transform stretch, motion;

  explicit Shares(const Transform& map) : stretch{map.x, map.y, map.z, {}}, motion(translation(map.origin)) {
    const std::optional<double> scale = rounded_scale(map);
    if (!scale) return;
    motion = placement(Frame::along(map.origin, map.z, map.x));
    stretch = scaling(*scale);
    if (map.determinant() < 0) stretch.y = -stretch.y;
  }
};

/// About how many records a part's own shape takes.
double records_of(const Part& part) {
  if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape))
    return 10.0 * static_cast<double>(mesh->triangles.size());
  const Brep* brep = part.boundary();
  if (brep == nullptr) return 0;
  std::size_t records = 4 * brep->bodies.size() + 3 * brep->faces.size() + 4 * brep->edges.size() +
                        2 * (brep->vertices.size() + brep->points.size());
  for (const Wire& wire : brep->wires) records += 7 + 5 * wire.arcs.size();
  return static_cast<double>(records);
}

bool has_faces(const Part& part) {
  if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape)) return !mesh->triangles.empty();
  return part.boundary() != nullptr && !part.boundary()->faces.empty();
}

void for_each_attributes(const LinkedBody& body, const auto& visit) {
  visit(body.attributes);
  for (const LinkedShell& shell : body.shells) {
    for (const LinkedShell::Run& run : shell.runs) visit(run.attributes);
  }
}

class Planner {
 public:
  Planner(const Model& model, const WriteOptions& options, Report& report)
      : model_(model),
        options_(options),
        report_(report),
        shapes_(model.parts.size()),
        wire_bodies_(options.wire_bodies.value_or(std::ranges::none_of(model.parts, has_faces))),
        plan_{Table<Part, std::vector<LinkedBody>>(model.parts.size()), {}, {}} {}

  Plan plan() {
    for_each_occurrence(model_, [&](const Occurrence& occurrence) { add(occurrence); });
    plan_.lumps = Table<Lump>(sources_.size());
    parallel_for(sources_.size(), [&](std::size_t i) { plan_.lumps[Id<Lump>(i)] = sources_[i](options_.version); });
    empty_wires_ += std::erase_if(plan_.entries, [&](const Entry& entry) {
      const auto* placed = std::get_if<PlacedLump>(&entry.shape);
      return placed != nullptr && plan_.lumps[placed->lump].record_count() == 0;
    });
    if (empty_wires_ > 0) {
      warn(report_, "sat-wire-dropped", {}, fmt::format("left out {} wires that have no length", empty_wires_));
    }
    report_attributes();
    return std::move(plan_);
  }

 private:
  /// A part's Brep, and for each stretch the first of its lumps: those of its linked bodies, its bodies and its wires.
  struct Shape {
    bool seen = false;
    const Brep* brep = nullptr;
    std::map<std::array<double, 9>, std::size_t> first_lumps;
  };

  /// The Brep of whatever is not linked.
  const Brep& take_mesh(const TriangleMesh& mesh, const Source& source, std::vector<LinkedBody>& linked) {
    if (options_.link_mesh) linked = options_.link_mesh(mesh);
    if (!linked.empty()) {
      inform(report_, "sat-mesh-as-triangles", source,
             fmt::format("the mesh's {} triangles are too many to merge, so each is a face", mesh.triangles.size()));
    }
    return made_.emplace_back(options_.heal_mesh(linked.empty() ? draft_of(mesh) : draft_of_lines(mesh)));
  }

  const Brep* faces_of(Id<Part> id) {
    const Part& part = model_.parts[id];
    const auto* mesh = std::get_if<TriangleMesh>(&part.shape);
    if (mesh != nullptr && options_.heal_mesh) return &take_mesh(*mesh, part.attributes.source, plan_.linked[id]);
    if (part.boundary() == nullptr && !std::holds_alternative<std::monostate>(part.shape)) {
      fail(report_, "sat-shape-dropped", part.attributes.source,
           fmt::format("the part is a {} without faces, so its shape was not written", mesh ? "mesh" : "Boolean tree"));
    }
    return part.boundary();
  }

  const Brep& stretched(const Brep& brep, const Transform& map, const Source& source) {
    if (map == Transform{}) return brep;
    Brep& copy = made_.emplace_back(brep);
    if (const std::size_t converted = stretch(copy, map); converted > 0) {
      inform(report_, "sat-stretch-applied", source,
             fmt::format("a stretched or sheared copy of the part has {} round faces as exact splines", converted));
    }
    return copy;
  }

  std::size_t first_lump(Id<Part> part, const Transform& map) {
    const auto& [x, y, z, origin] = map;
    const auto [found, is_new] =
        shapes_[part].first_lumps.try_emplace({x.x, x.y, x.z, y.x, y.y, y.z, z.x, z.y, z.z}, sources_.size());
    if (is_new) {
      const Brep& brep = stretched(*shapes_[part].brep, map, model_.parts[part].attributes.source);
      for (const LinkedBody& body : plan_.linked[part]) {
        sources_.emplace_back([&body, map](Version version) { return Lump{LinkedLump(body, map, version)}; });
      }
      for (const Body& body : brep.bodies)
        sources_.emplace_back([&brep, &body](Version version) { return lump_of(brep, body, version); });
      for (const Wire& wire : brep.wires) {
        if (wire_bodies_) sources_.emplace_back([&wire](Version version) { return lump_of(wire, version); });
      }
    }
    return found->second;
  }

  /// The nearest name on the way up the tree.
  const std::string& name_of(const Occurrence& occurrence) const {
    for (std::size_t i = occurrence.path.size(); i-- > 0;) {
      const Instance& instance = *occurrence.path[i];
      for (const Attributes* attributes : {&instance.attributes, &model_.parts[instance.part].attributes}) {
        if (!attributes->name.empty()) return attributes->name;
      }
    }
    return model_.parts[model_.root()].attributes.name;
  }

  void add(const Occurrence& occurrence) {
    Shape& shape = shapes_[occurrence.part];
    if (!std::exchange(shape.seen, true)) shape.brep = faces_of(occurrence.part);
    if (shape.brep == nullptr) return;
    const std::string& outer_name = name_of(occurrence);
    const auto add_entry = [&](auto geometry, const Attributes& own) {
      plan_.entries.push_back(
          {std::move(geometry), own.color ? own.color : occurrence.color, own.name.empty() ? outer_name : own.name});
    };
    const Shares shares(occurrence.placement);
    std::size_t lump = first_lump(occurrence.part, shares.stretch);
    for (const LinkedBody& body : plan_.linked[occurrence.part])
      add_entry(PlacedLump{Id<Lump>(lump++), shares.motion}, body.attributes);
    for (const Body& body : shape.brep->bodies) add_entry(PlacedLump{Id<Lump>(lump++), shares.motion}, body.attributes);
    for (const Wire& wire : shape.brep->wires) {
      if (wire_bodies_) {
        add_entry(PlacedLump{Id<Lump>(lump++), shares.motion}, wire.attributes);
        continue;
      }
      std::vector<Arc> pieces = smooth_pieces(wire, occurrence.placement);
      if (pieces.empty()) ++empty_wires_;
      for (Arc& piece : pieces) add_entry(std::move(piece), wire.attributes);
    }
    for (const Point& point : shape.brep->points)
      add_entry(occurrence.placement.point(point.position), point.attributes);
  }

  void report_attributes() const {
    bool renamed = false, layers = !model_.layer_names.empty(), opacity = false, styles = false, nested = false;
    const auto note = [&](const Attributes& attributes) {
      renamed = renamed || safe_name(attributes.name) != attributes.name;
      styles = styles || attributes.line.font > LineStyle::Font::solid || attributes.line.width > 0;
      layers = layers || !attributes.layers.empty();
      opacity = opacity || (attributes.color && attributes.color->opacity != 1);
    };
    for (const Id<Part> id : model_.parts.ids()) {
      const Part& part = model_.parts[id];
      if (!shapes_[id].seen) continue;
      note(part.attributes);
      nested = nested || !part.instances.empty();
      for (const Instance& instance : part.instances) note(instance.attributes);
      for (const LinkedBody& body : plan_.linked[id]) for_each_attributes(body, note);
      const Brep* brep = shapes_[id].brep;
      if (brep == nullptr) continue;
      for (const Body& body : brep->bodies) note(body.attributes);
      for (const Face& face : brep->faces) note(face.attributes);
      for (const Wire& wire : brep->wires) note(wire.attributes);
      for (const Point& point : brep->points) note(point.attributes);
    }
    if (nested) {
      inform(report_, "sat-assembly-flattened", {},
             fmt::format("SAT has no assemblies, so the parts were written as {} separate entities",
                         plan_.entries.size()));
    }
    if (renamed)
      warn(report_, "sat-name-changed", {}, "characters in names that readers take for syntax were replaced");
    for (const auto& [lost, what] : {std::pair{layers, "layers"}, {opacity, "transparency"}, {styles, "line styles"}}) {
      if (lost)
        warn(report_, "sat-attributes-dropped", {}, fmt::format("left out the {}, which SAT cannot hold", what));
    }
  }

  const Model& model_;
  const WriteOptions& options_;
  Report& report_;
  Table<Part, Shape> shapes_;
  bool wire_bodies_;
  std::size_t empty_wires_ = 0;
  std::deque<Brep> made_;  ///< From meshes and by stretching.
  std::vector<std::function<Lump(Version)>> sources_;
  Plan plan_;
};

}  // namespace

Plan plan_of(const Model& model, const WriteOptions& options, const std::string& file_name, Report& report) {
  const auto placements = placement_counts(model);
  double records = 0;
  for (const Id<Part> id : model.parts.ids()) {
    records += static_cast<double>(placements[id]) * (1 + records_of(model.parts[id]));
  }
  if (const std::uint64_t most = ReadLimits{}.entities; records > static_cast<double>(most)) {
    throw Error(
        fmt::format("{}: cannot be written as SAT: it has no instances, and a copy for each placement would "
                    "take {:.2g} records, more than {}; IGES, 3DM and .g keep instances",
                    file_name, records, most));
  }
  return Planner(model, options, report).plan();
}

}  // namespace tenon::sat::out
