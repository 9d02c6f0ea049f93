#include "tenon/tracer.hpp"

#include <utility>

#include "api/access.hpp"
#include "base/progress.hpp"
#include "trace/scene.hpp"

namespace tenon {
namespace {

trace::Site inner(const Site& site) { return {site.occurrence, Id<Part>(site.part), Id<Body>(site.body)}; }

Site outer(const trace::Site& site) { return {site.occurrence, site.part.index, site.body.index}; }
Hit outer(const trace::Hit& hit) { return {hit.t, hit.normal, outer(hit.site), hit.face.index, hit.entering}; }

std::optional<Hit> outer(const std::optional<trace::Hit>& hit) {
  return hit ? std::optional(outer(*hit)) : std::nullopt;
}

/// `shot` lends its memory.
Shot outer(const trace::Shot& found, Shot shot = {}) {
  shot.hits.clear();
  shot.segments.clear();
  for (const trace::Hit& hit : found.hits) shot.hits.push_back(outer(hit));
  for (const trace::Segment& span : found.segments) shot.segments.push_back({span.in, span.out, outer(span.site)});
  shot.odd = found.odd;
  return shot;
}

}  // namespace

struct Tracer::Prepared {
  explicit Prepared(Document kept) : document(std::move(kept)), scene(DocumentAccess::model(document)) {}

  Document document;  ///< Keeps the scene's model alive.
  trace::Scene scene;
};

Tracer::Tracer(Document document) : prepared_(std::make_shared<Prepared>(std::move(document))) {}

Shot Tracer::shoot(const Ray& ray) const {
  trace::Shot found;
  prepared_->scene.shoot(ray, found);
  return outer(found);
}

std::optional<Hit> Tracer::first_hit(const Ray& ray) const { return outer(prepared_->scene.first_hit(ray)); }

bool Tracer::any_hit(const Ray& ray) const { return prepared_->scene.any_hit(ray); }

std::vector<Shot> Tracer::shoot(std::span<const Ray> rays) const {
  std::vector<Shot> shots(rays.size());
  prepared_->scene.shoot(rays, [&](std::size_t i, const trace::Shot& found) { shots[i] = outer(found); });
  return shots;
}

std::vector<std::optional<Hit>> Tracer::first_hits(std::span<const Ray> rays) const {
  std::vector<std::optional<Hit>> hits;
  hits.reserve(rays.size());
  for (const std::optional<trace::Hit>& hit : prepared_->scene.first_hits(rays)) hits.push_back(outer(hit));
  return hits;
}

std::vector<bool> Tracer::any_hits(std::span<const Ray> rays) const {
  const std::vector<std::uint8_t> bytes = prepared_->scene.any_hits(rays);
  return {bytes.begin(), bytes.end()};
}

void Tracer::shoot(std::span<const Ray> rays, const std::function<void(std::size_t, const Shot&)>& take) const {
  const Stage stage("tracing");
  prepared_->scene.shoot(rays, [&](std::size_t i, const trace::Shot& found) {
    thread_local Shot spare;  // Only memory to reuse. It is taken out for the call, so `take` may shoot too.
    Shot shot = outer(found, std::move(spare));
    take(i, shot);
    spare = std::move(shot);
  });
}

std::string Tracer::path(const Site& site) const { return prepared_->scene.path_of(inner(site)); }

}  // namespace tenon
