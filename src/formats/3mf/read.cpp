#include "3mf/read.hpp"

#include <fmt/core.h>

#include "3mf/resources.hpp"
#include "base/limits.hpp"

namespace tenon::threemf {
namespace {

class Reader {
 public:
  Reader(std::string_view content, std::string_view file_name, std::optional<double> millimetres_per_unit,
         const ReadLimits& limits, Report& report)
      : package_(content, file_name, limits),
        file_name_(file_name),
        given_unit_(millimetres_per_unit),
        limits_(limits),
        report_(report) {}

  Model read() && {
    std::string path;
    package_.parse("_rels/.rels", [&](const Tag& tag) {
      if (tag.name == "Relationship" && tag["Type"].value_or("").ends_with("/3dmodel"))
        path = tag["Target"].value_or("");
    });
    if (path.empty()) throw Error(fmt::format("{}: _rels/.rels: it names no 3D model", file_name_));
    Resources& main = file_at(path);
    Part root{.instances = instances_of(main.build, main, 1)};
    if (root.instances.size() != 1 || root.instances[0].placement != Transform{}) model_.parts.add(std::move(root));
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
    require_within(limits_, &ReadLimits::referenced_files, files_.size() - 1, file_name_);
    entry->second = read_resources(package_, path, given_unit_);
    object_count_ += entry->second.objects.size();
    if (entry->second.has_textures)
      warn(report_, "3mf-texture-dropped", {}, "textures and mixed materials are left out");
    return entry->second;
  }

  std::vector<Instance> instances_of(const std::vector<Use>& uses, Resources& file, std::uint64_t depth) {
    std::vector<Instance> instances;
    instances.reserve(uses.size());
    for (const Use& use : uses) {
      instances.push_back({part_of(use.path.empty() ? file : file_at(use.path), use.object, depth), use.placement});
    }
    return instances;
  }

  Id<Part> part_of(Resources& file, std::uint32_t id, std::uint64_t depth) {
    require_within(limits_, &ReadLimits::nesting, depth, file_name_);
    const auto found = file.objects.find(id);
    if (found == file.objects.end()) throw Error(fmt::format("{}: O{}: there is no such object", file_name_, id));
    Object& object = found->second;
    const auto [entry, added] = parts_.try_emplace(&object);
    if (!added && !entry->second)
      throw Error(fmt::format("{}: O{}: the object is a component of itself", file_name_, id));
    if (!added) return entry->second;
    Part part{.instances = instances_of(object.components, file, depth + 1),
              .attributes = {.name = object.name, .source = {'O', id}}};
    if (object.has_lattice) fail(report_, "3mf-lattice-dropped", {'O', id}, "the object's beam lattice is left out");
    object.facets.attributes.source = part.attributes.source;
    if (!object.facets.ends.empty()) part.shape.emplace<Draft>().facets.push_back(std::move(object.facets));
    return entry->second = model_.parts.add(std::move(part));
  }

  Package package_;
  std::string_view file_name_;
  std::optional<double> given_unit_;
  const ReadLimits& limits_;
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
