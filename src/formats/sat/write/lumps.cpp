#include "sat/write/lumps.hpp"

#include <algorithm>
#include <utility>

#include "sat/write/attributes.hpp"
#include "sat/write/edges.hpp"
#include "sat/write/geometry.hpp"
#include "sat/write/polyhedra.hpp"
#include "sat/write/shared_labels.hpp"
#include "sat/write/topology.hpp"

namespace tenon::sat::out {
namespace {

constexpr Label kNull{};

std::vector<Label> new_labels(Block& out, std::size_t count) {
  std::vector<Label> all(count);
  for (Label& label : all) label = out.label();
  return all;
}

/// The label after the i-th in a list that ends with a null pointer.
Label after(const std::vector<Label>& labels, std::size_t i) { return i + 1 < labels.size() ? labels[i + 1] : kNull; }

class LumpWriter {
 public:
  LumpWriter(Brep brep, Version version)
      : brep_(std::move(brep)),
        version_(version),
        uses_(brep_),
        labels_(brep_, brep_.bodies.empty() ? 1 : brep_.bodies.begin()->shells.size()),
        first_edges_(brep_.vertices.size()) {
    for (const Id<Edge> id : brep_.edges.ids()) {
      if (!is_written(id)) continue;
      const Edge& edge = brep_.edges[id];
      for (const Id<Vertex> end : {edge.start, edge.end}) {
        first_edges_[end] = std::min(first_edges_[end], id);
        widest_gap_ = std::max({widest_gap_, edge.tolerance, brep_.vertices[end].tolerance});
      }
    }
  }

  Lump write_faces() const {
    struct Stretch {
      std::size_t shell, begin, end;
    };
    const Body& body = *brep_.bodies.begin();
    std::vector<Stretch> stretches;
    for (std::size_t shell = 0; shell < body.shells.size(); ++shell) {
      const std::size_t count = body.shells[shell].faces.size();
      for (std::size_t i = 0; i < count; i += kFacesInBlock)
        stretches.push_back({shell, i, std::min(count, i + kFacesInBlock)});
    }
    const auto fill = [&](std::size_t i, Block& out) {
      if (i == 0) write_lump(out);
      if (i < stretches.size())
        return write_stretch(out, body, stretches[i].shell, stretches[i].begin, stretches[i].end);
      const std::size_t first = (i - stretches.size()) * kEdgesInBlock;
      for (std::size_t k = first; k < std::min(brep_.edges.size(), first + kEdgesInBlock); ++k) {
        if (const Id<Edge> edge(k); is_written(edge)) add_edge(out, edge, labels_.of(uses_[edge].front()));
      }
    };
    const std::size_t blocks = stretches.size() + (brep_.edges.size() + kEdgesInBlock - 1) / kEdgesInBlock;
    return {Blocks(version_, labels_.count(), blocks, fill), widest_gap_};
  }

  Lump write_wire() const {
    if (brep_.edges.empty()) return {};
    return {Blocks(version_, labels_.count(), 1, [&](std::size_t, Block& out) { write_wire(out); }), widest_gap_};
  }

 private:
  static constexpr std::size_t kFacesInBlock = 128, kEdgesInBlock = 512;

  /// All the edges of a wire are; a body may have lost some, such as its seams.
  bool is_written(Id<Edge> edge) const { return brep_.bodies.empty() || !uses_[edge].empty(); }

  /// Version 4 has no tolerant entities.
  double stated(double tolerance) const { return version_ == Version::v7 ? tolerance : 0; }

  static void write_lump(Block& out) {
    out.begin(SharedLabels::lump(), "lump");
    out.end(kNull, SharedLabels::shell(0), kTop);
  }

  /// The coedges at the ends of an open wire point to themselves.
  void write_wire(Block& out) const {
    const std::vector<Label> coedges = new_labels(out, brep_.edges.size());
    const Label shell = SharedLabels::shell(0), wire = out.label();
    write_lump(out);
    out.begin(shell, "shell");
    out.end(kNull, kNull, kNull, wire, SharedLabels::lump());
    out.begin(wire, "wire");
    out.end(kNull, coedges[0], shell, kNull, "out");
    const std::size_t last = brep_.edges.size() - 1;
    const bool closed = brep_.edges[Id<Edge>(last)].end == brep_.edges.begin()->start;
    for (std::size_t i = 0; i <= last; ++i) {
      const std::size_t next = i < last ? i + 1 : closed ? 0 : i, previous = i > 0 ? i - 1 : closed ? last : i;
      out.begin(coedges[i], "coedge");
      out.end(coedges[next], coedges[previous], kNull, labels_.of(Id<Edge>(i)), "forward", wire, kNull);
    }
    for (const Id<Edge> edge : brep_.edges.ids()) add_edge(out, edge, coedges[edge.index]);
  }

  /// Some faces of a shell, and before the first of them the shell's own record.
  void write_stretch(Block& out, const Body& body, std::size_t number, std::size_t begin, std::size_t end) const {
    const std::vector<Id<Face>>& faces = body.shells[number].faces;
    const Label shell = SharedLabels::shell(number);
    if (begin == 0) {
      const Label next = number + 1 < body.shells.size() ? SharedLabels::shell(number + 1) : kNull;
      out.begin(shell, "shell");
      out.end(next, kNull, labels_.of(faces.front()), kNull, SharedLabels::lump());
    }
    for (std::size_t i = begin; i < end; ++i) {
      write_face(out, faces[i], i + 1 < faces.size() ? labels_.of(faces[i + 1]) : kNull, shell, body.solid);
    }
  }

  void write_face(Block& out, Id<Face> id, Label next, Label shell, bool solid) const {
    const Face& face = brep_.faces[id];
    const AttributeChain attributes(out, face.attributes.color, face.attributes.name);
    const std::vector<Label> loops = new_labels(out, face.loops.size());
    const Label label = labels_.of(id), surface_label = out.label();
    out.begin(label, "face", attributes.first());
    out.end(next, loops.empty() ? kNull : loops.front(), shell, kNull, surface_label, sense(face.reversed),
            sidedness(solid));
    attributes.write(label);
    const FaceSurface surface(out, surface_label, brep_, face);
    for (int loop = 0; loop < std::ssize(loops); ++loop) {
      for (int position = 0; position < std::ssize(face.loops[loop]); ++position) {
        write_coedge(out, {id, loop, position}, loops[loop], surface);
      }
      out.begin(loops[loop], "loop");
      out.end(after(loops, loop), labels_.of(EdgeUse{id, loop, 0}), label);
    }
  }

  /// The next in the ring of the edge's coedges, if it has another.
  Label partner_of(Label coedge, Id<Edge> edge) const {
    const std::span<const EdgeUse> ring = uses_[edge];
    const auto later = std::ranges::upper_bound(ring, coedge, {}, [&](const EdgeUse& use) { return labels_.of(use); });
    return ring.size() == 1 ? kNull : labels_.of(later == ring.end() ? ring.front() : *later);
  }

  void write_coedge(Block& out, const EdgeUse& place, Label loop, const FaceSurface& surface) const {
    const Face& face = brep_.faces[place.face];
    const Coedge& use = coedge_at(brep_, place);
    const Edge& edge = brep_.edges[use.edge];
    const auto size = static_cast<int>(face.loops[place.loop].size());
    const auto ahead = [&](int steps) {
      return labels_.of(EdgeUse{place.face, place.loop, (place.position + steps) % size});
    };
    const bool tolerant = stated(edge.tolerance) > 0;
    const Label pcurve = tolerant || frame_of(face.surface) == nullptr ? out.label() : kNull;
    out.begin(ahead(0), tolerant ? "tcoedge-coedge" : "coedge");
    out.add(ahead(1), ahead(size - 1), partner_of(ahead(0), use.edge), labels_.of(use.edge), sense(use.reversed), loop,
            pcurve);
    if (!pcurve) return out.end();
    const EdgeCurve curve(brep_.curves[edge.curve], edge.range);
    if (tolerant) out.add(curve.range(use.reversed).min, curve.range(use.reversed).max);
    out.end();
    surface.write_pcurve(pcurve, curve.follower(brep_.curves[use.pcurve], use.reversed));
  }

  /// A vertex is written before the first of its edges.
  void add_edge(Block& out, Id<Edge> id, Label coedge) const {
    const Edge& edge = brep_.edges[id];
    const auto add_vertex = [&](Id<Vertex> end) {
      if (first_edges_[end] != id) return;
      write_vertex(out, labels_.of(end), {}, labels_.of(id), brep_.vertices[end].point,
                   stated(brep_.vertices[end].tolerance));
    };
    add_vertex(edge.start);
    if (edge.end != edge.start) add_vertex(edge.end);
    write_edge(out, labels_.of(id), {{}, labels_.of(edge.start), labels_.of(edge.end), coedge},
               edge.is_pole() ? nullptr : &brep_.curves[edge.curve], edge.range, stated(edge.tolerance));
  }

  const Brep brep_;
  Version version_;
  EdgeUses uses_;
  SharedLabels labels_;
  Table<Vertex, Id<Edge>> first_edges_;
  double widest_gap_ = 0;
};

/// A loop of ACIS has the face on its left when seen from the face's side, not the surface's.
void turn_loops(Brep& brep) {
  for (Face& face : brep.faces) {
    for (Loop& loop : face.loops) {
      if (face.reversed && !brep.edges[loop.front().edge].is_pole()) reverse_loop(loop);
    }
  }
}

}  // namespace

Lump lump_of(const Brep& brep, const Body& body, Version version) {
  Brep own = acis_topology(brep, body);
  const std::size_t faces = own.faces.size();
  const double moved = make_polyhedron_exact(own);
  const std::size_t added_faces = own.faces.size() - faces;
  turn_loops(own);
  Lump lump = LumpWriter(std::move(own), version).write_faces();
  lump.widest_move = moved;
  lump.added_faces = added_faces;
  return lump;
}

Lump lump_of(const Wire& wire, Version version) { return LumpWriter(acis_topology(wire), version).write_wire(); }

}  // namespace tenon::sat::out
