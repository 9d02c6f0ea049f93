// Open CASCADE and Embree at the jobs that tenon is timed on. Each prints a JSON object.
//   tenon_peer start | parse FILE.igs | stl FILE.igs OUT.stl CHORD | rays FILE.igs RAYS
#include <embree3/rtcore.h>

#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <IGESControl_Reader.hxx>
#include <IntCurvesFace_ShapeIntersector.hxx>
#include <Message.hxx>
#include <StlAPI_Writer.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cstdio>
#include <fstream>
#include <gp_Lin.hxx>
#include <limits>
#include <string>
#include <vector>

#include "stopwatch.hpp"

namespace tenon::bench {
namespace {

void parse(IGESControl_Reader& reader, const std::string& path) {
  if (reader.ReadFile(path.c_str()) != IFSelect_RetDone) throw std::runtime_error(path + ": the peer cannot read it");
}

struct Shape {
  TopoDS_Shape whole;
  double diagonal = 0;

  explicit Shape(const std::string& path) {
    IGESControl_Reader reader;
    parse(reader, path);
    reader.SetReadVisible(true);
    reader.TransferRoots();
    whole = reader.OneShape();
    Bnd_Box box;
    BRepBndLib::Add(whole, box, false);
    diagonal = std::sqrt(box.SquareExtent());
  }
};

/// Only loose faces are sewn.
void write_stl(const std::string& input, const std::string& output, double chord) {
  Shape shape(input);
  if (TopExp_Explorer(shape.whole, TopAbs_FACE, TopAbs_SOLID).More()) {
    BRepBuilderAPI_Sewing sewing(1e-5 * shape.diagonal);
    sewing.Add(shape.whole);
    sewing.Perform();
    shape.whole = sewing.SewedShape();
  }
  const BRepMesh_IncrementalMesh mesher(shape.whole, chord, false, 0.5, true);
  StlAPI_Writer writer;
  writer.ASCIIMode() = false;
  writer.Write(shape.whole, output.c_str());
}

/// One Embree geometry of all the faces' triangles.
RTCScene triangle_scene(const Shape& shape) {
  const BRepMesh_IncrementalMesh mesher(shape.whole, 1e-4 * shape.diagonal, false, 0.2, true);
  std::vector<float> points;
  std::vector<unsigned> corners;
  for (TopExp_Explorer faces(shape.whole, TopAbs_FACE); faces.More(); faces.Next()) {
    TopLoc_Location location;
    const Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(TopoDS::Face(faces.Current()), location);
    if (mesh.IsNull()) continue;
    for (int triangle = 1; triangle <= mesh->NbTriangles(); ++triangle) {
      for (int k = 1; k <= 3; ++k) corners.push_back(points.size() / 3 + mesh->Triangle(triangle)(k) - 1);
    }
    for (int node = 1; node <= mesh->NbNodes(); ++node) {
      const gp_Pnt point = mesh->Node(node).Transformed(location);
      for (int axis = 1; axis <= 3; ++axis) points.push_back(static_cast<float>(point.Coord(axis)));
    }
  }
  RTCDevice device = rtcNewDevice("threads=1");
  RTCGeometry geometry = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
  const auto fill = [&]<class T>(RTCBufferType type, RTCFormat format, const std::vector<T>& values) {
    std::ranges::copy(
        values, static_cast<T*>(rtcSetNewGeometryBuffer(geometry, type, 0, format, 3 * sizeof(T), values.size() / 3)));
  };
  fill(RTC_BUFFER_TYPE_VERTEX, RTC_FORMAT_FLOAT3, points);
  fill(RTC_BUFFER_TYPE_INDEX, RTC_FORMAT_UINT3, corners);
  rtcCommitGeometry(geometry);
  RTCScene scene = rtcNewScene(device);
  rtcSetSceneFlags(scene, RTC_SCENE_FLAG_ROBUST | RTC_SCENE_FLAG_CONTEXT_FILTER_FUNCTION);
  rtcAttachGeometry(scene, geometry);
  rtcCommitScene(scene);
  return scene;
}

/// Its filter notes each hit and then turns it down, so that Embree finds them all.
struct Collector : RTCIntersectContext {
  std::vector<float> distances;

  Collector() : RTCIntersectContext() {
    rtcInitIntersectContext(this);
    filter = [](const RTCFilterFunctionNArguments* hit) {
      static_cast<Collector*>(hit->context)->distances.push_back(RTCRayN_tfar(hit->ray, hit->N, 0));
      *hit->valid = 0;
    };
  }

  void shoot(RTCScene scene, const gp_Lin& line) {
    const auto from = [&](int axis) { return static_cast<float>(line.Location().Coord(axis)); };
    const auto along = [&](int axis) { return static_cast<float>(line.Direction().Coord(axis)); };
    RTCRayHit query{
        {from(1), from(2), from(3), 0, along(1), along(2), along(3), 0, std::numeric_limits<float>::max(), ~0U}};
    query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
    distances.clear();
    rtcIntersect1(scene, this, &query);
    std::ranges::sort(distances);
  }
};

void time_rays(const std::string& model, const std::string& ray_file) {
  constexpr double kExactSeconds = 0.5;
  std::vector<gp_Lin> lines;
  std::ifstream text(ray_file);
  for (double x = 0, y = 0, z = 0, dx = 0, dy = 0, dz = 0; text >> x >> y >> z >> dx >> dy >> dz;) {
    lines.emplace_back(gp_Pnt(x, y, z), gp_Dir(dx, dy, dz));
  }
  const Shape shape(model);
  IntCurvesFace_ShapeIntersector exact;
  exact.Load(shape.whole, 1e-7);
  double exact_seconds = 0;
  std::size_t exact_rays = 0;
  while (exact_seconds < kExactSeconds && exact_rays < lines.size()) {
    exact_seconds += seconds_for([&] { exact.Perform(lines[exact_rays++], 0, RealLast()); });
  }
  RTCScene scene = triangle_scene(shape);
  Collector collector;
  double embree_seconds = RealLast();
  for (int run = 0; run < 3; ++run) {
    embree_seconds = std::min(embree_seconds, seconds_for([&] {
                                for (const gp_Lin& line : lines) collector.shoot(scene, line);
                              }));
  }
  std::printf("{\"exact_seconds\": %g, \"embree_seconds\": %g}\n", exact_seconds / static_cast<double>(exact_rays),
              embree_seconds / static_cast<double>(lines.size()));
}

void run(const std::vector<std::string>& words) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  if (words.at(0) == "rays") return time_rays(words.at(1), words.at(2));
  double seconds = 0;
  if (words.at(0) == "parse") {
    IGESControl_Reader reader;
    seconds = seconds_for([&] { parse(reader, words.at(1)); });
  } else if (words.at(0) == "stl") {
    seconds = seconds_for([&] { write_stl(words.at(1), words.at(2), std::stod(words.at(3))); });
  } else if (words.at(0) != "start") {
    throw std::runtime_error("there is no job '" + words.at(0) + "'");
  }
  std::printf("{\"seconds\": %g}\n", seconds);
}

}  // namespace
}  // namespace tenon::bench

int main(int argc, char** argv) try {
  tenon::bench::run({argv + 1, argv + argc});
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
