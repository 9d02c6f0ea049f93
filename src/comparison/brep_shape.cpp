// The nearest point of a face is either the foot of a normal that falls inside it, or on one of its edges. So surfaces
// and edges are searched side by side, and neither needs to know of the other.
#include <algorithm>

#include "base/parallel.hpp"
#include "comparison/face_grid.hpp"
#include "comparison/near_tree.hpp"
#include "comparison/shape.hpp"
#include "geom/closest.hpp"
#include "mesh/tessellate.hpp"
#include "model/bounds.hpp"

namespace tenon::comparison {
namespace {

/// Off the middle, where a mesh has its corners and symmetry hides errors.
constexpr double kWithinPiece = 0.382;

bool bends(const Curve& curve) {
  const auto* spline = std::get_if<NurbsCurve>(&curve);
  return !std::holds_alternative<Line>(curve) && (spline == nullptr || spline->points.size() > 2);
}

/// A cell of a surface, a piece of a curve, or a single point.
struct Element {
  enum class Kind { surface, curve, point };

  Kind kind = Kind::surface;
  Spot spot;                     ///< What is the same for all its points, and a seed.
  const Curve* curve = nullptr;  ///< With the two ranges.
  Interval piece, whole;
  Id<Edge> edge;
};

/// What one face, wire or point brings.
struct Share {
  std::vector<Element> elements;
  std::vector<Box> boxes;
  double rim = 0;

  void add(const Element& element, const Box& box) {
    elements.push_back(element);
    boxes.push_back(box);
  }
};

class BrepShape final : public Shape {
 public:
  explicit BrepShape(const Brep& brep)
      : brep_(brep),
        uses_(brep),
        bodies_(body_of_faces(brep)),
        motley_(brep.bodies.size()),
        regions_(brep.faces.size()),
        samples_(brep.faces.size() + brep.wires.size() + brep.points.size()) {
    std::vector<Share> shares(samples_.size());
    parallel_for(shares.size(), [&](std::size_t i) {
      i < brep.faces.size() ? add_face(Id<Face>(i), shares[i]) : add_wire(i - brep.faces.size(), shares[i]);
    });
    facts_ = {.groups = samples_.size(),
              .faces = brep.faces.size(),
              .edges = brep.edges.size(),
              .wires = brep.wires.size() + brep.points.size(),
              .widest_gap = max_tolerance(brep),
              .default_chord = mesh::default_chord(brep)};
    join(shares);
    for (const Id<Body> body : brep.bodies.ids()) {
      const std::vector<Id<Face>> faces = faces_of(brep.bodies[body]);
      motley_[body] = std::ranges::any_of(faces, [&](Id<Face> face) { return color_of(face) != color_of(faces[0]); });
    }
  }

  const Samples& samples(std::size_t group, Samples& /*room*/) const override { return samples_[group]; }

  void search(Search& search) const override {
    const std::size_t first = search.wires ? first_wire_element_ : 0;
    (search.wires ? wire_tree_ : face_tree_).search(search.target, search.reach, [&](std::size_t i) {
      const Element& element = elements_[first + i];
      offer(search, element, element.spot.seed, element.piece);
    });
  }

  void search_near(Search& search, const Spot& earlier) const override {
    const Element& element = elements_[earlier.element];
    offer(search, element, earlier.seed, element.whole);
  }

  Label label_of(const Spot& spot) const override {
    if (spot.wire) {
      const std::size_t wires = brep_.wires.size();
      const Attributes& own =
          spot.item < wires ? brep_.wires[spot.item].attributes : brep_.points[spot.item - wires].attributes;
      return {.body_name = own.name, .color = own.color, .source = own.source};
    }
    const Id<Face> face(spot.item);
    const Attributes& own = brep_.faces[face].attributes;
    return {brep_.bodies[bodies_[face]].attributes.name, own.name, color_of(face), motley_[bodies_[face]], own.source};
  }

 private:
  const std::optional<Color>& color_of(Id<Face> face) const {
    const std::optional<Color>& own = brep_.faces[face].attributes.color;
    return own ? own : brep_.bodies[bodies_[face]].attributes.color;
  }

  double gap_of(const Edge& edge) const {
    return std::max({edge.tolerance, brep_.vertices[edge.start].tolerance, brep_.vertices[edge.end].tolerance});
  }

  void add_face(Id<Face> id, Share& share) {
    const Face& face = brep_.faces[id];
    Spot spot{.item = id.index, .curved = !std::holds_alternative<Plane>(face.surface)};
    spot.curved_face = spot.curved;
    for (const Loop& loop : face.loops) {
      for (const Coedge& use : loop) {
        const Edge& edge = brep_.edges[use.edge];
        spot.face_gap = std::max(spot.face_gap, gap_of(edge));
        if (edge.is_pole()) continue;
        spot.curved_face |= bends(brep_.curves[edge.curve]);
        share.rim += rough_length(brep_.curves[edge.curve], edge.range);
      }
    }
    add_surface(face, regions_[id.index].emplace(brep_, face), spot, share);
    for (const Loop& loop : face.loops) {
      for (const Coedge& use : loop) {
        if (&coedge_at(brep_, uses_[use.edge].front()) == &use) add_edge(id, use, share);
      }
    }
  }

  void add_surface(const Face& face, const FaceRegion& region, Spot spot, Share& share) {
    const FaceGrid grid(brep_, face, region);
    if (std::holds_alternative<NurbsSurface>(face.surface)) {
      for (const FaceGrid::Cell& cell : grid.cells()) {
        spot.seed = cell.middle;
        share.add({.spot = spot}, cell.box);
      }
    } else {
      share.add({.spot = spot}, hull_box(brep_, face));
    }
    if (share.elements.empty()) return;
    for (const Uv uv : grid.inner_points()) {
      spot.point = point_at(face.surface, spot.seed = uv);
      samples_[spot.item].spots.push_back(spot);
    }
  }

  void add_edge(Id<Face> face, const Coedge& use, Share& share) {
    const Edge& edge = brep_.edges[use.edge];
    Samples& samples = samples_[face.index];
    const Spot spot{.item = face.index, .gap = gap_of(edge), .face_gap = gap_of(edge)};
    if (edge.is_pole()) return add_point(brep_.vertices[edge.start].point, spot, share, samples);
    const Curve& curve = brep_.curves[edge.curve];
    const std::size_t first = samples.spots.size();
    add_curve({.spot = spot, .curve = &curve, .whole = edge.range, .edge = use.edge}, share, samples);
    if (uses_[use.edge].size() > 1) return;

    const double stride = rough_length(curve, edge.range) / 8;
    const std::size_t inner = first + 1, end = samples.spots.size() - 1;
    for (std::size_t i = inner; i < end; i += 1 + (end - inner) / 3) {
      const double t = samples.spots[i].seed.u;
      const Vec3 normal = normal_at(brep_.faces[face].surface, as_uv(point_at(brep_.curves[use.pcurve], t)));
      const Vec3 right = normalized(cross(evaluate(curve, t).derivative, normal));
      samples.brinks.push_back({samples.spots[i], use.reversed ? -right : right, stride});
    }
  }

  void add_wire(std::size_t index, Share& share) {
    Samples& samples = samples_[brep_.faces.size() + index];
    const Spot spot{.item = static_cast<std::uint32_t>(index), .wire = true};
    if (index >= brep_.wires.size()) {
      return add_point(brep_.points[index - brep_.wires.size()].position, spot, share, samples);
    }
    for (const Arc& arc : brep_.wires[index].arcs) {
      add_curve({.spot = spot, .curve = &arc.curve, .whole = arc.range}, share, samples);
    }
    if (samples.spots.size() > 1) std::swap(samples.spots[0], samples.spots[1]);
  }

  /// It samples the start, each piece, and the end.
  static void add_curve(Element element, Share& share, Samples& samples) {
    element.kind = Element::Kind::curve;
    element.spot.curved = element.spot.curved_face = bends(*element.curve);
    element.spot.element = share.elements.size();
    const auto sample = [&](double t) {
      Spot& spot = samples.spots.emplace_back(element.spot);
      spot.point = point_at(*element.curve, spot.seed.u = t);
    };
    sample(element.whole.min);
    for (const CurvePiece& piece : pieces_of(*element.curve, element.whole)) {
      element.piece = piece.range;
      element.spot.seed.u = piece.range.middle();
      share.add(element, piece.box);
      sample(piece.range.at(kWithinPiece));
    }
    sample(element.whole.max);
  }

  static void add_point(const Vec3& point, Spot spot, Share& share, Samples& samples) {
    spot.point = point;
    spot.element = share.elements.size();
    share.add({Element::Kind::point, spot}, {point, point});
    samples.spots.push_back(spot);
  }

  /// Until now, elements were numbered within their share.
  void join(const std::vector<Share>& shares) {
    std::vector<Box> boxes;
    for (std::size_t i = 0; i < shares.size(); ++i) {
      std::erase_if(samples_[i].spots, [](const Spot& spot) { return !is_finite(spot.point); });
      for (Spot& spot : samples_[i].spots) spot.element += elements_.size();
      for (const Element& element : shares[i].elements) {
        const auto position = static_cast<std::uint32_t>(elements_.size());
        elements_.emplace_back(element).spot.element = position;
      }
      boxes.insert(boxes.end(), shares[i].boxes.begin(), shares[i].boxes.end());
      facts_.rim += shares[i].rim;
      if (i < brep_.faces.size()) first_wire_element_ = elements_.size();
    }
    face_tree_ = NearTree(std::span(boxes).first(first_wire_element_));
    wire_tree_ = NearTree(std::span(boxes).subspan(first_wire_element_));
    facts_.box = face_tree_.box();
    facts_.box.add(wire_tree_.box());
  }

  void offer(Search& search, const Element& element, Uv seed, Interval range) const {
    if (element.kind == Element::Kind::point) return search.offer(element.spot);
    if (element.kind == Element::Kind::surface) return offer_surface(search, element.spot, seed);
    const CurveFoot foot = closest_point_near(*element.curve, range, search.target, seed.u);
    if (foot.distance > search.reach) return;
    Spot spot = element.spot;
    spot.point = point_at(*element.curve, spot.seed.u = foot.t);
    if (!element.edge) return search.offer(spot);
    for (const EdgeUse& use : uses_[element.edge]) {
      spot.item = use.face.index;
      search.offer(spot);
    }
  }

  void offer_surface(Search& search, Spot spot, Uv seed) const {
    const Surface& surface = brep_.faces[Id<Face>(spot.item)].surface;
    const SurfaceFoot foot = closest_point_near(surface, search.target, seed);
    if (foot.distance > search.reach || !holds_in_some_turn(*regions_[spot.item], surface, foot.uv)) return;
    spot.point = point_at(surface, spot.seed = foot.uv);
    search.offer(spot);
  }

  static bool holds_in_some_turn(const FaceRegion& region, const Surface& surface, Uv uv) {
    constexpr double kMostTurns = 1000;
    const Uv period{period_of(surface, 0), period_of(surface, 1)};
    std::array<int, 2> turns{1, 1};
    for (const int axis : {0, 1}) {
      if (period[axis] == 0) continue;
      const Interval range = region.box()[axis];
      uv[axis] += period[axis] * std::ceil((range.min - uv[axis]) / period[axis]);
      const double more = std::floor((range.max - uv[axis]) / period[axis]);
      turns[axis] = more >= 0 ? 1 + static_cast<int>(std::min(more, kMostTurns)) : 0;
    }
    for (int i = 0; i < turns[0]; ++i) {
      for (int j = 0; j < turns[1]; ++j) {
        if (region.contains(uv + Uv{i * period.u, j * period.v})) return true;
      }
    }
    return false;
  }

  const Brep& brep_;
  EdgeUses uses_;
  Table<Face, Id<Body>> bodies_;
  Table<Body, bool> motley_;
  std::vector<std::optional<FaceRegion>> regions_;
  std::vector<Samples> samples_;
  std::vector<Element> elements_;
  std::size_t first_wire_element_ = 0;
  NearTree face_tree_, wire_tree_;
};

}  // namespace

std::unique_ptr<const Shape> shape_of(const Brep& brep) { return std::make_unique<BrepShape>(brep); }

}  // namespace tenon::comparison
