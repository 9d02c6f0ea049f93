// Rays against the exact geometry.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tenon/document.hpp"
#include "tenon/limits.hpp"
#include "tenon/ray.hpp"

namespace tenon {

/// One body in one placement of a part. Tracer::path() names it.
struct Site {
  std::uint64_t occurrence = 0;  ///< Tells the placements apart; the root is 0.
  std::uint32_t part = 0;        ///< For Document::part().
  std::uint32_t body = 0;        ///< An index into PartInfo::bodies.

  friend constexpr auto operator<=>(const Site&, const Site&) = default;
};

/// A crossing of a face. One on a shared edge counts once, and a mere touch does not count.
struct Hit {
  double t = 0;
  Vec3 normal;  ///< Of unit length, and outward on a solid.
  Site site;
  std::uint32_t face = 0;  ///< Faces are numbered from zero within their part.
  bool entering = false;   ///< The ray comes from the normal's side.
};

/// A stretch inside one solid, cut to the ray's range.
struct Segment {
  double in = 0, out = 0;
  Site site;

  double length() const { return out - in; }
};

/// Everything along one ray.
struct Shot {
  std::vector<Hit> hits;          ///< Sorted by t; those on open sheets are among them.
  std::vector<Segment> segments;  ///< Sorted by `in`.
  bool odd = false;               ///< The crossings of some solid did not pair up, and a fallback decided its segments.
};

/// A document prepared for rays. Copies share their data, and any number of threads may use one at once.
class Tracer {
 public:
  explicit Tracer(Document document);

  Shot shoot(const Ray& ray) const;
  std::optional<Hit> first_hit(const Ray& ray) const;
  bool any_hit(const Ray& ray) const;

  /// Batches run in parallel, and give one result for each ray, in order.
  std::vector<Shot> shoot(std::span<const Ray> rays) const;
  std::vector<std::optional<Hit>> first_hits(std::span<const Ray> rays) const;
  std::vector<bool> any_hits(std::span<const Ray> rays) const;

  /// The quickest way through a batch: take(i, shot of rays[i]) is called from many threads at once, in any order, and
  /// the shot is valid only during the call.
  void shoot(std::span<const Ray> rays, const std::function<void(std::size_t, const Shot&)>& take) const;

  /// The names from the root down, such as "CART/WHEEL". The site must come from a tracer of the same document.
  std::string path(const Site& site) const;

 private:
  struct Prepared;
  std::shared_ptr<const Prepared> prepared_;
};

/// Reads a text file with one ray a line, "ox oy oz dx dy dz", in which # starts a comment. An Error names the line.
std::vector<Ray> load_rays(const std::filesystem::path& path, const ReadLimits& limits = {});

}  // namespace tenon
