#include "comparison/subject.hpp"

#include <algorithm>
#include <ranges>

#include "base/parallel.hpp"
#include "geom/largest_stretch.hpp"
#include "geom/transform.hpp"
#include "mesh/tessellate.hpp"
#include "trace/csg_stock.hpp"

namespace tenon::comparison {
namespace {

/// The outermost of many points, toward each face and corner of a cube. Unlike a box, it hardly grows when it is
/// turned.
class Outline {
 public:
  void add(const Vec3& p) {
    const std::array<double, kAxes> along{
        p.x, p.y, p.z, p.x + p.y + p.z, p.x + p.y - p.z, p.x - p.y + p.z, p.y + p.z - p.x};
    for (std::size_t i = 0; i < kAxes; ++i) {
      if (along[i] < ranges_[i].min) points_[2 * i] = p;
      if (along[i] > ranges_[i].max) points_[2 * i + 1] = p;
      ranges_[i].add(along[i]);
    }
  }

  std::vector<Vec3> points() const {
    return {points_.begin(), ranges_[0].width() < 0 ? points_.begin() : points_.end()};
  }

 private:
  static constexpr std::size_t kAxes = 7;
  std::array<Interval, kAxes> ranges_;
  std::array<Vec3, 2 * kAxes> points_;
};

/// A face a million times the size of most others has wild numbers in it, and must not loosen the tolerance for all.
double size_of(std::span<const Box> faces) {
  std::vector<double> sizes;
  for (const Box& face : faces) {
    if (face.diagonal() > 0) sizes.push_back(face.diagonal());
  }
  std::ranges::sort(sizes);
  Box all;
  for (const Box& face : faces) {
    if (sizes.empty() || face.diagonal() <= 1e6 * sizes[(sizes.size() - 1) / 2]) all.add(face);
  }
  return all.diagonal();
}

bool is_boolean(const Part& part) { return std::holds_alternative<CsgTree>(part.shape) && part.boundary() == nullptr; }

}  // namespace

Subject::Subject(const Model& model, const Terms& terms, bool wires)
    : model_(model),
      terms_(terms),
      parts_(model.parts.size()),
      root_{.part = model.root(), .color = model.parts[model.root()].attributes.color} {
  const Table<Part, std::uint64_t> placements = placement_counts(model);
  const Table<Part, double> scales = mesh::largest_scales(model);
  for (const Id<Part> id : model.parts.ids()) {
    parts_[id.index].placements = placements[id];
    parts_[id.index].scale = scales[id];
    if (placements[id] > 0 && is_boolean(model.parts[id]) && !stock_) stock_ = std::make_unique<trace::CsgStock>(model);
  }
  parallel_for(parts_.size(), [&](std::size_t i) {
    if (parts_[i].placements > 0) prepare_shape(Id<Part>(i), wires);
  });
  for (const Id<Part> id : model.parts.ids()) {
    if (placements[id] > 0) prepare_instances(id);
  }
}

Subject::~Subject() = default;

void Subject::prepare_shape(Id<Part> id, bool wires) {
  const Part& part = model_.parts[id];
  Prepared& own = parts_[id.index];
  if (const Brep* brep = part.boundary()) own.shape = shape_of(*brep);
  if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape)) own.shape = shape_of(*mesh);
  if (is_boolean(part)) own.shape = shape_of(*stock_, id);
  if (!own.shape) return;
  const Shape::Facts& facts = own.shape->facts();
  const std::size_t face_groups = facts.groups - facts.wires;
  own.groups = wires ? facts.groups : face_groups;
  own.box = facts.box;
  Outline outline;
  Samples room;
  std::vector<Box> boxes(face_groups > 0 ? face_groups : own.groups);
  for (std::size_t group = 0; group < own.groups; ++group) {
    const std::vector<Spot>& spots = own.shape->samples(group, room).spots;
    for (const Spot& spot : spots) {
      outline.add(spot.point);
      if (group < boxes.size()) boxes[group].add(spot.point);
    }
    if (!spots.empty()) own.known_point[spots[0].wire ? 1 : 0] = spots[0].point;
  }
  own.outline = outline.points();
  own.size = size_of(boxes);
}

void Subject::prepare_instances(Id<Part> id) {
  Prepared& own = parts_[id.index];
  if (!own.box.empty()) {
    const double far = length(own.box.center()) + own.box.diagonal();
    const double slack = own.shape->facts().widest_gap + terms_.capacity.rounding * far;
    most_play_ = std::max(most_play_, slack * own.scale + chord_of(own, own.scale));
  }
  Outline outline;
  for (const Vec3& point : own.outline) outline.add(point);
  std::vector<Box> boxes;
  for (const Instance& instance : model_.parts[id].instances) {
    const Prepared& child = parts_[instance.part.index];
    boxes.push_back(child.box.empty() ? Box{} : transformed(child.box, instance.placement));
    for (const Vec3& point : child.outline) outline.add(instance.placement.point(point));
    for (const int kind : {0, 1}) {
      if (child.known_point[kind]) own.known_point[kind] = instance.placement.point(*child.known_point[kind]);
    }
  }
  own.instances = NearTree(boxes);
  own.box.add(own.instances.box());
  own.outline = outline.points();
}

Site Subject::site_of(const Instance& instance, const Site& parent) const {
  Site site{instance.part, parent.to_world * instance.placement};
  site.to_part = inverse(site.to_world);
  site.stretch = largest_stretch(site.to_world);
  site.shrink = largest_stretch(site.to_part);
  const std::optional<Color>& parts = model_.parts[instance.part].attributes.color;
  site.color = instance.attributes.color ? instance.attributes.color : parts ? parts : parent.color;
  site.parent = &parent;
  site.instance = &instance;
  return site;
}

Box Subject::box_at(const Site& site) const {
  Box box;
  for (const Vec3& point : parts_[site.part.index].outline) box.add(site.to_world.point(point));
  return box;
}

double Subject::chord_of(const Prepared& part, double stretch) const {
  const double own = part.shape->facts().default_chord;
  return own > 0 ? terms_.chord.value_or(own * stretch) : 0;
}

double Subject::play(const Site& site, const Spot& spot, Role role, bool facets) const {
  double play = terms_.gaps ? (facets ? spot.face_gap : spot.gap) : 0;
  if (terms_.capacity.rounding > 0) play += terms_.capacity.rounding * length(spot.point);
  const bool curved = role == Role::sample ? spot.curved_face : spot.curved;
  return play * site.stretch + (facets && curved ? chord_of(parts_[site.part.index], site.stretch) : 0);
}

Place Subject::place_of(const PlacedSpot& at) const {
  const Label label = parts_[at.site->part.index].shape->label_of(at.spot);
  const Source& source = label.source.prefix != 0 ? label.source : model_.parts[at.site->part].attributes.source;
  const std::string path = path_of(*at.site, label.body_name);
  return {at.point(), at.site->part.index, at.spot.wire ? std::nullopt : std::optional(at.spot.item), source.label(),
          path == source.label() ? "" : path};
}

std::string Subject::path_of(const Site& site, std::string_view body_name) const {
  std::vector<std::string> names{std::string(body_name)};
  for (const Site* step = &site; step->instance != nullptr; step = step->parent) {
    names.push_back(name_of(model_, *step->instance));
  }
  std::erase(names, "");
  if (names.size() > 1 && names[0] == body_name && names[1] == body_name) names.erase(names.begin());
  std::string path;
  for (const std::string& name : std::views::reverse(names)) path.append(path.empty() ? "" : "/").append(name);
  return path;
}

}  // namespace tenon::comparison
