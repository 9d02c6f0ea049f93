#include "mesh/triangulation.hpp"

namespace tenon::mesh {

GridPoint GridPoint::near(const Uv& position) {
  const auto snap = [](double x) {
    return x > 0 ? static_cast<std::int32_t>(std::min<double>(x + 0.5, kGridSize)) : 0;
  };
  return {snap(position.u), snap(position.v)};
}

Triangulation::Triangulation(std::size_t expected_nodes) {
  nodes_.reserve(expected_nodes + kFrameNodes);
  sides_.reserve(6 * expected_nodes + 6);
  windings_.reserve(2 * expected_nodes + 2);
  constexpr std::int32_t kLow = -kGridSize, kHigh = 2 * kGridSize;
  for (const GridPoint corner : {GridPoint{kLow, kLow}, {kHigh, kLow}, {kHigh, kHigh}, {kLow, kHigh}}) {
    add_node(corner, {0, 0, 0});
  }
  sides_.assign({{0}, {1}, {2, 3}, {0, 2}, {2}, {3}});
  windings_.assign(2, 0);
  nodes_[0].side = 0;
}

int Triangulation::find_side(int start, int end) const {
  const int first = nodes_[start].side;
  int side = first;
  do {
    if (to(side) == end) return side;
    side = turn_left(side);
  } while (side != first);
  return kNone;
}

// Trying the sides in a changing order keeps the walk from circling where the triangulation is not Delaunay
// (Devillers, Pion and Teillaud, "Walking in a triangulation").
Triangulation::Place Triangulation::locate(const GridPoint& point, int start) const {
  std::uint32_t random = 1;
  for (int triangle = start / 3;;) {
    random = random * 1664525U + 1013904223U;
    int side = 3 * triangle + static_cast<int>((random >> 16) % 3), exit = kNone, touched = kNone;
    for (int tried = 0; tried < 3 && exit == kNone; ++tried, side = next(side)) {
      if (at(from(side)) == point) return {Place::Kind::at_node, side};
      const std::int64_t area = orientation(at(from(side)), at(to(side)), point);
      if (area < 0) exit = side;
      if (area == 0) touched = side;
    }
    if (exit == kNone)
      return touched == kNone ? Place{Place::Kind::inside, side} : Place{Place::Kind::on_side, touched};
    if (is_boundary(exit)) return {Place::Kind::beyond_boundary, exit};
    triangle = twin(exit) / 3;
  }
}

int Triangulation::add_node(const GridPoint& point, const Metric& metric) {
  nodes_.push_back({point, metric});
  return node_count() - 1;
}

int Triangulation::add_triangle() {
  sides_.insert(sides_.end(), 3, Side{});
  windings_.push_back(0);
  return triangle_count() - 1;
}

void Triangulation::put(int slot, const Side& side) {
  sides_[slot] = side;
  nodes_[side.from].side = slot;
  if (side.twin != kNone) sides_[side.twin].twin = slot;
}

// Each side of the rim becomes the first side of one of `triangles`, with the node as its apex.
void Triangulation::fan(int node, std::span<const int> rim, std::span<const int> triangles) {
  const std::size_t count = rim.size();
  const int winding = windings_[rim[0] / 3];
  std::array<Side, 4> outer;
  for (std::size_t i = 0; i < count; ++i) outer[i] = sides_[rim[i]];
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t after = i + 1 == count ? 0 : i + 1, before = i == 0 ? count - 1 : i - 1;
    const int first = 3 * triangles[i];
    put(first, outer[i]);
    sides_[first + 1] = {outer[after].from, 3 * triangles[after] + 2};
    sides_[first + 2] = {node, 3 * triangles[before] + 1};
    windings_[triangles[i]] = winding;
    suspects_.push_back(first);
  }
  nodes_[node].side = 3 * triangles[0] + 2;
}

bool Triangulation::can_divide(int side, const GridPoint& point) const {
  const GridPoint &a = at(from(side)), &b = at(to(side)), &c = at(apex(side)), &d = at(apex(twin(side)));
  return !is_boundary(side) && orientation(b, c, point) > 0 && orientation(c, a, point) > 0 &&
         orientation(a, d, point) > 0 && orientation(d, b, point) > 0;
}

void Triangulation::insert(int node, const Place& place) {
  const int side = place.side;
  if (place.kind == Place::Kind::inside) {
    fan(node, std::array{side, next(side), previous(side)}, std::array{side / 3, add_triangle(), add_triangle()});
  } else {
    const int other = twin(side);
    const bool fixed = sides_[side].fixed;
    const std::array triangles{side / 3, add_triangle(), other / 3, add_triangle()};
    fan(node, std::array{next(side), previous(side), next(other), previous(other)}, triangles);
    if (fixed) {
      fix(3 * triangles[0] + 2);
      fix(3 * triangles[2] + 2);
    }
  }
  while (!suspects_.empty()) {
    const int suspect = suspects_.back();
    suspects_.pop_back();
    if (!should_flip(suspect)) continue;
    const int diagonal = flip(suspect);
    suspects_.push_back(previous(diagonal));
    suspects_.push_back(next(twin(diagonal)));
  }
}

bool Triangulation::can_flip(int side) const {
  const GridPoint &c = at(apex(side)), &d = at(apex(twin(side)));
  return orientation(at(from(side)), d, c) > 0 && orientation(d, at(to(side)), c) > 0;
}

int Triangulation::flip(int side) {
  const int other = twin(side), left = side / 3 * 3, right = other / 3 * 3;
  const Side bc = sides_[next(side)], ca = sides_[previous(side)];
  const Side ad = sides_[next(other)], db = sides_[previous(other)];
  put(left, ad);
  put(left + 2, ca);
  put(right, db);
  put(right + 1, bc);
  sides_[left + 1] = {db.from, right + 2};
  sides_[right + 2] = {ca.from, left + 1};
  return left + 1;
}

// The margin is far above the rounding error, so an edge is flipped only when that is surely right.
bool Triangulation::should_flip(int side) const {
  if (sides_[side].fixed || twin(side) == kNone) return false;
  const Node &a = nodes_[from(side)], &b = nodes_[to(side)], &c = nodes_[apex(side)], &d = nodes_[apex(twin(side))];
  const std::int64_t adc = orientation(a.at, d.at, c.at), dbc = orientation(d.at, b.at, c.at);
  if (adc <= 0 || dbc <= 0) return false;
  const Metric metric = a.metric + b.metric + c.metric + d.metric;
  const auto lifted = [&](const Node& node, std::int64_t area) {
    return metric.squared(node.at.real() - d.at.real()) * static_cast<double>(area);
  };
  return lifted(a, dbc) + lifted(b, adc) > lifted(c, orientation(b.at, a.at, d.at)) * (1 + 1e-10);
}

void Triangulation::make_delaunay() {
  for (int side = 0; side < side_count(); ++side) {
    if (windings_[side / 3] != 0 && side < twin(side)) suspects_.push_back(side);
  }
  for (std::int64_t flips_left = std::int64_t{20} * side_count(); !suspects_.empty() && flips_left > 0;) {
    const int suspect = suspects_.back();
    suspects_.pop_back();
    if (!should_flip(suspect)) continue;
    --flips_left;
    const int diagonal = flip(suspect), other = twin(diagonal);
    suspects_.insert(suspects_.end(), {next(diagonal), previous(diagonal), next(other), previous(other)});
  }
  suspects_.clear();
}

void Triangulation::use(int side, int count) {
  sides_[side].uses += count;
  sides_[side].fixed = sides_[twin(side)].fixed = is_boundary(side);
}

void Triangulation::count_windings() {
  std::vector<bool> reached(triangle_count());
  std::vector<int> waiting{nodes_[0].side / 3};
  reached[waiting[0]] = true;
  windings_[waiting[0]] = 0;
  while (!waiting.empty()) {
    const int triangle = waiting.back();
    waiting.pop_back();
    for (int side = 3 * triangle; side < 3 * triangle + 3; ++side) {
      const int other = twin(side);
      if (other == kNone || reached[other / 3]) continue;
      reached[other / 3] = true;
      windings_[other / 3] = windings_[triangle] - sides_[side].uses + sides_[other].uses;
      waiting.push_back(other / 3);
    }
  }
}

}  // namespace tenon::mesh
