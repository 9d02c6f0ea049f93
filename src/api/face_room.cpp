#include "api/face_room.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

namespace tenon {
namespace {

double usable_memory() {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_DATA, RLIMIT_AS}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0) bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  return bytes;
}

}  // namespace

void require_room_for_faces(const Model& model, const std::filesystem::path& output, double bytes_for_triangle) {
  std::size_t triangles = 0;
  for (const Part& part : model.parts) {
    if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape)) triangles += mesh->triangles.size();
  }
  require_room_for_faces(triangles, output, bytes_for_triangle);
}

void require_room_for_faces(std::size_t triangles, const std::filesystem::path& output, double bytes_for_triangle) {
  const double needed = bytes_for_triangle * static_cast<double>(triangles);
  if (triangles == 0 || needed <= usable_memory()) return;
  throw Error(fmt::format(
      "{}: cannot write it: as faces, {} triangles need over {:.1f} GB of memory, and there are {:.1f}; a mesh format, "
      "BRL-CAD's or Rhino's holds them as they are",
      output.string(), triangles, needed / 1e9, usable_memory() / 1e9));
}

}  // namespace tenon
