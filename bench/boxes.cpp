// Lists the face boxes that each ray meets, with tenon's hierarchy and with Embree's user geometry.
#include <benchmark/benchmark.h>
#include <embree3/rtcore.h>

#include <memory>

#include "geom/transform.hpp"
#include "model/bounds.hpp"
#include "trace/bvh.hpp"
#include "workload.hpp"

namespace tenon::bench {
namespace {

/// Of every placed face, about the centre of them all, as single precision needs.
std::vector<Box> face_boxes(const Model& model) {
  std::vector<Box> boxes;
  Box all;
  for_each_occurrence(model, [&](const Occurrence& occurrence) {
    const Brep* brep = model.parts[occurrence.part].brep();
    if (brep == nullptr) return;
    for (const Face& face : brep->faces)
      all.add(boxes.emplace_back(transformed(hull_box(*brep, face), occurrence.placement)));
  });
  for (Box& box : boxes) box = {box.min - all.center(), box.max - all.center()};
  return boxes;
}

class EmbreeBoxes {
 public:
  explicit EmbreeBoxes(std::vector<Box>& boxes) {
    RTCGeometry geometry = rtcNewGeometry(device_.get(), RTC_GEOMETRY_TYPE_USER);
    rtcSetGeometryUserPrimitiveCount(geometry, boxes.size());
    rtcSetGeometryUserData(geometry, boxes.data());
    rtcSetGeometryBoundsFunction(geometry, bound, nullptr);
    rtcSetGeometryIntersectFunction(geometry, note);
    rtcCommitGeometry(geometry);
    rtcAttachGeometry(scene_.get(), geometry);
    rtcReleaseGeometry(geometry);
    rtcSetSceneBuildQuality(scene_.get(), RTC_BUILD_QUALITY_HIGH);
    rtcCommitScene(scene_.get());
  }

  std::size_t count(const trace::Ray& ray) const {
    Context context;
    rtcInitIntersectContext(&context);
    RTCRayHit query{};
    for (int axis = 0; axis < 3; ++axis) {
      (&query.ray.org_x)[axis] = static_cast<float>(ray.origin[axis]);
      (&query.ray.dir_x)[axis] = static_cast<float>(ray.direction[axis]);
    }
    query.ray.tfar = std::numeric_limits<float>::infinity();
    query.ray.mask = ~0U;
    query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
    rtcIntersect1(scene_.get(), &context, &query);
    return context.found;
  }

 private:
  struct Context : RTCIntersectContext {
    std::size_t found = 0;
  };

  static void bound(const RTCBoundsFunctionArguments* arguments) {
    const Box& box = static_cast<const Box*>(arguments->geometryUserPtr)[arguments->primID];
    for (int axis = 0; axis < 3; ++axis) {
      (&arguments->bounds_o->lower_x)[axis] = static_cast<float>(box.min[axis]);
      (&arguments->bounds_o->upper_x)[axis] = static_cast<float>(box.max[axis]);
    }
  }
  static void note(const RTCIntersectFunctionNArguments* arguments) {
    ++static_cast<Context*>(arguments->context)->found;
  }

  std::unique_ptr<RTCDeviceTy, decltype(&rtcReleaseDevice)> device_{rtcNewDevice("threads=1"), rtcReleaseDevice};
  std::unique_ptr<RTCSceneTy, decltype(&rtcReleaseScene)> scene_{rtcNewScene(device_.get()), rtcReleaseScene};
};

template <class Count>
void time_queries(benchmark::State& state, const std::vector<Box>& boxes, const Count& count) {
  constexpr std::size_t kRays = 100'000;
  Box all;
  for (const Box& box : boxes) all.add(box);
  const std::vector<trace::Ray> rays = rays_through(all, kRays, Aim::random, 1);
  double found = 0;
  for (std::size_t i = 0; state.KeepRunning(); ++i) found += count(rays[i % kRays]);
  state.counters["boxes"] = {found, benchmark::Counter::kAvgIterations};
}

}  // namespace

void register_box_queries(const Model& model) {
  for (const trace::Kernels& kernels : trace::offered_kernels()) {
    benchmark::RegisterBenchmark((std::string("boxes/") + kernels.name).c_str(), [&](benchmark::State& state) {
      const std::vector<Box> boxes = face_boxes(model);
      const trace::Bvh bvh(boxes, kernels);
      trace::Candidates found;
      time_queries(state, boxes, [&](const trace::Ray& ray) {
        bvh.collect(ray.origin, ray.direction, {ray.t_min, ray.t_max}, found);
        return found.size();
      });
    });
  }
  benchmark::RegisterBenchmark("boxes/Embree", [&](benchmark::State& state) {
    std::vector<Box> boxes = face_boxes(model);
    const EmbreeBoxes embree(boxes);
    time_queries(state, boxes, [&](const trace::Ray& ray) { return embree.count(ray); });
  });
}

}  // namespace tenon::bench
