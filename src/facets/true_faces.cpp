#include "facets/true_faces.hpp"

#include "facets/outline.hpp"
#include "facets/true_edges.hpp"

namespace tenon::facets {
namespace {

class Drafter {
 public:
  Drafter(const Mosaic& mosaic, std::span<const Round> rounds, const std::vector<bool>& straight)
      : mosaic_(mosaic), shell_(mosaic.shell), straight_(straight) {
    const std::vector<Index> face_of_triangle = number_faces(rounds);
    outlines_ = find_outlines(shell_, face_of_triangle, faces_.size());
    settle_points();
    perimeters_.resize(faces_.size());
    for (const Chain& chain : outlines_.chains) {
      double extent = 0;
      for (std::size_t i = 1; i < chain.points.size(); ++i)
        extent += distance(points_[chain.points[i - 1]], points_[chain.points[i]]);
      for (const Index face : faces_of(chain)) perimeters_[face] += extent;
    }
    for (const Chain& chain : outlines_.chains) arcs_.push_back(arcs_of(chain));
  }

  std::vector<Likeness> add_to(Draft& draft) const {
    // Keys differ from shell to shell, since each has a face.
    std::vector<std::uint64_t> first_keys{(std::uint64_t{draft.faces.size()} << 32) + 1};
    for (const std::vector<Arc>& arcs : arcs_) first_keys.push_back(first_keys.back() + arcs.size());
    std::vector<Likeness> likenesses;
    for (Index face = 0; face < faces_.size(); ++face) {
      draft.faces.push_back(face_of(face, first_keys));
      likenesses.push_back({faces_[face].flat, faces_[face].area, rounds_at(face)});
    }
    return likenesses;
  }

 private:
  struct Piece {
    Form form;
    Index round;  ///< Or kNone.
    Index flat;   ///< Its largest.
    double area, sense = 1, sag = 0, fit = 0;
  };

  std::vector<Index> number_faces(std::span<const Round> rounds) {
    const std::vector<Flat>& flats = mosaic_.flats.all;
    std::vector<Index> round_of(flats.size(), kNone), face_of_flat(flats.size(), kNone);
    for (Index i = 0; i < rounds.size(); ++i) {
      for (const Index flat : rounds[i].members) round_of[flat] = i;
    }
    for (Index flat = 0; flat < flats.size(); ++flat) {
      if (face_of_flat[flat] != kNone) continue;
      face_of_flat[flat] = static_cast<Index>(faces_.size());
      if (round_of[flat] == kNone) {
        faces_.push_back({{Form::plane, flats[flat].center, flats[flat].normal}, kNone, flat, flats[flat].area});
        continue;
      }
      const Round& round = rounds[round_of[flat]];
      for (const Index member : round.members) face_of_flat[member] = face_of_flat[flat];
      const Index largest = std::ranges::max(round.members, {}, [&](Index member) { return flats[member].area; });
      faces_.push_back(
          {round.form, round_of[flat], largest, mosaic_.area_of(round.members), round.sense, round.sag, round.fit});
    }
    std::vector<Index> face_of_triangle = mosaic_.flats.of_triangle;
    for (Index& face : face_of_triangle) face = face_of_flat[face];
    return face_of_triangle;
  }

  static std::vector<Index> faces_of(const Chain& chain) {
    return chain.right == kNone ? std::vector{chain.left} : std::vector{chain.left, chain.right};
  }

  /// A point that was on the facets of a round, not on its surface, moves to where its faces now meet.
  void settle_points() {
    points_ = shell_.points;
    std::vector<std::pair<Index, Index>> touches;  // Each is a point and a face.
    for (const Chain& chain : outlines_.chains) {
      for (const Index face : faces_of(chain)) {
        for (const Index point : chain.points) touches.emplace_back(point, face);
      }
    }
    std::ranges::sort(touches);
    touches.erase(std::unique(touches.begin(), touches.end()), touches.end());
    const auto point_of = [](const std::pair<Index, Index>& touch) { return touch.first; };
    for_each_run(std::span(touches), point_of, [&](auto run) {
      std::vector<Form> forms;
      double sag = 0, fit = 0;
      for (const auto& [point, face] : run) {
        if (straight_[faces_[face].flat]) return;
        fit = std::max(fit, faces_[face].fit);
        forms.push_back(faces_[face].form);
        sag = std::max(sag, faces_[face].sag);
      }
      Vec3& point = points_[run[0].first];
      if (sag == 0 || distance_to(forms, point) <= fit) return;
      const Vec3 moved = onto(forms, point);
      if (distance_to(forms, moved) <= fit && distance(moved, point) <= 3 * sag) point = moved;
    });
  }

  std::vector<Arc> arcs_of(const Chain& chain) const {
    Border border{.may_start_anywhere = chain.alone};
    double narrowest = kInfinity;
    bool straight = false;
    for (const Index face : faces_of(chain)) {
      border.forms.push_back(faces_[face].form);
      border.fit = std::max(border.fit, faces_[face].fit);
      straight = straight || straight_[faces_[face].flat];
      border.bulge = std::max(border.bulge, 10 * faces_[face].sag);
      if (faces_[face].round == kNone) narrowest = std::min(narrowest, faces_[face].area / perimeters_[face]);
    }
    if (border.bulge > 0 && !straight) {
      // A single side of a narrow facet could bulge across the others.
      if (chain.points.size() == 2) border.bulge = std::min(border.bulge, narrowest);
      for (const Index point : chain.points) border.points.push_back(points_[point]);
      return true_edges(border);
    }
    std::vector<Index> bends = find_bends(shell_, chain.points, mosaic_.flats.tolerance);
    std::vector<Arc> arcs;
    for (std::size_t i = 1; i < bends.size(); ++i) {
      arcs.push_back(segment(points_[chain.points[bends[i - 1]]], points_[chain.points[bends[i]]]));
    }
    return arcs;
  }

  /// A sphere's axis makes a whole circle of its border a latitude, or else keeps its poles clear of the face.
  Vec3 sphere_axis(Index face) const {
    const std::vector<Ring>& rings = outlines_.of_face[face];
    for (const Ring& ring : rings) {
      const std::vector<Arc>& arcs = arcs_[ring[0].chain];
      const auto* circle = std::get_if<Ellipse>(&arcs[0].curve);
      if (circle != nullptr && ring.size() == 1 && arcs.size() == 1) return normalized(cross(circle->x, circle->y));
    }
    if (rings.empty()) return {0, 0, 1};
    const Vec3 facing = area_vector(shell_, outlines_, rings[0]);
    return facing == Vec3{} ? Vec3{0, 0, 1} : rings.size() > 1 ? normalized(facing) : Frame::along({}, facing).x;
  }

  DraftFace face_of(Index face, std::span<const std::uint64_t> first_keys) const {
    Form form = faces_[face].form;
    if (form.kind == Form::sphere) form.axis = sphere_axis(face);
    DraftFace draft{
        .surface = form.surface(), .outline = Outline::directed, .reversed = faces_[face].sense < 0, .group = 0};
    if (form.kind != Form::plane) draft.inside = onto({&form, 1}, mosaic_.flats.all[faces_[face].flat].center);
    std::vector<Ring> rings = outlines_.of_face[face];
    if (form.kind == Form::plane) put_outer_first(shell_, outlines_, form.axis, rings);
    for (const Ring& ring : rings) {
      TrimLoop& loop = draft.loops.emplace_back();
      for (const auto& [chain, reversed] : ring) {
        for (std::size_t step = 0, count = arcs_[chain].size(); step < count; ++step) {
          const std::size_t i = reversed ? count - 1 - step : step;
          loop.push_back({.arc = arcs_[chain][i], .reversed = reversed, .edge_key = first_keys[chain] + i});
        }
      }
      if (draft.reversed) reverse_loop(loop);
    }
    return draft;
  }

  std::vector<Index> rounds_at(Index face) const {
    if (faces_[face].round != kNone) return {faces_[face].round};
    std::vector<Index> rounds;
    for (const Ring& ring : outlines_.of_face[face]) {
      for (const ChainUse& use : ring) {
        for (const Index beside : faces_of(outlines_.chains[use.chain])) {
          if (faces_[beside].round != kNone) rounds.push_back(faces_[beside].round);
        }
      }
    }
    return rounds;
  }

  const Mosaic& mosaic_;
  const Skin& shell_;
  const std::vector<bool>& straight_;
  std::vector<Piece> faces_;
  Outlines outlines_;
  std::vector<Vec3> points_;
  std::vector<double> perimeters_;
  std::vector<std::vector<Arc>> arcs_;  ///< For each chain.
};

}  // namespace

std::vector<Likeness> add_true_faces(const Mosaic& mosaic, std::span<const Round> rounds,
                                     const std::vector<bool>& straight, Draft& draft) {
  return Drafter(mosaic, rounds, straight).add_to(draft);
}

}  // namespace tenon::facets
