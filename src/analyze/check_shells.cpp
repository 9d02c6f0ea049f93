#include <fmt/core.h>

#include <algorithm>

#include "analyze/checks.hpp"
#include "analyze/shape_mass.hpp"
#include "model/bounds.hpp"

namespace tenon::analyze {
namespace {

struct Membership {
  const Shell* shell = nullptr;
  bool solid = false;
  int count = 0;
};

Table<Face, Membership> memberships(const Brep& brep) {
  Table<Face, Membership> members(brep.faces.size());
  for (const Body& body : brep.bodies) {
    for (const Shell& shell : body.shells) {
      for (const Id<Face> face : shell.faces) members[face] = {&shell, body.solid, members[face].count + 1};
    }
  }
  return members;
}

void check_edge(const Subject& subject, const Table<Face, Membership>& members, Id<Edge> id, Report& report) {
  const Brep& brep = subject.brep;
  const Edge& edge = brep.edges[id];
  const std::span<const EdgeUse> uses = subject.uses[id];
  const Source source = subject.source_of(id);
  if (uses.empty()) return fail(report, "topology-invalid", source, "an edge belongs to no face");
  if (edge.is_pole()) return;

  const auto place = [&] { return describe(point_at(brep.curves[edge.curve], edge.range.middle())); };
  const auto runs_backwards = [&](const EdgeUse& use) {
    return coedge_at(brep, use).reversed != brep.faces[use.face].reversed;
  };
  const Membership& first = members[uses[0].face];
  if (uses.size() > 2) {
    (first.solid ? fail : warn)(report, "edge-non-manifold", source,
                                fmt::format("{} faces meet at the edge through {}", uses.size(), place()), {});
  } else if (uses.size() == 1) {
    if (!first.solid) return;
    fail(report, "solid-open", source,
         fmt::format("a solid has a face on only one side of the edge through {}", place()));
  } else if (members[uses[1].face].shell != first.shell) {
    fail(report, "topology-invalid", source, fmt::format("two shells share the edge through {}", place()));
  } else if (runs_backwards(uses[0]) == runs_backwards(uses[1])) {
    fail(report, "faces-misoriented", brep.faces[uses[0].face].attributes.source,
         fmt::format("the face and its neighbour {} face opposite ways at the edge through {}",
                     brep.faces[uses[1].face].attributes.source.label(), place()));
  }
}

Distribution volume_of(const Subject& subject, const Shell& shell) {
  Box box;
  for (const Id<Face> face : shell.faces) box.add(hull_box(subject.brep, subject.brep.faces[face]));
  const Distribution rough = enclosed_volume(subject.brep, shell.faces, box, 1e-3);
  return std::abs(rough.amount) > rough.error ? rough : enclosed_volume(subject.brep, shell.faces, box, 1e-9);
}

}  // namespace

void check_edge_uses(const Subject& subject, Report& report) {
  const Brep& brep = subject.brep;
  const Table<Face, Membership> members = memberships(brep);
  for (const Id<Face> face : brep.faces.ids()) {
    if (members[face].count == 1) continue;
    fail(report, "topology-invalid", brep.faces[face].attributes.source,
         fmt::format("the face is in {} shells", members[face].count));
  }
  for (const Id<Edge> edge : brep.edges.ids()) check_edge(subject, members, edge, report);
}

void check_solid(const Subject& subject, const Body& body, Report& report) {
  const Brep& brep = subject.brep;
  Box room;  // for voids
  if (body.shells.size() > 1)
    room = tight_box(brep, body.shells[0].faces).padded(subject.allowance(max_tolerance(brep)));
  for (const Shell& shell : body.shells) {
    if (shell.faces.empty()) {
      fail(report, "topology-invalid", body.attributes.source, "a shell has no faces");
      continue;
    }
    const bool is_void = &shell != body.shells.data();
    const Source source = brep.faces[shell.faces[0]].attributes.source;
    const std::string which = fmt::format("the {} with this face", is_void ? "void" : "solid");
    const Distribution volume = volume_of(subject, shell);
    if (!(std::abs(volume.amount) > volume.error)) {
      warn(report, "shell-no-volume", source,
           fmt::format("{} encloses {:.3g} mm^3, which its gaps leave in doubt", which, volume.amount));
    } else if ((volume.amount < 0) != is_void) {
      fail(report, "shell-inside-out", source, which + " is inside out");
    }
    if (!is_void) continue;
    const Box box = tight_box(brep, shell.faces);
    if (!room.contains(box.min) || !room.contains(box.max)) {
      fail(report, "void-outside-solid", source, which + " reaches outside its solid");
    }
  }
}

}  // namespace tenon::analyze
