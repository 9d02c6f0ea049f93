#include "heal/build_faces.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "base/parallel.hpp"
#include "heal/layout.hpp"

namespace tenon::heal {
namespace {

/// The iso-curve that a side follows, with the side's parameters.
Curve curve_of(const IsoEdge& edge, const Side& side, const Surface& surface) {
  const double offset = point_at(side.pcurve, side.range.min)[edge.axis] - side.range.min;
  return reparameterized(iso_curve(surface, edge.axis, edge.fixed), 1, offset);
}

/// Adds faces to a Brep, cutting each shared edge wherever any of its faces needs it cut.
class Assembler {
 public:
  Assembler(const Patchwork& work, Brep& brep)
      : work_(work), brep_(brep), ends_(work.edges.size()), cuts_(work.edges.size()), first_piece_(work.edges.size()) {
    for (const Id<SpaceEdge> id : work.edges.ids())
      ends_[id] = {work.edges[id].arc.range.min, work.edges[id].arc.range.max};
  }

  void note_cuts(const Layout& layout, double tolerance) {
    for (const FlatLoop& loop : layout.loops) {
      for (const Side& side : loop.sides) {
        if (!side.edge) continue;
        const ArcView& arc = work_.edges[side.edge].arc;

        for (const double t : {side.range.min, side.range.max}) {
          const double nearest = cuts_of(side.edge)[nearest_cut(side.edge, t)];
          if (nearest != t && rough_length(*arc.curve, {std::min(t, nearest), std::max(t, nearest)}) > tolerance) {
            std::vector<double>& cuts = cuts_[side.edge];
            if (cuts.empty()) cuts = {arc.range.min, arc.range.max};
            cuts.insert(std::ranges::lower_bound(cuts, t), t);
          }
        }
      }
    }
  }

  /// It takes the surface and the pcurves. False if its sides are too short to be edges.
  bool add_face(FlatFace& flat, const DraftFace& draft) {
    Face face{std::move(flat.surface), {}, draft.reversed, draft.attributes};
    Table<IsoEdge, Id<Edge>> made(flat.layout.iso_edges.size());
    for (FlatLoop& flat_loop : flat.layout.loops) {
      Loop loop;
      loop.reserve(flat_loop.sides.size());
      for (Side& side : flat_loop.sides) {
        if (side.edge) {
          add_pieces(side, loop);
          continue;
        }
        Id<Edge> edge = side.iso_edge ? made[side.iso_edge] : Id<Edge>{};
        if (!edge) edge = brep_.edges.add({.range = side.range, .source = draft.attributes.source});
        if (side.iso_edge && !made[side.iso_edge]) {
          brep_.edges[edge].curve =
              brep_.curves.add(curve_of(flat.layout.iso_edges[side.iso_edge], side, face.surface));
          made[side.iso_edge] = edge;
        }
        loop.push_back({edge, side.reversed, brep_.curves.add(std::move(side.pcurve))});
      }
      if (!loop.empty()) face.loops.push_back(std::move(loop));
    }
    if (face.loops.empty()) return false;
    brep_.faces.add(std::move(face));
    return true;
  }

  /// To be called last.
  void copy_curves() {
    parallel_blocks(copies_.size(), kCurvesInTask, [&](std::size_t begin, std::size_t end) {
      for (const auto& [id, curve] : std::span(copies_).subspan(begin, end - begin)) brep_.curves[id] = *curve;
    });
  }

 private:
  static constexpr std::size_t kCurvesInTask = 256;

  /// Ascending, the ends included.
  std::span<const double> cuts_of(Id<SpaceEdge> edge) const {
    return cuts_[edge].empty() ? std::span<const double>(ends_[edge]) : cuts_[edge];
  }

  std::size_t nearest_cut(Id<SpaceEdge> edge, double t) const {
    const std::span<const double> cuts = cuts_of(edge);
    const auto after = std::lower_bound(cuts.begin() + 1, cuts.end() - 1, t);
    return after - cuts.begin() - (t - after[-1] <= after[0] - t ? 1 : 0);
  }

  void add_pieces(Side& side, Loop& loop) {
    const std::span<const double> cuts = cuts_of(side.edge);
    Id<Edge>& first = first_piece_[side.edge];
    if (!first) {
      first = Id<Edge>(brep_.edges.size());
      const SpaceEdge& edge = work_.edges[side.edge];
      const Id<Curve> curve = brep_.curves.add({});
      copies_.emplace_back(curve, edge.arc.curve);
      for (std::size_t i = 1; i < cuts.size(); ++i) {
        brep_.edges.add(
            {.curve = curve, .range = {cuts[i - 1], cuts[i]}, .tolerance = edge.gap, .source = edge.source});
      }
    }
    const std::size_t begin = nearest_cut(side.edge, side.range.min), end = nearest_cut(side.edge, side.range.max);
    const Id<Curve> pcurve = brep_.curves.add(std::move(side.pcurve));
    for (std::size_t i = begin; i < end; ++i) {
      loop.push_back({Id<Edge>(first.index + (side.reversed ? begin + end - 1 - i : i)), side.reversed, pcurve});
    }
  }

  const Patchwork& work_;
  Brep& brep_;
  Table<SpaceEdge, std::array<double, 2>> ends_;
  Table<SpaceEdge, std::vector<double>> cuts_;  ///< Empty for an edge that is not cut, as most are not.
  Table<SpaceEdge, Id<Edge>> first_piece_;
  std::vector<std::pair<Id<Curve>, const Curve*>> copies_;
};

/// The faces of one Patchwork, with nothing for those that are lost.
using FlatFaces = std::vector<std::optional<FlatFace>>;

FlatFaces lay_out_all(const Patchwork& work, Report& report) {
  auto faces = bulk_vector<std::optional<FlatFace>>(work.patches.size());
  std::vector<Report> reports(work.patches.size());
  parallel_for(faces.size(), [&](std::size_t i) {
    try {
      faces[i] = lay_out(work.patches[i], work.edges);
    } catch (const BadFace& fault) {
      report_lost(fault, work.patches[i].face->draft.attributes.source, reports[i]);
    }
  });
  for (Report& own : reports) append(report, std::move(own));
  return faces;
}

void add_faces(const Patchwork& work, FlatFaces faces, Sheetwork& sheets, Report& report) {
  Assembler assembler(work, sheets.brep);
  std::size_t sides = 0;
  for (const Patch& patch : work.patches) {
    for (const SpaceLoop& loop : patch.loops) sides += loop.size();
  }
  sheets.brep.faces.make_room(faces.size());
  sheets.brep.edges.make_room(sides * 5 / 8);  // half, in a solid, and some for seams and cuts
  sheets.brep.curves.make_room(sides * 7 / 4);
  for (std::size_t i = 0; i < faces.size(); ++i) {
    if (faces[i]) assembler.note_cuts(faces[i]->layout, work.patches[i].face->limits.same);
  }
  for (std::size_t i = 0; i < faces.size(); ++i) {
    if (!faces[i]) continue;
    const ReadyFace* origin = work.patches[i].face;
    if (assembler.add_face(*faces[i], origin->draft)) {
      sheets.origins.add(origin);
    } else {
      report_lost(EmptyFace(), origin->draft.attributes.source, report);
    }
  }
  assembler.copy_curves();
  parallel_blocks(faces.size(), 64, [&](std::size_t begin, std::size_t end) {  // one thread is slow to free them
    for (std::size_t i = begin; i < end; ++i) faces[i].reset();
  });
}

}  // namespace

void report_lost(const BadFace& fault, const Source& face, Report& report) {
  if (dynamic_cast<const EmptyFace*>(&fault) != nullptr) {
    warn(report, "face-empty", face, "left out a face that has no area");
  } else {
    fail(report, "face-lost", face, fmt::format("left out a face: {}", fault.what()));
  }
}

Sheetwork build_faces(std::vector<Sewn> groups, Report& report) {
  // A batch at a time, since a layout takes more room than the face that is made of it.
  constexpr std::size_t kBatch = 256;
  Sheetwork sheets;
  for (std::size_t first = 0; first < groups.size(); first += kBatch) {
    const std::span<Sewn> batch = std::span(groups).subspan(first, std::min(kBatch, groups.size() - first));
    std::vector<FlatFaces> faces(batch.size());
    parallel_for(batch.size(), [&](std::size_t i) { faces[i] = lay_out_all(batch[i].work, batch[i].report); });
    for (std::size_t i = 0; i < batch.size(); ++i) {
      append(report, std::move(batch[i].report));
      add_faces(batch[i].work, std::move(faces[i]), sheets, report);
    }
  }
  return sheets;
}

}  // namespace tenon::heal
