#include "iges/read/faces.hpp"

#include <algorithm>

#include "iges/read/curves.hpp"
#include "iges/read/edge_cuts.hpp"
#include "iges/read/links.hpp"
#include "iges/read/loops.hpp"
#include "iges/read/surfaces.hpp"
#include "iges/read/trimmer.hpp"

namespace tenon::iges {
namespace {

/// Whether loops on the surface may bound two regions.
bool has_two_sides(const Support& support) {
  const Surface& surface = support.surface;
  return support.closed[0] || support.closed[1] || std::holds_alternative<Cone>(surface) ||
         std::holds_alternative<Sphere>(surface) || std::holds_alternative<Torus>(surface);
}

/// Calls read(entity) for each pointer. The outer loop must succeed; a hole that fails is reported and left out.
template <class Read>
void read_each_loop(const Record& face, const std::vector<int>& pointers, bool first_is_outer, Report& report,
                    const Read& read) {
  for (std::size_t i = 0; i < pointers.size(); ++i) {
    try {
      read(face.follow(pointers[i]));
    } catch (const BadEntity& fault) {
      if (i == 0 && first_is_outer) throw;
      fail(report, "iges-bad-entity", face.source(), "a hole in the face is left out: " + explain(face, fault));
    }
  }
}

void read_pointers(Parameters& in, std::size_t count, std::vector<int>& pointers) {
  for (std::size_t i = 0; i < count; ++i) pointers.push_back(in.integer());
}

Support support_of(const Record& surface, const Transform& map, Bounds bounds, const IgesCurves& options,
                   Report& report) {
  Support support = read_support(surface, map, bounds, report);
  if (bounds == Bounds::natural) cut_into_edges(support.rim, Space::model, surface, options, report);
  return support;
}

TrimLoop natural_outline(const Support& support) {
  return support.box ? box_outline(support.surface, *support.box) : support.rim;
}

/// The face's normal is the sender's.
DraftFace face_on(Support support) {
  return {.surface = std::move(support.surface), .reversed = support.turned_over, .outside = support.outside};
}

DraftFace whole_face(Support support) {
  if (auto* spline = std::get_if<NurbsSurface>(&support.surface)) {
    const UvBox box = *support.box;
    if (box.u != spline->u.range() || box.v != spline->v.range()) *spline = restricted(*spline, box);
    return face_on(std::move(support));
  }
  DraftFace face = support.box ? box_face(support.surface, *support.box) : DraftFace{support.surface, {support.rim}};
  face.reversed = support.turned_over;
  return face;
}

/// Without an outer boundary, the pointers are those of holes in the surface's natural outline.
DraftFace trimmed_face(const Record& record, const Record& surface, const std::vector<int>& pointers, bool has_outer,
                       const Transform& map, const IgesCurves& options, Report& report) {
  Support support = support_of(surface, map, has_outer ? Bounds::trims : Bounds::natural, options, report);
  std::vector<Boundary> boundaries;
  read_each_loop(record, pointers, has_outer, report,
                 [&](const Record& boundary) { boundaries.push_back(read_boundary(boundary, map, options, report)); });
  if (boundaries.empty()) return whole_face(std::move(support));

  std::vector<TrimLoop> loops;
  if (!has_outer) loops.push_back(natural_outline(support));
  Trimmer trimmer(support, boundaries, options.boundaries, report);
  std::vector<const TrimLoop*> flat_loops;
  for (Boundary& boundary : boundaries) {
    loops.push_back(trimmer.settle(boundary));
    flat_loops.push_back(&boundary.flat);
  }
  const auto inside = has_two_sides(support) ? point_within(trimmer.lifter(), flat_loops, !has_outer) : std::nullopt;

  DraftFace face = face_on(std::move(support));
  face.loops = std::move(loops);
  face.inside = inside;
  if (inside) face.outside.reset();
  return face;
}

DraftFace read_trimmed_surface(const Record& record, const Transform& map, const IgesCurves& options, Report& report) {
  Parameters in = record.parameters();
  const Record surface = record.follow(in.integer());
  in.skip();  // says whether there is an outer boundary, but its pointer says so more reliably
  const std::size_t holes = in.count();
  std::vector<int> pointers;
  if (const int outer = in.integer()) pointers.push_back(outer);
  const bool has_outer = !pointers.empty();
  read_pointers(in, holes, pointers);
  return trimmed_face(record, surface, pointers, has_outer, map, options, report);
}

DraftFace read_bounded_surface(const Record& record, const Transform& map, const IgesCurves& options, Report& report) {
  Parameters in = record.parameters();
  in.skip();
  const Record surface = record.follow(in.integer());
  std::vector<int> pointers;
  read_pointers(in, in.count(), pointers);
  return trimmed_face(record, surface, pointers, !pointers.empty(), map, options, report);
}

DraftFace read_perforated_plane(const Record& record, const Transform& map, const IgesCurves& options, Report& report) {
  const std::vector<int> planes = children_of(record);
  if (record.form() != 9 || planes.empty()) record.reject("is not a face");
  DraftFace face = whole_face(support_of(record.follow(planes[0]), map, Bounds::natural, options, report));
  read_each_loop(record, {planes.begin() + 1, planes.end()}, false, report, [&](const Record& hole) {
    face.loops.push_back(natural_outline(support_of(hole, map, Bounds::natural, options, report)));
  });
  return face;
}

DraftFace read_brep_face(const Record& record, const Transform& map, const EdgeLists& edges, const IgesCurves& options,
                         Report& report) {
  Parameters in = record.parameters();
  const Record surface = record.follow(in.integer());
  const std::size_t count = in.count();
  in.skip();
  std::vector<int> pointers;
  read_pointers(in, count, pointers);
  Support support = support_of(surface, map, count == 0 ? Bounds::natural : Bounds::trims, options, report);
  if (count == 0) return whole_face(std::move(support));

  std::vector<TrimLoop> loops;
  read_each_loop(record, pointers, true, report, [&](const Record& loop) {
    loops.push_back(read_loop(loop, support, map, edges, options.boundaries, report));
    if (support.turned_over) reverse(loops.back());
  });
  DraftFace face = face_on(std::move(support));
  face.loops = std::move(loops);
  face.outline = Outline::directed;
  return face;
}

DraftFace read_any_face(const Record& record, const Transform& map, const EdgeLists& edges, const IgesCurves& options,
                        Report& report) {
  switch (record.type()) {
    case 143:
      return read_bounded_surface(record, map, options, report);
    case 144:
      return read_trimmed_surface(record, map, options, report);
    case 402:
      return read_perforated_plane(record, map, options, report);
    default:
      return read_brep_face(record, map, edges, options, report);
  }
}

}  // namespace

DraftFace read_face(const Record& record, const Transform& map, const EdgeLists& edges, const IgesCurves& options,
                    Report& report) {
  const int type = record.type();
  const bool trimmed = type == 143 || type == 144 || type == 402 || type == 510;
  const Transform placed = map * record.matrix();
  DraftFace face = trimmed ? read_any_face(record, placed, edges, options, report)
                           : whole_face(support_of(record, map, Bounds::natural, options, report));
  // A mirror turns du x dv over, but what was outward stays outward.
  face.reversed ^= (trimmed ? placed : map).determinant() < 0;
  return face;
}

std::vector<Arc> read_wire(const Record& record, const Transform& map, const IgesCurves& options, Report& report) {
  if (record.type() == 110 && record.form() != 0) {
    warn(report, "iges-unbounded", record.source(),
         "the line is endless; only the stretch between its two points is kept");
  }
  Boundary boundary = read_boundary(record, map, options, report);
  TrimLoop pieces;
  if (boundary.spatial.empty() || (favours_flat(options.boundaries) && !boundary.flat.empty())) {
    const Support support = read_support(surface_under(record), map * record.matrix(), Bounds::trims, report);
    pieces = Trimmer(support, {&boundary, 1}, options.boundaries, report).settle(boundary);
  } else {
    pieces = std::move(boundary.spatial);
  }
  std::vector<Arc> arcs;
  for (Trim& piece : pieces) arcs.push_back(piece.reversed ? reversed(piece.arc) : std::move(piece.arc));
  return arcs;
}

}  // namespace tenon::iges
