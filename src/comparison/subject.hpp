// A model that is prepared for comparison.
#pragma once

#include <memory>
#include <vector>

#include "comparison/capacity.hpp"
#include "comparison/near_tree.hpp"
#include "comparison/shape.hpp"
#include "tenon/compare.hpp"

namespace tenon::comparison {

/// One placement of a part. Those above it must outlive it.
struct Site {
  Id<Part> part;
  Transform to_world, to_part;
  double stretch = 1, shrink = 1;  ///< The most that each of those maps enlarges a length.
  std::optional<Color> color;      ///< For what has none of its own.
  const Site* parent = nullptr;
  const Instance* instance = nullptr;
};

struct PlacedSpot {
  const Site* site = nullptr;
  Spot spot;

  Vec3 point() const { return site->to_world.point(spot.point); }
};

/// The model must outlive it. Each part is prepared once, however often it is placed.
class Subject {
 public:
  struct Prepared {
    std::unique_ptr<const Shape> shape;  ///< Null if it has none of its own, or is not placed.
    std::size_t groups = 0;              ///< Those of the shape that are compared.
    double size = 0;                     ///< The diagonal of the shape's faces, or else of its wires.
    double scale = 0;                    ///< The most that any placement enlarges it.
    std::uint64_t placements = 0;
    NearTree instances;
    Box box;                    ///< Holds the shape and the instances.
    std::vector<Vec3> outline;  ///< A few of the outermost points of those; none if there is nothing to compare.
    std::array<std::optional<Vec3>, 2> known_point;  ///< Of any face among those, and of any wire.
  };

  /// Without `wires`, those and points are passed over.
  Subject(const Model& model, const Terms& terms, bool wires);
  Subject(const Subject&) = delete;
  ~Subject();

  const Model& model() const { return model_; }
  const Terms& terms() const { return terms_; }
  const Prepared& operator[](Id<Part> part) const { return parts_[part.index]; }
  const std::vector<Prepared>& parts() const { return parts_; }
  bool has_booleans() const { return stock_ != nullptr; }

  const Site& root() const { return root_; }
  Site site_of(const Instance& instance, const Site& parent) const;
  /// Round the outline.
  Box box_at(const Site& site) const;

  /// How far a mesh of the part may be from it, under a map that enlarges it by `stretch`.
  double chord_of(const Prepared& part, double stretch) const;
  bool is_faceted(const Spot& spot) const { return spot.facet || !terms_.capacity.curved; }

  enum class Role { sample, foot };
  /// What the spot adds to the tolerance, in the world. `facets` says that it or its partner is faceted.
  double play(const Site& site, const Spot& spot, Role role, bool facets) const;
  /// The most that any spot adds.
  double most_play() const { return most_play_; }

  Place place_of(const PlacedSpot& at) const;
  std::string path_of(const Site& site, std::string_view body_name = {}) const;

 private:
  void prepare_shape(Id<Part> id, bool wires);
  void prepare_instances(Id<Part> id);

  const Model& model_;
  Terms terms_;
  std::unique_ptr<const trace::CsgStock> stock_;
  std::vector<Prepared> parts_;
  Site root_;
  double most_play_ = 0;
};

}  // namespace tenon::comparison
