// The commands that examine and write shapes.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <initializer_list>
#include <set>

#include "cli/console.hpp"
#include "cli/listings.hpp"
#include "cli/shell/verbs.hpp"
#include "cli/text.hpp"
#include "cli/values.hpp"
#include "tenon/analysis.hpp"
#include "tenon/topology.hpp"

namespace tenon::cli {
namespace {

using Kind = Element::Kind;
using Row = std::pair<std::string_view, std::uint64_t>;

void print_rows(std::initializer_list<Row> rows, bool with_zeros) {
  for (const auto& [name, count] : rows) {
    if (with_zeros || count > 0) print(fmt::format("{:<24}: {}\n", name, count));
  }
}

void print_topology(const Census& c) {
  print_rows({{"VERTEX", c.vertices},
              {"EDGE", c.edges},
              {"WIRE", c.loops},
              {"FACE", c.faces},
              {"SHELL", c.shells},
              {"SOLID", c.solids},
              {"PART", c.parts}},
             true);
  print_rows({{"free wires", c.wires},
              {"their curves", c.wire_curves},
              {"free points", c.points},
              {"Booleans", c.booleans},
              {"triangles", c.triangles}},
             false);
}

void nbshapes(Session& session, Arguments arguments) { print_topology(census(session.shape(arguments[0]).document())); }

void statshape(Session& session, Arguments arguments) {
  const Census c = census(session.shape(arguments[0]).document(), Counting::placed);
  print_topology(c);
  print_rows({{"planes", c.planes},
              {"cylinders", c.cylinders},
              {"cones", c.cones},
              {"spheres", c.spheres},
              {"tori", c.tori},
              {"spline surfaces", c.spline_surfaces},
              {"C0 surfaces", c.creased_surfaces},
              {"lines", c.lines},
              {"circles and ellipses", c.ellipses},
              {"spline curves", c.spline_curves},
              {"C0 curves", c.creased_curves},
              {"poles", c.poles},
              {"seams", c.seams},
              {"free edges", c.free_edges},
              {"smooth edges", c.smooth_edges}},
             false);
}

void name_piece(Session& session, Shape& whole, const std::string& name, std::span<const Element> elements) {
  IgesRanks entities;
  for (const Element& element : elements) {
    if (const IgesRank rank = whole.model().find(element.entity)) entities.push_back(rank);
  }
  session.shapes.insert_or_assign(name, Shape(extract(whole.document(), elements), whole.model(), std::move(entities)));
}

/// Names each as PREFIX_1, PREFIX_2 and so on.
void name_pieces(Session& session, Shape& whole, const std::string& prefix, std::span<const Element> elements) {
  for (std::size_t i = 0; i < elements.size(); ++i) {
    const std::string name = fmt::format("{}_{}", prefix, i + 1);
    name_piece(session, whole, name, elements.subspan(i, 1));
    print(fmt::format("{}: {} {}, tolerance {:.3g}\n", name, to_string(elements[i].kind),
                      elements[i].entity.empty() ? std::to_string(elements[i].index) : elements[i].entity,
                      elements[i].tolerance));
  }
}

void checkbrep(Session& session, Arguments arguments) {
  Shape whole = session.shape(arguments[0]);
  const Report report = check(whole.document());
  print(messages_by_entity(report, Severity::warning, &whole.model()).text + verdict_text(whole.document(), report));
  if (arguments.size() < 2) return;

  std::set<std::string> faulty;
  for (const Diagnostic& note : report) {
    if (note.severity == Severity::error && !note.entity.empty()) faulty.insert(note.entity);
  }
  std::vector<Element> good, bad;
  for (const Kind kind : {Kind::face, Kind::edge}) {
    for (Element& element : elements(whole.document(), kind)) {
      if (faulty.contains(element.entity)) {
        bad.push_back(std::move(element));
      } else if (kind == Kind::face) {
        good.push_back(std::move(element));
      }
    }
  }
  name_pieces(session, whole, arguments[1], bad);
  if (bad.empty()) {
    session.shapes.insert_or_assign(arguments[1], whole);
  } else {
    name_piece(session, whole, arguments[1], good);
  }
}

std::vector<Kind> kinds_named(std::string_view symbol) {
  if (symbol == "v") return {Kind::vertex};
  if (symbol == "e") return {Kind::edge};
  if (symbol == "f" || symbol == "c") return {Kind::face};
  return {};
}

void tolerance(Session& session, Arguments arguments) {
  Shape whole = session.shape(arguments[0]);
  std::vector<Kind> kinds = kinds_named(arguments.size() > 1 ? arguments.back() : "");
  const Arguments range = arguments.subspan(1, arguments.size() - (kinds.empty() ? 1 : 2));
  if (range.size() > 2) throw Error(fmt::format("tolerance needs v, e, f or c last, not '{}'", arguments.back()));
  if (range.empty()) return print(tolerance_table(whole.document()).text);

  const double least = parse_real("tolerance", range[0]);
  const double most = range.size() > 1 ? parse_real("tolerance", range[1]) : kInfinity;
  if (kinds.empty()) kinds = std::vector{Kind::face, Kind::edge, Kind::vertex};
  std::vector<Element> within;
  for (const Kind kind : kinds) {
    for (Element& element : elements(whole.document(), kind)) {
      if (element.tolerance >= least && element.tolerance <= most) within.push_back(std::move(element));
    }
  }
  name_pieces(session, whole, arguments[0], within);
  print(fmt::format("{} in that range\n", within.size()));
}

void measure_shape(Session& session, Arguments arguments) {
  print(measure_text(measure(session.shape(arguments[0]).document()), false));
}

void save_shape(Session& session, Arguments arguments) {
  session.tell(save(session.shape(arguments[0]).document(), arguments[1], session.settings.save), arguments[1]);
}

}  // namespace

std::span<const Verb> shape_verbs() {
  static constexpr auto kVerbs = std::to_array<Verb>({
      {"nbshapes", "SHAPE", nbshapes, "Count its vertices, edges, faces and solids, each part once."},
      {"statshape", "SHAPE", statshape, "The same for every placement, with the kinds of surface and curve."},
      {"checkbrep", "SHAPE [NAME]", checkbrep,
       "Check its validity.\nNAME becomes the shape without its faulty faces, and NAME_1 and so on what is faulty."},
      {"tolerance", "SHAPE [MIN] [MAX] [KIND]", tolerance,
       "Give the least, mean and greatest tolerances.\n"
       "With MIN, name what lies in the range SHAPE_1 and so on. KIND is v, e or f."},
      {"measure", "SHAPE", measure_shape, "Give its box, area, volume and inertia."},
      {"save", "SHAPE FILE", save_shape, "Write it in the format that the extension names."},
  });
  return kVerbs;
}

}  // namespace tenon::cli
