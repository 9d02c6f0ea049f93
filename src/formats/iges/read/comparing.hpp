// Cheap, coarse comparisons of a boundary in space with its version in the parameter plane.
#pragma once

#include <vector>

#include "iges/read/lifting.hpp"

namespace tenon::iges {

/// The ends and the middle of a piece, in space.
struct Landmarks {
  Vec3 start, middle, end;

  static Landmarks of(const Arc& arc) { return {arc.start(), arc.at(0.5), arc.end()}; }
  static Landmarks of(const Arc& flat, const Lifter& lifter) {
    return {lifter.point(flat.start()), lifter.point(flat.at(0.5)), lifter.point(flat.end())};
  }
  double extent() const { return distance(start, middle) + distance(middle, end); }
};

/// How many others each of so many things is compared with at most: all, unless there are thousands.
constexpr std::size_t search_width(std::size_t things) { return (std::size_t{1} << 26) / (things + 1) + 2; }

/// The diagonal of the box round the landmarks.
double size_of(const std::vector<Landmarks>& pieces);

/// Whether `other` has the same ends as the arc, either way round, and its middle on it.
bool is_same_piece(const Arc& arc, const Landmarks& own, const Landmarks& other, double tolerance);

/// The furthest that any end is from the nearest other end: zero for pieces that close, in any order and direction.
double widest_gap(const std::vector<Landmarks>& pieces);

/// Pieces as polylines in space.
class Tracing {
 public:
  explicit Tracing(const TrimLoop& spatial);
  Tracing(const TrimLoop& flat, const Lifter& lifter);

  /// Some of the corners, spread evenly.
  std::vector<Vec3> samples() const;
  /// How far the samples of `other` are from this at most.
  double distance_from(const Tracing& other) const;

 private:
  template <class Place>
  void add(const Arc& arc, int least_steps, const Place& place);

  std::vector<std::vector<Vec3>> polylines_;
};

}  // namespace tenon::iges
