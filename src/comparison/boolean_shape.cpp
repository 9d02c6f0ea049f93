// Whatever a ray hits is on the result, so a distance that is found here is never too small.
#include <algorithm>

#include "comparison/boolean_contacts.hpp"
#include "comparison/near_tree.hpp"
#include "comparison/scatter.hpp"
#include "comparison/shape.hpp"
#include "mesh/tessellate.hpp"

namespace tenon::comparison {
namespace {

Spot spot_of(const trace::CsgTracer& tracer, const Contact& contact) {
  const double gap = tracer.widest_gap();
  return {
      .point = contact.point, .item = contact.face, .curved = true, .curved_face = true, .gap = gap, .face_gap = gap};
}

/// Looks for the nearest point with rays through the target, and then walks over the surface toward it.
class Approach {
 public:
  Approach(const trace::CsgTracer& tracer, Search& search) : tracer_(tracer), search_(search) {}

  double distance() const { return distance_; }

  void meet(const Contact& contact) {
    search_.offer(spot_of(tracer_, contact));
    const double own = tenon::distance(contact.point, search_.target);
    if (own >= distance_) return;
    distance_ = own;
    best_ = contact;
  }

  /// Along directions `first` to `last` - 1 of a fixed sequence, and then along the normal of the nearest face.
  void look_around(std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) {
      if (shoot(search_.target, on_unit_sphere(i), std::min(distance_, 4 * search_.reach))) look_along_normal();
    }
  }

  /// A step that finds nothing nearer has left the face, so it is turned to either side, and then shortened.
  void walk() {
    constexpr int kMostSteps = 60;
    double share = 0.9;
    for (int i = 0; i < kMostSteps && share > 0.01 && search_.reach >= 0 && distance_ < kInfinity; ++i) {
      if (look_along_normal()) continue;
      const Contact from = best_;
      const Vec3 offset = search_.target - from.point, ahead = offset - from.normal * dot(offset, from.normal);
      if (length(ahead) <= 0.02 * distance_) return;
      const bool moved = std::ranges::any_of(std::array{0.0, 0.6, -0.6, 1.2, -1.2}, [&](double turn) {
        const Vec3 step =
            (ahead * std::cos(turn) + cross(from.normal, ahead) * std::sin(turn)) * std::cos(turn) * share;
        return shoot(from.point + step, from.normal, length(step));
      });
      share = moved ? std::min(0.9, 2 * share) : share / 3;
    }
  }

 private:
  bool look_along_normal() { return shoot(search_.target, best_.normal, distance_); }

  /// Whether it came noticeably nearer.
  bool shoot(const Vec3& origin, const Vec3& direction, double reach) {
    if (search_.reach < 0) return false;
    const double before = distance_;
    met_.clear();
    add_contacts(tracer_, origin, direction, reach, met_);
    for (const Contact& contact : met_) meet(contact);
    return distance_ < 0.999 * before;
  }

  const trace::CsgTracer& tracer_;
  Search& search_;
  std::vector<Contact> met_;
  Contact best_;
  double distance_ = kInfinity;
};

class BooleanShape final : public Shape {
 public:
  BooleanShape(const trace::CsgStock& stock, const trace::Terms& terms, Source source)
      : tracer_(stock, terms.list, terms.result),
        contacts_(contacts_of(stock, terms, tracer_)),
        source_(std::move(source)) {
    std::vector<Box> boxes;
    for (const Contact& contact : contacts_) {
      if (boxes.empty() || contact.face != contacts_[boxes.size() - 1].face) firsts_.push_back(boxes.size());
      boxes.push_back({contact.point, contact.point});
    }
    tree_ = NearTree(boxes);
    facts_ = {.box = tracer_.box(),
              .groups = firsts_.size(),
              .faces = firsts_.size(),
              .widest_gap = tracer_.widest_gap(),
              .default_chord = mesh::kDefaultChord * size()};
    firsts_.push_back(contacts_.size());
    for (std::size_t group = 0; group < facts_.groups; ++group) {
      Box face;
      for (const Contact& contact : contacts_in(group)) face.add(contact.point);
      facts_.rim += 4 * face.diagonal();
      motley_ |= color_of(contacts_in(group)[0].face) != color_of(contacts_[0].face);
    }
  }

  const Samples& samples(std::size_t group, Samples& room) const override {
    room = {};
    for (const Contact& contact : contacts_in(group)) room.spots.push_back(spot_of(tracer_, contact));
    std::swap(room.spots[0], room.spots[room.spots.size() / 2]);  // the first lines graze corners
    return room;
  }

  void search(Search& search) const override {
    if (search.wires || !(squared_distance(facts_.box, search.target) <= search.reach * search.reach)) return;
    Approach approach(tracer_, search);
    approach.look_around(0, kFewLines);
    if (search.reach < 0) return;
    double nearest = approach.distance();
    tree_.search(search.target, nearest, [&](std::size_t i) {
      approach.meet(contacts_[i]);
      nearest = approach.distance();
    });
    approach.look_around(kFewLines, kManyLines);
    approach.walk();
  }

  void search_near(Search& search, const Spot& /*earlier*/) const override {
    Approach(tracer_, search).look_around(0, kFewLines);
  }

  Label label_of(const Spot& spot) const override {
    return {.color = color_of(spot.item), .motley = motley_, .source = source_};
  }

 private:
  static constexpr std::size_t kFewLines = 3, kManyLines = 16;

  std::span<const Contact> contacts_in(std::size_t group) const {
    return std::span(contacts_).subspan(firsts_[group], firsts_[group + 1] - firsts_[group]);
  }

  std::optional<Color> color_of(std::uint32_t face) const { return tracer_.color_of(Id<Face>(face)); }

  /// The result's diagonal is between those of its contacts, which miss its tips, and of the tracer's loose box.
  double size() const { return std::min(1.25 * tree_.box().diagonal(), tracer_.core().diagonal()); }

  trace::CsgTracer tracer_;
  std::vector<Contact> contacts_;
  std::vector<std::size_t> firsts_;  ///< Where each face starts in contacts_, and their end.
  NearTree tree_;
  Source source_;
  bool motley_ = false;
};

}  // namespace

std::unique_ptr<const Shape> shape_of(const trace::CsgStock& stock, Id<Part> part) {
  return std::make_unique<BooleanShape>(stock, trace::terms_of(stock, part),
                                        stock.model().parts[part].attributes.source);
}

}  // namespace tenon::comparison
