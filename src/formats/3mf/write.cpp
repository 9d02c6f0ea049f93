#include "3mf/write.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "3mf/archive.hpp"
#include "model/used_values.hpp"

namespace tenon::threemf {
namespace {

constexpr std::string_view kDeclaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
constexpr std::string_view kContentTypes =
    R"(<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>
)";
constexpr std::string_view kRelationships =
    R"(<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/3D/3dmodel.model"
 Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>
)";

constexpr Transform kMirror{.x = {-1, 0, 0}};

/// XML cannot hold control characters, U+FFFE or U+FFFF, even as references.
std::string legal(std::string_view name) {
  std::string text;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const bool is_no_character = name.substr(i, 3) == "\xef\xbf\xbe" || name.substr(i, 3) == "\xef\xbf\xbf";
    text += is_no_character || static_cast<unsigned char>(name[i]) < ' ' ? ' ' : name[i];
    if (is_no_character) i += 2;
  }
  return text;
}

std::string escaped(std::string_view text) {
  std::string xml;
  for (const char letter : text) {
    if (std::string_view("<>&\"").find(letter) != std::string_view::npos) {
      xml += fmt::format("&#{};", static_cast<int>(letter));
    } else {
      xml += letter;
    }
  }
  return xml;
}

/// A component can give its object no colour, and readers disagree about one that mirrors it. So a part is stored once
/// for each colour that it inherits, and its mirror image is an object of its own.
struct Variant {
  std::optional<std::size_t> color;
  bool mirrored = false;

  friend auto operator<=>(const Variant&, const Variant&) = default;
};

class Writer {
 public:
  explicit Writer(const Model& model) : model_(model), objects_(model.parts.size()), inherits_(model.parts.size()) {
    for (const Id<Part> id : model.parts.ids()) survey(id);
    objects_[model.root()][variant_of({.part = model.root()}, {})] = 0;
    for (std::size_t index = model.parts.size(); index-- > 0;) {
      for (const auto& [variant, unused] : objects_[Id<Part>(index)]) {
        for (const Instance& instance : model.parts[Id<Part>(index)].instances) {
          objects_[instance.part][variant_of(instance, variant)] = 0;
        }
      }
    }
    if (!palette_.colors().empty()) plain_ = palette_.index_of(kPlainColor);
  }

  /// Of the bodies that are written, the number that are not solids.
  std::size_t sheets() const { return sheets_; }
  bool changed_a_name() const { return changed_a_name_; }

  void write(Spool& out) {
    out << kDeclaration
        << "<model unit=\"millimeter\" xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\">\n"
        << "<metadata name=\"Application\">tenon</metadata>\n<resources>\n";
    write_materials(out);
    for (const Id<Part> id : model_.parts.ids()) {
      for (auto& [variant, object] : objects_[id]) object = write_part(out, model_.parts[id], variant);
    }
    out << "</resources>\n<build><item objectid=\"" << objects_[model_.root()].begin()->second
        << "\"/></build>\n</model>\n";
  }

 private:
  struct Component {
    std::size_t object;
    Transform placement;
  };

  void survey(Id<Part> id) {
    const Part& part = model_.parts[id];
    if (const TriangleMesh* mesh = mesh_of(part)) {
      for (const TriangleMesh::Body& body : mesh->bodies) {
        sheets_ += body.solid ? 0 : 1;
        for (const TriangleMesh::Patch& patch : patches_of(*mesh, body)) {
          if (!index_of(own_color(body, patch))) inherits_[id] = true;
        }
      }
    }
    for (const Instance& instance : part.instances) {
      if (inherits_[instance.part] && !color_of(instance)) inherits_[id] = true;
    }
  }

  std::optional<std::size_t> index_of(const std::optional<Color>& color) {
    return color ? std::optional(palette_.index_of(*color)) : std::nullopt;
  }

  const std::optional<Color>& color_of(const Instance& instance) const {
    return instance.attributes.color ? instance.attributes.color : model_.parts[instance.part].attributes.color;
  }

  Variant variant_of(const Instance& instance, const Variant& parent) {
    Variant variant{.mirrored = parent.mirrored != (instance.placement.determinant() < 0)};
    if (inherits_[instance.part]) variant.color = color_of(instance) ? index_of(color_of(instance)) : parent.color;
    return variant;
  }

  void write_materials(Spool& out) const {
    if (palette_.colors().empty()) return;
    out << "<basematerials id=\"1\">\n";
    for (const Color& color : palette_.colors()) {
      const auto [red, green, blue, opacity] = color_bytes(color);
      const std::string code = fmt::format("#{:02X}{:02X}{:02X}{:02X}", red, green, blue, opacity);
      out << "<base name=\"" << code << "\" displaycolor=\"" << code << "\"/>\n";
    }
    out << "</basematerials>\n";
  }

  /// Leaves the tag open.
  std::size_t start_object(Spool& out, std::string_view name) {
    out << "<object id=\"" << ++last_object_ << "\"";
    const std::string written = legal(name);
    changed_a_name_ = changed_a_name_ || written != name;
    if (!name.empty()) out << " name=\"" << escaped(written) << "\"";
    return last_object_;
  }

  /// Returns the object's id, or zero if the part has no triangles.
  std::size_t write_part(Spool& out, const Part& part, const Variant& variant) {
    std::vector<Component> components;
    if (const TriangleMesh* mesh = mesh_of(part)) {
      for (const TriangleMesh::Body& body : mesh->bodies) {
        const std::string &own = body.attributes.name, &parts = part.attributes.name;
        const bool alone =
            mesh->bodies.size() == 1 && part.instances.empty() && (own.empty() || parts.empty() || own == parts);
        const std::size_t object = write_body(out, *mesh, body, alone && own.empty() ? parts : own, variant);
        if (alone) return object;
        if (object != 0) components.push_back({object});
      }
    }
    for (const Instance& instance : part.instances) {
      const Variant child = variant_of(instance, variant);
      std::size_t object = objects_[instance.part].at(child);
      if (object == 0) continue;
      const std::string& name = instance.attributes.name;  // Only an object can carry it.
      if (!name.empty() && name != model_.parts[instance.part].attributes.name)
        object = write_group(out, name, {{object}});
      const Transform placed = variant.mirrored ? kMirror * instance.placement : instance.placement;
      components.push_back({object, child.mirrored ? placed * kMirror : placed});
    }
    return components.empty() ? 0 : write_group(out, part.attributes.name, components);
  }

  std::size_t write_group(Spool& out, std::string_view name, const std::vector<Component>& components) {
    const std::size_t id = start_object(out, name);
    out << "><components>\n";
    for (const auto& [object, map] : components) {
      out << "<component objectid=\"" << object << "\"";
      if (map != Transform{})
        out << " transform=\"" << map.x << " " << map.y << " " << map.z << " " << map.origin << "\"";
      out << "/>\n";
    }
    out << "</components></object>\n";
    return id;
  }

  std::size_t write_body(Spool& out, const TriangleMesh& mesh, const TriangleMesh::Body& body, std::string_view name,
                         const Variant& variant) {
    const std::span patches = patches_of(mesh, body);
    if (std::ranges::all_of(patches, [](const auto& patch) { return patch.count == 0; })) return 0;
    const auto material = [&](const TriangleMesh::Patch& patch) {
      return index_of(own_color(body, patch)).value_or(variant.color.value_or(plain_));
    };
    const std::size_t id = start_object(out, name), usual = material(patches[0]);
    if (!palette_.colors().empty()) out << " pid=\"1\" pindex=\"" << usual << "\"";
    out << " type=\"" << (body.solid ? "model" : "surface") << "\"><mesh>\n";
    const std::size_t first = patches.front().first;
    const std::span all = triangles_of(mesh, patches);
    const auto used = std::make_shared<const UsedValues>(renumbered_(all));
    const bool mirrored = variant.mirrored;
    out << "<vertices>\n";
    out.add_each(used->old_indices.size(), [&mesh, used, mirrored](std::size_t i, Slip& own) {
      const Vec3& p = mesh.points[used->old_indices[i]];
      own << "<vertex x=\"" << (mirrored ? -p.x : p.x) << "\" y=\"" << p.y << "\" z=\"" << p.z << "\"/>\n";
    });
    out << "</vertices>\n<triangles>\n";
    for (const TriangleMesh::Patch& patch : patches) {
      const std::string end =
          material(patch) == usual ? "\"/>\n" : fmt::format("\" pid=\"1\" p1=\"{}\"/>\n", material(patch));
      out.add_each(patch.count, [used, start = patch.first - first, mirrored, end](std::size_t i, Slip& own) {
        const auto [a, b, c] = outward(used->triangles[start + i], mirrored);
        own << "<triangle v1=\"" << a << "\" v2=\"" << b << "\" v3=\"" << c << end;
      });
    }
    out << "</triangles></mesh></object>\n";
    return id;
  }

  const Model& model_;
  Table<Part, std::map<Variant, std::size_t>> objects_;
  Table<Part, bool> inherits_;  // Some face in it or below it shows the colour that it is given.
  Palette palette_;
  std::size_t plain_ = 0, sheets_ = 0;
  std::size_t last_object_ = 1;  // The materials come first.
  Renumbering renumbered_;
  bool changed_a_name_ = false;
};

}  // namespace

void write(const Model& model, OutputFile& file, Report& report) {
  const MeshTotals totals = mesh_totals(model);
  require_triangles(totals, "3MF", file, report);
  Writer writer(model);
  if (writer.sheets() > 0) {
    warn(report, "mesh-not-printable", {},
         fmt::format("the open bodies ({}) are written as surfaces, which a 3D printer may ignore", writer.sheets()));
  }
  Archive archive(file.path().string());
  archive.add("[Content_Types].xml", [](Spool& out) { out << kDeclaration << kContentTypes; });
  archive.add("_rels/.rels", [](Spool& out) { out << kDeclaration << kRelationships; });
  constexpr double kMostBytesPerTriangle = 200, kMostBytesWithoutZip64 = 4e9;
  archive.add(
      "3D/3dmodel.model", [&](Spool& out) { writer.write(out); },
      totals.triangles * kMostBytesPerTriangle > kMostBytesWithoutZip64);
  file.write(archive.finish());
  if (writer.changed_a_name())
    inform(report, "3mf-names-changed", {}, "characters that XML does not allow in names were written as blanks");
}

}  // namespace tenon::threemf
