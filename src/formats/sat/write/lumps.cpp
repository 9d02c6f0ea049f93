#include "sat/write/lumps.hpp"

#include <algorithm>
#include <utility>

#include "sat/write/attributes.hpp"
#include "sat/write/edges.hpp"
#include "sat/write/geometry.hpp"
#include "sat/write/polyhedra.hpp"
#include "sat/write/topology.hpp"

namespace tenon::sat::out {
namespace {

constexpr Label kNull{};

/// The label after the i-th in a list that ends with a null pointer.
Label after(const std::vector<Label>& labels, std::size_t i) { return i + 1 < labels.size() ? labels[i + 1] : kNull; }

class LumpWriter {
 public:
  LumpWriter(Brep brep, Version version)
      : brep_(std::move(brep)),
        out_(version),
        edges_(brep_.edges.size()),
        coedges_(brep_.edges.size()),
        coedges_written_(brep_.edges.size()),
        vertices_(brep_.vertices.size()) {}

  Lump write_faces() {
    for (const Face& face : brep_.faces) {
      for (const Loop& loop : face.loops) {
        for (const Coedge& use : loop) add_use(use.edge);
      }
    }
    const Body& body = *brep_.bodies.begin();
    const std::vector<Label> shells = labels(body.shells.size());
    const Label lump = write_lump(shells.front());
    for (std::size_t i = 0; i < shells.size(); ++i) {
      const std::vector<Id<Face>>& members = body.shells[i].faces;
      const std::vector<Label> faces = labels(members.size());
      out_.begin(shells[i], "shell");
      out_.end(after(shells, i), kNull, faces.front(), kNull, lump);
      for (std::size_t k = 0; k < faces.size(); ++k) {
        write_face(brep_.faces[members[k]], faces[k], after(faces, k), shells[i], body.solid);
      }
    }
    return finish();
  }

  /// The coedges at the ends of an open wire point to themselves.
  Lump write_wire() {
    if (brep_.edges.empty()) return {};
    for (const Id<Edge> edge : brep_.edges.ids()) add_use(edge);
    const auto coedge = [&](std::size_t i) { return coedges_[Id<Edge>(i)].front(); };
    const Label shell = out_.label(), wire = out_.label(), lump = write_lump(shell);
    out_.begin(shell, "shell");
    out_.end(kNull, kNull, kNull, wire, lump);
    out_.begin(wire, "wire");
    out_.end(kNull, coedge(0), shell, kNull, "out");
    const std::size_t last = brep_.edges.size() - 1;
    const bool closed = brep_.edges[Id<Edge>(last)].end == brep_.edges.begin()->start;
    for (std::size_t i = 0; i <= last; ++i) {
      const std::size_t next = i < last ? i + 1 : closed ? 0 : i, previous = i > 0 ? i - 1 : closed ? last : i;
      out_.begin(coedge(i), "coedge");
      out_.end(coedge(next), coedge(previous), kNull, edges_[Id<Edge>(i)], "forward", wire, kNull);
    }
    return finish();
  }

 private:
  std::vector<Label> labels(std::size_t count) {
    std::vector<Label> all(count);
    for (Label& label : all) label = out_.label();
    return all;
  }

  void add_use(Id<Edge> edge) {
    if (!edges_[edge]) edges_[edge] = out_.label();
    coedges_[edge].push_back(out_.label());
  }

  /// Version 4 has no tolerant entities.
  double stated(double tolerance) {
    widest_gap_ = std::max(widest_gap_, tolerance);
    return out_.version() == Version::v7 ? tolerance : 0;
  }

  Label write_lump(Label first_shell) {
    const Label lump = out_.label();
    out_.begin(lump, "lump");
    out_.end(kNull, first_shell, kTop);
    return lump;
  }

  void write_face(const Face& face, Label label, Label next, Label shell, bool solid) {
    const AttributeChain attributes(out_, face.attributes.color, face.attributes.name);
    const std::vector<Label> loops = labels(face.loops.size());
    const Label surface_label = out_.label();
    out_.begin(label, "face", attributes.first());
    out_.end(next, loops.empty() ? kNull : loops.front(), shell, kNull, surface_label, sense(face.reversed),
             sidedness(solid));
    attributes.write(label);
    const FaceSurface surface(out_, surface_label, brep_, face);
    for (std::size_t i = 0; i < loops.size(); ++i) {
      // A loop of ACIS has the face on its left when seen from the face's side, not the surface's.
      Loop loop = face.loops[i];
      if (face.reversed && !brep_.edges[loop.front().edge].is_pole()) reverse_loop(loop);
      const Label first = write_coedges(loop, loops[i], surface, frame_of(face.surface) == nullptr);
      out_.begin(loops[i], "loop");
      out_.end(after(loops, i), first, label);
    }
  }

  Label write_coedges(const Loop& loop, Label owner, const FaceSurface& surface, bool on_spline) {
    std::vector<Label> own, partners;
    for (const Coedge& use : loop) {
      const std::vector<Label>& ring = coedges_[use.edge];
      const std::size_t position = coedges_written_[use.edge]++;
      own.push_back(ring[position]);
      partners.push_back(ring.size() > 1 ? ring[(position + 1) % ring.size()] : kNull);
    }
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const Coedge& use = loop[i];
      const Edge& edge = brep_.edges[use.edge];
      const bool tolerant = stated(edge.tolerance) > 0;
      const Label pcurve = tolerant || on_spline ? out_.label() : kNull;
      out_.begin(own[i], tolerant ? "tcoedge-coedge" : "coedge");
      out_.add(own[(i + 1) % own.size()], own[(i + own.size() - 1) % own.size()], partners[i], edges_[use.edge],
               sense(use.reversed), owner, pcurve);
      if (!pcurve) {
        out_.end();
        continue;
      }
      const EdgeCurve curve(brep_.curves[edge.curve], edge.range);
      if (tolerant) out_.add(curve.range(use.reversed).min, curve.range(use.reversed).max);
      out_.end();
      surface.write_pcurve(pcurve, curve.follower(brep_.curves[use.pcurve], use.reversed));
    }
    return own.front();
  }

  Label vertex_of(Id<Vertex> id, Label edge) {
    if (vertices_[id]) return vertices_[id];
    const Vertex& vertex = brep_.vertices[id];
    write_vertex(out_, vertices_[id] = out_.label(), {}, edge, vertex.point, stated(vertex.tolerance));
    return vertices_[id];
  }

  void add_edge(Id<Edge> id) {
    const Edge& edge = brep_.edges[id];
    const Label label = edges_[id], start = vertex_of(edge.start, label), end = vertex_of(edge.end, label);
    write_edge(out_, label, {{}, start, end, coedges_[id].front()},
               edge.is_pole() ? nullptr : &brep_.curves[edge.curve], edge.range, stated(edge.tolerance));
  }

  Lump finish() {
    for (const Id<Edge> edge : brep_.edges.ids()) {
      if (edges_[edge]) add_edge(edge);
    }
    return {std::move(out_), widest_gap_};
  }

  const Brep brep_;
  Block out_;
  Table<Edge, Label> edges_;
  Table<Edge, std::vector<Label>> coedges_;
  Table<Edge, std::size_t> coedges_written_;
  Table<Vertex, Label> vertices_;
  double widest_gap_ = 0;
};

}  // namespace

Lump lump_of(const Brep& brep, const Body& body, Version version) {
  Brep own = acis_topology(brep, body);
  const std::size_t faces = own.faces.size();
  const double moved = make_polyhedron_exact(own);
  const std::size_t added_faces = own.faces.size() - faces;
  Lump lump = LumpWriter(std::move(own), version).write_faces();
  lump.widest_move = moved;
  lump.added_faces = added_faces;
  return lump;
}

Lump lump_of(const Wire& wire, Version version) { return LumpWriter(acis_topology(wire), version).write_wire(); }

}  // namespace tenon::sat::out
