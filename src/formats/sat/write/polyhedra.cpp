// A face is flat if the heights of its corners along its normal are a linear function of their places in it. What is
// left of the heights after taking out the best such function is linear in small moves of the vertices, so the
// shortest moves that cancel it solve a least-squares problem. Conjugate gradients from zero find just those.
#include "sat/write/polyhedra.hpp"

#include <algorithm>
#include <utility>

#include "sat/write/cut_face.hpp"
#include "sat/write/topology.hpp"

namespace tenon::sat::out {
namespace {

constexpr double kFlatEnough = kResolution / 8, kMovePerGap = 4;
constexpr int kRounds = 5, kSteps = 300;

using Points = Table<Vertex, Vec3>;

bool is_polyhedron(const Brep& brep) {
  return std::ranges::all_of(brep.faces, [&](const Face& face) {
    const auto is_straight = [&](const Coedge& use) {
      return std::holds_alternative<Line>(brep.curves[brep.edges[use.edge].curve]);
    };
    return std::holds_alternative<Plane>(face.surface) &&
           std::ranges::all_of(face.loops, [&](const Loop& loop) { return std::ranges::all_of(loop, is_straight); });
  });
}

/// Through the mean of the corners, and across the face's area vector.
Frame frame_through(const Brep& brep, const Face& face, const Points& points) {
  const Frame& old = *frame_of(face.surface);
  const Vec3 anchor = points[brep.start_of(face.loops.front().front())];
  Vec3 area, sum;
  double count = 0;
  for (const Loop& loop : face.loops) {
    for (const Coedge& use : loop) {
      area += cross(points[brep.start_of(use)] - anchor, points[brep.end_of(use)] - anchor);
      sum += points[brep.start_of(use)] - anchor;
      ++count;
    }
  }
  return Frame::along(anchor + sum / count, length(area) > 0 ? area : old.z, old.x);
}

/// How far each corner of each face is from flat, as a linear map of the vertices' moves.
class Warp {
 public:
  Warp(const Brep& brep, const Points& points) : vertex_count_(points.size()) {
    for (const Face& face : brep.faces) {
      if (face.loops.size() == 1 && face.loops[0].size() <= 3) continue;
      const Frame frame = frame_through(brep, face, points);
      const std::size_t first = corners_.size();
      for (const Loop& loop : face.loops) {
        for (const Coedge& use : loop) {
          const Vec3 local = frame.local_point(points[brep.start_of(use)]);
          corners_.push_back({brep.start_of(use), {1, local.x, local.y}});
          heights_.push_back(local.z);
        }
      }
      faces_.push_back({first, corners_.size(), frame.z});
      make_orthonormal(std::span(corners_).subspan(first));
    }
    take_out_planes(heights_);
  }

  const std::vector<double>& present() const { return heights_; }

  std::vector<double> caused_by(const Points& moves) const {
    std::vector<double> heights(corners_.size());
    for (const auto& [first, end, normal] : faces_) {
      for (std::size_t i = first; i < end; ++i) heights[i] = dot(moves[corners_[i].vertex], normal);
    }
    take_out_planes(heights);
    return heights;
  }

  /// The transpose of caused_by(), for heights that hold no plane.
  Points pull_of(const std::vector<double>& heights) const {
    Points pulls(vertex_count_);
    for (const auto& [first, end, normal] : faces_) {
      for (std::size_t i = first; i < end; ++i) pulls[corners_[i].vertex] += normal * heights[i];
    }
    return pulls;
  }

 private:
  struct Corner {
    Id<Vertex> vertex;
    Vec3 basis;  ///< The values here of three linear functions that are orthonormal over the face's corners.
  };
  struct Polygon {
    std::size_t first, end;
    Vec3 normal;
  };

  static void make_orthonormal(std::span<Corner> corners) {
    const auto product = [&](int a, int b) {
      double sum = 0;
      for (const Corner& corner : corners) sum += corner.basis[a] * corner.basis[b];
      return sum;
    };
    for (int own = 0; own < 3; ++own) {
      for (int earlier = 0; earlier < own; ++earlier) {
        const double share = product(own, earlier);
        for (Corner& corner : corners) corner.basis[own] -= share * corner.basis[earlier];
      }
      const double size = std::sqrt(product(own, own));
      for (Corner& corner : corners) corner.basis[own] = size > kFlatEnough ? corner.basis[own] / size : 0;
    }
  }

  void take_out_planes(std::vector<double>& heights) const {
    for (const auto& [first, end, normal] : faces_) {
      Vec3 shares;
      for (std::size_t i = first; i < end; ++i) shares += corners_[i].basis * heights[i];
      for (std::size_t i = first; i < end; ++i) heights[i] -= dot(corners_[i].basis, shares);
    }
  }

  std::size_t vertex_count_;
  std::vector<Corner> corners_;
  std::vector<Polygon> faces_;
  std::vector<double> heights_;
};

bool is_flat(const std::vector<double>& heights) {
  return std::ranges::all_of(heights, [](double height) { return std::abs(height) <= kFlatEnough; });
}

double squared_length(const Points& vectors) {
  double sum = 0;
  for (const Vec3& vector : vectors) sum += dot(vector, vector);
  return sum;
}

/// Conjugate gradients on the normal equations (Hestenes and Stiefel 1952).
void flatten(const Warp& warp, Points& points) {
  std::vector<double> heights = warp.present();
  Points direction = warp.pull_of(heights);
  double pull = squared_length(direction);
  for (int step = 0; step < kSteps && !is_flat(heights); ++step) {
    const std::vector<double> change = warp.caused_by(direction);
    double effect = 0;
    for (const double height : change) effect += height * height;
    if (!(effect > 0)) return;
    for (const Id<Vertex> id : points.ids()) points[id] -= direction[id] * (pull / effect);
    for (std::size_t i = 0; i < heights.size(); ++i) heights[i] -= change[i] * (pull / effect);
    const Points next = warp.pull_of(heights);
    const double earlier = std::exchange(pull, squared_length(next));
    for (const Id<Vertex> id : points.ids()) direction[id] = next[id] + direction[id] * (pull / earlier);
  }
}

/// Whether every face is flat, and no face or edge has turned round or shrunk to nothing. A triangle may turn: it
/// does only if it is thinner than the moves, and then its old normal meant nothing.
bool is_sound(const Brep& brep, const Points& points) {
  return std::ranges::all_of(brep.faces, [&](const Face& face) {
    const Frame frame = frame_through(brep, face, points);
    const auto holds = [&](const Coedge& use) {
      const Vec3 &start = points[brep.start_of(use)], &end = points[brep.end_of(use)];
      return std::abs(frame.local_point(start).z) <= kResolution && distance(start, end) > kResolution;
    };
    const bool is_triangle = face.loops.size() == 1 && face.loops[0].size() == 3;
    return (is_triangle || dot(frame.z, frame_of(face.surface)->z) > 0) &&
           std::ranges::all_of(face.loops, [&](const Loop& loop) { return std::ranges::all_of(loop, holds); });
  });
}

Points points_of(const Brep& brep) {
  Points points;
  for (const Vertex& vertex : brep.vertices) points.add(vertex.point);
  return points;
}

/// Each vertex, moved onto the planes of its faces in turn without leaving the earlier ones. Where no more than three
/// meet at clear angles, that closes a polyhedron and moves none of its planes.
Points corners_of_planes(const Brep& brep) {
  Points points = points_of(brep);
  Table<Vertex, std::vector<Vec3>> held(points.size());  // the directions in which each may move no more
  for (const Face& face : brep.faces) {
    const Frame& plane = *frame_of(face.surface);
    for (const Loop& loop : face.loops) {
      for (const Coedge& use : loop) {
        const Id<Vertex> id = brep.start_of(use);
        Vec3 free = plane.z;
        for (const Vec3& direction : held[id]) free -= direction * dot(free, direction);
        if (length(free) < 1 / kMovePerGap) continue;
        points[id] -= free * (plane.local_point(points[id]).z / dot(free, free));
        held[id].push_back(normalized(free));
      }
    }
  }
  return points;
}

/// Starts from `points`. Returns how far anything moved, or zero if it changed nothing.
double move_vertices(Brep& brep, Points points, double gap) {
  for (int round = 0; round < kRounds; ++round) {
    const Warp warp(brep, points);
    if (is_flat(warp.present())) break;
    flatten(warp, points);
  }
  double longest = 0;
  for (const Id<Vertex> id : points.ids()) longest = std::max(longest, distance(points[id], brep.vertices[id].point));
  if (!(longest <= kMovePerGap * gap) || !is_sound(brep, points)) return 0;

  for (Face& face : brep.faces) face.surface = Plane{frame_through(brep, face, points)};
  for (const Id<Vertex> id : points.ids()) brep.vertices[id] = {points[id]};
  for (Edge& edge : brep.edges) {
    const Arc line = segment(points[edge.start], points[edge.end]);
    edge = {brep.curves.add(line.curve), line.range, edge.start, edge.end, 0, edge.source, edge.smooth};
  }
  return std::max(longest, gap);
}

/// Cuts up the faces that are not flat and have at most so many corners. Returns whether there were any.
bool cut_warped_faces(Brep& brep, std::size_t most_corners) {
  const Points points = points_of(brep);
  const std::size_t before = brep.faces.size();
  for (Shell& shell : brep.bodies[Id<Body>(0)].shells) {
    for (const Id<Face> id : std::vector(shell.faces)) {
      const Frame frame = frame_through(brep, brep.faces[id], points);
      std::vector<double> heights;
      for (const Loop& loop : brep.faces[id].loops) {
        for (const Coedge& use : loop) heights.push_back(frame.local_point(points[brep.start_of(use)]).z);
      }
      if (heights.size() > most_corners || is_flat(heights)) continue;
      std::vector<Face> triangles = cut_into_triangles(brep, brep.faces[id]);
      if (triangles.size() < 2) continue;
      brep.faces[id] = std::move(triangles.back());
      triangles.pop_back();
      for (Face& triangle : triangles) shell.faces.push_back(brep.faces.add(std::move(triangle)));
    }
  }
  return brep.faces.size() > before;
}

}  // namespace

double make_polyhedron_exact(Brep& brep) {
  const double gap = max_tolerance(brep);
  if (gap == 0 || !is_polyhedron(brep)) return 0;
  if (Points corners = corners_of_planes(brep); is_flat(Warp(brep, corners).present())) {
    if (const double moved = move_vertices(brep, std::move(corners), gap); moved > 0) return moved;
  }
  if (const double moved = move_vertices(brep, points_of(brep), gap); moved > 0) return moved;
  // Faces that meet at very slight angles tie each other's hands. They are mostly the small ones of a curved region.
  Brep cut = brep;
  for (const std::size_t most_corners : {std::size_t{5}, std::size_t{16}, brep.edges.size()}) {
    if (!cut_warped_faces(cut, most_corners)) continue;
    if (const double moved = move_vertices(cut, points_of(cut), gap); moved > 0) {
      brep = std::move(cut);
      return moved;
    }
  }
  return 0;
}

}  // namespace tenon::sat::out
