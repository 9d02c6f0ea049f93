#include <algorithm>

#include "base/progress.hpp"
#include "booleans/skin.hpp"

namespace tenon::booleans {
namespace {

constexpr std::size_t kMostNeighbours = 48;
constexpr int kMostPasses = 40;
/// The cosine of the most that a triangle may turn in one step.
constexpr double kLeastCosine = 0.5;
/// In cells. A triangle that is lower has no direction, and would not survive as a face.
constexpr double kLowest = 1e-3;

class Thinner {
 public:
  Thinner(Skin& skin, double tolerance)
      : skin_(skin), limit_(tolerance * tolerance), around_(skin.corners.size()), gone_(skin.triangles.size()) {
    for (std::uint32_t i = 0; i < skin.triangles.size(); ++i) {
      for (const std::uint32_t corner : skin.triangles[i].corners) around_[corner].push_back(i);
    }
  }

  /// A corner that has just taken another in waits for the next pass, which keeps the triangles even.
  void run() {
    std::vector<bool> is_due(around_.size(), true);
    for (int pass = 0; pass < kMostPasses; ++pass) {
      Watch::current().check();
      std::vector<bool> waits(around_.size());
      for (std::uint32_t corner = 0; corner < around_.size(); ++corner) {
        if (!is_due[corner] || waits[corner]) continue;
        is_due[corner] = false;
        const std::optional<std::uint32_t> target = target_of(corner);
        if (!target) continue;
        for (const std::uint32_t triangle : around_[corner]) is_due[after(corner, triangle)] = true;
        move(corner, *target);
        waits[*target] = true;
      }
    }
    std::size_t kept = 0;
    for (std::size_t i = 0; i < gone_.size(); ++i) {
      if (!gone_[i]) skin_.triangles[kept++] = skin_.triangles[i];
    }
    skin_.triangles.resize(kept);
  }

 private:
  const Vec3& point(std::uint32_t corner) const { return skin_.corners[corner].point; }

  /// Over the triangles around a corner, this gives each neighbour once.
  std::uint32_t after(std::uint32_t corner, std::uint32_t triangle) const {
    const auto& [a, b, c] = skin_.triangles[triangle].corners;
    return corner == a ? b : corner == b ? c : a;
  }

  bool is_between_colors(std::uint32_t corner) const {
    const auto color = [&](std::uint32_t triangle) { return skin_.triangles[triangle].color; };
    return std::ranges::any_of(around_[corner], [&](std::uint32_t t) { return color(t) != color(around_[corner][0]); });
  }

  /// The nearest neighbour that it may move onto.
  std::optional<std::uint32_t> target_of(std::uint32_t corner) {
    const Quadric& planes = skin_.corners[corner].planes;
    choices_.clear();
    for (const std::uint32_t triangle : around_[corner]) {
      const std::uint32_t other = after(corner, triangle);
      const double gap = distance(point(other), point(corner));
      if (planes.at(point(other)) <= limit_ || gap < kLowest * skin_.cell) choices_.emplace_back(gap, other);
    }
    std::ranges::sort(choices_);
    const bool is_border = !choices_.empty() && is_between_colors(corner);
    for (const auto& [gap, other] : choices_) {
      if ((!is_border || is_between_colors(other)) && stays_closed(corner, other) && stays_flat(corner, other))
        return other;
    }
    return std::nullopt;
  }

  /// The two may share only the neighbours across their edge, and a tetrahedron is the least that is left.
  bool stays_closed(std::uint32_t corner, std::uint32_t other) const {
    const std::size_t neighbours = around_[corner].size() + around_[other].size() - 4;
    if (neighbours < 3 || neighbours > kMostNeighbours) return false;
    int shared = 0;
    for (const std::uint32_t own : around_[corner]) {
      const std::uint32_t neighbour = after(corner, own);
      for (const std::uint32_t triangle : around_[other]) shared += after(other, triangle) == neighbour ? 1 : 0;
    }
    return shared == 2;
  }

  bool stays_flat(std::uint32_t corner, std::uint32_t other) const {
    return std::ranges::all_of(around_[corner], [&](std::uint32_t triangle) {
      const std::uint32_t b = after(corner, triangle), c = after(b, triangle);
      if (b == other || c == other) return true;
      const Vec3 old = normal_of(point(corner), point(b), point(c));
      return old == Vec3{} || dot(old, normal_of(point(other), point(b), point(c))) > kLeastCosine;
    });
  }

  /// Zero if the triangle is too low.
  Vec3 normal_of(const Vec3& a, const Vec3& b, const Vec3& c) const {
    const Vec3 normal = cross(b - a, c - a);
    const double longest = std::sqrt(std::max({squared_length(b - a), squared_length(c - b), squared_length(a - c)}));
    return length(normal) > kLowest * skin_.cell * longest ? normalized(normal) : Vec3{};
  }

  void move(std::uint32_t corner, std::uint32_t target) {
    skin_.corners[target].planes.add(skin_.corners[corner].planes);
    for (const std::uint32_t triangle : std::exchange(around_[corner], {})) {
      TriangleMesh::Triangle& corners = skin_.triangles[triangle].corners;
      if (std::ranges::count(corners, target) == 0) {
        std::ranges::replace(corners, corner, target);
        around_[target].push_back(triangle);
        continue;
      }
      gone_[triangle] = true;
      for (const std::uint32_t own : corners) std::erase(around_[own], triangle);
    }
  }

  Skin& skin_;
  double limit_;
  std::vector<std::vector<std::uint32_t>> around_;  ///< The triangles at each corner.
  std::vector<bool> gone_;
  std::vector<std::pair<double, std::uint32_t>> choices_;
};

}  // namespace

void thin_out(Skin& skin, double tolerance) { Thinner(skin, tolerance).run(); }

}  // namespace tenon::booleans
