#include "trace/scene.hpp"

#include <array>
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

/// By the least of `key`, and among equals by `tie`.
template <class T, class Tie>
void put_in_order(std::vector<T>& items, double T::*key, const Tie& tie) {
  std::ranges::sort(items,
                    [&](const T& a, const T& b) { return a.*key != b.*key ? a.*key < b.*key : tie(a) < tie(b); });
}

void fill(const Assembly& assembly, const std::optional<Ray>& unit, Shot& shot) {
  shot.hits.clear();
  shot.segments.clear();
  shot.near_edge = shot.odd = false;
  if (!unit) return;
  if (!assembly.add_to(shot, *unit)) {
    put_in_order(shot.hits, &Hit::t, [](const Hit& hit) { return std::tie(hit.entering, hit.site, hit.face); });
  }
  if (shot.segments.size() > 1) put_in_order(shot.segments, &Segment::in, [](const Segment& one) { return one.site; });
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

void Scene::shoot(const Ray& ray, Shot& shot) const { fill(*assembly_, with_unit_direction(ray), shot); }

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
  parallel_blocks(rays.size(), 2 * kRaysPerTask, [&](std::size_t begin, std::size_t end) {
    // Each step runs over a few rays, so that none waits for what the step before has only just written.
    constexpr std::size_t kRun = 8;
    std::array<std::optional<Ray>, kRun> units;
    std::array<Shot, kRun> shots;
    for (std::size_t first = begin; first < end; first += kRun) {
      const std::size_t count = std::min(kRun, end - first);
      for (std::size_t i = 0; i < count; ++i) units[i] = with_unit_direction(rays[first + i]);
      for (std::size_t i = 0; i < count; ++i) fill(*assembly_, units[i], shots[i]);
      for (std::size_t i = 0; i < count; ++i) take(first + i, shots[i]);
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
