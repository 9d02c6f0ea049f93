#include "vrml/write.hpp"

#include <map>
#include <utility>

#include "geom/pose.hpp"
#include "vrml/heading.hpp"
#include "vrml/write/shapes.hpp"

namespace tenon::vrml {
namespace {

constexpr Transform kMirror{.x = {-1, 0, 0}};

/// VRML allows no negative scale, and no colour passes down its tree. So a part has a node for each way it appears.
struct Variant {
  Id<Part> part;
  bool mirrored = false;
  std::optional<std::size_t> color;  ///< That it inherits, in the palette.

  friend auto operator<=>(const Variant&, const Variant&) = default;
};

void write_rotation(std::string_view field, const std::array<double, 4>& quaternion, double sense, Spool& out) {
  const Vec3 axis{quaternion[0], quaternion[1], quaternion[2]};
  if (length(axis) < 1e-15) return;
  out << field << " " << normalized(axis) << " " << sense * 2 * std::atan2(length(axis), quaternion[3]) << " ";
}

/// The map is R S V, with V the inner pose of a shear; and VRML's is (R V) V' S V.
void write_placement(const Transform& map, Spool& out) {
  const std::vector<Pose> poses = poses_of(map);
  const Pose& outer = poses[0];
  std::array<double, 4> rotation = outer.rotation;
  if (poses.size() > 1) {
    const std::array<double, 4>&a = outer.rotation, &b = poses[1].rotation;
    const Vec3 u{a[0], a[1], a[2]}, v{b[0], b[1], b[2]}, axis = v * a[3] + u * b[3] + cross(u, v);
    rotation = {axis.x, axis.y, axis.z, a[3] * b[3] - dot(u, v)};
    write_rotation("scaleOrientation", b, -1, out);
  }
  if (outer.translation != Vec3{}) out << "translation " << outer.translation * kMetresPerMillimetre << " ";
  write_rotation("rotation", rotation, 1, out);
  if (distance(outer.scale, {1, 1, 1}) > 1e-12) out << "scale " << outer.scale << " ";
}

class Writer {
 public:
  Writer(const Model& model, Spool& out) : model_(model), out_(out), inherits_(model.parts.size()) {
    for (const Id<Part> id : model.parts.ids()) {
      const TriangleMesh* mesh = mesh_of(model.parts[id]);
      inherits_[id] = mesh != nullptr && inherits_color(*mesh);
      for (const Instance& instance : model.parts[id].instances) {
        const bool has_color = instance.attributes.color || model.parts[instance.part].attributes.color;
        if (!has_color && inherits_[instance.part]) inherits_[id] = true;
      }
    }
  }

  /// Without recursion, as a tree may be of any depth.
  void write_tree(Report& report) {
    const Variant root = variant_of({model_.root(), {}, {}}, {});
    count_uses(root);
    std::vector<std::pair<Variant, std::size_t>> path;  // each with its next instance
    open_group(root);
    for (path.emplace_back(root, 0); !path.empty();) {
      const Variant parent = path.back().first;
      const std::vector<Instance>& instances = model_.parts[parent.part].instances;
      if (path.back().second == instances.size()) {
        path.pop_back();
        out_ << (path.empty() ? "] }\n" : "] } }\n");
        continue;
      }
      const Instance& instance = instances[path.back().second++];
      const Variant child = variant_of(instance, parent);
      const std::string& name = instance.attributes.name;
      out_ << (name == model_.parts[instance.part].attributes.name ? "" : names_.label(name)) << "Transform { ";
      write_placement(
          (parent.mirrored ? kMirror : Transform{}) * instance.placement * (child.mirrored ? kMirror : Transform{}),
          out_);
      out_ << "children ";
      if (const std::string& handle = nodes_[child].handle; !handle.empty()) {
        out_ << "USE " << handle << " }\n";
      } else {
        open_group(child);
        path.emplace_back(child, 0);
      }
    }
    out_.flush();  // The shapes spell their lists only now.
    names_.report_changes(report);
  }

 private:
  struct Node {
    std::size_t uses = 0;
    std::string handle;
  };

  Variant variant_of(const Instance& instance, const Variant& parent) {
    const std::optional<Color>& own =
        instance.attributes.color ? instance.attributes.color : model_.parts[instance.part].attributes.color;
    Variant variant{instance.part, parent.mirrored != (instance.placement.determinant() < 0), {}};
    if (inherits_[instance.part]) variant.color = own ? palette_.index_of(*own) : parent.color;
    return variant;
  }

  void count_uses(const Variant& root) {
    for (std::vector<Variant> pending{root}; !pending.empty();) {
      const Variant variant = pending.back();
      pending.pop_back();
      if (++nodes_[variant].uses > 1) continue;
      ++colorings_[{variant.part, variant.mirrored}];
      for (const Instance& instance : model_.parts[variant.part].instances) {
        pending.push_back(variant_of(instance, variant));
      }
    }
  }

  void open_group(const Variant& variant) {
    const Part& part = model_.parts[variant.part];
    Node& node = nodes_[variant];
    if (node.uses > 1) node.handle = names_.handle(part.attributes.name);
    out_ << (node.uses > 1 ? "DEF " + node.handle + " " : names_.label(part.attributes.name)) << "Group { children [\n";
    const TriangleMesh* mesh = mesh_of(part);
    if (mesh == nullptr) return;
    const std::pair key(variant.part, variant.mirrored);
    const std::optional<Color> color = variant.color ? std::optional(palette_.colors()[*variant.color]) : std::nullopt;
    shapes_.try_emplace(key, *mesh, variant.mirrored).first->second.write(color, colorings_[key] > 1, names_, out_);
  }

  const Model& model_;
  Spool& out_;
  Table<Part, bool> inherits_;  ///< Something in it or below it shows the colour that it is given.
  Palette palette_;
  Names names_;
  std::map<Variant, Node> nodes_;
  std::map<std::pair<Id<Part>, bool>, std::size_t> colorings_;
  std::map<std::pair<Id<Part>, bool>, Shapes> shapes_;
};

}  // namespace

void write(const Model& model, OutputFile& file, Report& report) {
  Spool out(file);
  out << "#VRML V2.0 utf8\n# Written by tenon.\n" << kUnitComment << "\n";
  if (const std::string& title = model.provenance.product; !title.empty()) {
    out << "WorldInfo { title " << as_string(title) << " }\n";
  }
  if (!model.parts.empty()) Writer(model, out).write_tree(report);
  out.flush();
}

}  // namespace tenon::vrml
