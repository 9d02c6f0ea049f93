#include "tenon/tracer.hpp"

#include <utility>

#include "api/access.hpp"
#include "base/progress.hpp"
#include "trace/scene.hpp"

namespace tenon {
namespace {

trace::Site inner(const Site& site) { return {site.occurrence, Id<Part>(site.part), Id<Body>(site.body)}; }

// Field by field, for the reason given at trace::append().
void copy(const trace::Site& found, Site& site) {
  site.occurrence = found.occurrence;
  site.part = found.part.index;
  site.body = found.body.index;
}

void copy(const trace::Hit& found, Hit& hit) {
  hit.t = found.t;
  hit.normal = found.normal;
  copy(found.site, hit.site);
  hit.face = found.face.index;
  hit.entering = found.entering;
}

void copy(const trace::Segment& found, Segment& segment) {
  segment.in = found.in;
  segment.out = found.out;
  copy(found.site, segment.site);
}

std::optional<Hit> outer(const std::optional<trace::Hit>& found) {
  std::optional<Hit> hit;
  if (found) copy(*found, hit.emplace());
  return hit;
}

void copy(const trace::Shot& found, Shot& shot) {
  shot.hits.clear();
  shot.segments.clear();
  for (const trace::Hit& hit : found.hits) copy(hit, shot.hits.emplace_back());
  for (const trace::Segment& segment : found.segments) copy(segment, shot.segments.emplace_back());
  shot.odd = found.odd;
}

Shot outer(const trace::Shot& found) {
  Shot shot;
  shot.hits.reserve(found.hits.size());
  shot.segments.reserve(found.segments.size());
  copy(found, shot);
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
    // Only memory to reuse. It is taken out for the call, so `take` may shoot too.
    thread_local std::unique_ptr<Shot> spare;
    std::unique_ptr<Shot> shot = spare ? std::move(spare) : std::make_unique<Shot>();
    copy(found, *shot);
    take(i, *shot);
    spare = std::move(shot);
  });
}

std::string Tracer::path(const Site& site) const { return prepared_->scene.path_of(inner(site)); }

}  // namespace tenon
