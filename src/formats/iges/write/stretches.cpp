#include "iges/write/stretches.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "geom/transform.hpp"
#include "iges/write/cards.hpp"
#include "model/stretch.hpp"

namespace tenon::iges::out {
namespace {

constexpr double kMatrixSlack = 1e-5;

struct ByAxes {
  bool operator()(const Transform& a, const Transform& b) const {
    const auto axes = [](const Transform& m) {
      return std::array{m.x.x, m.x.y, m.x.z, m.y.x, m.y.y, m.y.z, m.z.x, m.z.y, m.z.z};
    };
    return axes(a) < axes(b);
  }
};

/// The copies of one part, by the stretch that is applied to each; the identity stands for the part as it is.
using Copies = std::map<Transform, Id<Part>, ByAxes>;

/// The share of a placement that must go into the geometry.
Transform stretch_of(const Transform& placement) {
  return instance_scale(placement) ? Transform{} : Transform{placement.x, placement.y, placement.z, {}};
}

Table<Part, Copies> needed_copies(const Model& model) {
  Table<Part, Copies> copies(model.parts.size());
  copies[model.root()].try_emplace({});
  std::size_t items = 0;
  for (std::size_t index = model.parts.size(); index-- > 0;) {
    const Part& part = model.parts[Id<Part>(index)];
    for (const auto& [outer, unused] : copies[Id<Part>(index)]) {
      items += part.instances.size() + (part.brep() != nullptr ? part.brep()->faces.size() : 0);
      if (2 * items > kMaxCards) throw Unwritable("its stretched instances need more copies than a file can number");
      for (const Instance& instance : part.instances) {
        copies[instance.part].try_emplace(stretch_of(outer * instance.placement));
      }
    }
  }
  return copies;
}

void stretch_shape(Part& part, const Transform& map, Report& report) {
  auto* brep = std::get_if<Brep>(&part.shape);
  if (brep == nullptr || map == Transform{}) return;
  const std::size_t converted = stretch(*brep, map);
  warn(report, "iges-stretch-applied", part.attributes.source,
       fmt::format("IGES cannot stretch or shear an instance, so a reshaped copy of its part was written{}",
                   converted == 0 ? "" : fmt::format(", with {} round faces as splines", converted)));
}

}  // namespace

std::optional<double> instance_scale(const Transform& placement) {
  const std::optional<double> scale = uniform_scale(placement, kMatrixSlack);
  return scale && std::abs(*scale - 1) <= kMatrixSlack ? 1 : scale;
}

std::optional<Model> without_stretches(const Model& model, Report& report) {
  const auto is_stretched = [](const Instance& instance) { return !instance_scale(instance.placement); };
  const auto stretches = [&](const Part& part) { return std::ranges::any_of(part.instances, is_stretched); };
  if (std::ranges::none_of(model.parts, stretches)) return std::nullopt;

  Table<Part, Copies> copies = needed_copies(model);
  Model result{{}, model.layer_names, model.provenance};
  for (const Id<Part> id : model.parts.ids()) {
    for (auto& [outer, copy] : copies[id]) {
      Part part = model.parts[id];
      stretch_shape(part, outer, report);
      for (Instance& instance : part.instances) {
        const Transform placement = outer * instance.placement;
        instance.part = copies[instance.part].at(stretch_of(placement));
        instance.placement = instance_scale(placement) ? placement : translation(placement.origin);
      }
      copy = result.parts.add(std::move(part));
    }
  }
  return result;
}

}  // namespace tenon::iges::out
