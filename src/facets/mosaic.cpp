#include "facets/mosaic.hpp"

#include <array>

namespace tenon::facets {
namespace {

void sort_without_repeats(std::vector<Index>& indices) {
  std::ranges::sort(indices);
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
}

/// Where a triangle on a sphere is furthest from it: its circumcentre, if that is inside. Otherwise its centroid.
Vec3 middle_of(const Vec3& a, const Vec3& b, const Vec3& c) {
  const double on_a = squared_length(c - b) * dot(b - a, c - a), on_b = squared_length(a - c) * dot(c - b, a - b);
  const double on_c = squared_length(b - a) * dot(a - c, b - c);
  if (!(std::min({on_a, on_b, on_c}) > 0)) return (a + b + c) / 3;
  return a + ((b - a) * on_b + (c - a) * on_c) / (on_a + on_b + on_c);
}

}  // namespace

Mosaic::Mosaic(const Skin& own_shell, const Flats& own_flats, const Looks& looks, const Allowance& allowance)
    : shell(own_shell),
      flats(own_flats),
      allowed(allowance),
      triangles_(flats.of_triangle, size()),
      corners_(size()),
      neighbors_(size()) {
  std::vector<double> perimeters(size());
  std::vector<std::vector<Neighbor>> borders(size());  // With the length of a side for the likeness.
  for (Index side = 0; side < shell.side_count(); ++side) {
    const Index flat = flats.of_triangle[side / 3], mate = shell.mates[side];
    const Index other = mate == kNone ? kNone : flats.of_triangle[mate / 3];
    corners_[flat].push_back(shell.from(side));
    if (other == flat) continue;
    const double extent = distance(shell.points[shell.from(side)], shell.points[shell.to(side)]);
    perimeters[flat] += extent;
    if (other == kNone || !looks.alike(flats.all[flat].look, flats.all[other].look)) continue;
    if (dot(flats.all[flat].normal, flats.all[other].normal) >= std::cos(allowed.turn)) {
      borders[flat].push_back({other, extent});
    }
  }
  for (Index flat = 0; flat < size(); ++flat) {
    sort_without_repeats(corners_[flat]);
    std::ranges::stable_sort(borders[flat], {}, &Neighbor::flat);
    const auto other_of = [](const Neighbor& side) { return side.flat; };
    for_each_run(std::span(borders[flat]), other_of, [&](std::span<const Neighbor> sides) {
      const Index other = sides[0].flat;
      double common = 0;
      for (const Neighbor& side : sides) common += side.likeness;
      const auto [small, large] = std::minmax(flats.all[flat].area, flats.all[other].area);
      if (!(small > 0)) return;
      neighbors_[flat].push_back(
          {other, 2 * common / std::max(perimeters[flat], perimeters[other]) * std::sqrt(small / large)});
    });
  }
}

std::vector<Vec3> Mosaic::points_of(std::span<const Index> members, std::size_t most) const {
  std::vector<Index> all;
  for (std::size_t i = 0; i < members.size(); i += members.size() / most + 1) {
    all.insert(all.end(), corners_[members[i]].begin(), corners_[members[i]].end());
  }
  sort_without_repeats(all);
  std::vector<Vec3> points;
  points.reserve(all.size());
  for (const Index point : all) points.push_back(shell.points[point]);
  return points;
}

std::vector<Flat> Mosaic::facets_of(std::span<const Index> members) const {
  std::vector<Flat> facets;
  for (const Index flat : members) facets.push_back(flats.all[flat]);
  return facets;
}

double Mosaic::area_of(std::span<const Index> members) const {
  double area = 0;
  for (const Index flat : members) area += flats.all[flat].area;
  return area;
}

Interval Mosaic::corner_offsets(Index flat, const Form& form) const {
  Interval offsets;
  for (const Index point : corners_[flat]) {
    const double offset = form.foot_of(shell.points[point]).offset, slack = shell.slack[point];
    offsets.add(offset - std::clamp(offset, -slack, slack));
    if (offsets.width() > 2 * allowed.sag) break;  // A large face need not be looked at to its end.
  }
  return offsets;
}

Mosaic::Lie Mosaic::lie_of(Index flat, const Form& form, double sense) const {
  Lie lie;
  double span_cosine = 1, tilt_cosine = 1;
  for (const Index triangle : triangles_[flat]) {
    const std::array points{shell.corner(triangle, 0), shell.corner(triangle, 1), shell.corner(triangle, 2)};
    const std::array feet{form.foot_of(points[0]), form.foot_of(points[1]), form.foot_of(points[2])};
    const auto is_apex = [&](int i) { return form.kind != Form::sphere && feet[i].reach <= 4 * allowed.fit; };

    lie.offsets.add(form.foot_of(middle_of(points[0], points[1], points[2])).offset);
    for (int i = 0, k = 2; i < 3; k = i++) {
      lie.offsets.add(feet[i].offset);
      lie.offsets.add(form.foot_of((points[i] + points[k]) / 2).offset);
      if (is_apex(i)) continue;
      tilt_cosine = std::min(tilt_cosine, sense * dot(feet[i].normal, flats.all[flat].normal));
      if (is_apex(k)) continue;
      if (form.kind != Form::sphere) span_cosine = std::min(span_cosine, dot(feet[i].radial, feet[k].radial));
      if (!form.is_ruled()) span_cosine = std::min(span_cosine, dot(feet[i].normal, feet[k].normal));
    }
  }
  lie.span = std::acos(std::max(span_cosine, -1.0));
  lie.tilt = std::acos(std::max(tilt_cosine, -1.0));
  return lie;
}

}  // namespace tenon::facets
