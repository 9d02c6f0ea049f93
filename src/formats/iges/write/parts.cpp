#include "iges/write/parts.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "iges/write/bodies.hpp"
#include "iges/write/curves.hpp"
#include "iges/write/solids.hpp"
#include "iges/write/stretches.hpp"
#include "model/inheritance.hpp"

namespace tenon::iges::out {
namespace {

class PartWriter {
 public:
  PartWriter(const Model& model, const Plan& plan, const WriteOptions& options, Entities& entities, Report& report)
      : model_(model),
        plan_(plan),
        options_(options),
        entities_(entities),
        styles_(entities, plan.line_weights, report),
        solids_(entities, styles_, options, report) {}

  void add_file(Id<Part> top) {
    styles_.name_levels(model_.layer_names);
    std::vector<Id<Part>> held{top};
    for (std::size_t i = 0; i < top.index && !options_.file_per_part; ++i) {
      if (plan_.parts[Id<Part>(i)].is_placed) held.emplace(held.end() - 1, i);
    }
    for (const Id<Part> id : operands_under(model_, held)) solids_.add_part(model_, id, Dependence::physical);
    std::vector<Id<Part>> in_pieces = held;
    std::erase_if(in_pieces, [&](Id<Part> id) { return id == model_.root() || plan_.parts[id].is_one_solid(); });
    add_bodies(in_pieces, {}, Dependence::physical);
    held.pop_back();
    for (const Id<Part> id : held) {
      add_part(id, plan_.parts[id].is_independent ? Dependence::none : Dependence::physical);
    }
    if (top == model_.root()) {
      add_root();
    } else {
      add_offered(top);
    }
    if (referenced_.empty()) return;
    entities_.add({.type = 406, .form = 12, .dependence = Dependence::none},
                  Parameters(referenced_.size(), referenced_));
  }

 private:
  /// The root's content stands alone.
  void add_root() {
    const Part& root = model_.parts[model_.root()];
    add_bodies({model_.root()}, root.attributes, Dependence::none);
    add_shape(model_.root(), root.attributes, Dependence::none);
    std::vector<const Instance*> items;
    for (const Instance& instance : root.instances) {
      if (plan_.parts[instance.part].is_independent) continue;
      if (plan_.as_solids) {
        items.push_back(&instance);
      } else {
        add_instance(instance, root.attributes, Dependence::none);
      }
    }
    if (!items.empty()) add_assembly({}, items, root.attributes, Dependence::none);
  }

  void add_offered(Id<Part> id) {
    const PartPlan& plan = plan_.parts[id];
    add_part(id, plan.by_subfigure ? Dependence::physical : Dependence::none);
    entities_.add({.type = 402, .form = 12, .dependence = Dependence::none},
                  Parameters(1, plan.entry, target_of(id).pointer));
    if (plan.by_subfigure) styles_.add(subfigure_instance_entity(target_of(id), {}), {}, Dependence::none);
  }

  void add_part(Id<Part> id, Dependence dependence) {
    const Part& part = model_.parts[id];
    const PartPlan& plan = plan_.parts[id];
    Solid& own = written_[id];
    if (plan.is_one_solid()) {
      own = solids_.add_part(model_, id, dependence);
      if (!own) own = add_assembly({}, {}, part.attributes, dependence);  // it keeps its place in the tree
    } else if (plan.is_subfigure()) {
      std::vector<Solid> members = add_shape(id, {}, Dependence::physical);
      for (const Instance& instance : part.instances) {
        const bool itself = plan_.parts[instance.part].stands_for_instance;
        members.push_back(itself ? written_.at(instance.part) : add_instance(instance, {}, Dependence::physical));
      }
      own = add_subfigure(members, part.attributes, plan.depth);
    } else {
      std::vector<const Instance*> items;
      items.reserve(part.instances.size());
      for (const Instance& instance : part.instances) items.push_back(&instance);
      own = add_assembly(add_shape(id, {}, Dependence::physical), items, part.attributes, dependence);
    }
  }

  /// What an instance points to: the part's entity, or a reference (416, form 0) to it.
  const Solid& target_of(Id<Part> id) {
    const auto [place, is_new] = written_.try_emplace(id);
    if (is_new) {
      const PartPlan& plan = plan_.parts[id];
      place->second = add({{.type = 416}, Parameters(plan.file, plan.entry)}, {}, Dependence::physical);
      referenced_.push_back(plan.file);
    }
    return place->second;
  }

  Solid add(Entity entity, const Attributes& attributes, Dependence dependence) {
    const int type = entity.entry.type;
    return {styles_.add(std::move(entity), attributes, dependence), type};
  }

  /// 308.
  Solid add_subfigure(const std::vector<Solid>& members, Attributes look, int depth) {
    Parameters parameters(depth, std::exchange(look.name, {}), members.size());
    for (const Solid& member : members) parameters.add(member.pointer);
    return add({{.type = 308, .use = Use::definition, .hierarchy = Hierarchy::own}, parameters}, look,
               Dependence::physical);
  }

  /// 184. An instance needs an entity only if it has something to say, or places what cannot be an item.
  Solid add_assembly(std::vector<Solid> items, const std::vector<const Instance*>& instances,
                     const Attributes& attributes, Dependence dependence) {
    std::vector<Pointer> matrices(items.size());
    for (const Instance* instance : instances) {
      const bool plain =
          is_blank(instance->attributes) && !plan_.parts[instance->part].by_subfigure && !options_.file_per_part;
      items.push_back(plain ? target_of(instance->part) : add_instance(*instance, {}, Dependence::physical));
      matrices.push_back(plain ? add_matrix_unless_identity(entities_, instance->placement) : Pointer{});
    }
    Parameters parameters(items.size());
    for (const Solid& item : items) parameters.add(item.pointer);
    parameters.add(matrices);
    const int form = std::ranges::count(items, 186, &Solid::type) > 0 ? 1 : 0;
    return add({{.type = 184, .form = form, .use = Use::definition, .hierarchy = Hierarchy::own}, parameters},
               attributes, dependence);
  }

  /// Those of many parts at once, since most parts are too small to share among threads. They take the colour and the
  /// layers of `outer` where they have none.
  void add_bodies(std::vector<Id<Part>> ids, const Attributes& outer, Dependence dependence) {
    std::erase_if(ids, [&](Id<Part> id) { return model_.parts[id].brep() == nullptr; });
    std::vector<const Brep*> breps(ids.size());
    std::ranges::transform(ids, breps.begin(), [&](Id<Part> id) { return model_.parts[id].brep(); });
    const auto take = [&](std::size_t place, Entity entity, const Attributes& attributes) {
      bodies_[ids[place]].push_back(add(std::move(entity), attributes, dependence));
    };
    for_each_body_entity(entities_, styles_, breps, outer, options_, take);
  }

  /// Adds what add_bodies() has left of a part's shape, in the same way, and gives all its pieces.
  std::vector<Solid> add_shape(Id<Part> id, const Attributes& outer, Dependence dependence) {
    const Part& part = model_.parts[id];
    std::vector<Solid> pieces = std::move(bodies_[id]);
    if (const Brep* brep = part.brep()) {
      const auto add_piece = [&](Entity entity, const Attributes& own) {
        pieces.push_back(add(std::move(entity), inheriting(own, outer), dependence));
      };
      for (const Wire& wire : brep->wires) add_piece(chain_entity(entities_, wire.arcs), wire.attributes);
      for (const Point& point : brep->points) add_piece(point_entity(point.position), point.attributes);
    } else if (const auto* tree = std::get_if<CsgTree>(&part.shape)) {
      if (const Solid solid = solids_.add_tree(*tree, outer, dependence)) pieces.push_back(solid);
    }
    return pieces;
  }

  Solid add_instance(const Instance& instance, Attributes outer, Dependence dependence) {
    // The part's own colour is nearer to its faces than that of the part that places it.
    const Attributes& placed = model_.parts[instance.part].attributes;
    if (placed.color) outer.color.reset();
    if (!placed.layers.empty()) outer.layers.clear();
    const Solid& target = target_of(instance.part);
    return add(plan_.parts[instance.part].by_subfigure ? subfigure_instance_entity(target, instance.placement)
                                                       : solid_instance_entity(entities_, target, instance.placement),
               inheriting(instance.attributes, outer), dependence);
  }

  /// 408, which scales, then shifts, and then applies its matrix. Receivers differ on whether the matrix turns the
  /// shift, so only one of the two is used.
  Entity subfigure_instance_entity(const Solid& definition, const Transform& map) {
    Entry entry{.type = 408, .hierarchy = Hierarchy::own};
    if (map == Transform{.origin = map.origin}) return {entry, Parameters(definition.pointer, map.origin, 1.0)};
    const double scale = *instance_scale(map);
    entry.transform = add_matrix(entities_, {map.x / scale, map.y / scale, map.z / scale, map.origin});
    return {entry, Parameters(definition.pointer, Vec3{}, scale)};
  }

  const Model& model_;
  const Plan& plan_;
  const WriteOptions& options_;
  Entities& entities_;
  Styles styles_;
  SolidWriter solids_;
  std::map<Id<Part>, Solid> written_;
  std::map<Id<Part>, std::vector<Solid>> bodies_;
  std::vector<std::string> referenced_;  ///< The names of files.
};

}  // namespace

Entities file_entities(const Model& model, const Plan& plan, Id<Part> top, const WriteOptions& options,
                       Report& report) {
  Entities entities;
  PartWriter(model, plan, options, entities, report).add_file(top);
  return entities;
}

}  // namespace tenon::iges::out
