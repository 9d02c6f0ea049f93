#include "3mf/read.hpp"

#include <fmt/core.h>

#include "3mf/resources.hpp"
#include "model/tree_limits.hpp"

namespace tenon::threemf {
namespace {

class Reader {
 public:
  Reader(std::string_view content, std::string_view file_name, std::optional<double> millimetres_per_unit,
         const ReadLimits& limits, Report& report)
      : package_(content, file_name, limits),
        file_name_(file_name),
        given_unit_(millimetres_per_unit),
        budget_(limits, file_name),
        report_(report) {}

  Model read() && {
    std::string path;
    package_.parse("_rels/.rels", [&](const Tag& tag) {
      if (tag.name == "Relationship" && tag["Type"].value_or("").ends_with("/3dmodel"))
        path = tag["Target"].value_or("");
    });
    if (path.empty()) throw Error(fmt::format("{}: _rels/.rels: it names no 3D model", file_name_));
    Resources& main = file_at(path);
    Part root{.instances = built(main)};
    if (root.instances.size() != 1 || root.instances[0].placement != Transform{}) model_.parts.add(std::move(root));
    require_tree_within(budget_, model_);
    model_.provenance = {.format = "3MF", .unit = main.unit, .millimetres_per_unit = main.millimetres_per_unit};
    model_.provenance.entities = {{"object", "object", object_count_, object_count_ - parts_.size()}};
    if (object_count_ > parts_.size()) {
      inform(report_, "3mf-object-unused", {},
             fmt::format("the objects that are not built ({}) are left out", object_count_ - parts_.size()));
    }
    return std::move(model_);
  }

 private:
  Resources& file_at(const std::string& path) {
    const auto [entry, added] = files_.try_emplace(Package::key_of(path));
    if (!added) return entry->second;
    budget_.require(&ReadLimits::referenced_files, files_.size() - 1);
    entry->second = read_resources(package_, path, given_unit_);
    object_count_ += entry->second.objects.size();
    if (entry->second.has_textures)
      warn(report_, "3mf-texture-dropped", {}, "textures and mixed materials are left out");
    return entry->second;
  }

  /// An object, or the build, with the instances of those of its components that have been read.
  struct Visit {
    Resources* file;
    Object* object;
    std::uint32_t id = 0;
    std::vector<Instance> instances{};
  };

  /// Depth first, without recursion.
  std::vector<Instance> built(Resources& main) {
    Object build{.components = std::move(main.build)};
    for (std::vector<Visit> path{{&main, &build}};;) {
      Visit& visit = path.back();
      if (visit.instances.size() == visit.object->components.size()) {
        if (path.size() == 1) return std::move(visit.instances);
        add_part(std::move(visit));
        path.pop_back();
        continue;
      }
      const Use& use = visit.object->components[visit.instances.size()];
      Resources& file = use.path.empty() ? *visit.file : file_at(use.path);
      const auto found = file.objects.find(use.object);
      if (found == file.objects.end()) refuse(use, "there is no such object");
      const auto [entry, is_new] = parts_.try_emplace(&found->second);
      if (is_new) {
        budget_.require(&ReadLimits::nesting, path.size());
        path.push_back({&file, &found->second, use.object});
        continue;
      }
      if (!entry->second) refuse(use, "the object is a component of itself");
      visit.instances.push_back({entry->second, use.placement});
    }
  }

  void add_part(Visit visit) {
    Object& object = *visit.object;
    const Source source{'O', visit.id};
    Part part{.instances = std::move(visit.instances), .attributes = {.name = object.name, .source = source}};
    if (object.has_lattice) fail(report_, "3mf-lattice-dropped", source, "the object's beam lattice is left out");
    object.facets.attributes.source = source;
    if (!object.facets.ends.empty()) part.shape.emplace<Draft>().facets.push_back(std::move(object.facets));
    parts_[&object] = model_.parts.add(std::move(part));
  }

  [[noreturn]] void refuse(const Use& use, std::string_view fault) const {
    throw Error(fmt::format("{}: O{}: {}", file_name_, use.object, fault));
  }

  Package package_;
  std::string_view file_name_;
  std::optional<double> given_unit_;
  const ReadBudget budget_;
  Report& report_;
  std::map<std::string, Resources> files_;
  std::map<const Object*, Id<Part>> parts_;  ///< None while its components are being read.
  std::size_t object_count_ = 0;
  Model model_;
};

}  // namespace

bool recognizes(std::string_view content) {
  return content.starts_with("PK\x03\x04") && content.find(".model") != std::string_view::npos;
}

Model read(std::string_view content, std::string_view file_name, std::optional<double> millimetres_per_unit,
           const ReadLimits& limits, Report& report) {
  return Reader(content, file_name, millimetres_per_unit, limits, report).read();
}

}  // namespace tenon::threemf
