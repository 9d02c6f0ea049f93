// Counts and the moments of a volume follow any affine map, so they are combined up the tree. An area follows only a
// similarity: a part is integrated again for each different way in which it is stretched.
#include "analyze/measure.hpp"

#include <array>
#include <map>
#include <utility>
#include <vector>

#include "analyze/csg_survey.hpp"
#include "analyze/shape_mass.hpp"
#include "base/parallel.hpp"
#include "geom/largest_stretch.hpp"
#include "geom/transform.hpp"

namespace tenon::analyze {
namespace {

/// Files give rotations to as few as six digits. Such a map counts as a similarity, and its defect as an error.
constexpr double kSimilaritySlack = 1e-5;

/// Stretches within stretches can double the integrations at each level. Each instance may bring one, and these more.
constexpr std::size_t kSpareStretches = 4096;

/// The factor by which a similarity that changes volumes as the map does would change areas.
double area_factor(const Transform& map) { return std::pow(std::cbrt(std::abs(map.determinant())), 2); }

/// The areas of parts, with all that they place, under the stretches that the root applies to them.
class StretchedAreas {
 public:
  StretchedAreas(const Model& model, const Table<Part, PartBoxes>& boxes, const CsgSurveys& surveys, double accuracy)
      : model_(model), stretches_(model.parts.size()) {
    std::vector<std::pair<Id<Part>, Stretch*>> wanted;
    for (const Part& part : model.parts) stretches_left_ += part.instances.size();
    for (std::size_t i = model.parts.size(); i-- > 0;) {
      const Id<Part> part(i);
      want_below(part, {});
      for (auto& [key, stretch] : stretches_[part]) {
        want_below(part, stretch.map);
        wanted.emplace_back(part, &stretch);
      }
    }
    parallel_for(wanted.size(), [&](std::size_t i) {
      const auto [part, stretch] = wanted[i];
      stretch->area = stretched_area(model.parts[part], boxes[part], surveys[part], stretch->map, accuracy);
    });
  }

  /// Adds the part's instances to its own stretched areas. Call it for each part in turn; `masses` must be complete
  /// for the earlier ones.
  void complete(Id<Part> part, const Table<Part, Mass>& masses) {
    for (auto& [key, stretch] : stretches_[part]) {
      for (const Instance& instance : model_.parts[part].instances) {
        stretch.area.add(area_of(instance, stretch.map, masses[instance.part].area));
      }
    }
  }

  /// The instance's area when its parent is under `outer`, centred in the parent's coordinates. `plain` is the area
  /// of its part as it stands.
  Distribution area_of(const Instance& instance, const Transform& outer, const Distribution& plain) const {
    const Transform map = outer * instance.placement;
    const double factor = area_factor(map);
    if (!uniform_scale(map, kSimilaritySlack)) {
      return stretches_[instance.part].at(key_of(map)).area.placed(instance.placement, factor);
    }
    Distribution area = plain.placed(instance.placement, factor);
    area.error += plain.amount * std::abs(std::pow(largest_stretch(map), 2) - factor);
    return area;
  }

 private:
  struct Stretch {
    Transform map;  ///< Linear, and it keeps volumes.
    Distribution area;
  };
  using Key = std::array<double, 6>;

  /// The same for maps that differ only by rounding, or by a similarity that follows them.
  static Key key_of(const Transform& map) {
    const auto [xx, yy, zz, xy, yz, zx] = metric_of(map);
    const double steps = 0x1p40 / area_factor(map);
    Key key{xx, yy, zz, xy, yz, zx};
    for (double& entry : key) entry = entry != 0 ? std::round(entry * steps) : 0;
    return key;
  }

  void want_below(Id<Part> part, const Transform& outer) {
    for (const Instance& instance : model_.parts[part].instances) {
      const Transform map = outer * instance.placement;
      if (uniform_scale(map, kSimilaritySlack)) continue;
      const Transform linear = scaling(1 / std::sqrt(area_factor(map))) * Transform{map.x, map.y, map.z, {}};
      const bool is_new = stretches_[instance.part].try_emplace(key_of(map), Stretch{linear}).second;
      if (is_new && stretches_left_-- == 0) {
        throw Error("cannot measure the model: its parts are stretched in thousands of different ways");
      }
    }
  }

  const Model& model_;
  Table<Part, std::map<Key, Stretch>> stretches_;
  std::size_t stretches_left_ = kSpareStretches;
};

Measures measures_of(const Mass& mass, const Box& box) {
  const Symmetric& s = mass.volume.spread;
  const double size = box.diagonal();
  Measures result{.counts = mass.counts,
                  .max_tolerance = mass.max_tolerance,
                  .box = box,
                  .area = mass.area.amount,
                  .volume = mass.volume.amount,
                  .inertia = {s.yy + s.zz, s.zz + s.xx, s.xx + s.yy, 0 - s.xy, 0 - s.yz, 0 - s.zx},
                  .errors = {mass.area.error, mass.volume.error, 0, mass.volume.error * size * size},
                  .smooth_edges = mass.smooth_edges};
  if (const Distribution& weight = mass.volume.amount > 0 ? mass.volume : mass.area; weight.amount > 0) {
    result.centroid = weight.center;
    const double rounding = std::numeric_limits<double>::epsilon() * length(weight.center);
    result.errors.centroid = size * std::min(1.0, weight.error / weight.amount) + rounding;
  }
  return result;
}

}  // namespace

Measurement measure(const Model& model, double accuracy) {
  const CsgSurveys surveys(model, accuracy);
  const Table<Part, PartBoxes> boxes = tight_boxes(model, [&](Id<Part> part, const Vec3& direction, double floor) {
    return surveys[part] != nullptr ? surveys[part]->reach(direction, floor) : floor;
  });
  const Table<Part, std::uint64_t> placements = placement_counts(model);
  Measurement result{.parts = std::vector<PartMeasurement>(model.parts.size())};
  Table<Part, Mass> masses(model.parts.size());
  parallel_for(model.parts.size(), [&](std::size_t i) {
    const Id<Part> id(i);
    const Part& part = model.parts[id];
    const ShapeMass shape = shape_mass(part, boxes[id], surveys[id], accuracy);
    masses[id] = shape.total;
    result.parts[i] = {part.attributes.name, part.attributes.source.label(), placements[id]};
    for (const BodyMass& body : shape.bodies) {
      result.parts[i].bodies.push_back({body.name, body.source.label(), measures_of(body.mass, body.box)});
    }
  });

  StretchedAreas areas(model, boxes, surveys, accuracy);
  for (const Id<Part> part : model.parts.ids()) {
    areas.complete(part, masses);
    for (const Instance& instance : model.parts[part].instances) {
      const Mass& placed = masses[instance.part];
      const Transform& map = instance.placement;
      masses[part].add({placed.counts, placed.max_tolerance * largest_stretch(map),
                        areas.area_of(instance, {}, placed.area),
                        placed.volume.placed(map, std::abs(map.determinant())), placed.smooth_edges});
    }
    result.total = result.parts[part.index].measures = measures_of(masses[part], boxes[part].whole);
  }
  return result;
}

}  // namespace tenon::analyze
