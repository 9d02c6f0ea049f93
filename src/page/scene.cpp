#include "page/scene.hpp"

#include <fmt/core.h>

#include <numeric>

#include "base/parallel.hpp"
#include "geom/transform.hpp"
#include "page/outline.hpp"
#include "page/targets.hpp"
#include "page/thinning.hpp"
#include "page/wording.hpp"

namespace tenon::page {
namespace {

/// Wires and points are framed if they make the subject no more than this many times as large.
constexpr double kLargestGrowth = 3;

DrawnFile laid_out(const Model& meshed, std::uint32_t most_placements) {
  DrawnFile file{nodes_of(meshed, most_placements), Table<Part, DrawnPart>(meshed.parts.size())};
  for (std::uint32_t node = 0; node < file.nodes.size(); ++node) {
    const Id<Part> id = file.nodes[node].part;
    const TriangleMesh* mesh = mesh_of(meshed.parts[id]);
    if (mesh == nullptr || (mesh->triangles.empty() && mesh->polylines.empty())) continue;
    DrawnPart& part = file.parts[id];
    part.nodes.push_back(node);
    if (part.mesh != nullptr) continue;
    part.mesh = mesh;
    for (const Vec3& point : mesh->points) part.face_box.add(point);
    part.box = part.face_box;
    for (const TriangleMesh::Polyline& line : mesh->polylines) {
      for (const Vec3& corner : line.corners) part.box.add(corner);
    }
  }
  return file;
}

class Builder {
 public:
  Builder(const Content& content, const Caps& caps)
      : content_(content), caps_(caps), scene_{Geometry(caps.triangles)} {}

  Scene run() && {
    for (const File& file : content_.files) add_file(file);
    for (DrawnFile& file : scene_.files) {
      for (DrawnPart& part : file.parts) {
        if (part.mesh != nullptr) parts_.push_back(&part);
      }
    }
    choose_frame();
    for (DrawnFile& file : scene_.files) add_placements(file);
    add_triangles();
    add_spots();
    add_lines();
    return std::move(scene_);
  }

 private:
  void add_file(const File& file) {
    scene_.files.push_back(laid_out(file.meshed, caps_.placements));
    const Table<Part, std::uint64_t> counts = placement_counts(file.meshed);
    const double placements = std::accumulate(counts.begin(), counts.end(), -1.0);  // The root is not placed.
    if (placements <= caps_.placements) return;
    scene_.omissions.push_back(fmt::format("The view and the tree show the first {} of the {} placed parts of {}.",
                                           grouped(caps_.placements), grouped(placements), file.name));
  }

  void choose_frame() {
    Box faces, all;
    for (const DrawnFile& file : scene_.files) {
      for (const Node& node : file.nodes) {
        const DrawnPart& part = file.parts[node.part];
        if (!part.face_box.empty()) faces.add(transformed(part.face_box, node.placement));
        if (!part.box.empty()) all.add(transformed(part.box, node.placement));
      }
    }
    if (all.empty()) all.add(Vec3{});
    scene_.frame = faces.empty() || all.diagonal() <= kLargestGrowth * faces.diagonal() ? all : faces;
    for (const Spot& spot : content_.spots) {
      all.add(spot.point);
      all.add(spot.nearest);
    }
    scene_.reach = all.diagonal();
  }

  void add_placements(DrawnFile& file) {
    const Transform to_view = translation(-scene_.frame.center());
    for (DrawnPart& part : file.parts) {
      part.placements = {scene_.geometry.placement_count(), static_cast<std::uint32_t>(part.nodes.size())};
      for (const std::uint32_t index : part.nodes) {
        const Node& node = file.nodes[index];
        scene_.geometry.add_placement(to_view * (node.placement * translation(part.origin())), node.color, index,
                                      transformed(part.box, node.placement).diagonal());
      }
    }
  }

  void add_triangles() {
    std::vector<RepeatedMesh> meshes;
    meshes.reserve(parts_.size());
    for (const DrawnPart* part : parts_) meshes.push_back({part->mesh, part->face_box, part->placements.count});
    const std::optional<int> cells = cells_within_cap(meshes, caps_.triangles);
    double before = 0;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      DrawnPart& part = *parts_[i];
      const std::vector<std::uint32_t> merged = cells ? stand_ins(meshes[i], *cells) : std::vector<std::uint32_t>{};
      const std::uint32_t first = scene_.geometry.triangle_count();
      part.patches = scene_.geometry.add_triangles(*part.mesh, part.origin(), merged);
      part.triangles = {first, scene_.geometry.triangle_count() - first};
      thinned_.push_back(!merged.empty());
      before += static_cast<double>(part.mesh->triangles.size());
    }
    if (!cells) return;
    scene_.omissions.push_back(
        fmt::format("The view is simplified from {} triangles to {}: detail under 1/{} of a part's size is lost, and "
                    "a simplified part shows no edges but free ones.",
                    grouped(before), grouped(scene_.geometry.triangle_count()), std::max(*cells, 1)));
  }

  void add_spots() {
    Geometry& geometry = scene_.geometry;
    scene_.marks.placements = {geometry.add_placement({}, std::nullopt, 0, 0), 1};
    const std::vector<Piece> faces = faces_of_spots(content_, scene_.files);
    for (std::size_t i = 0; i < faces.size(); ++i) {
      const Spot& spot = content_.spots[i];
      const std::array<Stroke, 2> strokes{{{spot.point, spot.nearest}, {spot.point, spot.point}}};
      const Run lines = geometry.add_lines(strokes, scene_.frame.center(), 1);
      scene_.spots.push_back({{{}, lines, scene_.marks.placements}, faces[i]});
      scene_.marks.lines.count += lines.count;  // They are the first lines of all.
    }
  }

  Run add_lines(const DrawnPart& part, std::span<const Stroke> strokes) {
    return scene_.geometry.add_lines(strokes, part.origin(), part.placements.count);
  }

  /// In the order in which they would be missed.
  void add_lines() {
    std::vector<Outline> outlines(parts_.size());
    parallel_for(parts_.size(), [&](std::size_t i) { outlines[i] = outline_of(*parts_[i]->mesh); });
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      parts_[i]->free_edges = add_lines(*parts_[i], outlines[i].free_edges);
    }
    for (std::size_t i = 0; i < scene_.files.size(); ++i) {
      scene_.files[i].targets = targets_of(content_.files[i], scene_.files[i], scene_.geometry);
    }
    for (DrawnPart* part : parts_) {
      std::vector<Stroke> wires;
      for (const auto& line : part->mesh->polylines) add_strokes(line.corners, line.attributes.color, wires);
      part->wires = add_lines(*part, wires);
    }
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      if (!thinned_[i]) parts_[i]->edges = add_lines(*parts_[i], outlines[i].edges);
    }
    if (const std::uint64_t count = scene_.geometry.lines_left_out(); count > 0) {
      scene_.omissions.push_back(
          fmt::format("The view leaves out {} of edges and wires, to stay within its cap.", counted(count, "segment")));
    }
  }

  const Content& content_;
  const Caps& caps_;
  Scene scene_;
  std::vector<DrawnPart*> parts_;  // Those of all files that are drawn.
  std::vector<bool> thinned_;      // For each of them.
};

}  // namespace

Run DrawnPart::triangles_of(const TriangleMesh::Body& body) const {
  if (body.count == 0) return {};
  const std::uint32_t first = patches[body.first].first;
  return {first, patches[body.first + body.count - 1].end() - first};
}

Scene scene_of(const Content& content, const Caps& caps) { return Builder(content, caps).run(); }

}  // namespace tenon::page
