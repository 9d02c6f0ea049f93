#include "sat/read/entities.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <initializer_list>

#include "base/parallel.hpp"

namespace tenon::sat::in {
namespace {

constexpr auto kKindNames =
    std::to_array<std::string_view>({"body", "lump", "shell", "subshell", "face", "loop", "wire", "coedge", "edge",
                                     "vertex", "point", "curve", "surface", "pcurve", "transform", "attrib"});

constexpr int kHasShellWires = 107, kHasEdgeParameters = 500;

Kind kind_of(std::string_view type) {
  const std::string_view base = type.substr(type.rfind('-') + 1);
  return static_cast<Kind>(std::ranges::find(kKindNames, base) - kKindNames.begin());
}

class Decoder {
 public:
  Decoder(const File& file, const Table<Record, Kind>& kinds, Ref id, Report& report)
      : file_(file), kinds_(kinds), record_(file.records()[id]), in_(file, id), report_(report), own_{kinds[id]} {}

  Entity decode() {
    try {
      if (own_.kind <= Kind::vertex) read_topology();
      if (own_.kind == Kind::attrib) read_attribute();
    } catch (const BadRecord& fault) {
      own_.broken = true;
      const auto note = own_.kind == Kind::attrib ? warn : fail;
      note(report_, "sat-invalid-record", record_.source(), fault.what(), {});
    }
    return own_;
  }

 private:
  /// With no kinds, any will do.
  Ref link(std::string_view role, std::initializer_list<Kind> wanted) {
    const std::int64_t number = in_.pointer();
    if (number == -1) return {};
    const Ref target = file_.find(number);
    if (target && (wanted.size() == 0 || std::ranges::count(wanted, kinds_[target]) > 0)) return target;
    // Nothing is lost with an attribute, nor with the way back to an owner.
    const bool vital = own_.kind != Kind::attrib && role != "attribute" && role != "owner";
    own_.broken = own_.broken || vital;
    (vital ? fail : warn)(report_, "sat-invalid-pointer", record_.source(),
                          fmt::format("the {}'s {} is ${}, which {}", name_of(own_.kind), role, number,
                                      target ? fmt::format("is a {}", name_of(kinds_[target])) : "is not in the file"),
                          {});
    return {};
  }
  Ref link(Kind wanted) { return link(name_of(wanted), {wanted}); }
  Ref next() { return link("successor", {own_.kind}); }

  void read_attribute() {
    own_.attribute = link("attribute", {Kind::attrib});
    own_.next = next();
    own_.previous = link("predecessor", {Kind::attrib});
    own_.owner = link("owner", {});
  }

  void read_topology() {
    Fields common = in_;
    own_.attribute = link("attribute", {Kind::attrib});
    in_ = common.skip_common();
    own_.tolerant =
        record_.type == "tedge-edge" || record_.type == "tcoedge-coedge" || record_.type == "tvertex-vertex";
    switch (own_.kind) {
      case Kind::body:
        own_.child = link(Kind::lump);
        own_.wire = link(Kind::wire);
        own_.geometry = link(Kind::transform);
        return;
      case Kind::lump:
        return read_member(Kind::shell, {Kind::body});
      case Kind::loop:
        return read_member(Kind::coedge, {Kind::face});
      case Kind::wire:
        return read_member(Kind::coedge, {Kind::body, Kind::shell, Kind::subshell});
      case Kind::shell:
        read_shell();
        own_.owner = link("owner", {Kind::lump});
        return;
      case Kind::subshell:
        own_.owner = link("owner", {Kind::shell, Kind::subshell});
        return read_shell();
      case Kind::face:
        return read_face();
      case Kind::coedge:
        return read_coedge();
      case Kind::edge:
        return read_edge();
      default:
        return read_vertex();
    }
  }

  void read_member(Kind child, std::initializer_list<Kind> owners) {
    own_.next = next();
    own_.child = link(child);
    own_.owner = link("owner", owners);
  }

  void read_shell() {
    own_.next = next();
    own_.subshell = link(Kind::subshell);
    own_.child = link(Kind::face);
    if (file_.header().version >= kHasShellWires) own_.wire = link(Kind::wire);
  }

  void read_face() {
    read_member(Kind::loop, {Kind::shell});
    own_.subshell = link(Kind::subshell);
    own_.geometry = link(Kind::surface);
    own_.reversed = in_.flag("forward", "reversed");
    own_.double_sided = !in_.peek().empty() && in_.flag("single", "double");
    if (own_.double_sided) in_.flag("out", "in");
  }

  void read_coedge() {
    own_.next = next();
    own_.previous = link("predecessor", {Kind::coedge});
    own_.partner = link("partner", {Kind::coedge});
    own_.child = link(Kind::edge);
    own_.reversed = in_.flag("forward", "reversed");
    own_.owner = link("owner", {Kind::loop, Kind::wire, Kind::shell});
    own_.geometry = link(Kind::pcurve);
    if (own_.tolerant) own_.range = {in_.number(), in_.number()};
  }

  void read_edge() {
    const bool has_parameters = file_.header().version >= kHasEdgeParameters;
    own_.start = link(Kind::vertex);
    if (has_parameters) own_.range.min = in_.number();
    own_.end = link(Kind::vertex);
    if (has_parameters) own_.range.max = in_.number();
    own_.owner = link("owner", {Kind::coedge});
    own_.geometry = link(Kind::curve);
    own_.reversed = in_.flag("forward", "reversed");
    if (has_parameters) in_.string();  // whether it is convex
    if (own_.tolerant) read_tolerance();
  }

  void read_vertex() {
    own_.owner = link("owner", {Kind::edge, Kind::wire});
    own_.geometry = link(Kind::point);
    if (own_.tolerant) read_tolerance();
  }

  /// Later versions put a box before it, and ShapeManager has up to three for a vertex, of which -1 is one not known.
  void read_tolerance() {
    if (in_.accept("T")) {
      in_.vector();
      in_.vector();
    }
    in_.accept("F");
    own_.tolerance = std::max(0.0, in_.number());
    for (int more = 0; more < 2 && own_.kind == Kind::vertex && in_.at_number(); ++more) {
      own_.tolerance = std::max(own_.tolerance, in_.number());
    }
  }

  const File& file_;
  const Table<Record, Kind>& kinds_;
  const Record& record_;
  Fields in_;
  Report& report_;
  Entity own_;
};

}  // namespace

std::string_view name_of(Kind kind) {
  return kind == Kind::other ? "record of another kind" : kKindNames[static_cast<std::size_t>(kind)];
}

Entities::Entities(const File& file, Report& report) : file_(file), entities_(file.records().size()) {
  Table<Record, Kind> kinds;
  for (const Record& record : file.records()) kinds.add(kind_of(record.type));
  constexpr std::size_t kBlock = 4096;
  std::vector<Report> reports(kinds.size() / kBlock + 1);
  parallel_for(reports.size(), [&](std::size_t block) {
    for (std::size_t i = block * kBlock; i < std::min((block + 1) * kBlock, kinds.size()); ++i) {
      entities_[Ref(i)] = Decoder(file, kinds, Ref(i), reports[block]).decode();
    }
  });
  for (Report& more : reports) append(report, std::move(more));
}

}  // namespace tenon::sat::in
