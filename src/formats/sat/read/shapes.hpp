// Edges and faces with their geometry, as the file states them: what is both validated and drafted.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "sat/read/entities.hpp"
#include "sat/read/surfaces.hpp"

namespace tenon::sat::in {

struct SatEdge {
  Ref id;
  Vec3 start, end;
  std::optional<Arc> arc;  ///< From start to end, with the edge's parameters. None at a singular point.
  double period = 0;       ///< Of its curve, if that is closed.
  Approximation approximation{};
};

struct SatPcurve {
  NurbsCurve curve;                       ///< With the edge's parameters, whichever way the coedge runs.
  double error;                           ///< As the file states it, in millimetres.
  std::optional<SatSurface> own_surface;  ///< None if it is on the face's spline.
};

struct SatCoedge {
  Ref id;
  SatEdge edge;
  std::optional<SatPcurve> pcurve;  ///< Only one that is spelled out, and covers the edge.
};

struct SatFace {
  Ref id;
  SatSurface surface;
  std::vector<std::vector<SatCoedge>> loops;
};

/// Each read throws a BadRecord if something that it needs is missing or bad.
class Shapes {
 public:
  Shapes(const Entities& entities, const Measures& measures) : entities_(entities), measures_(measures) {}

  /// Of a vertex or a point.
  Vec3 point(Ref id) const;
  SatEdge edge(Ref id) const;
  /// `loops` holds the coedges of each of its loops.
  SatFace face(Ref id, std::span<const std::vector<Ref>> loops, Report& report) const;
  Transform transform(Ref id) const;

 private:
  Ref required(Ref owner, Ref part, std::string_view what) const;
  std::string_view class_of(Ref id) const;
  Fields fields(Ref id) const { return Fields(entities_.file(), id).skip_common(); }
  std::optional<SatPcurve> pcurve(const Entity& coedge, const SatEdge& edge, const SatSurface& surface) const;

  const Entities& entities_;
  Measures measures_;
};

}  // namespace tenon::sat::in
