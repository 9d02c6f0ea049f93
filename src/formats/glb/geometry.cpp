#include "glb/geometry.hpp"

#include <algorithm>

namespace tenon::glb {
namespace {

Vec3 origin_for(const Box& box) { return length(box.center()) > 16 * box.diagonal() ? box.center() : Vec3{}; }

/// Finds a piece's batch for each kind and colour, of which a painted mesh has very many.
class Batches {
 public:
  explicit Batches(Piece& piece) : batches_(piece.batches) {}

  Batch& of(Batch::Kind kind, const std::optional<Color>& color) {
    const std::size_t paint = color ? 1 + palette_.index_of(*color) : 0;
    const auto [place, is_new] = places_.try_emplace({kind, paint}, batches_.size());
    return is_new ? batches_.emplace_back(Batch{kind, color}) : batches_[place->second];
  }

 private:
  std::vector<Batch>& batches_;
  Palette palette_;
  std::map<std::pair<Batch::Kind, std::size_t>, std::size_t> places_;
};

std::uint32_t add_position(Batch& batch, const Vec3& offset) {
  const auto [x, y, z] = batch.positions.emplace_back(to_floats(offset * kMetresPerMillimetre));
  batch.box.add(Vec3{x, y, z});
  return static_cast<std::uint32_t>(batch.positions.size() - 1);
}

/// The vertex that was last made of a point. It serves again within the patch, as long as the normal is the same.
struct LastVertex {
  const TriangleMesh::Patch* patch = nullptr;
  std::uint32_t normal = 0, index = 0;
};

Piece piece_of(const TriangleMesh& mesh, const TriangleMesh::Body& body, std::vector<LastVertex>& vertices) {
  Box box;
  for (const TriangleMesh::Patch& patch : patches_of(mesh, body)) {
    for (const TriangleMesh::Triangle& triangle : std::span(mesh.triangles).subspan(patch.first, patch.count)) {
      for (const std::uint32_t corner : triangle) box.add(mesh.points[corner]);
    }
  }
  Piece piece{body.attributes.name, body.solid, origin_for(box)};
  Batches batches(piece);
  const bool smooth = !mesh.corner_normals.empty();
  for (const TriangleMesh::Patch& patch : patches_of(mesh, body)) {
    if (patch.count == 0) continue;
    Batch& batch = batches.of(Batch::Kind::triangles, own_color(body, patch));
    if (batch.indices.empty()) batch.indices.reserve(3 * std::size_t{patch.count});
    for (std::size_t i = patch.first; i < patch.first + patch.count; ++i) {
      for (int corner = 0; corner < 3; ++corner) {
        const std::uint32_t point = mesh.triangles[i][corner], normal = smooth ? mesh.corner_normals[i][corner] : 0;
        if (vertices[point].patch != &patch || vertices[point].normal != normal) {
          vertices[point] = {&patch, normal, add_position(batch, mesh.points[point] - piece.origin)};
          if (smooth) batch.normals.push_back(to_floats(mesh.normals[normal]));
        }
        batch.indices.push_back(vertices[point].index);
      }
    }
  }
  return piece;
}

Piece piece_of(std::string name, const std::vector<const TriangleMesh::Polyline*>& polylines) {
  Box box;
  for (const TriangleMesh::Polyline* polyline : polylines) {
    for (const Vec3& corner : polyline->corners) box.add(corner);
  }
  Piece piece{std::move(name), false, origin_for(box)};
  Batches batches(piece);
  for (const TriangleMesh::Polyline* polyline : polylines) {
    const std::vector<Vec3>& corners = polyline->corners;
    Batch& batch =
        batches.of(corners.size() == 1 ? Batch::Kind::points : Batch::Kind::lines, polyline->attributes.color);
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const std::uint32_t index = add_position(batch, corners[i] - piece.origin);
      if (i > 0) batch.indices.push_back(index - 1);
      if (i > 0 || corners.size() == 1) batch.indices.push_back(index);
    }
  }
  return piece;
}

}  // namespace

std::vector<Piece> pieces_of(const TriangleMesh& mesh) {
  std::vector<Piece> pieces;
  std::vector<LastVertex> vertices(mesh.points.size());
  pieces.reserve(mesh.bodies.size());
  for (const TriangleMesh::Body& body : mesh.bodies) pieces.push_back(piece_of(mesh, body, vertices));
  std::map<std::string, std::vector<const TriangleMesh::Polyline*>> named;
  for (const TriangleMesh::Polyline& polyline : mesh.polylines) named[polyline.attributes.name].push_back(&polyline);
  for (const auto& [name, polylines] : named) pieces.push_back(piece_of(name, polylines));
  std::erase_if(pieces, [](const Piece& piece) { return piece.batches.empty(); });
  return pieces;
}

}  // namespace tenon::glb
