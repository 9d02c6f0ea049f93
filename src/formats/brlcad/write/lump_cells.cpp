#include "brlcad/write/lump_cells.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "brlcad/trees.hpp"
#include "trace/csg_terms.hpp"
#include "trace/scene.hpp"

namespace tenon::brlcad {
namespace {

constexpr std::size_t kLinesPerRound = 30000;
constexpr int kRounds = 6, kDeepestCut = 27;
/// As a share of an operand's diagonal.
constexpr double kTouching = 1e-3;

struct Sample {
  Vec3 point;
  bool chosen;
};

/// The model whose root is one node of the part's tree.
Model model_up_to(const Model& model, Id<Part> part, int node, bool placed) {
  Model result;
  for (std::size_t i = 0; i < part.index; ++i) result.parts.add(model.parts[Id<Part>(i)]);
  CsgTree tree = std::get<CsgTree>(model.parts[part].shape);
  tree.nodes.resize(node + 1);
  tree.sweeps.erase(tree.sweeps.upper_bound(node), tree.sweeps.end());
  if (!placed) tree.nodes.back().placement = {};
  result.parts.add({std::move(tree)});
  drop_unreached(result.parts);
  return result;
}

/// Lines along the three axes in turn, spread over the box by the additive sequence of the plastic number.
Ray line_through(const Box& box, std::size_t number) {
  const int along = static_cast<int>(number % 3);
  Ray ray{box.min, {}};
  ray.direction[along] = 1;
  for (const auto& [offset, step] : {std::pair{1, 0.7548776662466927}, {2, 0.5698402909980532}}) {
    const int axis = (along + offset) % 3;
    const std::size_t turn = number / 3;
    ray.origin[axis] = Interval{box.min[axis], box.max[axis]}.at(std::fmod(0.5 + step * static_cast<double>(turn), 1));
  }
  return ray;
}

bool holds(const trace::Shot& shot, double t) {
  return std::ranges::any_of(shot.segments, [&](const trace::Segment& own) { return own.in <= t && t <= own.out; });
}

/// A line through the point where two lumps touch sees them as one. A line across it near each end tells them apart.
bool stays_in(const trace::Scene& lump, const Ray& ray, Interval range) {
  trace::Shot shot;
  return std::ranges::all_of(std::array{0.01, 0.99}, [&](double share) {
    const auto [x, y, z] = ray.direction;
    lump.shoot({ray.origin + ray.direction * range.at(share), {y, z, x}, -kInfinity}, shot);
    return holds(shot, 0);
  });
}

std::vector<Sample> sample(const trace::Scene& solid, const trace::Scene& lump, const Box& box, int round) {
  std::vector<Sample> samples;
  trace::Shot all, chosen;
  for (std::size_t i = 0; i < kLinesPerRound; ++i) {
    const Ray ray = line_through(box, round * kLinesPerRound + i);
    solid.shoot(ray, all);
    lump.shoot(ray, chosen);
    for (const trace::Segment& segment : all.segments) {
      const Interval range{segment.in, segment.out};
      if (!std::isfinite(range.width())) continue;
      const bool is_chosen = holds(chosen, range.middle());
      if (is_chosen && !stays_in(lump, ray, range)) continue;
      for (const double share : {0.0, 0.5, 1.0})
        samples.push_back({ray.origin + ray.direction * range.at(share), is_chosen});
    }
  }
  return samples;
}

/// Where lumps touch, only one cut is right, and samples never quite reach it; so the side of an operand's box is
/// taken.
double cut_within(Interval gap, int axis, const trace::Terms& operands) {
  for (const trace::Term& term : operands.list) {
    for (const double side : {term.box.min[axis], term.box.max[axis]}) {
      if (gap.min < side && side < gap.max && gap.width() < kTouching * term.box.diagonal()) return side;
    }
  }
  return gap.middle();
}

/// Cuts a cell through the widest gap between the lump and the rest, or else in half, until each piece has one kind.
void separate(std::span<Sample> samples, const Box& cell, int depth, const trace::Terms& operands,
              std::vector<Box>& boxes) {
  Box chosen, others;
  for (const Sample& each : samples) (each.chosen ? chosen : others).add(each.point);
  if (chosen.empty()) return;
  if (others.empty() || depth == kDeepestCut) return boxes.push_back(cell);
  int axis = 0;
  for (int i = 1; i < 3; ++i) axis = cell.max[i] - cell.min[i] > cell.max[axis] - cell.min[axis] ? i : axis;
  Interval gap{cell.center()[axis], cell.center()[axis]};
  for (int i = 0; i < 3; ++i) {
    for (const Interval between : {Interval{chosen.max[i], others.min[i]}, Interval{others.max[i], chosen.min[i]}}) {
      if (between.width() > gap.width()) std::tie(axis, gap) = std::pair(i, between);
    }
  }
  const double cut = cut_within(gap, axis, operands);
  const auto above = std::ranges::partition(samples, [&](const Sample& each) { return each.point[axis] < cut; });
  Box low = cell, high = cell;
  low.max[axis] = high.min[axis] = cut;
  separate(samples.first(samples.size() - above.size()), low, depth + 1, operands, boxes);
  separate(samples.last(above.size()), high, depth + 1, operands, boxes);
}

}  // namespace

LumpCells cells_of_lump(const Model& model, Id<Part> part, int node) {
  const auto& component = std::get<csg::Component>(std::get<CsgTree>(model.parts[part].shape).nodes[node].solid);
  const Model solid_model = model_up_to(model, part, component.operand, true),
              lump_model = model_up_to(model, part, node, false);
  const trace::Scene solid(solid_model), lump(lump_model);
  const Box box = solid.box().padded(solid.box().diagonal() / 100);
  const trace::Terms operands = trace::terms_of(trace::CsgStock(solid_model), solid_model.root());
  LumpCells cells;
  std::vector<Sample> known;
  for (int round = 0; round < kRounds; ++round) {
    const std::vector<Sample> fresh = sample(solid, lump, box, round);
    const auto is_right = [&](const Sample& each) {
      return each.chosen ==
             std::ranges::any_of(cells.boxes, [&](const Box& cell) { return cell.contains(each.point); });
    };
    if (!cells.boxes.empty() && std::ranges::all_of(fresh, is_right)) return {std::move(cells.boxes), kLinesPerRound};
    known.insert(known.end(), fresh.begin(), fresh.end());
    cells.boxes.clear();
    separate(known, box, 0, operands, cells.boxes);
  }
  return cells;
}

}  // namespace tenon::brlcad
