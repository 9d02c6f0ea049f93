#include "heal/heal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "base/parallel.hpp"
#include "base/progress.hpp"
#include "heal/bodies.hpp"
#include "heal/boundary.hpp"
#include "heal/build_faces.hpp"
#include "heal/duplicates.hpp"
#include "heal/facets.hpp"
#include "heal/finish.hpp"
#include "heal/manifold.hpp"
#include "heal/primitives.hpp"
#include "heal/screen.hpp"
#include "heal/sew.hpp"
#include "heal/simplify.hpp"
#include "heal/smooth_edges.hpp"
#include "heal/stray_trims.hpp"

namespace tenon::heal {
namespace {

/// Nothing stands for a face that is lost.
using ReadyFaces = std::vector<std::optional<ReadyFace>>;

/// Each face by itself: recognised, and its loops chained.
ReadyFaces prepare_faces(std::vector<DraftFace> drafts, const Limits& limits, Report& report) {
  struct Outcome {
    Simplified simplified;
    Report report;
  };
  auto faces = bulk_vector<std::optional<ReadyFace>>(drafts.size());
  std::vector<Outcome> outcomes(drafts.size());
  parallel_for(drafts.size(), [&](std::size_t i) {
    DraftFace& draft = drafts[i];
    if (draft.loops.empty() && frame_of(draft.surface) == nullptr) {
      draft.loops = {box_outline(draft.surface, domain_of(draft.surface))};
      draft.outline = Outline::directed;
    }
    const Limits own = limits.for_face(draft);
    if (limits.forced) project_stray_trims(draft, own, outcomes[i].report);
    if (limits.repairs.recognize) outcomes[i].simplified = simplify(draft, own);
    Chart chart(draft.surface, own.point);
    try {
      prepare_boundary(draft, chart, own, outcomes[i].report);
      faces[i] = ReadyFace{std::move(draft), std::move(chart), own};
    } catch (const BadFace& fault) {
      report_lost(fault, draft.attributes.source, outcomes[i].report);
    }
  });

  Simplified all;
  for (Outcome& outcome : outcomes) {
    append(report, std::move(outcome.report));
    const Simplified& own = outcome.simplified;
    all = {all.surfaces + own.surfaces, all.curves + own.curves, std::max(all.deviation, own.deviation)};
  }
  if (all.surfaces + all.curves > 0) {
    inform(report, "shapes-recognized", {},
           fmt::format("{} spline surfaces and {} spline curves are analytic to within {:.2g} mm", all.surfaces,
                       all.curves, all.deviation),
           all.deviation);
  }
  return faces;
}

Sewn sewn_together(std::span<const ReadyFace* const> faces, const Limits& limits) {
  Sewn sewn{Patchwork(faces), {}};
  if (limits.repairs.sew) sew(sewn.work, limits, sewn.report);
  return sewn;
}

bool is_closed(const Patchwork& work) {
  return std::ranges::none_of(work.use_counts(), [](int uses) { return uses % 2 == 1; });
}

/// A group that closes by itself is kept from the faces that it touches. All other faces are sewn together.
std::vector<Sewn> sew_by_group(std::span<const ReadyFace* const> faces, std::span<const FaceGroup> groups,
                               const Limits& limits) {
  std::vector<std::vector<const ReadyFace*>> members(groups.size());
  for (const ReadyFace* face : faces) {
    if (face->draft.group >= 0) members[face->draft.group].push_back(face);
  }
  std::vector<std::optional<Sewn>> apart(groups.size());
  parallel_for(groups.size(), [&](std::size_t i) {
    Sewn sewn = sewn_together(members[i], limits);
    if (groups[i].solid || members[i].size() == faces.size() || is_closed(sewn.work)) apart[i] = std::move(sewn);
  });
  std::vector<const ReadyFace*> rest;
  for (const ReadyFace* face : faces) {
    if (face->draft.group < 0 || !apart[face->draft.group]) rest.push_back(face);
  }
  std::vector<Sewn> all;
  for (std::optional<Sewn>& sewn : apart) {
    if (sewn) all.push_back(std::move(*sewn));
  }
  all.push_back(sewn_together(rest, limits));
  return all;
}

/// A duplicate may have taken an edge from its true mate, so the faces are sewn again without it.
Sheetwork join_faces(const ReadyFaces& faces, std::span<const FaceGroup> groups, const Limits& limits, Report& report) {
  std::vector<const ReadyFace*> wanted;
  wanted.reserve(faces.size());
  for (const std::optional<ReadyFace>& face : faces) {
    if (face) wanted.push_back(&*face);
  }
  constexpr int kMostAttempts = 8;
  for (int count = 1;; ++count) {
    Report attempt;
    Sheetwork sheets = build_faces(sew_by_group(wanted, groups, limits), attempt);
    std::vector<const ReadyFace*> redundant;
    if (limits.repairs.drop_duplicates && count < kMostAttempts) redundant = find_duplicates(sheets, limits, report);
    if (redundant.empty()) {
      append(report, std::move(attempt));
      return sheets;
    }
    std::ranges::sort(redundant);
    std::erase_if(wanted, [&](const ReadyFace* face) { return std::ranges::binary_search(redundant, face); });
  }
}

}  // namespace

Brep heal(Draft draft, const Healing& options, Report& report) {
  screen(draft, report);
  return heal_screened(std::move(draft), options, report);
}

Brep heal_screened(Draft draft, const Healing& options, Report& report) {
  const Limits limits(draft, options);
  ReadyFaces faces = prepare_faces(std::move(draft.faces), limits, report);
  Sheetwork sheets = join_faces(faces, draft.groups, limits, report);
  separate_shells(sheets.brep, report);
  add_vertices_and_tolerances(sheets.brep, limits, report);
  add_bodies(sheets, draft.groups, report);
  parallel_blocks(faces.size(), 256, [&](std::size_t begin, std::size_t end) {  // one thread is slow to free them
    for (std::size_t i = begin; i < end; ++i) faces[i].reset();
  });
  add_facets(std::move(draft.facets), options, sheets.brep, report);
  mark_smooth_edges(sheets.brep, options.smooth_angle);
  sheets.brep.wires = std::move(draft.wires);
  sheets.brep.points = std::move(draft.points);
  return std::move(sheets.brep);
}

void heal(Model& model, const Healing& options, Report& report) {
  const Stage stage("healing");
  screen(model, report);
  std::vector<Report> reports(model.parts.size());
  parallel_for(model.parts.size(), [&](std::size_t i) {
    Part& part = model.parts[Id<Part>(i)];
    if (!std::holds_alternative<Draft>(part.shape)) return;
    heal_part(part, options, reports[i]);
    for (Diagnostic& note : reports[i]) {
      if (note.entity.empty()) note.entity = part.attributes.source.label();
    }
  });
  for (Report& own : reports) append(report, std::move(own));
  add_primitive_faces(model, report);
  for (Part& part : model.parts) {
    auto* tree = std::get_if<CsgTree>(&part.shape);
    if (tree != nullptr && tree->boundary) mark_smooth_edges(*tree->boundary, options.smooth_angle);
  }
}

}  // namespace tenon::heal
