// Batches of rays, from and to arrays.

#include <algorithm>

#include "binding.hpp"
#include "tenon/tracer.hpp"

namespace tenon::python {
namespace {

/// Origin, direction, least t and greatest t.
using RayArray = nb::ndarray<const double, nb::shape<-1, 8>, nb::c_contig, nb::device::cpu>;

std::vector<Ray> rays_in(const RayArray& array) {
  std::vector<Ray> rays(array.shape(0));
  const double* row = array.data();
  for (Ray& ray : rays) {
    ray = {{row[0], row[1], row[2]}, {row[3], row[4], row[5]}, row[6], row[7]};
    row += 8;
  }
  return rays;
}

using SiteRow = std::array<std::int64_t, 3>;
SiteRow row_of(const Site& site) { return {static_cast<std::int64_t>(site.occurrence), site.part, site.body}; }

struct HitColumns {
  std::vector<double> t;
  std::vector<Vec3> normals;
  std::vector<std::int64_t> faces;
  std::vector<SiteRow> sites;

  void add(const std::optional<Hit>& hit) {
    t.push_back(hit ? hit->t : kInfinity);
    normals.push_back(hit ? hit->normal : Vec3{});
    faces.push_back(hit ? std::int64_t{hit->face} : -1);
    sites.push_back(hit ? row_of(hit->site) : SiteRow{-1, -1, -1});
  }

  nb::tuple arrays() && {
    return nb::make_tuple(array_of<double>(std::move(t)), array_of<double>(std::move(normals)),
                          array_of<std::int64_t>(std::move(faces)), array_of<std::int64_t>(std::move(sites)));
  }
};

nb::tuple first_hits(const Tracer& tracer, const RayArray& rays) {
  HitColumns columns;
  interruptibly([&] {
    for (const std::optional<Hit>& hit : tracer.first_hits(rays_in(rays))) columns.add(hit);
  });
  return std::move(columns).arrays();
}

nb::object any_hits(const Tracer& tracer, const RayArray& rays) {
  return array_of<bool>(result_of([&] {
    const std::vector<bool> blocked = tracer.any_hits(rays_in(rays));
    return std::vector<std::uint8_t>(blocked.begin(), blocked.end());
  }));
}

nb::tuple shoot(const Tracer& tracer, const RayArray& rays) {
  HitColumns hits;
  std::vector<std::int64_t> hit_rays, segment_rays;
  std::vector<std::array<double, 2>> spans;
  std::vector<SiteRow> sites;
  interruptibly([&] {
    std::int64_t ray = 0;
    for (const Shot& shot : tracer.shoot(rays_in(rays))) {
      for (const Hit& hit : shot.hits) hits.add(hit);
      for (const Segment& segment : shot.segments) {
        spans.push_back({segment.in, segment.out});
        sites.push_back(row_of(segment.site));
      }
      hit_rays.resize(hits.t.size(), ray);
      segment_rays.resize(spans.size(), ray++);
    }
  });
  return nb::make_tuple(array_of<std::int64_t>(std::move(hit_rays)), std::move(hits).arrays(),
                        array_of<std::int64_t>(std::move(segment_rays)), array_of<double>(std::move(spans)),
                        array_of<std::int64_t>(std::move(sites)));
}

}  // namespace

void bind_rays(nb::module_& module) {
  nb::class_<Tracer>(module, "Tracer")
      .def("__init__", [](Tracer* self,
                          const Document& document) { new (self) Tracer(result_of([&] { return Tracer(document); })); })
      .def("first_hits", first_hits)
      .def("any_hits", any_hits)
      .def("shoot", shoot)
      .def("path", [](const Tracer& tracer, std::uint64_t occurrence, std::uint32_t part, std::uint32_t body) {
        return text_of(tracer.path({occurrence, part, body}));
      });
}

}  // namespace tenon::python
