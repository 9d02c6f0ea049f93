// The measures of a part's own shape. Each kind of shape has its case here; the assembly above it knows none of them.
#pragma once

#include <span>
#include <vector>

#include "analyze/distribution.hpp"
#include "model/bounds.hpp"
#include "tenon/measurement.hpp"

namespace tenon::analyze {

/// What adds up over bodies and instances.
struct Mass {
  Counts counts;
  double max_tolerance = 0;
  Distribution area, volume;
  std::uint64_t smooth_edges = 0;

  void add(const Mass& other);
};

struct BodyMass {
  std::string name;
  Source source;
  Box box;
  Mass mass;
};

struct ShapeMass {
  std::vector<BodyMass> bodies;
  Mass total;  ///< Of the bodies, wires and points.
};

class CsgSurvey;

/// `survey` is null unless the part is a placed Boolean tree.
ShapeMass shape_mass(const Part& part, const PartBoxes& boxes, const CsgSurvey* survey, double accuracy);

/// The area that the shape has under a linear map, with its centre taken back into the part's coordinates.
Distribution stretched_area(const Part& part, const PartBoxes& boxes, const CsgSurvey* survey, const Transform& map,
                            double accuracy);

/// The area that a face may lack or have too much: a strip along each edge, as wide as its tolerance and `margin`.
double edge_strip_area(const Brep& brep, const Face& face, double margin = 0);

/// The volume that the faces enclose, with the doubt that their gaps add. `box` holds them.
Distribution enclosed_volume(const Brep& brep, std::span<const Id<Face>> faces, const Box& box, double accuracy);

}  // namespace tenon::analyze
