#include "sat/read.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/parallel.hpp"
#include "model/inheritance.hpp"
#include "sat/read/attributes.hpp"
#include "sat/read/checks.hpp"
#include "sat/read/contents.hpp"
#include "sat/read/drafting.hpp"
#include "sat/read/repetition.hpp"
#include "sat/read/summary.hpp"

namespace tenon::sat {
namespace {

using namespace in;

class ModelReader {
 public:
  ModelReader(const Entities& entities, const Contents& contents, const AttributeIndex& attributes,
              const Measures& measures, Report& report)
      : entities_(entities),
        contents_(contents),
        attributes_(attributes),
        measures_(measures),
        shapes_(entities, measures),
        report_(report) {}

  Model read() {
    for (const Contents::Lump& lump : contents_.lumps) add_lump(lump);
    add_faces();
    for (const Contents::Wire& wire : contents_.wires) add_wire(wire);
    for (const Ref point : contents_.points) {
      attempt(point, report_, [&] { root_draft_.points.push_back({shapes_.point(point), attributes_.of(point)}); });
    }
    approximations_.report(report_);
    Part root{.instances = std::move(instances_)};
    if (!root_draft_.faces.empty() || !root_draft_.wires.empty() || !root_draft_.points.empty()) {
      root.shape = std::move(root_draft_);
    }
    model_.parts.add(std::move(root));
    return std::move(model_);
  }

 private:
  /// Where the faces and wires of a lump go.
  struct Home {
    Ref body;
    Id<Part> part;  ///< None for the root.
    int group = -1;
  };

  template <class Step>
  void attempt(Ref id, Report& report, const Step& step) const {
    try {
      step();
    } catch (const BadRecord& fault) {
      fail(report, "sat-entity-lost", entities_.source(id),
           fmt::format("left out a {}: {}", name_of(entities_[id].kind), fault.what()));
    }
  }

  /// Lumps, wires and points take copies of the name above them.
  void count_copy(const Attributes& attributes) const { measures_.repetition->add(attributes.name.size() / 8); }

  Draft& draft_of(Id<Part> part) { return part ? std::get<Draft>(model_.parts[part].shape) : root_draft_; }
  Home home_of(int lump) const { return lump < 0 ? Home{} : homes_[lump]; }

  /// A body that is moved becomes a part, and an instance of it.
  Id<Part> place(Ref body) {
    Transform placement;
    const Ref transform = entities_[body].geometry;
    if (transform) attempt(transform, report_, [&] { placement = shapes_.transform(transform); });
    if (placement == Transform{}) return {};
    const Attributes attributes{.name = attributes_.of(body).name, .source = entities_.source(body)};
    const Id<Part> part = model_.parts.add({Draft{}, {}, attributes});
    instances_.push_back({part, placement, attributes});
    return part;
  }

  void add_lump(const Contents::Lump& lump) {
    const bool same_body = !homes_.empty() && homes_.back().body == lump.body;
    const Id<Part> part = same_body ? homes_.back().part : place(lump.body);
    const Attributes body = attributes_.of(lump.body);
    count_copy(body);
    Attributes attributes = inheriting(attributes_.of(lump.id), body);
    if (attributes.name.empty()) attributes.name = body.name;
    attributes.source = body.source;
    std::vector<FaceGroup>& groups = draft_of(part).groups;
    homes_.push_back({lump.body, part, static_cast<int>(groups.size())});
    // The file states every join, so a sheet is kept from the other lumps just as a solid is.
    groups.push_back({true, std::move(attributes)});
  }

  void add_faces() {
    struct Outcome {
      std::optional<DraftFace> draft;
      Approximations approximations;
      Report report;
    };
    std::vector<Outcome> outcomes(contents_.faces.size());
    parallel_for(outcomes.size(), [&](std::size_t i) {
      const Contents::Face& listed = contents_.faces[i];
      Outcome& outcome = outcomes[i];
      attempt(listed.id, outcome.report, [&] {
        if (!listed.whole) throw BadRecord("it or one of its loops is invalid");
        SatFace face = shapes_.face(listed.id, listed.loops, outcome.report);
        check_face(entities_, face, measures_, outcome.report);
        outcome.approximations.add(entities_, face);
        outcome.draft = draft_face(entities_, std::move(face));
      });
    });
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      append(report_, std::move(outcomes[i].report));
      approximations_.add(outcomes[i].approximations);
      if (outcomes[i].draft) add_face(contents_.faces[i], std::move(*outcomes[i].draft));
    }
  }

  void add_face(const Contents::Face& listed, DraftFace face) {
    const Home home = home_of(listed.lump);
    Draft& draft = draft_of(home.part);
    face.group = home.group;
    face.attributes = attributes_.of(listed.id);
    draft.faces.push_back(std::move(face));
  }

  SatEdge read_edge(Ref id) {
    SatEdge edge = shapes_.edge(id);
    check_edge(entities_, edge, measures_, report_);
    approximations_.add(edge.approximation);
    return edge;
  }

  /// Loose edges that follow each other in the file and in space, and look alike, are one wire.
  bool continues(const std::vector<Wire>& wires, const SatEdge& edge, const Attributes& attributes) const {
    if (wires.empty()) return false;
    const Wire& last = wires.back();
    return distance(last.arcs.back().end(), edge.start) <= measures_.resolution &&
           last.attributes.name == attributes.name && last.attributes.color == attributes.color;
  }

  /// A wire that branches becomes several, and an edge without a curve is a point.
  void add_wire(const Contents::Wire& listed) {
    const Home home = home_of(listed.lump);
    Draft& draft = draft_of(home.part);
    Attributes attributes = attributes_.of(listed.id);
    if (home.group >= 0) {
      const Attributes& lump = draft.groups[home.group].attributes;
      count_copy(lump);
      attributes = inheriting(attributes, lump);
      if (attributes.name.empty()) attributes.name = lump.name;
    }
    const bool is_loose = entities_[listed.id].kind == Kind::edge;
    Ref reached;
    const auto add_edge = [&](Ref id, bool backwards) {
      const SatEdge edge = read_edge(id);
      count_copy(attributes);
      if (!edge.arc) return draft.points.push_back({edge.start, attributes});
      const Entity& own = entities_[id];
      const bool goes_on =
          is_loose ? continues(draft.wires, edge, attributes) : reached == (backwards ? own.end : own.start);
      if (!goes_on) draft.wires.push_back({{}, attributes});
      draft.wires.back().arcs.push_back(backwards ? reversed(*edge.arc) : *edge.arc);
      reached = backwards ? own.start : own.end;
    };
    if (is_loose) attempt(listed.id, report_, [&] { add_edge(listed.id, false); });
    for (const Ref id : listed.coedges) {
      const Entity& coedge = entities_[id];
      attempt(id, report_, [&] {
        if (!coedge.child) throw BadRecord("it has no edge");
        add_edge(coedge.child, coedge.reversed);
      });
    }
  }

  const Entities& entities_;
  const Contents& contents_;
  const AttributeIndex& attributes_;
  const Measures& measures_;
  Shapes shapes_;
  Report& report_;
  Model model_;
  Draft root_draft_;
  std::vector<Instance> instances_;
  std::vector<Home> homes_;  ///< For each lump.
  Approximations approximations_;
};

Measures measures_of(const Header& header, const ReadOptions& options, Repetition& repetition, Report& report) {
  double unit = options.millimetres_per_unit.value_or(header.millimetres_per_unit);
  if (!options.millimetres_per_unit && (unit < 1e-9 || unit > 1e9)) {
    warn(report, "sat-unit-assumed", {}, "the header gives no unit, so millimetres are assumed");
    unit = 1;
  }
  return {unit, header.resolution * unit, options.limits, options.file_name, &repetition};
}

}  // namespace

Model read(std::string_view text, const ReadOptions& options, Report& report) {
  const File file(text, options, report);
  const Entities entities(file, report);
  Repetition repetition(entities, options);
  const Contents contents = contents_of(entities, report);
  check_links(entities, report);
  const AttributeIndex attributes(entities, report);
  const Measures measures = measures_of(file.header(), options, repetition, report);
  Model model = ModelReader(entities, contents, attributes, measures, report).read();
  model.provenance = provenance_of(entities, attributes, measures.unit);
  return model;
}

}  // namespace tenon::sat
