#include "obj/write.hpp"

#include <algorithm>

#include "geom/transform.hpp"
#include "model/mesh_output.hpp"

namespace tenon::obj {
namespace {

/// A blank ends a name, '#' starts a comment and a backslash joins lines.
std::string as_word(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char letter) { return letter <= ' ' || letter == '#' || letter == '\\'; }, '_');
  return text;
}

class Writer {
 public:
  Writer(const Model& model, Spool& out, bool colored) : model_(model), out_(out), colored_(colored) {}

  void add(const TriangleMesh& mesh, const Occurrence& occurrence) {
    const Transform& map = occurrence.placement;
    std::string path = occurrence.path.empty() ? model_.parts[occurrence.part].attributes.name : "";
    for (const Instance* instance : occurrence.path) path += (path.empty() ? "" : "/") + name_of(model_, *instance);
    out_ << "o " << (path.empty() ? "model" : word_for(path)) << "\n";
    out_.add_each(mesh.points.size(),
                  [&mesh, map](std::size_t i, Slip& out) { out << "v " << map.point(mesh.points[i]) << "\n"; });
    out_.add_each(mesh.normals.size(), [&mesh, map](std::size_t i, Slip& out) {
      const Vec3 placed = transformed_normal(map, mesh.normals[i]);
      const auto rounded = [](double value) { return std::round(value * 1e6) / 1e6; };
      out << "vn " << Vec3{rounded(placed.x), rounded(placed.y), rounded(placed.z)} << "\n";
    });
    for (const TriangleMesh::Body& body : mesh.bodies) {
      start_group(body.attributes, "body");
      for (const TriangleMesh::Patch& patch : patches_of(mesh, body)) {
        use_color(own_color(body, patch), occurrence);
        add_faces(mesh, patch, map.determinant() < 0);
      }
    }
    next_point_ += mesh.points.size();
    next_normal_ += mesh.normals.size();
    for (const TriangleMesh::Polyline& polyline : mesh.polylines) add_polyline(polyline, occurrence);
  }

  bool changed_a_name() const { return changed_a_name_; }

  void write_materials(OutputFile& file) const {
    Spool out(file);
    std::size_t index = 0;
    for (const Color& color : palette_.colors()) {
      out << "newmtl color" << index++ << "\nKd " << Vec3{color.red, color.green, color.blue} << "\nd " << color.opacity
          << "\nillum 1\n\n";
    }
    out.flush();
  }

 private:
  std::string word_for(const std::string& name) {
    std::string word = as_word(name);
    changed_a_name_ = changed_a_name_ || word != name;
    return word;
  }

  void start_group(const Attributes& attributes, std::string_view kind) {
    ++groups_;
    if (attributes.name.empty()) {
      out_ << "g " << kind << groups_ << "\n";
    } else {
      out_ << "g " << word_for(attributes.name) << "\n";
    }
    material_.reset();
  }

  void use_color(const std::optional<Color>& own, const Occurrence& occurrence) {
    if (!colored_) return;
    const std::size_t material = palette_.index_of(own.value_or(occurrence.color.value_or(kPlainColor)));
    if (std::exchange(material_, material) != material) out_ << "usemtl color" << material << "\n";
  }

  void add_faces(const TriangleMesh& mesh, const TriangleMesh::Patch& patch, bool mirrored) {
    out_.add_each(patch.count,
                  [&mesh, &patch, mirrored, point = next_point_, normal = next_normal_](std::size_t i, Slip& out) {
                    out << "f";
                    for (const std::uint32_t corner : outward({0, 1, 2}, mirrored)) {
                      out << " " << point + mesh.triangles[patch.first + i][corner];
                      if (!mesh.corner_normals.empty())
                        out << "//" << normal + mesh.corner_normals[patch.first + i][corner];
                    }
                    out << "\n";
                  });
  }

  void add_polyline(const TriangleMesh::Polyline& polyline, const Occurrence& occurrence) {
    const bool is_point = polyline.corners.size() == 1;
    start_group(polyline.attributes, is_point ? "point" : "wire");
    use_color(polyline.attributes.color, occurrence);
    for (const Vec3& corner : polyline.corners) out_ << "v " << occurrence.placement.point(corner) << "\n";
    out_ << (is_point ? "p" : "l");
    for (std::size_t i = 0; i < polyline.corners.size(); ++i) out_ << " " << next_point_++;
    out_ << "\n";
  }

  const Model& model_;
  Spool& out_;
  bool colored_, changed_a_name_ = false;
  Palette palette_;
  std::optional<std::size_t> material_;
  std::size_t next_point_ = 1, next_normal_ = 1, groups_ = 0;
};

}  // namespace

void write(const Model& model, OutputFile& file, Report& report) {
  const MeshTotals totals = mesh_totals(model);
  require_flattenable(totals, "OBJ", file);
  if (totals.triangles + totals.polylines == 0)
    throw Error(file.path().string() + ": the model holds nothing to write");
  const std::string library = as_word(file.path().stem().string()) + ".mtl";

  Spool out(file);
  out << "# tenon, millimetres\n";
  if (totals.colored) out << "mtllib " << library << "\n";
  Writer writer(model, out, totals.colored);
  for_each_placed_mesh(model, [&](const TriangleMesh& mesh, const Occurrence& place) { writer.add(mesh, place); });
  out.flush();
  if (writer.changed_a_name()) {
    inform(report, "obj-names-changed", {}, "blanks, '#' and backslashes in names were written as underscores");
  }
  if (totals.colored) file.add_companion(library, [&](OutputFile& materials) { writer.write_materials(materials); });
}

}  // namespace tenon::obj
