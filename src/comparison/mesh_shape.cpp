#include <algorithm>

#include "comparison/near_tree.hpp"
#include "comparison/shape.hpp"
#include "model/mesh_output.hpp"

namespace tenon::comparison {
namespace {

constexpr std::uint32_t kTrianglesInARun = 128, kNobody = ~std::uint32_t{0};

Vec3 nearest_on_segment(const Vec3& p, const Vec3& a, const Vec3& b) {
  const double square = squared_length(b - a);
  return square > 0 ? a + (b - a) * std::clamp(dot(p - a, b - a) / square, 0.0, 1.0) : a;
}

Vec3 nearest_on_triangle(const Vec3& p, const std::array<Vec3, 3>& corners) {
  const Vec3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  std::optional<Vec3> nearest;
  for (int i = 0; i < 3; ++i) {
    const Vec3 &from = corners[i], &to = corners[(i + 1) % 3];
    if (dot(cross(to - from, p - from), normal) > 0) continue;
    const Vec3 on_side = nearest_on_segment(p, from, to);
    if (!nearest || squared_length(on_side - p) < squared_length(*nearest - p)) nearest = on_side;
  }
  return nearest ? *nearest : p - normal * (dot(p - corners[0], normal) / squared_length(normal));
}

class MeshShape final : public Shape {
 public:
  explicit MeshShape(const TriangleMesh& mesh)
      : mesh_(mesh),
        patch_of_(mesh.triangles.size()),
        body_of_(mesh.patches.size()),
        first_user_(mesh.points.size(), kNobody),
        free_sides_(mesh.triangles.size()) {
    for (std::uint32_t body = 0; body < mesh.bodies.size(); ++body) add_body(body);
    index_triangles();
    index_polylines();
    facts_.groups = runs_.size() + mesh.polylines.size();
    facts_.wires = mesh.polylines.size();
    facts_.triangles = mesh.triangles.size();
    facts_.box = triangle_tree_.box();
    facts_.box.add(segment_tree_.box());
  }

  const Samples& samples(std::size_t group, Samples& room) const override {
    room.spots.clear();
    room.brinks.clear();
    if (group < runs_.size()) {
      for (std::uint32_t i = runs_[group].first; i < runs_[group].second; ++i) sample_triangle(i, room);
    } else {
      sample_polyline(group - runs_.size(), room);
    }
    return room;
  }

  void search(Search& search) const override {
    (search.wires ? segment_tree_ : triangle_tree_).search(search.target, search.reach, [&](std::uint32_t element) {
      offer(search, element);
    });
  }

  void search_near(Search& search, const Spot& earlier) const override { offer(search, earlier.element); }

  Label label_of(const Spot& spot) const override {
    if (spot.wire) {
      const Attributes& own = mesh_.polylines[spot.item].attributes;
      return {.body_name = own.name, .color = own.color, .source = own.source};
    }
    const TriangleMesh::Body& body = mesh_.bodies[body_of_[spot.item]];
    const TriangleMesh::Patch& patch = mesh_.patches[spot.item];
    return {.body_name = (patch.attributes.name.empty() ? body.attributes : patch.attributes).name,
            .color = own_color(body, patch),
            .motley = motley_[body_of_[spot.item]],
            .source = (patch.attributes.source.prefix != 0 ? patch.attributes : body.attributes).source};
  }

 private:
  struct Segment {
    std::uint32_t polyline, corner;
  };

  void add_body(std::uint32_t index) {
    const TriangleMesh::Body& body = mesh_.bodies[index];
    std::vector<std::pair<std::uint64_t, std::size_t>> sides;
    bool motley = false;
    for (std::uint32_t p = body.first; p < body.first + body.count; ++p) {
      const TriangleMesh::Patch& patch = mesh_.patches[p];
      const std::uint32_t end = patch.first + patch.count;
      body_of_[p] = index;
      motley |= own_color(body, patch) != own_color(body, mesh_.patches[body.first]);
      for (std::uint32_t i = patch.first; i < end; ++i) {
        if ((i - patch.first) % kTrianglesInARun == 0) runs_.emplace_back(i, std::min(i + kTrianglesInARun, end));
        patch_of_[i] = p;
        for (std::size_t k = 0; k < 3 && !body.solid; ++k) {
          const auto [low, high] = std::minmax(mesh_.triangles[i][k], mesh_.triangles[i][(k + 1) % 3]);
          sides.emplace_back(std::uint64_t{low} << 32 | high, std::size_t{3} * i + k);
        }
      }
    }
    motley_.push_back(motley);
    std::ranges::sort(sides);
    for (std::size_t i = 0; i < sides.size(); ++i) {
      const auto shares_with = [&](std::size_t j) { return j < sides.size() && sides[j].first == sides[i].first; };
      if (!shares_with(i - 1) && !shares_with(i + 1)) free_sides_[sides[i].second / 3] |= 1 << sides[i].second % 3;
    }
  }

  void index_triangles() {
    std::vector<Box> boxes(mesh_.triangles.size());
    for (std::uint32_t i = 0; i < boxes.size(); ++i) {
      const std::array<Vec3, 3> corners = corners_of(i);
      for (int k = 0; k < 3; ++k) {
        boxes[i].add(corners[k]);
        facts_.rim += distance(corners[k], corners[(k + 1) % 3]);
        first_user_[mesh_.triangles[i][k]] = std::min(first_user_[mesh_.triangles[i][k]], i);
      }
    }
    triangle_tree_ = NearTree(boxes);
  }

  void index_polylines() {
    std::vector<Box> boxes;
    for (std::uint32_t i = 0; i < mesh_.polylines.size(); ++i) {
      first_segments_.push_back(segments_.size());
      const std::size_t corners = mesh_.polylines[i].corners.size();
      for (std::uint32_t k = 0; k < (corners > 1 ? corners - 1 : corners); ++k) {
        const auto [start, end] = ends_of(segments_.emplace_back(Segment{i, k}));
        boxes.emplace_back(Box{start, start}).add(end);
      }
    }
    first_segments_.push_back(segments_.size());
    segment_tree_ = NearTree(boxes);
  }

  std::array<Vec3, 3> corners_of(std::uint32_t triangle) const {
    const auto [a, b, c] = mesh_.triangles[triangle];
    return {mesh_.points[a], mesh_.points[b], mesh_.points[c]};
  }

  std::pair<Vec3, Vec3> ends_of(const Segment& segment) const {
    const std::vector<Vec3>& corners = mesh_.polylines[segment.polyline].corners;
    return {corners[segment.corner], corners[std::min<std::size_t>(segment.corner + 1, corners.size() - 1)]};
  }

  Spot on_triangle(std::uint32_t triangle, const Vec3& point) const {
    return {.point = point, .item = patch_of_[triangle], .facet = true, .element = triangle};
  }

  Spot on_segment(std::uint32_t segment, const Vec3& point) const {
    return {.point = point, .item = segments_[segment].polyline, .wire = true, .facet = true, .element = segment};
  }

  /// A triangle is furthest from a curved face near its centroid or near the middle of its longest side.
  void sample_triangle(std::uint32_t index, Samples& samples) const {
    const std::array<Vec3, 3> corners = corners_of(index);
    const auto side = [&](int k) { return corners[(k + 1) % 3] - corners[k]; };
    samples.spots.push_back(on_triangle(index, (corners[0] + corners[1] + corners[2]) / 3));
    const int longest = std::ranges::max({0, 1, 2}, {}, [&](int k) { return squared_length(side(k)); });
    samples.spots.push_back(on_triangle(index, corners[longest] + side(longest) / 2));
    for (int k = 0; k < 3; ++k) {
      if (first_user_[mesh_.triangles[index][k]] == index) samples.spots.push_back(on_triangle(index, corners[k]));
      if ((free_sides_[index] >> k & 1) == 0) continue;
      const Vec3 outward = normalized(cross(side(k), cross(side(0), side(1))));
      samples.brinks.push_back({on_triangle(index, corners[k] + side(k) / 2), outward, length(side(k)) / 4});
    }
  }

  void sample_polyline(std::size_t index, Samples& samples) const {
    for (std::uint32_t i = first_segments_[index]; i < first_segments_[index + 1]; ++i) {
      const auto [start, end] = ends_of(segments_[i]);
      samples.spots.push_back(on_segment(i, (start + end) / 2));
      if (start == end) continue;
      if (i == first_segments_[index]) samples.spots.push_back(on_segment(i, start));
      samples.spots.push_back(on_segment(i, end));
    }
  }

  void offer(Search& search, std::uint32_t element) const {
    if (!search.wires)
      return search.offer(on_triangle(element, nearest_on_triangle(search.target, corners_of(element))));
    const auto [start, end] = ends_of(segments_[element]);
    search.offer(on_segment(element, nearest_on_segment(search.target, start, end)));
  }

  const TriangleMesh& mesh_;
  std::vector<std::uint32_t> patch_of_, body_of_;
  std::vector<std::uint32_t> first_user_;  ///< The triangle with which each point is sampled.
  std::vector<std::uint8_t> free_sides_;   ///< A bit for each side of a triangle.
  std::vector<bool> motley_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> runs_;
  std::vector<Segment> segments_;
  std::vector<std::uint32_t> first_segments_;
  NearTree triangle_tree_, segment_tree_;
};

}  // namespace

std::unique_ptr<const Shape> shape_of(const TriangleMesh& mesh) { return std::make_unique<MeshShape>(mesh); }

}  // namespace tenon::comparison
