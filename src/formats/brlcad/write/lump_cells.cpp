#include "brlcad/write/lump_cells.hpp"

#include <algorithm>
#include <span>

#include "brlcad/trees.hpp"
#include "trace/scene.hpp"

namespace tenon::brlcad {
namespace {

constexpr std::size_t kLinesPerRound = 30000;
constexpr int kRounds = 6, kDeepestCut = 27;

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
      const bool is_chosen = std::ranges::any_of(chosen.segments, [&](const trace::Segment& own) {
        return Interval{own.in, own.out}.contains(range.middle());
      });
      for (const double share : {0.0, 0.5, 1.0})
        samples.push_back({ray.origin + ray.direction * range.at(share), is_chosen});
    }
  }
  return samples;
}

/// Cuts a cell through the widest gap between the lump and the rest, or else in half, until each piece has one kind.
void separate(std::span<Sample> samples, const Box& cell, int depth, std::vector<Box>& boxes) {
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
  const auto above =
      std::ranges::partition(samples, [&](const Sample& each) { return each.point[axis] < gap.middle(); });
  Box low = cell, high = cell;
  low.max[axis] = high.min[axis] = gap.middle();
  separate(samples.first(samples.size() - above.size()), low, depth + 1, boxes);
  separate(samples.last(above.size()), high, depth + 1, boxes);
}

}  // namespace

LumpCells cells_of_lump(const Model& model, Id<Part> part, int node) {
  const auto& component = std::get<csg::Component>(std::get<CsgTree>(model.parts[part].shape).nodes[node].solid);
  const Model solid_model = model_up_to(model, part, component.operand, true),
              lump_model = model_up_to(model, part, node, false);
  const trace::Scene solid(solid_model), lump(lump_model);
  const Box box = solid.box().padded(solid.box().diagonal() / 100);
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
    separate(known, box, 0, cells.boxes);
  }
  return cells;
}

}  // namespace tenon::brlcad
