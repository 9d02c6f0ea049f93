#include "heal/shells.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/parallel.hpp"
#include "model/face_integral.hpp"

namespace tenon::heal {
namespace {

struct Walk {
  Shell shell;
  bool closed = true;
  std::vector<Id<Edge>> twisted;  ///< Edges whose two faces cannot be made to agree.
  std::size_t turned = 0;
};

/// Spreads from one face to all that are joined to it, turning each to run against its neighbour on their edge.
Walk walk_from(Id<Face> first, Brep& brep, const EdgeUses& uses, std::vector<bool>& reached) {
  const auto runs_backwards = [&](const EdgeUse& use) {
    return coedge_at(brep, use).reversed != brep.faces[use.face].reversed;
  };
  Walk walk{{{first}}};
  reached[first.index] = true;
  for (std::size_t next = 0; next < walk.shell.faces.size(); ++next) {
    const Id<Face> face = walk.shell.faces[next];
    for (const Loop& loop : brep.faces[face].loops) {
      for (const Coedge& coedge : loop) {
        const std::span<const EdgeUse> pair = uses[coedge.edge];
        if (pair.size() != 2) {
          walk.closed = walk.closed && brep.edges[coedge.edge].is_pole();
          continue;
        }
        const Id<Face> other = pair[0].face == face ? pair[1].face : pair[0].face;
        const bool agree = runs_backwards(pair[0]) != runs_backwards(pair[1]);
        if (reached[other.index]) {
          if (!agree && &coedge == &coedge_at(brep, pair[0])) walk.twisted.push_back(coedge.edge);
          continue;
        }
        reached[other.index] = true;
        walk.shell.faces.push_back(other);
        if (agree) continue;
        brep.faces[other].reversed = !brep.faces[other].reversed;
        ++walk.turned;
      }
    }
  }
  std::ranges::sort(walk.shell.faces);
  return walk;
}

/// Zero where the shell is no thicker than the gaps that it bridges, like two faces back to back.
double signed_volume(const Brep& brep, const Shell& shell) {
  Box box;
  double gap = 0;
  for (const Id<Face> face : shell.faces) {
    for (const Coedge& coedge : brep.faces[face].loops[0]) {
      box.add(brep.vertices[brep.start_of(coedge)].point);
      gap = std::max(gap, brep.edges[coedge.edge].tolerance);
    }
  }
  FaceIntegral total;
  for (const double accuracy : {1e-3, 1e-9}) {
    std::vector<FaceIntegral> integrals(shell.faces.size());
    parallel_for(integrals.size(), [&](std::size_t i) {
      integrals[i] = integrate_face(brep, brep.faces[shell.faces[i]], box.center(), accuracy);
    });
    total = {};
    for (const FaceIntegral& integral : integrals) {
      total.area += integral.area;
      total.volume += integral.volume;
    }
    const double size = std::max(box.diagonal(), std::sqrt(total.area));
    if (std::abs(total.volume) > total.area * std::max(3 * accuracy * size, gap / 20)) return total.volume;
  }
  return 0;
}

}  // namespace

void turn_over(Brep& brep, const Shell& shell) {
  for (const Id<Face> face : shell.faces) brep.faces[face].reversed = !brep.faces[face].reversed;
}

std::vector<OrientedShell> orient_shells(Brep& brep, Report& report) {
  const EdgeUses uses(brep);
  std::vector<bool> reached(brep.faces.size());
  std::vector<Walk> walks;
  for (const Id<Face> face : brep.faces.ids()) {
    if (!reached[face.index]) walks.push_back(walk_from(face, brep, uses, reached));
  }
  std::vector<OrientedShell> shells(walks.size());
  parallel_for(walks.size(), [&](std::size_t i) {
    if (walks[i].closed && walks[i].twisted.empty()) shells[i].volume = signed_volume(brep, walks[i].shell);
  });
  for (std::size_t i = 0; i < walks.size(); ++i) {
    const Walk& walk = walks[i];
    const std::size_t count = walk.shell.faces.size();
    if (shells[i].volume < 0 || (shells[i].volume == 0 && 2 * walk.turned > count)) turn_over(brep, walk.shell);
    shells[i] = {walk.shell, std::abs(shells[i].volume)};
    for (const Id<Edge> edge : walk.twisted) {
      const EdgeUse& use = uses[edge][1];
      brep.faces[use.face].loops[use.loop][use.position].edge = brep.edges.add(brep.edges[edge]);
      warn(report, "shell-one-sided", brep.edges[edge].source,
           fmt::format("left this edge open, since the {} faces of its shell could not all face one way", count));
    }
  }
  return shells;
}

}  // namespace tenon::heal
