// Exact ray tracing of a whole model.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "trace/kernels.hpp"
#include "trace/ray.hpp"

namespace tenon::trace {

struct Assembly;

/// A healed model prepared for rays; the model must outlive it. Each part is prepared once however often it is
/// placed. Every call is safe from many threads. A ray that is not finite, or has no direction, meets nothing.
class Scene {
 public:
  explicit Scene(const Model& model, const Kernels& kernels = best_kernels());
  Scene(Scene&&) noexcept;
  ~Scene();

  /// Replaces the content of `shot`.
  void shoot(const Ray& ray, Shot& shot) const;
  std::optional<Hit> first_hit(const Ray& ray) const;
  bool any_hit(const Ray& ray) const;
  /// On the calling thread. Each run of 64 rays that stay close together, such as those of 8 x 8 pixels, is traced at
  /// once.
  void first_hits(std::span<const Ray> rays, std::span<std::optional<Hit>> hits) const;

  /// Calls take(i, shot of rays[i]) from many threads at once, in any order. The shot is valid during the call.
  void shoot(std::span<const Ray> rays, const std::function<void(std::size_t, const Shot&)>& take) const;
  std::vector<std::optional<Hit>> first_hits(std::span<const Ray> rays) const;
  /// One for each ray that hits something, zero for the others.
  std::vector<std::uint8_t> any_hits(std::span<const Ray> rays) const;

  /// The instances from the root down to the site's part.
  std::vector<const Instance*> instances_to(const Site& site) const;
  /// The names of those instances, and the body's if it has one of its own, joined by '/'. The root's name stands in
  /// where there is no other.
  std::string path_of(const Site& site) const;
  /// The nearest colour that is set. It does not allocate.
  std::optional<Color> color_of(const Hit& hit) const;

  /// Holds every face, but is not tight; empty if there is none.
  const Box& box() const;

 private:
  std::unique_ptr<const Assembly> assembly_;
};

}  // namespace tenon::trace
