#include "iges/model/operators.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <unordered_map>

#include "iges/model/records.hpp"
#include "iges/syntax/pointers.hpp"

namespace tenon::iges {
namespace {

using Test = bool (*)(const Catalog&, std::size_t);

bool is_any_of(int type, std::initializer_list<int> types) { return std::ranges::count(types, type) > 0; }

bool is_root(const Catalog& catalog, std::size_t i) { return catalog.referrers(i).empty(); }
bool is_visible(const Catalog& catalog, std::size_t i) { return catalog.entity(i).blank == 0; }
bool is_blanked(const Catalog& catalog, std::size_t i) { return !is_visible(catalog, i); }
bool is_independent(const Catalog& catalog, std::size_t i) { return catalog.entity(i).subordinate == 0; }
bool is_no_definition(const Catalog& catalog, std::size_t i) { return catalog.entity(i).type != 308; }

/// The lists and loops of a B-rep are translated too, though only with their faces.
bool is_transferrable(const Catalog& catalog, std::size_t i) {
  return is_shape(catalog.family().kind(i)) || is_any_of(catalog.entity(i).type, {502, 504, 508});
}

template <Test... tests>
Indices filter(const Catalog& catalog, const Indices& input) {
  Indices kept;
  std::ranges::copy_if(input, std::back_inserter(kept),
                       [&]([[maybe_unused]] std::size_t i) { return (tests(catalog, i) && ...); });
  return kept;
}

template <const Indices& (Catalog::*neighbours)(std::size_t) const>
Indices step(const Catalog& catalog, const Indices& input) {
  std::vector<bool> found(catalog.size());
  for (const std::size_t i : input) {
    for (const std::size_t other : (catalog.*neighbours)(i)) found[other] = true;
  }
  return marked(found);
}

/// `look(i, inside)` says whether to keep an entity, and may name others to look at.
template <class Look>
Indices explore(const Catalog& catalog, const Indices& input, Look look) {
  std::vector<bool> seen(catalog.size()), kept(catalog.size());
  spread(seen, input, [&](std::size_t i, const auto& visit) {
    Indices inside;
    kept[i] = look(i, inside);
    std::ranges::for_each(inside, visit);
  });
  return marked(kept);
}

Indices linked(const Catalog& catalog, std::size_t i, Role role) {
  Indices found;
  for (const Link& link : anatomy_of(catalog.file(), i).links) {
    if (const auto target = catalog.file().index_of(link.pointer); target && link.role == role)
      found.push_back(*target);
  }
  return found;
}

/// Puts the children of these types in their place, as often as it takes. One that has none stays.
template <int... types>
Indices bypass(const Catalog& catalog, const Indices& input) {
  return explore(catalog, input, [&](std::size_t i, Indices& inside) {
    const bool opens = is_any_of(catalog.entity(i).type, {types...}) && is_container(catalog.family().kind(i));
    if (opens) inside = catalog.family().children(i);
    return inside.empty();
  });
}

constexpr auto bypass_groups = bypass<402>;
constexpr auto bypass_subfigures = bypass<308, 320, 408, 412, 414, 420>;

Indices bypass_both(const Catalog& catalog, const Indices& input) {
  return bypass_groups(catalog, bypass_subfigures(catalog, input));
}

/// Names what a container or a single-parent associativity holds; false for any other entity.
bool open(const Catalog& catalog, std::size_t i, Indices& inside) {
  const Entity& entity = catalog.entity(i);
  if (entity.type == 402 && entity.form == 9) {
    inside = linked(catalog, i, Role::part);
  } else if (is_container(catalog.family().kind(i))) {
    inside = catalog.family().children(i);
  } else {
    return false;
  }
  return true;
}

bool is_face(int type) { return is_any_of(type, {143, 144, 510}); }
bool is_plain_curve(const Entity& entity) {
  return entity.type == 106 ? entity.form < 20 || entity.form > 40
                            : is_any_of(entity.type, {100, 102, 104, 110, 112, 116, 126, 130});
}
/// Whether it has bounds of its own.
bool is_finite_surface(const Catalog& catalog, std::size_t i) {
  const int type = catalog.entity(i).type;
  return type == 108 ? !catalog.family().children(i).empty() : is_any_of(type, {114, 118, 120, 122, 128, 140});
}
bool is_plain_surface(const Catalog& catalog, std::size_t i) {
  return is_finite_surface(catalog, i) || is_any_of(catalog.entity(i).type, {190, 192, 194, 196, 198});
}

Indices faces(const Catalog& catalog, const Indices& input) {
  return explore(catalog, input, [&](std::size_t i, Indices& inside) {
    const int type = catalog.entity(i).type;
    return !open(catalog, i, inside) && (is_face(type) || is_finite_surface(catalog, i) || type == 196 || type == 198);
  });
}

Indices surfaces(const Catalog& catalog, const Indices& input) {
  return explore(catalog, input, [&](std::size_t i, Indices& inside) {
    if (is_face(catalog.entity(i).type)) inside = linked(catalog, i, Role::surface);
    return !open(catalog, i, inside) && is_plain_surface(catalog, i);
  });
}

/// The curves in space of a B-rep's loops, which name them by their places in edge lists.
class LoopCurves {
 public:
  explicit LoopCurves(const File& file) : file_(file) {}

  Indices of(std::size_t loop) {
    const std::vector<Field> fields = record_of(file_, loop).fields;
    Indices curves;
    for (const Link& link : anatomy_of(file_, loop).links) {
      const std::optional<std::size_t> list = file_.index_of(link.pointer);
      if (link.role != Role::reference || !list || file_.entities[*list].type != 504) continue;
      const auto [edges, is_new] = lists_.try_emplace(*list);
      if (is_new) edges->second = record_of(file_, *list).fields;
      // An edge is five fields, of which the curve is the first; the type and the count stand before them.
      const int edge = integer_at(fields, link.position + 2);
      if (edge < 1) continue;
      const auto curve = file_.index_of(integer_at(edges->second, 5 * static_cast<std::size_t>(edge) - 3));
      if (curve) curves.push_back(*curve);
    }
    return curves;
  }

 private:
  const File& file_;
  std::unordered_map<std::size_t, std::vector<Field>> lists_;
};

enum class Curves { whole, in_pieces, with_untrimmed_surfaces };

template <Curves wanted>
Indices curves(const Catalog& catalog, const Indices& input) {
  LoopCurves loops(catalog.file());
  return explore(catalog, input, [&](std::size_t i, Indices& inside) {
    const Entity& entity = catalog.entity(i);
    if (open(catalog, i, inside)) return false;
    const bool has_curves = is_any_of(entity.type, {108, 141, 142, 143, 144, 510});
    if (has_curves || (entity.type == 102 && wanted == Curves::in_pieces)) inside = linked(catalog, i, Role::part);
    if (entity.type == 508) inside = loops.of(i);
    if (!inside.empty()) return false;
    const bool is_untrimmed = entity.type == 144 || entity.type == 510 || is_plain_surface(catalog, i);
    return is_plain_curve(entity) || entity.type == 142 || (wanted == Curves::with_untrimmed_surfaces && is_untrimmed);
  });
}

Indices parameter_curves(const Catalog& catalog, const Indices& input) {
  std::vector<bool> found(catalog.size());
  explore(catalog, input, [&](std::size_t i, Indices& inside) {
    if (is_face(catalog.entity(i).type)) inside = linked(catalog, i, Role::part);
    if (open(catalog, i, inside) || !is_any_of(catalog.entity(i).type, {141, 142, 508})) return false;
    for (const std::size_t curve : linked(catalog, i, Role::sketch)) {
      const bool has_pieces = catalog.entity(i).type == 142 && catalog.entity(curve).type == 102;
      if (has_pieces && !found[curve]) {
        for (const std::size_t piece : catalog.family().children(curve)) found[piece] = true;
      }
      found[curve] = true;
    }
    return false;
  });
  return marked(found);
}

constexpr Operator::Input kAll = Operator::Input::all, kRoots = Operator::Input::roots;

constexpr Operator kOperators[] = {
    {"xst-model-all", "every entity", kAll, filter<>},
    {"xst-model-roots", "what nothing refers to", kAll, filter<is_root>},
    {"xst-transferrable-all", "what can be translated", kAll, filter<is_transferrable>},
    {"xst-transferrable-roots", "the roots that can be translated", kRoots, filter<is_transferrable>},
    {"xst-sharing", "what refers to the entities", kAll, step<&Catalog::referrers>},
    {"xst-shared", "what the entities refer to", kAll, step<&Catalog::references>},
    {"iges-visible-roots", "the visible roots", kRoots, filter<is_visible>},
    {"iges-visible-transf-roots", "the visible roots that can be translated", kRoots,
     filter<is_visible, is_transferrable>},
    {"iges-blanked-roots", "the blanked roots", kRoots, filter<is_blanked>},
    {"iges-blanked-transf-roots", "the blanked roots that can be translated", kRoots,
     filter<is_blanked, is_transferrable>},
    {"iges-status-independant", "what is flagged as independent", kAll, filter<is_independent>},
    {"iges-no-indep-subfigure-def", "the roots but subfigure definitions", kRoots, filter<is_no_definition>},
    {"iges-bypass-group", "the roots, with members in place of groups", kRoots, bypass_groups},
    {"iges-bypass-subfigure", "the roots, with members in place of subfigures", kRoots, bypass_subfigures},
    {"iges-bypass-group-subfigure", "the roots, with members in place of subfigures and then of groups", kRoots,
     bypass_both},
    {"iges-faces", "faces, trimmed or not", kRoots, faces},
    {"iges-surfaces", "surfaces, alone or under faces, without their trims", kRoots, surfaces},
    {"iges-curves-3d", "curves and points in space, alone or round faces", kRoots, curves<Curves::whole>},
    {"iges-basic-curves-3d", "the same, with pieces in place of composite curves", kRoots, curves<Curves::in_pieces>},
    {"iges-basic-geom", "curves and points in space, and untrimmed surfaces", kRoots,
     curves<Curves::with_untrimmed_surfaces>},
    {"iges-pcurves", "the curves round faces in parameter space", kRoots, parameter_curves},
    {"visible", "what is not blanked", kAll, filter<is_visible>},
    {"blanked", "what is blanked", kAll, filter<is_blanked>},
};

}  // namespace

std::span<const Operator> operators() { return kOperators; }

Indices default_input(const Catalog& catalog, Operator::Input input) {
  Indices all(catalog.size());
  std::iota(all.begin(), all.end(), 0);
  return input == kAll ? all : filter<is_root>(catalog, all);
}

}  // namespace tenon::iges
