// Names and colours, which are compared where they are seen: at a point of a face, and at its foot in the other model.
#pragma once

#include <string>
#include <unordered_set>

#include "comparison/subject.hpp"

namespace tenon::comparison {

/// What a model has besides faces.
struct Census {
  explicit Census(const Model& model);

  std::unordered_set<std::string_view> names;
  bool named = false;  ///< It has a name besides the root's.
  bool face_names = false, colors = false, opacity = false, layers = false, wires = false, instances = false;
  std::size_t elements = 0;  ///< The instances, faces, wires and triangles that it stores.
};

/// Judges the labels of one model by those of the other. The arguments must outlive it.
class Labels {
 public:
  /// `held` is what is to be compared.
  Labels(const Subject& own, const Census& own_census, const Subject& other, const Census& other_census,
         const Capacity& held)
      : own_(own), other_(other), own_census_(own_census), other_census_(other_census), held_(held) {}

  bool wanted() const { return held_.names || held_.colors; }
  /// A name of the instances, parts, body and face at `own` that none of those at `other` has.
  std::optional<std::string_view> missing_name(const PlacedSpot& own, const PlacedSpot& other) const;
  bool same_color(const PlacedSpot& own, const PlacedSpot& other) const;

  /// Hashes of the names that a site adds to its parent's. They add up alike along two paths that are named alike.
  std::uint64_t own_hash(const Site& site) const;
  std::uint64_t other_hash(const Site& site) const;

 private:
  const Subject &own_, &other_;
  const Census &own_census_, &other_census_;
  const Capacity& held_;
};

std::optional<Color> color_at(const Subject& subject, const PlacedSpot& at);

}  // namespace tenon::comparison
