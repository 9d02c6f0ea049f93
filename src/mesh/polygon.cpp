#include "mesh/polygon.hpp"

#include <algorithm>
#include <bit>
#include <deque>
#include <utility>

namespace tenon::mesh {
namespace {

using Kind = Triangulation::Place::Kind;
constexpr int kNone = Triangulation::kNone;

class Filler {
 public:
  Filler(std::span<const Corner> corners, Filling& filling, bool may_give_up)
      : corners_(corners), filling_(filling), mesh_(filling.triangulation), may_give_up_(may_give_up) {}

  bool has_given_up() const {
    return may_give_up_ && (steps_aside_ + filling_.splices.size() > 64 + 4 * corners_.size() ||
                            turns_ > 50'000'000 + 1000 * corners_.size());
  }

  /// Coarse to fine along the polygons, so that each walk is short and each insertion flips few edges.
  void insert_corners(const Metric& metric) {
    std::vector<std::uint64_t> points(Triangulation::kFrameNodes);
    const auto insert = [&](std::size_t index, int start) {
      // Another point at the same position steps aside, which moves nothing in space.
      for (GridPoint at = corners_[index].at;; ++at.u, ++steps_aside_) {
        const Triangulation::Place place = mesh_.locate(at, start);
        if (place.kind != Kind::at_node) {
          points.push_back(corners_[index].point);
          const int node = mesh_.add_node(at, metric);
          mesh_.insert(node, place);
          return node;
        }
        if (points[mesh_.from(place.side)] == corners_[index].point) return mesh_.from(place.side);
        start = place.side;
      }
    };
    std::vector<int>& nodes = filling_.nodes;
    nodes[0] = insert(0, 0);
    for (std::size_t stride = std::bit_floor(corners_.size()); stride > 0; stride /= 2) {
      for (std::size_t i = stride; i < corners_.size(); i += 2 * stride) {
        if (has_given_up()) return;
        nodes[i] = insert(i, mesh_.node(nodes[i - stride]).side);
      }
    }
  }

  void insert_segments() {
    troubled_.resize(mesh_.node_count());
    for (std::size_t i = 0; i < corners_.size(); ++i) {
      waiting_.emplace_back(filling_.nodes[i], filling_.nodes[corners_[i].next]);
      while (!waiting_.empty()) {
        if (has_given_up()) return;
        const auto [start, end] = waiting_.back();
        waiting_.pop_back();
        if (start != end) insert_segment(start, end);
      }
    }
  }

  void find_tangles() {
    mark_segments_beside_inverted_regions();
    for (std::size_t i = 0; i < corners_.size(); ++i) {
      if (troubled_[filling_.nodes[i]] && troubled_[filling_.nodes[corners_[i].next]]) {
        filling_.tangled.push_back(static_cast<int>(i));
      }
    }
  }

 private:
  using Pair = std::pair<int, int>;

  std::int64_t offset(int a, int b, int node) const { return orientation(mesh_.at(a), mesh_.at(b), mesh_.at(node)); }

  /// The side from `a` that lies along the way to `b`, or else the one whose triangle that way leads through.
  int departure(int a, int b) const {
    int side = mesh_.node(a).side;
    while (offset(a, b, mesh_.to(side)) > 0 || offset(a, b, mesh_.apex(side)) <= 0) side = mesh_.turn_left(side);
    return side;
  }

  void insert_segment(int a, int b) {
    if (const int side = mesh_.find_side(a, b); side != kNone) return mesh_.use(side, 1);
    int side = departure(a, b);
    if (offset(a, b, mesh_.to(side)) == 0) return divide_at(a, b, mesh_.to(side));
    std::deque<Pair> crossed;
    for (side = Triangulation::next(side);;) {
      if (mesh_.is_boundary(side)) return uncross(a, b, mesh_.side(side).uses > 0 ? side : mesh_.twin(side));
      crossed.emplace_back(mesh_.from(side), mesh_.to(side));
      const int beyond = mesh_.twin(side), apex = mesh_.apex(beyond);
      if (apex == b) break;
      if (offset(a, b, apex) == 0) return divide_at(a, b, apex);
      side = offset(a, b, apex) > 0 ? Triangulation::next(beyond) : Triangulation::previous(beyond);
    }
    flip_away(a, b, crossed);
    if (crossed.empty()) mesh_.use(mesh_.find_side(a, b), 1);
  }

  /// Sloan, "A fast algorithm for generating constrained Delaunay triangulations".
  void flip_away(int a, int b, std::deque<Pair>& crossed) {
    for (; !crossed.empty() && !has_given_up(); crossed.pop_front()) {
      const auto [low, high] = std::minmax(crossed.front().first, crossed.front().second);
      int side = mesh_.node(high).side;  // The lower may be a corner of the frame.
      for (++turns_; mesh_.to(side) != low; ++turns_) side = mesh_.turn_left(side);
      if (mesh_.can_flip(side)) side = mesh_.flip(side);
      const std::int64_t first = offset(a, b, mesh_.from(side)), second = offset(a, b, mesh_.to(side));
      if ((first < 0 && second > 0) || (first > 0 && second < 0))
        crossed.emplace_back(mesh_.from(side), mesh_.to(side));
    }
  }

  void divide_at(int a, int b, int node) {
    filling_.splices.push_back({a, b, node});
    waiting_.insert(waiting_.end(), {{a, node}, {node, b}});
    troubled_[a] = troubled_[b] = true;
  }

  /// Replaces the crossing segments ab and cd by ad and cb. These are shorter in total, so uncrossing comes to an end.
  void uncross(int a, int b, int side) {
    const int c = mesh_.from(side), d = mesh_.to(side);
    mesh_.use(side, -1);
    waiting_.insert(waiting_.end(), {{a, d}, {c, b}});
    const auto area = [&](int p, int q, int r) { return std::abs(offset(p, q, r)); };
    if (area(a, b, c) + area(a, c, d) < area(a, b, d) + area(b, c, d)) {
      filling_.splices.insert(filling_.splices.end(), {{a, b, c}, {a, c, d}});
    } else {
      filling_.splices.insert(filling_.splices.end(), {{a, b, d}, {b, c, d}});
    }
    troubled_[a] = troubled_[b] = troubled_[c] = troubled_[d] = true;
  }

  /// A small hole can lie wholly between an edge and its chord, where it crosses nothing.
  void mark_segments_beside_inverted_regions() {
    std::vector<bool> inverted;
    for (int side = 0; side < mesh_.side_count(); ++side) {
      if (mesh_.winding(side / 3) >= 0) continue;
      inverted.resize(mesh_.node_count());
      inverted[mesh_.from(side)] = true;
    }
    if (inverted.empty()) return;
    for (int side = 0; side < mesh_.side_count(); ++side) {
      if (mesh_.side(side).fixed && inverted[mesh_.apex(side)]) {
        troubled_[mesh_.from(side)] = troubled_[mesh_.to(side)] = true;
      }
    }
  }

  std::span<const Corner> corners_;
  Filling& filling_;
  Triangulation& mesh_;
  bool may_give_up_;
  std::size_t steps_aside_ = 0, turns_ = 0;  // The work that may be worse than linear, beside the splices.
  std::vector<Pair> waiting_;
  std::vector<bool> troubled_;  // For each node.
};

std::optional<Filling> fill(std::span<const Corner> corners, const Metric& metric, bool may_give_up) {
  Filling filling{Triangulation(corners.size()), std::vector<int>(corners.size())};
  if (corners.empty()) return filling;
  Filler filler(corners, filling, may_give_up);
  filler.insert_corners(metric);
  filler.insert_segments();
  if (filler.has_given_up()) return std::nullopt;
  filling.triangulation.count_windings();
  filler.find_tangles();
  return filling;
}

}  // namespace

Filling fill_polygons(std::span<const Corner> corners, const Metric& metric) { return *fill(corners, metric, false); }

std::optional<Filling> fill_unless_tangled(std::span<const Corner> corners, const Metric& metric) {
  return fill(corners, metric, true);
}

}  // namespace tenon::mesh
