// Parts as single solids: primitives, Boolean trees (180), selected components (182), solid instances (430) and B-reps.
#pragma once

#include <list>
#include <map>

#include "iges/write/styles.hpp"
#include "iges/write/write.hpp"

namespace tenon::iges::out {

/// An entity that is a solid. The default stands for an empty one, which IGES cannot write.
struct Solid {
  Pointer pointer{};
  int type = 0;

  explicit operator bool() const { return type != 0; }
};

/// 430.
Entity solid_instance_entity(Entities& entities, const Solid& solid, const Transform& placement);

/// Whether a part is one tree or one solid body, whose entity can carry the part's attributes as well as its own.
bool is_single_solid(const Part& part);

/// The model must have been through without_stretches().
class SolidWriter {
 public:
  SolidWriter(Entities& entities, Styles& styles, const WriteOptions& options, Report& report)
      : entities_(entities), styles_(styles), options_(options), report_(report) {}

  /// The union of all the part's solids, which is kept for later uses. Those of the parts that it uses come first.
  Solid add_part(const Model& model, Id<Part> id, Dependence dependence);

  /// The result takes what it lacks from `whole`.
  Solid add_tree(const CsgTree& tree, const Attributes& whole, Dependence dependence);

 private:
  /// The terms of a Boolean tree that has no entity yet; none for an empty solid.
  struct Formula {
    std::list<int> terms{};
    bool has_brep = false;
    Solid only{};  ///< If it is a single operand.

    Formula() = default;
    explicit Formula(const Solid& operand);
    void apply(csg::Operation operation, Formula right);
  };

  Solid add(Entity entity, const Attributes& attributes, Dependence dependence);
  Solid add_formula(const Formula& formula, const Transform& placement, const Attributes& attributes,
                    Dependence dependence);
  Formula add_bodies(const Brep& brep);
  Solid add_brep(const Brep& brep, const Attributes& whole, Dependence dependence);
  Solid add_primitive(const CsgNode& node, const Attributes& attributes, Dependence dependence);
  Solid add_component(Formula whole, const CsgNode& node, const Attributes& attributes, Dependence dependence);

  Entities& entities_;
  Styles& styles_;
  const WriteOptions& options_;
  Report& report_;
  std::map<Id<Part>, Solid> parts_;
};

}  // namespace tenon::iges::out
