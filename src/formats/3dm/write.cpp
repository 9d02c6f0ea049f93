#include "3dm/write.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "3dm/write_mesh.hpp"
#include "base/library.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "model/inheritance.hpp"
#include "model/mesh_output.hpp"
#include "model/wire_runs.hpp"
#include "opennurbs/write/archive.hpp"
#include "opennurbs/write/brep.hpp"
#include "opennurbs/write/geometry.hpp"

namespace tenon::rhino {
namespace {

using namespace opennurbs;

/// Names of layers or of blocks, which Rhino wants to be different in more than their case.
class Names {
 public:
  std::string add(std::string_view wanted, std::string_view fallback) {
    std::string stem(trimmed(to_utf8(wanted)));
    if (stem.empty()) stem = fallback;
    if (stem.find_first_of("()[]{}") == 0) stem.insert(0, "_");
    std::string name = stem;
    int& copies = copies_[case_folded(stem)];
    while (!taken_.insert(case_folded(name)).second) name = fmt::format("{} {}", stem, ++copies + 1);
    return name;
  }

 private:
  std::set<std::string> taken_;
  std::map<std::string, int> copies_;
};

void write_point(Encoder& out, const Vec3& point) {
  out.object(Class::point, [&] {
    out.version(1, 0);
    out.point(point);
  });
}

/// Several arcs become one spline, since a polycurve may have no gaps.
void write_wire(Encoder& out, std::span<const Arc> arcs) {
  if (arcs.size() == 1) return write_arc(out, arcs.front());
  std::vector<NurbsCurve> pieces;
  pieces.reserve(arcs.size());
  for (const Arc& arc : arcs) pieces.push_back(rescaled(to_nurbs(arc.curve, arc.range), {0, 1}));
  write_spline(out, joined(pieces), 3);
}

/// A point, or a polyline.
void write_corners(Encoder& out, std::span<const Vec3> corners) {
  if (corners.size() == 1) return write_point(out, corners.front());
  std::vector<Arc> arcs;
  for (std::size_t i = 1; i < corners.size(); ++i) arcs.push_back(segment(corners[i - 1], corners[i]));
  write_wire(out, arcs);
}

void write_instance(Encoder& out, const Uuid& block, const Transform& map) {
  out.object(Class::block_instance, [&] {
    out.version(1, 0);
    out.uuid(block);
    for (int row = 0; row < 3; ++row) {
      for (const Vec3& column : {map.x, map.y, map.z, map.origin}) out.real(column[row]);
    }
    out.zeros(24);
    out.real(1);
    out.box({});
  });
}

class ModelWriter {
 public:
  ModelWriter(const Model& model, Report& report) : model_(model), report_(report), blocks_(model.parts.size()) {
    contents_.layers.push_back({.name = layer_names_.add("Default", ""), .iges_level = 0});
    for (const auto& [level, name] : model.layer_names) layer_index(level);
    const auto placements = placement_counts(model);
    for (const Id<Part> id : model.parts.ids()) {
      if (placements[id] > 0) add_part(id);
    }
    if (dropped_details_ > 0) {
      warn(report, "3dm-attributes-dropped", {},
           fmt::format("an object of Rhino has one name and one layer; {} of them lost further layers, or the names "
                       "or layers of their faces",
                       dropped_details_));
    }
  }

  bool has_objects() const { return !objects_.empty(); }

  void write(OutputFile& file) {
    contents_.records.resize(objects_.size());
    std::vector<Report> reports(objects_.size());
    parallel_for(objects_.size(), [&](std::size_t i) {
      Encoder out(kRhino7);
      write_record(out, objects_[i].type, objects_[i].attributes, [&] { objects_[i].write(out, reports[i]); });
      contents_.records[i] = out.take();
      if (objects_[i].type != ObjectType::mesh) contents_.records[i].shrink_to_fit();
    });
    for (Report& more : reports) append(report_, std::move(more));
    write_archive(kRhino7, contents_, [&](std::string_view bytes) { file.write(bytes); });
  }

 private:
  using Geometry = std::function<void(Encoder&, Report&)>;

  struct PlannedObject {
    ObjectType type;
    ObjectAttributes attributes;
    Geometry write;
  };

  int layer_index(int level) {
    const auto [entry, is_new] = layer_indices_.emplace(level, static_cast<int>(contents_.layers.size()));
    if (is_new) {
      const auto named = model_.layer_names.find(level);
      const std::string wanted = named == model_.layer_names.end() ? "" : named->second;
      contents_.layers.push_back({layer_names_.add(wanted, fmt::format("Level {}", level)), entry->second, level});
    }
    return entry->second;
  }

  void add_object(ObjectType type, const Attributes& attributes, bool in_block, Geometry write) {
    const ColorSource otherwise = in_block ? ColorSource::parent : ColorSource::layer;
    objects_.push_back({type,
                        {.id = serial_id(++last_serial_),
                         .name = attributes.name,
                         .layer = attributes.layers.empty() ? 0 : layer_index(attributes.layers.front()),
                         .color = attributes.color,
                         .color_source = attributes.color ? ColorSource::object : otherwise,
                         .in_block = in_block},
                        std::move(write)});
  }

  /// A body takes over what its faces agree on.
  Attributes attributes_of(Attributes whole, const std::vector<const Attributes*>& faces) {
    const auto all_faces = [&](const auto& holds) {
      return std::ranges::all_of(faces, [&](const Attributes* own) { return holds(*own); });
    };
    const Attributes& first = *faces.front();
    if (whole.name.empty() && faces.size() == 1) whole.name = first.name;
    if (whole.layers.empty()) whole.layers = first.layers;
    if (first.color && all_faces([&](const Attributes& own) { return own.color == first.color; })) {
      whole.color = first.color;
    }
    const auto says_no_more = [&](const Attributes& own) {
      return (own.name.empty() || own.name == whole.name) && (own.layers.empty() || own.layers == whole.layers);
    };
    if (whole.layers.size() <= 1 && !all_faces(says_no_more)) ++dropped_details_;
    return whole;
  }

  using Add = std::function<void(ObjectType, const Attributes&, Geometry)>;

  void add_brep(const Brep& brep, const Add& add) {
    for (const Body& body : brep.bodies) {
      std::vector<const Attributes*> faces;
      for (const Id<Face> face : faces_of(body)) faces.push_back(&brep.faces[face].attributes);
      add(ObjectType::brep, attributes_of(body.attributes, faces),
          [&](Encoder& out, Report& report) { write_brep(out, brep, body, report); });
    }
    for (const Wire& wire : brep.wires) {
      Box box;
      for (const Arc& arc : wire.arcs) box.add(hull_box(arc.curve, arc.range));
      for (const std::span<const Arc> run : unbroken_runs(wire, 1e-6 * box.diagonal())) {
        add(ObjectType::curve, wire.attributes, [run](Encoder& out, Report&) { write_wire(out, run); });
      }
    }
    for (const Point& point : brep.points) {
      add(ObjectType::point, point.attributes, [&](Encoder& out, Report&) { write_point(out, point.position); });
    }
  }

  void add_mesh(const TriangleMesh& mesh, const Add& add) {
    for (const TriangleMesh::Body& body : mesh.bodies) {
      if (triangles_of(mesh, patches_of(mesh, body)).empty()) continue;
      std::vector<const Attributes*> faces;
      for (const TriangleMesh::Patch& patch : patches_of(mesh, body)) faces.push_back(&patch.attributes);
      const Attributes whole = attributes_of(body.attributes, faces);
      const bool painted =
          std::ranges::any_of(faces, [&](const Attributes* own) { return own->color && own->color != whole.color; });
      add(ObjectType::mesh, whole, [&, painted](Encoder& out, Report&) { write_mesh(out, mesh, body, painted); });
    }
    for (const TriangleMesh::Polyline& polyline : mesh.polylines) {
      const ObjectType type = polyline.corners.size() == 1 ? ObjectType::point : ObjectType::curve;
      add(type, polyline.attributes, [&](Encoder& out, Report&) { write_corners(out, polyline.corners); });
    }
  }

  void add_part(Id<Part> id) {
    const Part& part = model_.parts[id];
    const bool in_block = id != model_.root();
    // A block has no colour of its own, so its instances carry that of the part.
    const Attributes outer = in_block ? Attributes{.layers = part.attributes.layers} : part.attributes;
    const Add add = [&](ObjectType type, const Attributes& own, Geometry write) {
      if (own.layers.size() > 1) ++dropped_details_;
      add_object(type, inheriting(own, outer), in_block, std::move(write));
    };
    const std::size_t first = objects_.size();
    if (const Brep* brep = part.boundary()) {
      add_brep(*brep, add);
    } else if (const TriangleMesh* mesh = mesh_of(part)) {
      add_mesh(*mesh, add);
    } else if (!std::holds_alternative<std::monostate>(part.shape)) {
      fail(report_, "3dm-shape-dropped", part.attributes.source,
           "the part is a Boolean tree without faces, so its shape was not written");
    }
    for (const Instance& instance : part.instances) {
      add(ObjectType::block_instance, inheriting(instance.attributes, model_.parts[instance.part].attributes),
          [&instance, block = blocks_[instance.part]](Encoder& out, Report&) {
            write_instance(out, block, instance.placement);
          });
    }
    if (in_block) add_block(id, first);
  }

  void add_block(Id<Part> id, std::size_t first_member) {
    blocks_[id] = serial_id(++last_serial_);
    Block block{blocks_[id], block_names_.add(model_.parts[id].attributes.name, "Part"), {}};
    for (std::size_t i = first_member; i < objects_.size(); ++i) block.members.push_back(objects_[i].attributes.id);
    contents_.blocks.push_back(std::move(block));
  }

  const Model& model_;
  Report& report_;
  Contents contents_;
  std::vector<PlannedObject> objects_;
  Table<Part, Uuid> blocks_;
  std::map<int, int> layer_indices_;
  Names layer_names_, block_names_;
  std::uint64_t last_serial_ = 0;
  std::size_t dropped_details_ = 0;
};

}  // namespace

void write(const Model& model, OutputFile& file, Report& report) {
  ModelWriter writer(model, report);
  if (!writer.has_objects()) {
    throw Error(fmt::format("{}: cannot be written as 3DM: the model holds no B-rep, mesh, curve or point",
                            file.path().string()));
  }
  writer.write(file);
}

}  // namespace tenon::rhino
