#include "heal/bodies.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "base/parallel.hpp"
#include "geom/box_tree.hpp"
#include "heal/shells.hpp"
#include "model/bounds.hpp"
#include "trace/brep_tracer.hpp"

namespace tenon::heal {
namespace {

/// The group that holds all of the shell's faces, or -1.
int group_of(const Sheetwork& sheets, const Shell& shell) {
  const int group = sheets.origins[shell.faces[0]]->draft.group;
  const auto is_member = [&](Id<Face> face) { return sheets.origins[face]->draft.group == group; };
  return std::ranges::all_of(shell.faces, is_member) ? group : -1;
}

/// Points spread over the shell's edges.
std::vector<Vec3> sample_points(const Brep& brep, const Shell& shell) {
  constexpr std::size_t kMostFaces = 24;
  std::vector<Vec3> points;
  for (std::size_t i = 0; i < shell.faces.size(); i += shell.faces.size() / kMostFaces + 1) {
    const Face& face = brep.faces[shell.faces[i]];
    const Loop& outer = face.loops[0];
    for (std::size_t k = 0; k < outer.size(); k += outer.size() / 4 + 1) {
      points.push_back(point_at(face.surface, brep.uv_at(outer[k], 0.41)));
    }
  }
  return points;
}

/// Finds the shell that lies most closely around each closed one.
class Nesting {
 public:
  Nesting(const Brep& brep, const std::vector<OrientedShell>& shells)
      : brep_(brep), shells_(shells), boxes_(shells.size()) {
    parallel_for(shells.size(), [&](std::size_t i) {
      if (shells[i].volume == 0 || shells.size() == 1) return;
      for (const Id<Face> face : shells[i].shell.faces) boxes_[i].add(hull_box(brep, brep.faces[face]));
    });
    tree_.emplace(boxes_);
  }

  template <class Allowed>
  std::optional<std::size_t> shell_around(std::size_t inner, const Allowed& allowed) {
    if (boxes_[inner].empty()) return std::nullopt;
    const std::vector<Vec3> points = sample_points(brep_, shells_[inner].shell);
    std::optional<std::size_t> closest;
    tree_->for_each_overlap({points[0], points[0]}, [&](std::size_t outer) {
      const double volume = shells_[outer].volume;
      if (volume <= shells_[inner].volume || (closest && volume >= shells_[*closest].volume) || !allowed(outer)) return;
      if (std::ranges::all_of(points, [&](const Vec3& p) { return boxes_[outer].contains(p); }) &&
          std::ranges::all_of(points, [&](const Vec3& p) { return is_inside(p, outer); })) {
        closest = outer;
      }
    });
    return closest;
  }

 private:
  /// A point on the shell is not inside: parts that touch are separate solids.
  bool is_inside(const Vec3& point, std::size_t shell) {
    if (!tracer_) tracer_.emplace(brep_);
    const double size = boxes_[shell].diagonal();
    const Vec3 direction = normalized({0.5377, 0.3188, 0.7806});
    bool inside = false;
    for (const trace::Hit& hit : tracer_->all_hits({point - direction * size, direction})) {
      if (!std::ranges::binary_search(shells_[shell].shell.faces, hit.face)) continue;
      if (std::abs(hit.t - size) <= 1e-6 * size) return false;
      if (hit.t > size) inside = !inside;
    }
    return inside;
  }

  const Brep& brep_;
  const std::vector<OrientedShell>& shells_;
  std::vector<Box> boxes_;  ///< Empty for a shell that is open or alone.
  std::optional<BoxTree> tree_;
  std::optional<trace::BrepTracer> tracer_;
};

/// For each shell, the one whose void it is.
std::vector<std::optional<std::size_t>> find_voids(const Sheetwork& sheets, const std::vector<OrientedShell>& shells,
                                                   std::span<const FaceGroup> groups) {
  std::vector<int> stated_solids;  // the file's own solids neither gain voids nor become them
  for (const OrientedShell& oriented : shells) {
    const int group = group_of(sheets, oriented.shell);
    stated_solids.push_back(group >= 0 && groups[group].solid ? group : -1);
  }
  Nesting nesting(sheets.brep, shells);
  std::vector<std::optional<std::size_t>> around;
  for (std::size_t i = 0; i < shells.size(); ++i) {
    around.push_back(
        nesting.shell_around(i, [&](std::size_t outer) { return stated_solids[outer] == stated_solids[i]; }));
  }
  std::vector<std::optional<std::size_t>> owners = around;
  for (std::size_t i = 0; i < shells.size(); ++i) {
    int depth = 0;
    for (auto outer = around[i]; outer; outer = around[*outer]) ++depth;
    if (depth % 2 == 0) owners[i].reset();  // a lump loose inside a void is a solid of its own
  }
  return owners;
}

}  // namespace

void add_bodies(Sheetwork& sheets, std::span<const FaceGroup> groups, Report& report) {
  Brep& brep = sheets.brep;
  std::vector<bool> as_given;
  for (const Face& face : brep.faces) as_given.push_back(face.reversed);
  const std::vector<OrientedShell> shells = orient_shells(brep, report);
  const std::vector<std::optional<std::size_t>> owners = find_voids(sheets, shells, groups);

  std::vector<Id<Body>> bodies(shells.size());
  for (std::size_t i = 0; i < shells.size(); ++i) {
    if (owners[i]) continue;
    const int group = group_of(sheets, shells[i].shell);
    bodies[i] = brep.bodies.add(
        {shells[i].volume > 0, {shells[i].shell}, group >= 0 ? groups[group].attributes : Attributes{}});
  }
  for (std::size_t i = 0; i < shells.size(); ++i) {
    if (!owners[i]) continue;
    turn_over(brep, shells[i].shell);
    brep.bodies[bodies[*owners[i]]].shells.push_back(shells[i].shell);
  }

  int turned = 0;
  for (const Id<Face> face : brep.faces.ids()) turned += brep.faces[face].reversed != as_given[face.index] ? 1 : 0;
  if (turned > 0) inform(report, "faces-turned", {}, fmt::format("turned {} faces to agree with their shells", turned));
}

}  // namespace tenon::heal
