#include <algorithm>
#include <bit>
#include <utility>

#include "opennurbs/read/curves.hpp"
#include "opennurbs/read/faces.hpp"
#include "opennurbs/read/surfaces.hpp"

namespace tenon::opennurbs {
namespace {

/// The tables of a B-rep, which refer to each other by position.
class BrepTables {
 public:
  BrepTables(Decoder& in, double scale) : in_(in), scale_(scale) {
    in.version(3);
    flat_curves_ = read_table<Slot>(read_slot);
    curves_ = read_table<Slot>(read_slot);
    surfaces_ = read_table<Slot>(read_slot);
    vertices_ = read_table<Vec3>([&](Decoder& row) { return read_vertex(row) * scale; });
    read_edges();
    trims_ = read_table<TrimRow>(read_trim);
    loops_ = read_table<LoopRow>(read_loop);
    read_faces();
    in.skip_box();
    in.finish();
  }

  Faces faces() {
    Faces found;
    for (const FaceRow& row : faces_) {
      if (row.surface < 0) continue;  // deleted
      try {
        found.faces.push_back(face_of(row));
      } catch (const LimitExceeded&) {
        throw;
      } catch (const Error& fault) {
        found.losses.emplace_back(fault.what());
      }
    }
    const auto is_closed = [](const EdgeRow& edge) { return edge.uses == 0 || edge.uses == 2; };
    found.solid = found.losses.empty() && std::ranges::all_of(edges_, is_closed);
    return found;
  }

 private:
  /// Curves and surfaces are decoded when a face needs them, so that a bad one costs only that face.
  struct Slot {
    std::optional<Object> object;
    int uses = 0;
  };

  struct EdgeRow {
    int curve = 0;
    bool reversed = false;
    Interval range;
    int uses = 0;
  };
  struct TrimRow {
    int curve = 0;
    Interval range;
    int edge = 0, vertex = 0;
    bool reversed = false;
    bool taken = false;
  };
  struct LoopRow {
    std::vector<int> trims;
    LoopType type{};
  };
  struct FaceRow {
    std::vector<int> loops;
    int surface = 0;
    bool reversed = false;
    std::optional<Color> color{};
  };

  template <class Row>
  static std::vector<Row> read_rows(Decoder& table, const auto& read_row) {
    std::vector<Row> rows;
    for (int left = table.count(4); left > 0; --left) rows.push_back(read_row(table));
    return rows;
  }

  template <class Row>
  std::vector<Row> read_table(const auto& read_row) {
    Decoder table = in_.chunk(Code::anonymous);
    table.version(1);
    std::vector<Row> rows = read_rows<Row>(table, read_row);
    table.finish();
    return rows;
  }

  static Slot read_slot(Decoder& in) { return in.integer() != 0 ? Slot{in.object()} : Slot{}; }

  /// A deleted row holds unset numbers, so they are judged only when they are used.
  static double read_number(Decoder& in) { return std::bit_cast<double>(in.bits(8)); }
  static Interval read_range(Decoder& in) { return {read_number(in), read_number(in)}; }

  static Vec3 read_vertex(Decoder& in) {
    in.integer();
    const Vec3 point{read_number(in), read_number(in), read_number(in)};
    in.integers();
    in.raw(8);
    return point;
  }

  static EdgeRow read_edge(Decoder& in, bool has_own_range) {
    in.integer();
    const EdgeRow row{in.integer(), in.integer() != 0, read_range(in)};
    in.raw(8);
    in.integers();
    in.raw(has_own_range ? 24 : 8);
    return row;
  }

  /// Edges gained a range of their own during the life of version 3. Only one layout fills the table exactly.
  void read_edges() {
    Decoder table = in_.chunk(Code::anonymous);
    table.version(1);
    const auto read_as = [&](Decoder rest, bool has_own_range) {
      edges_ = read_rows<EdgeRow>(rest, [&](Decoder& row) { return read_edge(row, has_own_range); });
      rest.require(rest.at_end(), "the table of edges is longer than its rows");
      rest.finish();
    };
    try {
      read_as(table, table.archive_version() >= 3);
    } catch (const Error&) {
      if (table.archive_version() != 3) throw;
      read_as(table, false);
    }
  }

  static TrimRow read_trim(Decoder& in) {
    in.integer();
    TrimRow row{in.integer(), read_range(in), in.integer(), in.integer()};
    in.integer();
    row.reversed = in.integer() != 0;
    in.raw(92);  // its type, place and tolerances, which healing finds anew
    return row;
  }

  static LoopRow read_loop(Decoder& in) {
    in.integer();
    LoopRow row{in.integers(), static_cast<LoopType>(in.integer())};
    in.integer();
    return row;
  }

  static FaceRow read_face(Decoder& in) {
    in.integer();
    FaceRow row{in.integers(), in.integer(), in.integer() != 0};
    in.integer();
    return row;
  }

  void read_faces() {
    Decoder table = in_.chunk(Code::anonymous);
    const int minor = table.version(1);
    faces_ = read_rows<FaceRow>(table, read_face);
    if (minor >= 1) table.raw(16 * faces_.size());
    if (minor >= 2 && table.byte() != 0) {
      for (FaceRow& face : faces_) face.color = table.color();
    }
    table.finish();
  }

  template <class Row>
  Row& row_at(std::vector<Row>& rows, int index) const {
    in_.require(index >= 0 && static_cast<std::size_t>(index) < rows.size(), "a B-rep names a row that it lacks");
    return rows[index];
  }

  /// The two faces at an edge each decode its curve. Any more uses than `usual_uses` are repetition.
  const Object& object_at(std::vector<Slot>& slots, int index, int usual_uses = 1) const {
    Slot& slot = row_at(slots, index);
    if (!slot.object) in_.refuse("a B-rep names a curve or surface that it lacks");
    if (++slot.uses > usual_uses) in_.budget().repeat_bytes(slot.object->data.left());
    return *slot.object;
  }

  Arc arc_of(const Object& curve, Interval range, double scale) const {
    in_.require(range.width() >= 0 && range.width() < kInfinity, "an edge or a trim has no sound range");
    return as_arc(cut(read_curve(curve, scale), range), in_);
  }

  Trim trim_of(TrimRow& row, bool sketched) {
    in_.require(!std::exchange(row.taken, true), "a trim is used twice");
    Trim trim;
    if (sketched) trim.sketch = arc_of(object_at(flat_curves_, row.curve), row.range, 1);
    if (row.edge < 0) {
      const Vec3 pole = row_at(vertices_, row.vertex);
      in_.require(length(pole) < kLargestReal * scale_, "a vertex is unset");
      trim.arc = segment(pole, pole);
      return trim;
    }
    EdgeRow& edge = row_at(edges_, row.edge);
    ++edge.uses;
    trim.arc = arc_of(object_at(curves_, edge.curve, 2), edge.range, scale_);
    trim.reversed = row.reversed != edge.reversed;
    trim.edge_key = row.edge + std::uint64_t{1};
    return trim;
  }

  DraftFace face_of(const FaceRow& row) {
    DraftFace face{.surface = read_surface(object_at(surfaces_, row.surface), scale_).surface,
                   .outline = Outline::directed,
                   .reversed = row.reversed,
                   .attributes = {.color = row.color}};
    for (const int index : row.loops) {
      const LoopRow& loop = row_at(loops_, index);
      if (loop.type > LoopType::inner) continue;  // slits, and curves and points on the face, bound nothing
      in_.require(!loop.trims.empty(), "a loop has no trim");
      TrimLoop& trims = face.loops.emplace_back();
      for (const int trim : loop.trims)
        trims.push_back(trim_of(row_at(trims_, trim), frame_of(face.surface) == nullptr));
    }
    in_.require(!face.loops.empty(), "a face has no loop");
    return face;
  }

  Decoder& in_;
  double scale_;
  std::vector<Slot> flat_curves_, curves_, surfaces_;
  std::vector<Vec3> vertices_;
  std::vector<EdgeRow> edges_;
  std::vector<TrimRow> trims_;
  std::vector<LoopRow> loops_;
  std::vector<FaceRow> faces_;
};

}  // namespace

Faces read_brep(Decoder in, double scale) { return BrepTables(in, scale).faces(); }

}  // namespace tenon::opennurbs
