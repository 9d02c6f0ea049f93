#include <array>
#include <utility>

#include "geom/sweep.hpp"
#include "geom/transform.hpp"
#include "opennurbs/read/curves.hpp"
#include "opennurbs/read/faces.hpp"

namespace tenon::opennurbs {
namespace {

/// Closed curves in the plane z = 0, the outer one first, or one open curve; and where that plane is at each end.
struct Extrusion {
  std::vector<std::vector<Arc>> profiles;
  std::array<Transform, 2> ends;
  std::array<bool, 2> capped{};
  bool transposed = false;
};

/// A mitred end is where lines along z meet the plane with this normal, in the frame's coordinates.
Transform end_placement(const Frame& frame, const Vec3& normal) {
  Transform map = placement(frame);
  if (normal.z > 0) {
    map.x -= frame.z * (normal.x / normal.z);
    map.y -= frame.z * (normal.y / normal.z);
  }
  return map;
}

std::array<Transform, 2> read_ends(Decoder& in, double scale) {
  const Vec3 from = in.point() * scale, to = in.point() * scale;
  const Interval used = in.interval();
  const Vec3 up = in.point(), along = to - from;
  in.require(length(cross(up, along)) > 0 && used.width() > 0, "an extrusion has no direction");
  const std::array mitred{in.byte() != 0, in.byte() != 0};
  std::array<Transform, 2> ends;
  for (int end = 0; end < 2; ++end) {
    if (!mitred[end]) in.raw(24);
    const Frame frame = Frame::along(from + along * used.at(end), along, cross(up, along));
    ends[end] = end_placement(frame, mitred[end] ? in.point() : Vec3{});
    in.require(length(ends[end].x) + length(ends[end].y) < kLargestReal, "an extrusion's mitre lies along its path");
  }
  return ends;
}

bool is_closed(const std::vector<Arc>& profile) {
  const Vec3 start = profile.front().start();
  return distance(start, profile.back().end()) <= 1e-9 * distance(start, profile.front().at(0.5));
}

Extrusion read_fields(Decoder in, double scale) {
  const int minor = in.long_version();
  const Path path = read_curve(in.object(), scale);
  Extrusion extrusion{.ends = read_ends(in, scale)};
  in.raw(16);  // the parameters along the path
  extrusion.transposed = in.byte() != 0;
  const bool several = minor >= 1 && in.integer() > 1;
  for (std::size_t i = 0; i < path.size(); ++i) {
    if (i == 0 || (several && path[i].segment != path[i - 1].segment)) extrusion.profiles.emplace_back();
    extrusion.profiles.back().push_back(path[i].arc);
  }
  for (bool& capped : extrusion.capped) capped = minor >= 2 ? in.byte() != 0 : is_closed(extrusion.profiles.front());
  in.finish();
  return extrusion;
}

DraftFace wall_of(const Extrusion& extrusion, const Arc& arc) {
  const auto rim = [&](int end) { return to_nurbs(transformed(arc.curve, extrusion.ends[end]), arc.range); };
  NurbsSurface wall = ruled(rim(0), rim(1));
  const UvBox domain = wall.domain();
  DraftFace face = box_face(std::move(wall), domain);
  face.reversed = extrusion.transposed;
  return face;
}

DraftFace cap_of(const Extrusion& extrusion, int end) {
  const Transform& map = extrusion.ends[end];
  DraftFace cap{.surface = Plane{Frame::along(map.origin, cross(map.x, map.y), map.x)},
                .reversed = (end == 0) != extrusion.transposed};
  for (const std::vector<Arc>& profile : extrusion.profiles) {
    TrimLoop& loop = cap.loops.emplace_back();
    for (const Arc& arc : profile) loop.push_back({transformed(arc, map)});
  }
  return cap;
}

}  // namespace

Faces read_extrusion(Decoder in, double scale) {
  const Extrusion extrusion = read_fields(in.chunk(Code::anonymous), scale);
  Faces found{.solid = extrusion.capped[0] && extrusion.capped[1]};
  for (const std::vector<Arc>& profile : extrusion.profiles) {
    for (const Arc& arc : profile) found.faces.push_back(wall_of(extrusion, arc));
  }
  for (int end = 0; end < 2; ++end) {
    if (extrusion.capped[end]) found.faces.push_back(cap_of(extrusion, end));
  }
  return found;
}

}  // namespace tenon::opennurbs
