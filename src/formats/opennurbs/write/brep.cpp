#include "opennurbs/write/brep.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>

#include "base/parallel.hpp"
#include "geom/box_round.hpp"
#include "opennurbs/write/flat_face.hpp"
#include "opennurbs/write/geometry.hpp"

namespace tenon::opennurbs {
namespace {

/// Tolerances are compared with distances that the reader rounds in its own way.
double with_rounding(double gap, const Vec3& place) { return gap * (1 + 1e-6) + 1e-14 * length(place); }

/// A body's faces, loops, trims, edges and vertices, numbered as in the archive, where each names its neighbours in
/// both directions. Curves and surfaces have the numbers of their trims, edges and faces.
class Topology {
 public:
  Topology(const Brep& brep, const Body& body, Report& report) : brep_(brep) {
    const std::vector<Id<Face>> faces = faces_of(body);
    bulk_resize(faces_, faces.size());
    parallel_for(faces.size(), [&](std::size_t i) {
      faces_[i] = {&brep.faces[faces[i]], flatten_face(brep, brep.faces[faces[i]])};
    });
    make_room();
    for (std::size_t i = 0; i < faces_.size(); ++i) add_face(static_cast<int>(i), report);
  }

  /// One thread is slow to free the curves of a large body.
  void free_faces() && {
    parallel_blocks(faces_.size(), kFacesInTask, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) faces_[i] = {};
    });
  }

  void write(Encoder& out) const {
    constexpr std::size_t kBytesForTrim = 600;  // with its share of all else, where the faces are flat
    out.reserve(kBytesForTrim * trims_.size());
    out.version(3, 2);
    write_geometry(out, trims_, [](Encoder& own, const TrimRow& row) { write_spline(own, row.flat->curve, 2); });
    write_geometry(out, edges_, [](Encoder& own, const EdgeRow& row) { write_arc(own, row.arc); });
    write_geometry(out, faces_, [](Encoder& own, const FaceRow& row) { write_spline(own, row.flat.surface); });
    out.chunk(Code::anonymous, [&] { write_rows(out, vertices_); });
    out.chunk(Code::anonymous, [&] { write_rows(out, edges_); });
    out.chunk(Code::anonymous, [&] { write_rows(out, trims_); });
    out.chunk(Code::anonymous, [&] { write_rows(out, loops_); });
    out.chunk(Code::anonymous, [&] { write_faces(out); });
    out.box(
        box_round(faces_.size(), kFacesInTask, [&](std::size_t i) { return hull_box(faces_[i].flat.surface.points); }));

    for (int kind = 0; kind < 2; ++kind) out.chunk(Code::anonymous, [&] { out.zeros(faces_.size()); });  // no meshes
    out.integer(0);  // whether it is solid is left for the reader to find
  }

 private:
  static constexpr std::size_t kFacesInTask = 512;

  struct VertexRow {
    Vec3 point;
    double tolerance = 0;
    std::vector<int> edges{};
  };
  struct EdgeRow {
    Arc arc;
    std::array<int, 2> vertices;
    double tolerance = 0;
    std::vector<int> trims{};
  };
  struct TrimRow {
    const FlatTrim* flat;
    int edge, loop;
    std::array<int, 2> vertices;
  };
  struct LoopRow {
    LoopType type;
    int face;
    std::vector<int> trims{};
  };
  struct FaceRow {
    const Face* face = nullptr;
    FlatFace flat{};
    std::vector<int> loops{};
  };

  static int next_in(const auto& rows) { return static_cast<int>(rows.size()); }

  void make_room() {
    std::size_t loops = 0, trims = 0;
    for (const FaceRow& face : faces_) {
      loops += face.flat.loops.size();
      for (const std::vector<FlatTrim>& loop : face.flat.loops) trims += loop.size();
    }
    bulk_reserve(loops_, loops);
    bulk_reserve(trims_, trims);
    bulk_reserve(edges_, trims / 2);
    edge_numbers_.reserve(trims / 2);
    vertex_numbers_.reserve(trims / 3);
  }

  int vertex_number(Id<Vertex> id) {
    const auto [entry, is_new] = vertex_numbers_.try_emplace(id.index, next_in(vertices_));
    if (is_new) vertices_.push_back({brep_.vertices[id].point, brep_.vertices[id].tolerance});
    return entry->second;
  }

  int add_edge(const Edge& edge) {
    EdgeRow row{{brep_.curves[edge.curve], edge.range}, {vertex_number(edge.start), vertex_number(edge.end)}};
    for (int end = 0; end < 2; ++end) {
      VertexRow& vertex = vertices_[row.vertices[end]];
      vertex.edges.push_back(next_in(edges_));
      vertex.tolerance =
          std::max(vertex.tolerance, with_rounding(distance(vertex.point, row.arc.at(end)), vertex.point));
    }
    if (edge.start == edge.end) row.tolerance = with_rounding(distance(row.arc.start(), row.arc.end()), row.arc.end());
    row.trims.reserve(2);
    edges_.push_back(std::move(row));
    return next_in(edges_) - 1;
  }

  /// The edge of a trim of the newest loop, or -1 at a pole.
  int edge_number(const FlatTrim& trim, Report& report) {
    const Edge& edge = brep_.edges[trim.use.edge];
    if (edge.is_pole()) return -1;
    const auto known = edge_numbers_.find(trim.use.edge.index);
    if (known == edge_numbers_.end()) return edge_numbers_[trim.use.edge.index] = add_edge(edge);
    const bool in_this_loop = trims_[edges_[known->second].trims.front()].loop == next_in(loops_) - 1;
    if (!in_this_loop || trim.is_seam) return known->second;
    warn(report, "opennurbs-edge-unjoined", faces_[loops_.back().face].face->attributes.source,
         "a face meets itself away from the sides of its surface, which openNURBS forbids; it is left open there");
    return add_edge(edge);
  }

  std::array<int, 2> ends_of(const Coedge& use, int edge) {
    if (edge < 0) return {vertex_number(brep_.start_of(use)), vertex_number(brep_.end_of(use))};
    const auto [start, end] = edges_[edge].vertices;
    return use.reversed ? std::array{end, start} : std::array{start, end};
  }

  void add_face(int number, Report& report) {
    FaceRow& face = faces_[number];
    for (const std::vector<FlatTrim>& loop : face.flat.loops) {
      face.loops.push_back(next_in(loops_));
      loops_.push_back({face.loops.size() == 1 ? LoopType::outer : LoopType::inner, number});
      loops_.back().trims.reserve(loop.size());
      for (const FlatTrim& trim : loop) {
        const int edge = edge_number(trim, report);
        if (edge >= 0) {
          edges_[edge].trims.push_back(next_in(trims_));
          edges_[edge].tolerance = std::max(edges_[edge].tolerance, trim.tolerance);
        }
        loops_.back().trims.push_back(next_in(trims_));
        trims_.push_back({&trim, edge, face.loops.back(), ends_of(trim.use, edge)});
      }
    }
  }

  TrimType type_of(const TrimRow& row) const {
    if (row.edge < 0) return TrimType::singular;
    if (row.flat->is_seam) return TrimType::seam;
    return edges_[row.edge].trims.size() == 1 ? TrimType::boundary : TrimType::mated;
  }

  static void write_geometry(Encoder& out, const auto& rows, const auto& write_one) {
    out.chunk(Code::anonymous, [&] {
      out.version(1, 0);
      out.integer(rows.size());
      out.each(rows.size(), [&](std::size_t i, Encoder& own) {
        own.integer(1);
        write_one(own, rows[i]);
      });
    });
  }

  void write_rows(Encoder& out, const auto& rows, int minor_version = 0) const {
    out.version(1, minor_version);
    out.integer(rows.size());
    out.each(rows.size(), [&](std::size_t number, Encoder& own) {
      own.integer(number);
      write_row(own, rows[number], static_cast<int>(number));
    });
  }

  static void write_row(Encoder& out, const VertexRow& row, int /*number*/) {
    out.point(row.point);
    out.integers(row.edges);
    out.real(row.tolerance);
  }

  static void write_row(Encoder& out, const EdgeRow& row, int number) {
    out.integer(number);
    out.integer(0);  // it runs with its curve
    out.interval(row.arc.range);
    for (const int vertex : row.vertices) out.integer(vertex);
    out.integers(row.trims);
    out.real(row.tolerance);
    out.interval(row.arc.range);
  }

  void write_row(Encoder& out, const TrimRow& row, int number) const {
    out.integer(number);
    out.interval(row.flat->curve.range());
    out.integer(row.edge);
    for (const int vertex : row.vertices) out.integer(vertex);
    out.integer(row.edge >= 0 && row.flat->use.reversed);
    out.integer(type_of(row));
    out.integer(row.flat->iso);
    out.integer(row.loop);
    out.zeros(16);  // the gaps to the next trim
    out.interval(row.flat->curve.range());
    out.zeros(48);  // it runs with its curve; the rest is reserved or obsolete
  }

  static void write_row(Encoder& out, const LoopRow& row, int /*number*/) {
    out.integers(row.trims);
    out.integer(row.type);
    out.integer(row.face);
  }

  static void write_row(Encoder& out, const FaceRow& row, int number) {
    out.integers(row.loops);
    out.integer(number);
    out.integer(row.face->reversed);
    out.integer(0);  // the material channel
  }

  void write_faces(Encoder& out) const {
    const auto has_color = [](const FaceRow& row) { return row.face->attributes.color.has_value(); };
    if (out.archive_version() < 70 || std::ranges::none_of(faces_, has_color)) return write_rows(out, faces_);
    write_rows(out, faces_, 2);
    out.zeros(16 * faces_.size());  // no face has an id
    out.byte(true);
    for (const FaceRow& row : faces_) out.color(row.face->attributes.color);
  }

  const Brep& brep_;
  std::vector<VertexRow> vertices_;
  std::vector<EdgeRow> edges_;
  std::vector<TrimRow> trims_;
  std::vector<LoopRow> loops_;
  std::vector<FaceRow> faces_;
  std::unordered_map<std::uint32_t, int> vertex_numbers_, edge_numbers_;
};

}  // namespace

void write_brep(Encoder& out, const Brep& brep, const Body& body, Report& report) {
  Topology topology(brep, body, report);
  out.object(Class::brep, [&] { topology.write(out); });
  std::move(topology).free_faces();
}

}  // namespace tenon::opennurbs
