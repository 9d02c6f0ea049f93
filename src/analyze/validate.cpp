#include "analyze/validate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <limits>
#include <map>
#include <utility>
#include <vector>

#include "analyze/checks.hpp"
#include "base/parallel.hpp"
#include "model/bounds.hpp"

namespace tenon::analyze {
namespace {

/// Runs the checks in parallel, and appends their findings in order.
void check_each(std::size_t count, Report& report, const std::function<void(std::size_t, Report&)>& check) {
  std::vector<Report> reports(count);
  parallel_for(count, [&](std::size_t i) { check(i, reports[i]); });
  for (Report& more : reports) append(report, std::move(more));
}

void check_brep(const Brep& brep, Report& report) {
  const Subject subject(brep);
  check_edge_uses(subject, report);
  check_each(brep.faces.size(), report, [&](std::size_t i, Report& own) {
    check_curves(subject, brep.faces[Id<Face>(i)], own);
    check_region(subject, brep.faces[Id<Face>(i)], own);
  });
  check_each(brep.bodies.size(), report, [&](std::size_t i, Report& own) {
    if (const Body& body = brep.bodies[Id<Body>(i)]; body.solid) check_solid(subject, body, own);
  });
  check_tolerances(subject, report);
  check_free_edges(subject, report);
}

/// A size that could not be worked out is among the largest.
std::optional<double> rank_of(const Diagnostic& finding) {
  return finding.size && std::isnan(*finding.size) ? kInfinity : finding.size;
}

/// Errors first, and then by code. Of each code it keeps the largest findings, or for free edges the first.
Report abridged(Report findings) {
  std::map<std::pair<Severity, std::string>, Report, std::greater<>> kinds;
  for (Diagnostic& finding : findings) kinds[{finding.severity, finding.code}].push_back(std::move(finding));
  Report report;
  for (auto& [kind, list] : kinds) {
    const auto& [severity, code] = kind;
    if (code != "free-edges") std::ranges::stable_sort(list, std::greater{}, rank_of);
    if (const std::size_t count = list.size(); count > kMostListed) {
      list.resize(kMostListed);
      list.push_back({severity, code, {}, fmt::format("{} more of this kind are not listed", count - kMostListed)});
    }
    append(report, std::move(list));
  }
  return report;
}

void add_statistics(const Model& model, Report& report) {
  std::vector<double> tolerances;
  double widest_edge = -1, widest_vertex = 0;
  Source source;
  for (const Part& part : model.parts) {
    const Brep* brep = part.brep();
    if (brep == nullptr) continue;
    for (const Vertex& vertex : brep->vertices) widest_vertex = std::max(widest_vertex, vertex.tolerance);
    for (const Edge& edge : brep->edges) tolerances.push_back(edge.tolerance);
    for (const Face& face : brep->faces) {
      for (const Loop& loop : face.loops) {
        for (const Coedge& use : loop) {
          const Edge& edge = brep->edges[use.edge];
          if (edge.tolerance <= widest_edge) continue;
          widest_edge = edge.tolerance;
          source = edge.source.prefix != 0 ? edge.source : face.attributes.source;
        }
      }
    }
  }
  if (tolerances.empty()) return;
  std::ranges::sort(tolerances);
  inform(report, "tolerance-statistics", source,
         fmt::format("of {} edges, half have a tolerance within {:.3g} mm and 95% within {:.3g} mm; the widest, here, "
                     "has {:.3g} mm, and the widest vertex {:.3g} mm",
                     tolerances.size(), tolerances[tolerances.size() / 2], tolerances[tolerances.size() * 95 / 100],
                     tolerances.back(), widest_vertex),
         std::max(tolerances.back(), widest_vertex));
}

}  // namespace

Subject::Subject(const Brep& judged) : brep(judged), uses(judged) {
  std::vector<Id<Face>> faces(brep.faces.size());
  for (const Id<Face> face : brep.faces.ids()) faces[face.index] = face;
  const Box box = tight_box(brep, faces);
  if (box.empty()) return;
  size = box.diagonal();
  rounding = 1e-9 * size + 256 * std::numeric_limits<double>::epsilon() * length(box.center());
}

Source Subject::source_of(Id<Edge> edge) const {
  const Source own = brep.edges[edge].source;
  return own.prefix != 0 || uses[edge].empty() ? own : brep.faces[uses[edge][0].face].attributes.source;
}

std::string describe(const Vec3& point) { return fmt::format("({:.7g}, {:.7g}, {:.7g})", point.x, point.y, point.z); }

Report validate(const Model& model) {
  Report findings;
  check_each(model.parts.size(), findings, [&](std::size_t i, Report& own) {
    if (const Brep* brep = model.parts[Id<Part>(i)].brep()) check_brep(*brep, own);
    if (const auto* tree = std::get_if<CsgTree>(&model.parts[Id<Part>(i)].shape)) {
      for (const auto& [node, sweep] : tree->sweeps) check_brep(sweep, own);
    }
  });
  check_trees_and_meshes(model, findings);
  Report report = abridged(std::move(findings));
  add_statistics(model, report);
  return report;
}

}  // namespace tenon::analyze
