#include "step/products.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "geom/transform.hpp"
#include "model/inheritance.hpp"
#include "model/stretch.hpp"

namespace tenon::step {
namespace {

/// Matrices from files have few digits, so one that is rigid to these counts as rigid.
constexpr double kMatrixSlack = 1e-5;
/// Of faces and instances, in the copies beyond the first of each part.
constexpr std::size_t kMostCopied = 5'000'000;

/// What a copy of a part takes from above.
struct Variant {
  Transform stretch;
  std::optional<Color> color;

  auto key() const {
    const auto& [x, y, z, origin] = stretch;
    const Color c = color.value_or(Color{-1});
    return std::array{x.x, x.y, x.z, y.x, y.y, y.z, z.x, z.y, z.z, c.red, c.green, c.blue, c.opacity};
  }
  friend bool operator<(const Variant& a, const Variant& b) { return a.key() < b.key(); }
};

/// A map as a stretch and then a rigid motion. All mirrors of one scale have the same stretch.
std::pair<Transform, Transform> split(const Transform& map) {
  const std::optional<double> scale = uniform_scale(map, kMatrixSlack);
  if (!scale) return {{map.x, map.y, map.z, {}}, translation(map.origin)};
  Transform stretch = scaling(std::abs(*scale - 1) <= kMatrixSlack ? 1 : static_cast<float>(*scale));
  if (map.determinant() < 0) stretch.y = -stretch.y;
  return {stretch, placement(Frame::along(map.origin, map.z, map.x))};
}

/// Visits the attributes of its bodies, wires and points.
void for_each_piece(auto& brep, const auto& visit) {
  for (auto& body : brep.bodies) visit(body.attributes);
  for (auto& wire : brep.wires) visit(wire.attributes);
  for (auto& point : brep.points) visit(point.attributes);
}

class Copier {
 public:
  Copier(const Model& model, Report& report) : model_(model), report_(report), copies_(model.parts.size()) {
    for (const Part& part : model.parts) {
      bool shows = std::ranges::any_of(part.instances, [&](const Instance& instance) {
        return shows_color_[instance.part] && !instance.attributes.color &&
               !model.parts[instance.part].attributes.color;
      });
      if (part.brep() != nullptr) for_each_piece(*part.brep(), [&](const Attributes& own) { shows |= !own.color; });
      shows_color_.add(shows);
    }
  }

  /// False if they are too many.
  bool plan() {
    copies_[model_.root()].try_emplace({{}, model_.parts[model_.root()].attributes.color});
    std::size_t copied = 0;
    for (std::size_t index = model_.parts.size(); index-- > 0;) {
      const Part& part = model_.parts[Id<Part>(index)];
      for (bool first = true; const auto& [variant, unused] : copies_[Id<Part>(index)]) {
        if (!std::exchange(first, false))
          copied += part.instances.size() + (part.brep() ? part.brep()->faces.size() : 0);
        if (copied > kMostCopied) return false;
        for (const Instance& instance : part.instances)
          copies_[instance.part].try_emplace(variant_of(instance, variant));
      }
    }
    return true;
  }

  Model copy() {
    Model result{{}, model_.layer_names, model_.provenance};
    for (const Id<Part> id : model_.parts.ids()) {
      splines_ = 0;
      for (auto& [variant, copy] : copies_[id]) copy = result.parts.add(copy_of(model_.parts[id], variant));
      const Source& source = model_.parts[id].attributes.source;
      if (copies_[id].size() > 1) {
        inform(report_, "step-part-copied", source,
               fmt::format("the part was written {} times, for its instances' mirrors, scales or colours",
                           copies_[id].size()));
      }
      if (splines_ > 0) {
        warn(report_, "step-stretch-applied", source,
             fmt::format("STEP cannot stretch an instance, so {} round faces of the part became exact splines",
                         splines_));
      }
    }
    return result;
  }

 private:
  Variant variant_of(const Instance& instance, const Variant& outer) const {
    const Attributes& placed = model_.parts[instance.part].attributes;
    const std::optional<Color>& own = instance.attributes.color ? instance.attributes.color : placed.color;
    return {split(outer.stretch * instance.placement).first,
            shows_color_[instance.part] ? (own ? own : outer.color) : std::nullopt};
  }

  Part copy_of(const Part& original, const Variant& variant) {
    Part part = original;
    if (auto* brep = std::get_if<Brep>(&part.shape)) {
      if (variant.stretch != Transform{}) splines_ += stretch(*brep, variant.stretch);
      const Attributes outer{.color = variant.color, .layers = part.attributes.layers};
      for_each_piece(*brep, [&](Attributes& own) { own = inheriting(own, outer); });
    }
    for (Instance& instance : part.instances) {
      instance.part = copies_[instance.part].at(variant_of(instance, variant));
      instance.placement = split(variant.stretch * instance.placement).second;
    }
    return part;
  }

  const Model& model_;
  Report& report_;
  Table<Part, bool> shows_color_;  ///< Whether the colour of its occurrence shows anywhere in it.
  Table<Part, std::map<Variant, Id<Part>>> copies_;
  std::size_t splines_ = 0;
};

void report_dropped(const Model& model, Report& report) {
  std::size_t lines = 0, layered = 0;
  const auto count_line = [&](const Attributes& own) {
    if (own.line.font > LineStyle::Font::solid || own.line.width > 0) ++lines;
  };
  for (const Part& part : model.parts) {
    if (part.brep() != nullptr) for_each_piece(*part.brep(), count_line);
    if (!part.instances.empty() && !part.attributes.layers.empty()) ++layered;
    for (const Instance& instance : part.instances) layered += instance.attributes.layers.empty() ? 0 : 1;
  }
  if (lines > 0)
    inform(report, "step-attributes-dropped", {}, fmt::format("the line styles of {} shapes were not written", lines));
  if (layered > 0) {
    warn(report, "step-attributes-dropped", {},
         fmt::format("the layers of {} instances or assemblies were not written", layered));
  }
}

bool has_content(const Part& part) {
  const Brep* brep = part.brep();
  return brep != nullptr && !(brep->faces.empty() && brep->wires.empty() && brep->points.empty());
}

}  // namespace

Model as_products(const Model& model, const std::string& failure, Report& report) {
  if (std::ranges::none_of(model.parts, has_content))
    throw Error(failure + ": the model holds no face, curve or point");
  Copier copier(model, report);
  if (!copier.plan()) throw Error(failure + ": its stretched or coloured instances need millions of copies");
  report_dropped(model, report);
  return copier.copy();
}

}  // namespace tenon::step
