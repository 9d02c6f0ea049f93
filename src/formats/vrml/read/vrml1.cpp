// In VRML 1.0 a node changes a state that those after it see, so a USE is walked again. What comes out the same as
// before is shared.
#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "vrml/read/indexed_sets.hpp"
#include "vrml/read/placements.hpp"
#include "vrml/read/scene.hpp"
#include "vrml/read/vocabulary.hpp"

namespace tenon::vrml {
namespace {

constexpr std::int32_t kNoChild = -1, kInheritedChild = -2, kAllChildren = -3;

constexpr std::size_t kLongestBinding = 32;

struct State {
  Transform placement;  ///< In the group that is being walked.
  std::span<const Vec3> points;
  Colors lit, unlit;
  std::string_view binding = "OVERALL";
  bool clockwise = false;
  std::int32_t chosen = kNoChild;
};

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

Paint paint_of(const View& node, std::string_view binding, const Colors& colors) {
  using Per = Paint::Per;
  if (!binding.starts_with("PER_")) return {};
  Paint paint{binding.starts_with("PER_VERTEX") ? Per::corner : Per::run, colors};
  if (binding.starts_with("PER_PART") && node.type().ends_with("LineSet")) paint.per = Per::segment;
  if (!binding.ends_with("_INDEXED") || !node.has("coordIndex")) return paint;
  paint.indices = node.integers("materialIndex");
  if (!paint.indices.empty() && paint.indices[0] < 0) paint.indices.clear();
  if (paint.per == Per::corner) paint.per = Per::point;
  return paint;
}

/// The points from the node's startIndex on; all of them if `count` is negative.
std::span<const Vec3> points_from_start(const View& node, std::span<const Vec3> points, std::int32_t count) {
  const std::size_t start = std::max(node.integer("startIndex", 0), 0), wanted = std::max(count, 0);
  if (start + wanted > points.size()) node.warn_of_value("range", "runs past the last point");
  std::span<const Vec3> taken = points.subspan(std::min(start, points.size()));
  if (count >= 0) taken = taken.first(std::min(wanted, taken.size()));
  return taken;
}

/// The indices of a FaceSet or LineSet, which takes its points in turn.
std::vector<std::int32_t> indices_in_turn(const View& node, std::size_t points) {
  std::vector<std::int32_t> counts = node.integers("numVertices"), indices;
  if (counts.empty()) counts = {-1};
  std::size_t next = 0;
  for (const std::int32_t count : counts) {
    if (count > 0 && next + count > points) node.warn_of_value("numVertices", "runs past the last point");
    const std::size_t end = count < 0 ? points : std::min(next + count, points);
    while (next < end) indices.push_back(static_cast<std::int32_t>(next++));
    indices.push_back(-1);
  }
  return indices;
}

/// Makes a polygon of each triangle of the strips, with the colour that it had in its strip.
void cut_strips(IndexedSet& set, bool has_color_per_triangle) {
  const std::vector<std::int32_t> strips = std::exchange(set.indices, {});
  const std::vector<std::int32_t> given = std::exchange(set.paint.indices, {});
  const auto add_color = [&](std::size_t position, std::size_t otherwise) {
    set.paint.indices.push_back(given.empty() ? static_cast<std::int32_t>(otherwise) : given[position % given.size()]);
  };
  const Paint::Per per = set.paint.per;
  for (std::size_t i = 0, start = 0, strip = 0, triangle = 0; i < strips.size(); ++i) {
    if (strips[i] < 0) std::tie(start, strip) = std::pair(i + 1, strip + 1);
    if (i < start + 2) continue;
    const std::size_t odd = (i - start) % 2, run = has_color_per_triangle ? triangle++ : strip;
    for (const std::size_t at : {i - 2 + odd, i - 1 - odd, i}) {
      set.indices.push_back(strips[at]);
      if (per > Paint::Per::run) add_color(at, per == Paint::Per::point ? strips[at] : at - strip);
    }
    set.indices.push_back(-1);
    if (per != Paint::Per::shape) add_color(run, run);
  }
}

Item::Content content_of(const View& node, const State& state, const Colors& colors) {
  const std::string_view type = node.type(), binding = state.binding;
  if (std::optional<Figure> figure = figure_of(node)) {
    if (binding.starts_with("PER_PART") || (type == "Cube" && binding.starts_with("PER_FACE"))) {
      paint_sides(*figure, colors);
    }
    return std::move(*figure);
  }
  if (!type.ends_with("Set")) return Group{};
  const std::optional<View> own = node.child("vertexProperty");
  IndexedSet set{own && own->has("vertex") ? own->triples("vertex") : state.points, node.integers("coordIndex"),
                 paint_of(node, binding, colors), state.clockwise};
  if (type == "PointSet") {
    const std::span<const Vec3> taken = points_from_start(node, set.points, node.integer("numPoints", -1));
    node.budget().draw(set.points.data(), set.points.size(), taken.size(), cost::kElement, node.source());
    return points_of(node, taken, set.paint.colors);
  }
  if (!type.starts_with("Indexed")) {
    const std::span<const Vec3> taken = points_from_start(node, set.points, -1);
    set.indices = indices_in_turn(node, taken.size());
    const auto corners = static_cast<std::uint64_t>(std::ssize(set.indices) - std::ranges::count(set.indices, -1));
    node.budget().draw(set.points.data(), set.points.size(), corners, cost::kElement, node.source());
    set.points = taken;
  }
  if (type == "IndexedTriangleStripSet") cut_strips(set, binding.starts_with("PER_FACE"));
  if (type.ends_with("LineSet")) return wires_of(node, set);
  return polygons_of(node, set);
}

class Walker {
 public:
  explicit Walker(Scene& scene) : scene_(scene), context_(scene.context()) {}

  void visit(const Binding& binding, State& state, Group& group) {
    const View node(context_, binding);
    const bool repeats = binding.node->is_reused || binding.node->prototype != nullptr;
    const bool was_repeating = std::exchange(is_repeating_, is_repeating_ || repeats);
    if (is_repeating_) node.budget().spend(cost::kElement, node.source());
    const std::string_view type = node.type();
    if (is_one_of(type, {"Transform", "Translation", "Rotation", "RotationXYZ", "Scale", "MatrixTransform"})) {
      state.placement = state.placement * placement_of(node);
    } else if (type == "WWWInline" || type == "File") {
      const Descent descent(scene_, node);
      if (is_repeating_) node.budget().spend(cost::kItem, node.source());
      group.push_back(walk_inline(scene_, node, "name"));
      group.back().placement = state.placement;
      group.back().color = state.lit.first();
    } else if (!node.node().children.empty()) {
      group.push_back(group_of(node, state));
    } else if (is_one_of(type, {"Cube", "Sphere", "Cone", "Cylinder"}) ||
               (type.ends_with("Set") && is_known(Version::vrml1, type))) {
      group.push_back(shape_of(node, state));
    } else {
      set_property(node, state);
    }
    is_repeating_ = was_repeating;
  }

 private:
  static void set_property(const View& node, State& state) {
    static constexpr Vec3 kOrigin[1] = {};
    const std::string_view type = node.type();
    if (type == "Coordinate3") state.points = node.has("point") ? node.triples("point") : kOrigin;
    if (type == "VertexProperty" && node.has("vertex")) state.points = node.triples("vertex");
    if (type == "MaterialBinding") state.binding = node.word("value", "OVERALL").substr(0, kLongestBinding);
    if (type == "ShapeHints") state.clockwise = node.word("vertexOrdering", "") == "CLOCKWISE";
    if (type == "BaseColor") state.lit.rgb = state.unlit.rgb = rgb_in(node, "rgb");
    if (type == "Material") {
      state.lit = colors_of_material(node, true);
      state.unlit = colors_of_material(node, false);
    }
  }

  static std::vector<Binding> shown_children(const View& node, State& state) {
    std::vector<Binding> children = node.nodes("children");
    if (node.type() == "LOD" || node.type() == "LevelOfDetail") return {children[0]};
    if (node.type() != "Switch") return children;
    const std::int32_t given = node.integer("whichChild", kNoChild);
    if (given != kInheritedChild) state.chosen = given;
    if (state.chosen == kAllChildren) return children;
    if (state.chosen == kNoChild) return {};
    if (state.chosen >= 0 && (given == kInheritedChild || given < std::ssize(children))) {
      return {children[state.chosen % children.size()]};
    }
    node.warn_of_value("whichChild", "is not among its children; none is shown");
    return {};
  }

  Link group_of(const View& node, State& outer) {
    const Descent descent(scene_, node);
    const Transform placement = outer.placement;
    State state = outer;
    state.placement = {};
    Group group;
    for (const Binding& child : shown_children(node, state)) visit(child, state, group);
    std::erase_if(group, [](const Link& link) { return !link.item; });

    const bool leaks = is_one_of(node.type(), {"Group", "Switch", "LOD", "LevelOfDetail"});
    if (leaks || node.type() == "TransformSeparator") outer = state;
    outer.placement = leaks ? placement * state.placement : placement;
    if (!is_repeating_) return {scene_.add(std::move(group), node.name(), node.source()), placement};

    constexpr std::size_t kMostVariants = 16;
    std::vector<Id<Item>>& variants = groups_[&node.node()];
    for (const Id<Item> variant : variants) {
      if (std::get<Group>(scene_.items[variant].content) == group) return {variant, placement};
    }
    node.budget().spend(cost::kItem + group.size() * cost::kElement, node.source());
    const Id<Item> made = scene_.add(std::move(group), node.name(), node.source());
    if (made && variants.size() < kMostVariants) variants.push_back(made);
    return {made, placement};
  }

  Link shape_of(const View& node, const State& state) {
    const bool is_set = node.type().ends_with("Set");
    const Colors& colors = node.type().ends_with("LineSet") || node.type() == "PointSet" ? state.unlit : state.lit;
    const bool is_painted = state.binding.starts_with("PER_") && colors.rgb.size() > 1;
    State seen;  // only what the shape depends on
    if (is_set) std::tie(seen.points, seen.clockwise) = std::tie(state.points, state.clockwise);
    if (is_painted) seen.binding = state.binding;
    const auto [place, is_new] = shapes_.try_emplace(
        {node.binding(), seen.points.data(), seen.clockwise, seen.binding, is_painted ? colors.rgb.data() : nullptr});
    if (is_new && is_repeating_) node.budget().spend(cost::kItem, node.source());
    if (is_new) place->second = scene_.add(content_of(node, seen, colors), node.name(), node.source());
    return {place->second, state.placement, colors.first()};
  }

  Scene& scene_;
  Context& context_;
  bool is_repeating_ = false;  ///< Within a node that has a USE, or within a prototype.
  std::map<const Node*, std::vector<Id<Item>>> groups_;
  std::map<std::tuple<Binding, const Vec3*, bool, std::string_view, const Vec3*>, Id<Item>> shapes_;
};

}  // namespace

Group walk_vrml1(Scene& scene, const File& file) {
  Walker walker(scene);
  State state;
  Group top;
  for (const Node* node : file.roots) walker.visit({node}, state, top);
  return top;
}

}  // namespace tenon::vrml
