// The checks behind validate(). They share no code with healing, and trust none of its numbers.
#pragma once

#include <cstddef>
#include <string>

#include "model/model.hpp"

namespace tenon::analyze {

/// The findings of one code that are listed for a model; the rest are counted.
inline constexpr std::size_t kMostListed = 20;

/// A Brep under judgement.
struct Subject {
  explicit Subject(const Brep& judged);

  /// The largest distance that a recorded tolerance answers for. A tolerance is the largest of a set of samples, and
  /// the checks take other samples.
  double allowance(double tolerance) const { return 1.25 * tolerance + rounding; }
  /// The edge's own source, or else that of a face that uses it.
  Source source_of(Id<Edge> edge) const;

  const Brep& brep;
  EdgeUses uses;
  double size = 0;      ///< The diagonal of the box round the faces.
  double rounding = 0;  ///< A distance that means nothing at this size and this far from the origin.
};

/// Such as "(1.5, 0, 20)".
std::string describe(const Vec3& point);

/// Every face is in one shell, and the faces at each edge are as many, and run as, their body requires.
void check_edge_uses(const Subject& subject, Report& report);
/// A solid's outer shell faces outward and holds its voids, which face inward.
void check_solid(const Subject& subject, const Body& body, Report& report);
/// Each loop is closed and on the surface, and the face follows its edges and vertices within their tolerances.
void check_curves(const Subject& subject, const Face& face, Report& report);
/// The loops bound a region of the parameter plane once, and it has an area.
void check_region(const Subject& subject, const Face& face, Report& report);
/// No tolerance is so wide that the other checks would mean little.
void check_tolerances(const Subject& subject, Report& report);
/// Says where each chain of free edges is, and how far from the next free edge.
void check_free_edges(const Subject& subject, Report& report);

void check_trees_and_meshes(const Model& model, Report& report);

}  // namespace tenon::analyze
