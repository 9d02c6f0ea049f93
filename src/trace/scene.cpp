#include "trace/scene.hpp"

#include "base/parallel.hpp"
#include "geom/transform.hpp"
#include "trace/bvh.hpp"
#include "trace/part_tracer.hpp"

namespace tenon::trace {
namespace {

constexpr std::size_t kRaysPerTask = 256;

struct PreparedPart {
  std::optional<PartTracer> shape;
  Bvh instances;
  std::vector<Transform> into_instance;
  /// How many occurrences after the part's own each instance's comes, and last the number under it all together.
  std::vector<std::uint64_t> offsets{1};
  Box box;
};

/// An occurrence that a ray has still to visit.
struct Visit {
  Id<Part> part;
  std::uint64_t occurrence = 0;
  double entry = -kInfinity;  ///< The world's ray meets nothing of it before this.
  Transform into_part;
};

/// The world's ray in a part's coordinates, and the way back.
class LocalRay {
 public:
  LocalRay(const Ray& world, const Visit& visit) : visit_(visit), ray_(world) {
    if (visit.occurrence == 0) return;
    const Vec3 direction = visit.into_part.vector(world.direction);
    const double stretch = length(direction);
    to_world_ = 1 / stretch;
    ray_ = {visit.into_part.point(world.origin), direction * to_world_, world.t_min * stretch, world.t_max * stretch};
  }

  const Ray& ray() const { return ray_; }
  double to_world(double t) const { return t * to_world_; }

  void to_world(Hit& hit) const {
    hit.t = to_world(hit.t);
    hit.site = {visit_.occurrence, visit_.part, hit.site.body};
    if (visit_.occurrence == 0) return;
    const Transform& map = visit_.into_part;  // normals go by the transpose of the inverse
    hit.normal = normalized({dot(map.x, hit.normal), dot(map.y, hit.normal), dot(map.z, hit.normal)});
  }

  void to_world(Segment& segment) const {
    segment = {to_world(segment.in), to_world(segment.out), {visit_.occurrence, visit_.part, segment.site.body}};
  }

 private:
  const Visit& visit_;
  Ray ray_;
  double to_world_ = 1;
};

}  // namespace

struct Scene::Assembly {
  const Model& model;
  CsgStock stock;
  Table<Part, PreparedPart> parts;

  Assembly(const Model& source, const Kernels& kernels) : model(source), stock(source, kernels) {
    const Table<Part, std::uint64_t> placements = placement_counts(model);
    while (parts.size() < model.parts.size()) parts.add({});
    parallel_for(parts.size(), [&](std::size_t i) {
      if (const Id<Part> id(i); placements[id] > 0) parts[id].shape = PartTracer::of(stock, id);
    });
    for (const Id<Part> id : parts.ids()) place_instances(model.parts[id], parts[id], kernels);
  }

  void place_instances(const Part& part, PreparedPart& prepared, const Kernels& kernels) {
    std::vector<Box> boxes;
    for (const Instance& instance : part.instances) {
      const PreparedPart& child = parts[instance.part];
      boxes.push_back(child.box.empty() ? Box{} : transformed(child.box, instance.placement));
      prepared.into_instance.push_back(inverse(instance.placement));
      prepared.offsets.push_back(prepared.offsets.back() + child.offsets.back());
      if (prepared.offsets.back() < child.offsets.back())
        throw Error("the model places too many parts to trace: over 2^64");
    }
    prepared.instances = Bvh(boxes, kernels);
    prepared.box = prepared.instances.box();
    if (prepared.shape) prepared.box.add(prepared.shape->box());
  }

  /// Calls trace(shape, local ray) for each occurrence that the ray may meet, without recursion. `trace` may shorten
  /// the ray, and `nearest_first` makes that pay.
  template <class Trace>
  void walk(const Ray& ray, bool nearest_first, const Trace& trace) const {
    if (parts.empty()) return;
    thread_local std::vector<Visit> pending;  // both only save allocations
    thread_local Candidates candidates;
    const auto enter = [&](const Visit& visit) {
      const PreparedPart& part = parts[visit.part];
      const LocalRay local(ray, visit);
      if (part.shape) trace(*part.shape, local);
      if (part.into_instance.empty()) return;

      const Ray& own = local.ray();
      part.instances.collect(own.origin, own.direction, {own.t_min, own.t_max}, candidates);
      for (std::size_t i = 0; i < candidates.size(); ++i) {
        const std::uint32_t index = candidates.item(i);
        const Transform& step = part.into_instance[index];
        pending.push_back({model.parts[visit.part].instances[index].part, visit.occurrence + part.offsets[index],
                           local.to_world(candidates.entry(i)), visit.occurrence == 0 ? step : step * visit.into_part});
      }
      if (nearest_first) {
        std::ranges::sort(pending.end() - candidates.size(), pending.end(), std::greater(), &Visit::entry);
      }
    };
    pending.clear();
    enter({model.root()});
    while (!pending.empty() && ray.t_min <= ray.t_max) {
      const Visit visit = pending.back();
      pending.pop_back();
      if (visit.entry <= ray.t_max) enter(visit);
    }
  }

  std::optional<Hit> one_hit(const Ray& given, PartTracer::Want want) const {
    std::optional<Ray> ray = with_unit_direction(given);
    std::optional<Hit> best;
    if (!ray) return best;
    walk(*ray, true, [&](const PartTracer& shape, const LocalRay& local) {
      if (std::optional<Hit> hit = shape.one_hit(local.ray(), want)) {
        local.to_world(*hit);
        best = hit;
        ray->t_max = want == PartTracer::Want::any ? -kInfinity : hit->t;
      }
    });
    return best;
  }

  /// Calls step(instance) from the root down to an occurrence.
  template <class Step>
  void descend(std::uint64_t occurrence, const Step& step) const {
    for (Id<Part> part = model.root(); occurrence > 0;) {
      const std::vector<std::uint64_t>& offsets = parts[part].offsets;
      const std::size_t index = std::ranges::upper_bound(offsets, occurrence) - offsets.begin() - 1;
      const Instance& instance = model.parts[part].instances[index];
      step(instance);
      occurrence -= offsets[index];
      part = instance.part;
    }
  }

  const Attributes* body_attributes(const Site& site) const { return parts[site.part].shape->attributes_of(site.body); }
};

Scene::Scene(const Model& model, const Kernels& kernels) : assembly_(std::make_unique<Assembly>(model, kernels)) {}
Scene::Scene(Scene&&) noexcept = default;
Scene::~Scene() = default;

void Scene::shoot(const Ray& ray, Shot& shot) const {
  shot.hits.clear();
  shot.segments.clear();
  shot.near_edge = shot.odd = false;
  const std::optional<Ray> unit = with_unit_direction(ray);
  if (!unit) return;
  bool hits_in_order = true;
  assembly_->walk(*unit, false, [&](const PartTracer& shape, const LocalRay& local) {
    const std::size_t old_hits = shot.hits.size(), old_segments = shot.segments.size();
    shape.add_to(shot, local.ray());
    hits_in_order &= old_hits == 0 || old_hits == shot.hits.size();
    for (Hit& hit : std::span(shot.hits).subspan(old_hits)) local.to_world(hit);
    for (Segment& segment : std::span(shot.segments).subspan(old_segments)) local.to_world(segment);
  });
  if (!hits_in_order) {
    std::ranges::sort(shot.hits, {}, [](const Hit& hit) { return std::tie(hit.t, hit.entering, hit.site, hit.face); });
  }
  if (shot.segments.size() > 1) {
    std::ranges::sort(shot.segments, {}, [](const Segment& segment) { return std::tie(segment.in, segment.site); });
  }
}

std::optional<Hit> Scene::first_hit(const Ray& ray) const { return assembly_->one_hit(ray, PartTracer::Want::first); }

bool Scene::any_hit(const Ray& ray) const { return assembly_->one_hit(ray, PartTracer::Want::any).has_value(); }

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
    for (std::size_t i = begin; i < end; ++i) hits[i] = first_hit(rays[i]);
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
  assembly_->descend(site.occurrence, [&](const Instance& instance) { path.push_back(&instance); });
  return path;
}

std::string Scene::path_of(const Site& site) const {
  const Model& model = assembly_->model;
  std::string path, last;
  const auto append = [&](std::string name) {
    if (name.empty()) return;
    path += path.empty() ? name : '/' + name;
    last = std::move(name);
  };
  assembly_->descend(site.occurrence, [&](const Instance& instance) { append(name_of(model, instance)); });
  const Attributes* body = assembly_->body_attributes(site);
  if (body != nullptr && body->name != last) append(body->name);
  return path.empty() ? model.parts[model.root()].attributes.name : path;
}

std::optional<Color> Scene::color_of(const Hit& hit) const {
  const Model& model = assembly_->model;
  std::optional<Color> color = model.parts[model.root()].attributes.color;
  const auto paint = [&](const Attributes& attributes) {
    if (attributes.color) color = attributes.color;
  };
  assembly_->descend(hit.site.occurrence, [&](const Instance& instance) {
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
