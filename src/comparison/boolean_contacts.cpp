#include "comparison/boolean_contacts.hpp"

#include <algorithm>
#include <map>

#include "base/parallel.hpp"
#include "comparison/scatter.hpp"
#include "comparison/shape.hpp"
#include "geom/transform.hpp"

namespace tenon::comparison {
namespace {

constexpr std::size_t kLinesInAll = 4000, kMostLinesForOne = 200, kLeastLinesForOne = 4;

Vec3 within(const Box& box, const Vec3& fractions) {
  const Vec3 size = box.max - box.min;
  return box.min + Vec3{size.x * fractions.x, size.y * fractions.y, size.z * fractions.z};
}

/// The lines for one placed operand.
class Prospector {
 public:
  /// `own` is the operand's box before `placement`, and `cut` holds what there is of it in the result.
  Prospector(const trace::CsgTracer& tracer, const Box& own, const Transform& placement, const Box& cut)
      : tracer_(tracer), own_(own), placement_(placement), cut_(cut) {}

  /// Through the corners, and the middles of the edges and faces, of its box: that is where chamfers are cut.
  void shoot_diagonals() {
    const Vec3 center = placement_.point(within(own_, {0.50011, 0.50007, 0.49995}));
    for (int i = 0; i < 13; ++i) {
      const int x = i % 3, y = i / 3 % 3, z = i / 9;
      const Vec3 direction = placement_.vector(within(own_, Vec3{1.0 * x, 1.0 * y, 1.0 * z} / 2) - own_.center());
      add_contacts(tracer_, center, normalized(direction), 1.01 * length(direction), found_);
    }
  }

  /// With `bisect`, also lines between each two that meet different faces, which close in on an edge or a narrow face.
  void shoot_scattered(std::size_t count, bool bisect) {
    Line last;
    for (std::size_t i = 0; i < count; ++i) {
      Line line{point_inside(i), on_unit_sphere(i)};
      if (dot(line.direction, last.direction) < 0) line.direction = -line.direction;
      shoot(line, found_);
      if (bisect && i % 4 == 1) close_in(last, line);
      last = line;
    }
  }

  /// Through points of the operand's own faces, which may be far smaller than it.
  void shoot_through(const Shape& shape) {
    Samples room;
    std::size_t serial = 0;
    for (std::size_t group = 0; group < shape.facts().groups - shape.facts().wires; ++group) {
      for (const Spot& spot : shape.samples(group, room).spots) {
        const Vec3 point = placement_.point(spot.point);
        if (cut_.contains(point))
          add_contacts(tracer_, point, on_unit_sphere(serial++), 1e-3 * cut_.diagonal(), found_);
      }
    }
  }

  std::vector<Contact> take() { return std::move(found_); }

 private:
  struct Line {
    Vec3 origin, direction;
    std::vector<std::uint32_t> faces{};  ///< Those that it meets.
  };

  Vec3 point_inside(std::size_t index) const {
    constexpr std::size_t kTries = 8;
    for (std::size_t i = 0; i < kTries; ++i) {
      const Vec3 point = placement_.point(within(own_, in_unit_cube(kTries * index + i)));
      if (cut_.contains(point)) return point;
    }
    return within(cut_, in_unit_cube(index));
  }

  void shoot(Line& line, std::vector<Contact>& contacts) const {
    const std::size_t first = contacts.size();
    add_contacts(tracer_, line.origin, line.direction, cut_.diagonal(), contacts);
    for (std::size_t i = first; i < contacts.size(); ++i) line.faces.push_back(contacts[i].face);
  }

  void close_in(Line one, Line other) {
    constexpr int kHalvings = 10;
    std::vector<Contact> met;
    for (int i = 0; i < kHalvings && one.faces != other.faces; ++i) {
      Line middle{(one.origin + other.origin) / 2, normalized(one.direction + other.direction)};
      met.clear();
      shoot(middle, met);
      const bool is_news = middle.faces != one.faces && middle.faces != other.faces;
      if (is_news || i + 1 == kHalvings) found_.insert(found_.end(), met.begin(), met.end());
      (middle.faces == one.faces ? one : other) = middle;
    }
  }

  const trace::CsgTracer& tracer_;
  Box own_;
  Transform placement_;
  Box cut_;
  std::vector<Contact> found_;
};

/// Two lumps that touch in a point are one along the lines through it, but not along any other.
bool is_seen_aslant(const trace::CsgTracer& tracer, const Contact& contact) {
  std::vector<Contact> again;
  const Vec3 aslant = normalized(contact.normal + on_unit_sphere(0) / 2);
  add_contacts(tracer, contact.point, aslant, 1e-6 * tracer.core().diagonal(), again);
  return !again.empty();
}

/// Null for a primitive that is no sweep.
std::unique_ptr<const Shape> faces_of(const Part& part, int node) {
  if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape)) return shape_of(*mesh);
  if (const Brep* brep = part.brep()) return shape_of(*brep);
  const std::map<int, Brep>& sweeps = std::get<CsgTree>(part.shape).sweeps;
  return sweeps.contains(node) ? shape_of(sweeps.at(node)) : nullptr;
}

}  // namespace

void add_contacts(const trace::CsgTracer& tracer, const Vec3& origin, const Vec3& direction, double reach,
                  std::vector<Contact>& contacts) {
  if (!(squared_length(direction) > 0.5)) return;
  thread_local trace::Shot shot;
  shot.hits.clear();
  shot.segments.clear();
  tracer.add_to(shot, {origin, direction, -reach, reach});
  for (const trace::Hit& hit : shot.hits) {
    if (!tracer.is_horizon(hit.face)) contacts.push_back({origin + direction * hit.t, hit.normal, hit.face.index});
  }
}

std::vector<Contact> contacts_of(const trace::CsgStock& stock, const trace::Terms& terms,
                                 const trace::CsgTracer& tracer) {
  std::vector<const trace::Term*> operands;
  std::map<std::pair<Id<Part>, int>, std::unique_ptr<const Shape>> shapes;
  for (const trace::Term& term : terms.list) {
    const auto* form = std::get_if<trace::PlacedForm>(&term.solid);
    if (form == nullptr || !term.box.overlaps(tracer.core())) continue;
    operands.push_back(&term);
    const auto [entry, added] = shapes.try_emplace({form->part, form->node});
    if (added) entry->second = faces_of(stock.model().parts[form->part], form->node);
  }
  std::vector<std::vector<Contact>> found(operands.size());
  parallel_for(operands.size(), [&](std::size_t i) {
    const auto& form = std::get<trace::PlacedForm>(operands[i]->solid);
    const Box own = stock.box(form.part, form.node), cut = common_box(operands[i]->box, tracer.core());
    const Box room = cut.padded(1e-6 * cut.diagonal());
    Prospector prospector = std::isfinite(own.diagonal()) ? Prospector(tracer, own, form.placement, room)
                                                          : Prospector(tracer, room, {}, room);
    const std::size_t lines = std::clamp(kLinesInAll / operands.size(), kLeastLinesForOne, kMostLinesForOne);
    prospector.shoot_diagonals();
    prospector.shoot_scattered(lines, lines > kLeastLinesForOne);
    if (const auto& shape = shapes.at({form.part, form.node})) prospector.shoot_through(*shape);
    found[i] = prospector.take();
  });
  std::vector<Contact> all;
  for (const std::vector<Contact>& some : found) all.insert(all.end(), some.begin(), some.end());
  const auto selects = [](const trace::Term& term) { return std::holds_alternative<csg::Component>(term.solid); };
  if (std::ranges::any_of(terms.list, selects)) {
    std::erase_if(all, [&](const Contact& contact) { return !is_seen_aslant(tracer, contact); });
  }
  std::ranges::stable_sort(all, {}, &Contact::face);
  return all;
}

}  // namespace tenon::comparison
