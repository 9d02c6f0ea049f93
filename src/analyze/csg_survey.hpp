// Measuring the result of a Boolean tree with lines through it.
//
// A round is three square lattices of lines at right angles, turned and shifted at random from a fixed seed. The
// stretches inside give the volume and its moments, and the crossings give the area: each counts with the cosine of its
// angle, and the squares of the three cosines add up to one. Every round is an unbiased estimate, independent of the
// others, so their scatter tells the error (Cranley and Patterson 1976).
#pragma once

#include <optional>
#include <vector>

#include "analyze/shape_mass.hpp"
#include "trace/csg_tracer.hpp"

namespace tenon::analyze {

class CsgSurvey {
 public:
  /// With about this many lines. The stock must outlive the survey.
  CsgSurvey(const trace::CsgStock& stock, Id<Part> part, double lines);

  /// Whether it reaches the tracer's horizon; if so, the figures below mean nothing.
  bool is_endless() const { return endless_; }
  /// Its faces are those of the operands that a line found on the result, and it has no solid if there were none.
  const Mass& mass() const { return mass_; }
  /// As stretched_area() gives for other shapes.
  Distribution stretched_area(const Transform& map) const;
  /// The largest dot(direction, p) that a search finds on the solid, or `floor` if that is larger.
  double reach(const Vec3& direction, double floor) const;

 private:
  struct Spot {
    Vec3 point;
    Id<Face> face;
  };
  struct Round;

  Round run(int round, const Transform& map) const;
  std::vector<Round> run_all(const Transform& map) const;
  Distribution area_of(const std::vector<Round>& rounds, const Transform& map) const;
  Distribution volume_of(const std::vector<Round>& rounds) const;
  double unseen_section() const;
  double reach_of_cover(const Vec3& direction) const;

  trace::CsgTracer tracer_;
  std::vector<trace::CutBox> cover_;
  double step_ = 0;
  int climbs_ = 0;  ///< For each reach.
  std::vector<Spot> spots_;
  Mass mass_;
  bool endless_ = false;
};

/// A survey of each placed tree that has no exact boundary. Together they take a few million lines at most, unless
/// there are hundreds; fewer if a rough relative `accuracy` will do.
class CsgSurveys {
 public:
  CsgSurveys(const Model& model, double accuracy);

  /// Null for the other parts.
  const CsgSurvey* operator[](Id<Part> part) const { return surveys_[part.index].get(); }

 private:
  std::optional<trace::CsgStock> stock_;
  std::vector<std::unique_ptr<const CsgSurvey>> surveys_;
};

}  // namespace tenon::analyze
