#include "trace/scene.hpp"

#include <stdexcept>

#include "base/parallel.hpp"
#include "trace/assembly.hpp"
#include "trace/beam_walk.hpp"

namespace tenon::trace {
namespace {

constexpr std::size_t kRaysPerTask = 4 * kBeamSize;

std::optional<Hit> one_hit(const Assembly& assembly, const Ray& ray, PartTracer::Want want) {
  const std::optional<Ray> unit = with_unit_direction(ray);
  return unit ? assembly.one_hit(*unit, assembly.root(), want) : std::nullopt;
}

/// Calls step(instance) from the root down to an occurrence.
template <class Step>
void descend(const Assembly& assembly, std::uint64_t occurrence, const Step& step) {
  for (Id<Part> part = assembly.model.root(); occurrence > 0;) {
    const std::vector<std::uint64_t>& offsets = assembly.parts[part].offsets;
    const std::size_t index = std::ranges::upper_bound(offsets, occurrence) - offsets.begin() - 1;
    const Instance& instance = assembly.model.parts[part].instances[index];
    step(instance);
    occurrence -= offsets[index];
    part = instance.part;
  }
}

}  // namespace

Scene::Scene(const Model& model, const Kernels& kernels) : assembly_(std::make_unique<Assembly>(model, kernels)) {}
Scene::Scene(Scene&&) noexcept = default;
Scene::~Scene() = default;

void Scene::shoot(const Ray& ray, Shot& shot) const {
  shot.hits.clear();
  shot.segments.clear();
  shot.near_edge = shot.odd = false;
  const std::optional<Ray> unit = with_unit_direction(ray);
  if (!unit) return;
  if (!assembly_->add_to(shot, *unit)) {
    std::ranges::sort(shot.hits, {}, [](const Hit& hit) { return std::tie(hit.t, hit.entering, hit.site, hit.face); });
  }
  if (shot.segments.size() > 1) {
    std::ranges::sort(shot.segments, {}, [](const Segment& segment) { return std::tie(segment.in, segment.site); });
  }
}

std::optional<Hit> Scene::first_hit(const Ray& ray) const { return one_hit(*assembly_, ray, PartTracer::Want::first); }

bool Scene::any_hit(const Ray& ray) const { return one_hit(*assembly_, ray, PartTracer::Want::any).has_value(); }

void Scene::first_hits(std::span<const Ray> rays, std::span<std::optional<Hit>> hits) const {
  thread_local const auto walk = std::make_unique<BeamWalk>();  // only saves allocations
  for (std::size_t first = 0; first < rays.size(); first += kBeamSize) {
    const std::size_t count = std::min(kBeamSize, rays.size() - first);
    walk->first_hits(*assembly_, rays.subspan(first, count), hits.subspan(first, count));
  }
}

void Scene::shoot(std::span<const Ray> rays, const std::function<void(std::size_t, const Shot&)>& take) const {
  parallel_blocks(rays.size(), kRaysPerTask, [&](std::size_t begin, std::size_t end) {
    Shot shot;
    for (std::size_t i = begin; i < end; ++i) {
      shoot(rays[i], shot);
      take(i, shot);
    }
  });
}

std::vector<std::optional<Hit>> Scene::first_hits(std::span<const Ray> rays) const {
  std::vector<std::optional<Hit>> hits(rays.size());
  parallel_blocks(rays.size(), kRaysPerTask, [&](std::size_t begin, std::size_t end) {
    first_hits(rays.subspan(begin, end - begin), std::span(hits).subspan(begin, end - begin));
  });
  return hits;
}

std::vector<std::uint8_t> Scene::any_hits(std::span<const Ray> rays) const {
  std::vector<std::uint8_t> blocked(rays.size());
  parallel_blocks(rays.size(), kRaysPerTask, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) blocked[i] = any_hit(rays[i]);
  });
  return blocked;
}

std::vector<const Instance*> Scene::instances_to(const Site& site) const {
  std::vector<const Instance*> path;
  descend(*assembly_, site.occurrence, [&](const Instance& instance) { path.push_back(&instance); });
  return path;
}

std::string Scene::path_of(const Site& site) const {
  const Model& model = assembly_->model;
  const Table<Part, PreparedPart>& parts = assembly_->parts;
  if (site.part.index >= parts.size() || !parts[site.part].shape ||
      site.occurrence >= parts[model.root()].offsets.back()) {
    throw std::out_of_range("the model has no such site");
  }
  std::string path, last;
  const auto append = [&](std::string name) {
    if (name.empty()) return;
    path += path.empty() ? name : '/' + name;
    last = std::move(name);
  };
  descend(*assembly_, site.occurrence, [&](const Instance& instance) { append(name_of(model, instance)); });
  const Attributes* body = assembly_->parts[site.part].shape->attributes_of(site.body);
  if (body != nullptr && body->name != last) append(body->name);
  return path.empty() ? model.parts[model.root()].attributes.name : path;
}

std::optional<Color> Scene::color_of(const Hit& hit) const {
  const Model& model = assembly_->model;
  std::optional<Color> color = model.parts[model.root()].attributes.color;
  const auto paint = [&](const Attributes& attributes) {
    if (attributes.color) color = attributes.color;
  };
  descend(*assembly_, hit.site.occurrence, [&](const Instance& instance) {
    paint(model.parts[instance.part].attributes);
    paint(instance.attributes);
  });
  const std::optional<Color> own = assembly_->parts[hit.site.part].shape->color_of(hit);
  return own ? own : color;
}

const Box& Scene::box() const {
  static constexpr Box kEmpty;
  return assembly_->parts.empty() ? kEmpty : assembly_->parts[assembly_->model.root()].box;
}

}  // namespace tenon::trace
