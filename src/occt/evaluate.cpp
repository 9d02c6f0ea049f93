// The faces of a Boolean formula.
#include <BRepAlgoAPI_BooleanOperation.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRep_Builder.hxx>
#include <NCollection_DataMap.hxx>
#include <ShapeUpgrade_UnifySameDomain.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Solid.hxx>
#include <list>

#include "occt/jobs.hpp"
#include "occt/to_draft.hpp"
#include "occt/to_shape.hpp"

namespace tenon::occt {
namespace {

using Shapes = std::list<TopoDS_Shape>;
using csg::Operation;

Shapes parts_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum kind) {
  Shapes parts;
  for (TopExp_Explorer part(shape, kind); part.More(); part.Next()) parts.push_back(part.Current());
  return parts;
}

TopTools_ListOfShape list_of(const Shapes& shapes) {
  TopTools_ListOfShape list;
  for (const TopoDS_Shape& shape : shapes) list.Append(shape);
  return list;
}

class Evaluator {
 public:
  Evaluator(kernel::Formula& formula, const kernel::Tactic& tactic)
      : formula_(formula), tactic_(tactic), values_(formula.size()), uses_(formula.size()) {
    for (const auto& step : formula) {
      if (const auto* component = std::get_if<csg::Component>(&step)) ++uses_[component->operand];
      if (const auto* boolean = std::get_if<csg::Boolean>(&step)) {
        ++uses_[boolean->left];
        ++uses_[boolean->right];
      }
    }
  }

  Draft result() {
    for (std::size_t i = 0; i < formula_.size(); ++i) {
      values_[i] = std::visit([&](auto& step) { return value_of(step); }, formula_[i]);
      if (tactic_.pairwise || uses_[i] != 1) settle(values_[i]);
    }
    Draft draft;
    DraftMaker maker(DraftMaker::Loops::unordered);
    for (const TopoDS_Shape& solid : values_.back().solids) {
      for (const TopoDS_Shape& face : parts_of(tactic_.merge_faces ? merged(solid) : solid, TopAbs_FACE)) {
        DraftFace& own = draft.faces.emplace_back(maker.face(TopoDS::Face(face)));
        own.group = static_cast<int>(draft.groups.size());
        own.attributes = attributes_of(face);
      }
      draft.groups.push_back({.solid = true});
    }
    return draft;
  }

 private:
  /// The union of `solids` less the union of `holes`. The work is put off, so that a chain is one operation.
  struct Value {
    Shapes solids;
    bool may_overlap = false;
    Shapes holes{};
  };

  Value value_of(Brep& brep) {
    ShapeMaker maker(brep);
    Value value{.may_overlap = true};
    for (const Body& body : brep.bodies) {
      if (!body.solid) continue;
      TopoDS_Solid solid;
      BRep_Builder().MakeSolid(solid);
      for (const Shell& shell : body.shells) BRep_Builder().Add(solid, maker.shell(shell, true));
      for (const Id<Face> face : faces_of(body)) origins_.Bind(maker.face(face), &brep.faces[face].attributes);
      value.solids.push_back(solid);
    }
    return value;
  }

  Value value_of(const csg::Boolean& boolean) {
    Value left = take(boolean.left), right = take(boolean.right);
    if (boolean.operation == Operation::intersect) {
      settle(left);
      settle(right);
      if (left.solids.empty() || right.solids.empty()) return {};
      return {operate(BOPAlgo_COMMON, left.solids, right.solids)};
    }
    if (!right.holes.empty()) settle(right);
    if (boolean.operation == Operation::subtract) {
      left.holes.splice(left.holes.end(), right.solids);
      return left;
    }
    if (!left.holes.empty()) settle(left);
    left.solids.splice(left.solids.end(), right.solids);
    return {std::move(left.solids), true};
  }

  Value value_of(const csg::Component& component) {
    Value whole = take(component.operand);
    settle(whole);
    const gp_Pnt point(component.point.x, component.point.y, component.point.z);
    for (const TopoDS_Shape& solid : whole.solids) {
      const double tolerance = std::max(tactic_.fuzz, Precision::Confusion());
      if (BRepClass3d_SolidClassifier(solid, point, tolerance).State() != TopAbs_OUT) return {{solid}};
    }
    return {};
  }

  Value take(int step) { return --uses_[step] == 0 ? std::move(values_[step]) : values_[step]; }

  void settle(Value& value) {
    if (value.may_overlap && value.solids.size() > 1) {
      value.solids = operate(BOPAlgo_FUSE, {value.solids.front()}, {++value.solids.begin(), value.solids.end()});
    }
    if (!value.solids.empty() && !value.holes.empty()) value.solids = operate(BOPAlgo_CUT, value.solids, value.holes);
    value = {std::move(value.solids)};
  }

  Shapes operate(BOPAlgo_Operation kind, const Shapes& objects, const Shapes& tools) {
    BRepAlgoAPI_BooleanOperation operation;
    operation.SetOperation(kind);
    operation.SetArguments(list_of(objects));
    operation.SetTools(list_of(tools));
    operation.SetFuzzyValue(tactic_.fuzz);
    operation.SetNonDestructive(true);  // an operand may be used again
    operation.SetCheckInverted(false);
    operation.Build();
    if (operation.HasErrors()) throw Error("Open CASCADE could not carry out an operation");
    for (const Shapes* operands : {&objects, &tools}) {
      for (const TopoDS_Shape& solid : *operands) pass_on(solid, *operation.History());
    }
    return parts_of(operation.Shape(), TopAbs_SOLID);
  }

  TopoDS_Shape merged(const TopoDS_Shape& solid) {
    ShapeUpgrade_UnifySameDomain merger(solid);
    TopTools_IndexedDataMapOfShapeListOfShape neighbours;
    TopExp::MapShapesAndAncestors(solid, TopAbs_EDGE, TopAbs_FACE, neighbours);
    for (int i = 1; i <= neighbours.Size(); ++i) {
      const TopTools_ListOfShape& faces = neighbours(i);
      const bool alike = attributes_of(faces.First()).color == attributes_of(faces.Last()).color;
      if (!alike || faces.Size() > 2) merger.KeepShape(neighbours.FindKey(i));
    }
    try {
      guarded([&] { merger.Build(); });
    } catch (const Error&) {
      return solid;  // It often fails on a torus, and the faces are as right without it.
    }
    pass_on(solid, *merger.History());
    return merger.Shape();
  }

  /// Gives the attributes of the solid's faces to what became of them, unless an earlier face has.
  void pass_on(const TopoDS_Shape& solid, const BRepTools_History& history) {
    for (const TopoDS_Shape& face : parts_of(solid, TopAbs_FACE)) {
      for (const TopoDS_Shape& piece : history.Modified(face)) {
        if (!origins_.IsBound(piece)) origins_.Bind(piece, &attributes_of(face));
      }
    }
  }

  const Attributes& attributes_of(const TopoDS_Shape& face) const {
    const Attributes* const* found = origins_.Seek(face);
    return found != nullptr ? **found : blank_;
  }

  kernel::Formula& formula_;
  kernel::Tactic tactic_;
  std::vector<Value> values_;
  std::vector<int> uses_;
  NCollection_DataMap<TopoDS_Shape, const Attributes*, TopTools_ShapeMapHasher> origins_;
  const Attributes blank_{};
};

}  // namespace

kernel::Reply answer(kernel::Evaluate& request) {
  return {.model = model_of({Evaluator(request.formula, request.tactic).result()})};
}

}  // namespace tenon::occt
