// What is said about a file as a whole.
#pragma once

#include <map>
#include <string_view>

#include "sat/read/attributes.hpp"
#include "sat/read/shapes.hpp"

namespace tenon::sat::in {

/// Counts the procedural curves and surfaces that were read as their stored splines.
class Approximations {
 public:
  void add(const Approximation& one);
  /// Its surface, and the edges that name one of its coedges as theirs.
  void add(const Entities& entities, const SatFace& face);
  void add(const Approximations& more);
  /// A warning for each procedure.
  void report(Report& report) const;

 private:
  struct Tally {
    std::size_t count = 0;
    double error = 0;
  };
  void add(std::string_view procedure, const Tally& more);

  std::map<std::string_view, Tally> tallies_;
};

Provenance provenance_of(const Entities& entities, const AttributeIndex& attributes, double unit);

}  // namespace tenon::sat::in
