#include "vrml/write/shapes.hpp"

#include <algorithm>
#include <map>

namespace tenon::vrml {
namespace {

/// Lines and points are not lit, so they show only an emissive colour.
void write_appearance(const std::optional<Color>& color, bool is_lit, Spool& out) {
  out << "appearance Appearance { material Material { ";
  if (color) {
    const Vec3 rgb{color->red, color->green, color->blue};
    out << "diffuseColor " << rgb << " ";
    if (!is_lit) out << "emissiveColor " << rgb << " ";
    if (color->opacity < 1) out << "transparency " << 1 - color->opacity << " ";
  }
  out << "} }\n";
}

/// Writes the triangles' indices, and returns the old indices of the values that they count.
std::vector<std::uint32_t> write_indices(UsedValues used, Spool& out) {
  const std::size_t count = used.triangles.size();
  out.add_each(count, [triangles = std::move(used.triangles)](std::size_t i, Slip& own) {
    own << triangles[i][0] << "," << triangles[i][1] << "," << triangles[i][2] << ",-1,\n";
  });
  return std::move(used.old_indices);
}

/// Writes value_at(index) for each of the indices.
void write_values(std::vector<std::uint32_t> indices, auto value_at, Spool& out) {
  const std::size_t count = indices.size();
  out.add_each(count, [indices = std::move(indices), value_at](std::size_t i, Slip& own) {
    own << value_at(indices[i]) << ",\n";
  });
}

}  // namespace

Shapes::Shapes(const TriangleMesh& mesh, bool mirrored) : mesh_(mesh), mirrored_(mirrored) {
  for (const TriangleMesh::Body& body : mesh.bodies) {
    Palette palette;
    const std::size_t first = shapes_.size();
    for (std::size_t patch = body.first; patch < body.first + body.count; ++patch) {
      if (mesh.patches[patch].count == 0) continue;
      const std::optional<Color>& color = own_color(body, mesh.patches[patch]);
      const std::size_t shape = first + palette.index_of(color.value_or(Color{.opacity = -1}));
      if (shape == shapes_.size()) {
        shapes_.push_back({body.solid ? Shape::Kind::solid : Shape::Kind::sheet, &body.attributes.name, color});
      }
      shapes_[shape].members.push_back(patch);
    }
  }
  for (std::size_t i = 0; i < mesh.polylines.size(); ++i) {
    const auto& [corners, attributes] = mesh.polylines[i];
    const Shape shape{corners.size() == 1 ? Shape::Kind::points : Shape::Kind::wires, &attributes.name,
                      attributes.color};
    const bool continues = !shapes_.empty() && shapes_.back().kind == shape.kind &&
                           *shapes_.back().name == *shape.name && shapes_.back().color == shape.color;
    if (!continues) shapes_.push_back(shape);
    shapes_.back().members.push_back(i);
  }
}

void Shapes::write(const std::optional<Color>& inherited, bool recur, Names& names, Spool& out) {
  for (Shape& shape : shapes_) {
    const bool has_faces = shape.kind == Shape::Kind::solid || shape.kind == Shape::Kind::sheet;
    out << names.label(*shape.name) << "Shape {\n";
    write_appearance(shape.color ? shape.color : inherited, has_faces, out);
    if (!shape.handle.empty()) {
      out << "geometry USE " << shape.handle << " }\n";
      continue;
    }
    out << "geometry ";
    if (recur) out << "DEF " << (shape.handle = names.handle("")) << " ";
    has_faces ? write_faces(shape, out) : write_polylines(shape, out);
    out << "} }\n";
  }
}

void Shapes::write_faces(const Shape& shape, Spool& out) {
  const auto gathered = [&](const std::vector<TriangleMesh::Triangle>& all) {
    std::vector<TriangleMesh::Triangle> own;
    for (const std::size_t member : shape.members) {
      const TriangleMesh::Patch& patch = mesh_.patches[member];
      for (std::size_t i = patch.first; i < patch.first + patch.count; ++i) own.push_back(outward(all[i], mirrored_));
    }
    return renumbered_(std::move(own));
  };
  out << "IndexedFaceSet {\n" << (shape.kind == Shape::Kind::solid ? "" : "solid FALSE\n") << "coordIndex [\n";
  std::vector<std::uint32_t> points = write_indices(gathered(mesh_.triangles), out);
  out << "]\ncoord Coordinate { point [\n";
  const auto point_at = [this](std::uint32_t index) { return oriented(mesh_.points[index]) * kMetresPerMillimetre; };
  write_values(std::move(points), point_at, out);
  out << "] }\n";
  if (mesh_.corner_normals.empty()) return;

  out << "normalIndex [\n";
  std::vector<std::uint32_t> normals = write_indices(gathered(mesh_.corner_normals), out);
  out << "]\nnormal Normal { vector [\n";
  const auto normal_at = [this](std::uint32_t index) {
    const auto rounded = [](double value) { return std::round(value * 1e5) / 1e5; };
    const Vec3 normal = oriented(mesh_.normals[index]);
    return Vec3{rounded(normal.x), rounded(normal.y), rounded(normal.z)};
  };
  write_values(std::move(normals), normal_at, out);
  out << "] }\n";
}

void Shapes::write_polylines(const Shape& shape, Spool& out) const {
  out << (shape.kind == Shape::Kind::wires ? "IndexedLineSet" : "PointSet") << " {\ncoord Coordinate { point [\n";
  for (const std::size_t member : shape.members) {
    for (const Vec3& corner : mesh_.polylines[member].corners) out << oriented(corner) * kMetresPerMillimetre << ",\n";
  }
  out << "] }\n";
  if (shape.kind == Shape::Kind::points) return;
  out << "coordIndex [\n";
  std::size_t next = 0;
  for (const std::size_t member : shape.members) {
    for (const std::size_t end = next + mesh_.polylines[member].corners.size(); next < end;) out << next++ << ",";
    out << "-1,\n";
  }
  out << "]\n";
}

bool inherits_color(const TriangleMesh& mesh) {
  const auto is_plain = [](const auto& thing) { return !thing.attributes.color; };
  return std::ranges::any_of(mesh.polylines, is_plain) ||
         std::ranges::any_of(mesh.bodies, [&](const TriangleMesh::Body& body) {
           return is_plain(body) && std::ranges::any_of(patches_of(mesh, body), is_plain);
         });
}

}  // namespace tenon::vrml
