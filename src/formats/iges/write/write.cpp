#include "iges/write/write.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "iges/write/bodies.hpp"
#include "iges/write/cards.hpp"
#include "iges/write/curves.hpp"
#include "iges/write/header.hpp"
#include "iges/write/stretches.hpp"

namespace tenon::iges {
namespace out {
namespace {

bool is_blank(const Attributes& attributes) {
  return attributes.name.empty() && !attributes.color && attributes.layers.empty();
}

/// Turns the parts of a model into entities: the root's content stands alone, and each other part is a subfigure.
class PartWriter {
 public:
  PartWriter(const Model& model, BrepMode mode, Entities& entities, Report& report)
      : model_(model), mode_(mode), entities_(entities), report_(report), styles_(entities, report) {}

  void add_all() {
    styles_.name_levels(model_.layer_names);
    for (const Id<Part> id : model_.parts.ids()) {
      const Part& part = model_.parts[id];
      if (id != model_.root()) {
        subfigures_.add(add_subfigure(part));
      } else {
        add_members(part, part.attributes, Dependence::none);
      }
    }
  }

 private:
  struct Subfigure {
    Pointer definition;
    int depth = 0;  ///< Of the subfigures that are nested in it.
  };

  /// 308.
  Subfigure add_subfigure(const Part& part) {
    int depth = 0;
    for (const Instance& instance : part.instances) depth = std::max(depth, subfigures_[instance.part].depth + 1);
    const std::vector<Pointer> members = add_members(part, {}, Dependence::physical);
    Attributes look = part.attributes;
    Entity definition{{.type = 308, .use = Use::definition, .hierarchy = Hierarchy::own},
                      Parameters(depth, std::exchange(look.name, {}), members.size(), members)};
    return {styles_.add(std::move(definition), look, Dependence::physical), depth};
  }

  /// Members take the colour and the layers of `outer` where they have none.
  std::vector<Pointer> add_members(const Part& part, const Attributes& outer, Dependence dependence) {
    std::vector<Pointer> members;
    if (const Brep* brep = part.brep()) {
      const auto add = [&](Entity entity, const Attributes& own) {
        members.push_back(styles_.add(std::move(entity), inheriting(own, outer), dependence));
      };
      for (const Body& body : brep->bodies) members.push_back(add_body(*brep, body, outer, dependence));
      for (const Wire& wire : brep->wires) add(chain_entity(entities_, wire.arcs), wire.attributes);
      for (const Point& point : brep->points) add(point_entity(point.position), point.attributes);
    } else if (!std::holds_alternative<std::monostate>(part.shape)) {
      fail(report_, "iges-shape-dropped", part.attributes.source,
           "the part is not a healed boundary representation, so its shape was not written");
    }
    for (const Instance& instance : part.instances) {
      // The part's own colour is nearer to its faces than that of the part that places it.
      const Attributes& placed = model_.parts[instance.part].attributes;
      Attributes fallback = outer;
      if (placed.color) fallback.color.reset();
      if (!placed.layers.empty()) fallback.layers.clear();
      members.push_back(styles_.add(instance_entity(instance), inheriting(instance.attributes, fallback), dependence));
    }
    return members;
  }

  /// Faces repeat their body's colour and layers, since many receivers look no further than the face.
  Pointer add_body(const Brep& brep, const Body& body, const Attributes& outer, Dependence dependence) {
    const Attributes attributes = inheriting(body.attributes, outer);
    if (mode_ == BrepMode::brep || (mode_ == BrepMode::automatic && body.solid)) {
      return styles_.add(brep_entity(entities_, styles_, brep, body, attributes), attributes, dependence);
    }
    if (body.shells.size() == 1 && body.shells[0].faces.size() == 1 && is_blank(body.attributes)) {
      const Face& face = brep.faces[body.shells[0].faces[0]];
      return styles_.add(trimmed_surface_entity(entities_, brep, face), inheriting(face.attributes, outer), dependence);
    }
    return styles_.add(face_group_entity(entities_, styles_, brep, body, attributes), attributes, dependence);
  }

  /// 408, which scales, then shifts, and then applies its matrix. Receivers differ on whether the matrix turns the
  /// shift, so only one of the two is used.
  Entity instance_entity(const Instance& instance) {
    const Transform& map = instance.placement;
    const Pointer definition = subfigures_[instance.part].definition;
    Entry entry{.type = 408, .hierarchy = Hierarchy::own};
    if (map == Transform{.origin = map.origin}) return {entry, Parameters(definition, map.origin, 1.0)};
    const double scale = *instance_scale(map);
    entry.transform = add_matrix(entities_, {map.x / scale, map.y / scale, map.z / scale, map.origin});
    return {entry, Parameters(definition, Vec3{}, scale)};
  }

  const Model& model_;
  BrepMode mode_;
  Entities& entities_;
  Report& report_;
  Styles styles_;
  Table<Part, Subfigure> subfigures_;
};

void write_model(const Model& model, const WriteOptions& options, OutputFile& file, Report& report) {
  Entities entities;
  PartWriter(model, options.mode, entities, report).add_all();
  if (entities.size() == 0) throw Unwritable("the model holds nothing that IGES can take");

  const auto now = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
  const Header header = header_of(model, file.path().filename().string(), options.date.value_or(now));
  write_cards(header.description, global_parameters(header), entities, file);
}

}  // namespace
}  // namespace out

void write(const Model& model, const WriteOptions& options, OutputFile& file, Report& report) {
  try {
    const std::optional<Model> unstretched = out::without_stretches(model, report);
    out::write_model(unstretched ? *unstretched : model, options, file, report);
  } catch (const out::Unwritable& cause) {
    throw Error(fmt::format("{}: cannot be written as IGES: {}", file.path().string(), cause.what()));
  }
}

}  // namespace tenon::iges
