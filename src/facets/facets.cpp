#include "facets/facets.hpp"

#include <fmt/core.h>

#include <optional>
#include <utility>

#include "base/parallel.hpp"
#include "facets/as_mesh.hpp"
#include "facets/cracks.hpp"
#include "facets/flat_shell.hpp"
#include "facets/gather.hpp"
#include "facets/nesting.hpp"
#include "facets/pairing.hpp"
#include "facets/recognize.hpp"
#include "model/brep_append.hpp"

namespace tenon::facets {
namespace {

void drop_repeats(std::vector<Hull>& hulls, Report& report) {
  std::size_t triangles = 0;
  std::erase_if(hulls, [&](const Hull& hull) {
    const bool repeated = std::ranges::all_of(hull.skin.origins, &Origin::repeated);
    if (repeated) triangles += hull.skin.triangle_count();
    return repeated;
  });
  if (triangles == 0) return;
  warn(report, "facets-duplicate", {}, fmt::format("left out {} triangles that repeat others", triangles));
}

void report_sides(std::span<const Polyhedron> bodies, Report& report) {
  std::size_t turned = 0, doubled = 0;
  for (const Polyhedron& body : bodies) {
    for (const Skin& shell : body.shells) {
      turned += std::ranges::count(shell.origins, true, &Origin::turned);
      if (!body.solid) doubled += std::ranges::count(shell.origins, true, &Origin::doubled);
    }
  }
  if (turned > 0) {
    inform(report, "faces-turned", {}, fmt::format("turned {} triangles to agree with their shells", turned));
  }
  if (doubled > 0) {
    inform(report, "facets-two-sided", {},
           fmt::format("{} triangles lie back to back with others; each side is kept, as a sheet", doubled));
  }
}

std::vector<Polyhedron> find_bodies(Skin skin, const Looks& looks, const Rounding& rounding, const Healing& options,
                                    Report& report) {
  const Box box = box_of(skin.points);
  collapse_needles(skin, 1e-7 * box.diagonal());
  std::vector<Index> sides = sides_by_edge(skin);
  if (options.level != Healing::Level::off) {
    close_cracks(skin, sides, rounding.tolerance(box), options.max_repair.value_or(1e-3 * box.diagonal()), report);
  }
  pair_sides(skin, std::move(sides), looks, report);
  std::vector<Hull> hulls = split_into_shells(std::move(skin), rounding, report);
  if (options.level == Healing::Level::full) drop_repeats(hulls, report);
  std::vector<Polyhedron> bodies = nest(std::move(hulls), looks, rounding, report);
  report_sides(bodies, report);
  return bodies;
}

/// For each shell of each body, or nothing if there are more than the options allow.
std::optional<std::vector<std::vector<Flats>>> find_all_flats(std::span<const Polyhedron> bodies, const Looks& looks,
                                                              const Rounding& rounding, const Healing& options) {
  const Merging merging = options.level == Healing::Level::off ? Merging::within_polygons : Merging::across_polygons;
  std::uint64_t left = options.max_facet_faces;
  std::vector<std::vector<Flats>> all;
  for (const Polyhedron& body : bodies) {
    std::vector<Flats>& own = all.emplace_back();
    for (const Skin& shell : body.shells) {
      own.push_back(find_flats(shell, looks, rounding.tolerance(box_of(shell.points)), merging, left));
      if (own.back().all.size() > left) return std::nullopt;
      left -= own.back().all.size();
    }
  }
  return all;
}

/// Sums up how far the merged faces are from the points that they stand for.
struct Merged {
  std::size_t triangles = 0, faces = 0;
  double deviation = 0;

  void add(const Skin& shell, const Flats& flats) {
    triangles += shell.triangle_count();
    faces += flats.all.size();
    for (Index side = 0; side < shell.side_count(); ++side) {
      const Flat& flat = flats.all[flats.of_triangle[side / 3]];
      deviation = std::max(deviation, std::abs(dot(shell.points[shell.from(side)] - flat.center, flat.normal)));
    }
  }
};

Brep build_bodies(std::span<const Polyhedron> bodies, std::span<const std::vector<Flats>> flats, const Looks& looks,
                  std::vector<std::optional<Brep>> curved, Report& report) {
  Brep brep;
  Merged merged;
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    if (i < curved.size() && curved[i]) {
      append(brep, std::move(*curved[i]));
      continue;
    }
    Body body{bodies[i].solid, {}, bodies[i].attributes};
    for (std::size_t k = 0; k < bodies[i].shells.size(); ++k) {
      body.shells.push_back(add_flat_shell(bodies[i].shells[k], flats[i][k], looks, body.attributes, brep));
      merged.add(bodies[i].shells[k], flats[i][k]);
    }
    brep.bodies.add(std::move(body));
  }
  if (merged.faces < merged.triangles) {
    inform(report, "facets-merged", {},
           fmt::format("{} triangles are {} flat faces to within {:.2g} mm", merged.triangles, merged.faces,
                       merged.deviation),
           merged.deviation);
  }
  return brep;
}

}  // namespace

std::variant<Brep, TriangleMesh> solidify(std::vector<FacetSet> sets, const Healing& options, const FaceBuilder& build,
                                          Report& report) {
  const Rounding rounding(sets);
  Looks looks;
  Skin skin = gather(std::move(sets), rounding, looks, report);
  std::vector<Polyhedron> bodies = find_bodies(std::move(skin), looks, rounding, options, report);
  const auto flats = find_all_flats(bodies, looks, rounding, options);
  if (!flats) {
    TriangleMesh mesh = as_mesh(std::move(bodies), looks);
    (options.recognize ? warn : inform)(
        report, "facets-kept-as-mesh", {},
        fmt::format("{} triangles stay a mesh, since they would be more than {} faces; the setting "
                    "heal.facets.max.faces raises that",
                    mesh.triangles.size(), options.max_facet_faces),
        {});
    return mesh;
  }
  std::vector<std::optional<Brep>> curved(options.recognize ? bodies.size() : 0);
  std::vector<Report> reports(curved.size());
  parallel_for(curved.size(), [&](std::size_t i) {
    curved[i] = recognize(bodies[i], (*flats)[i], looks, rounding, options.recognize_tolerance, build, reports[i]);
  });
  for (Report& own : reports) append(report, std::move(own));
  return build_bodies(bodies, *flats, looks, std::move(curved), report);
}

std::vector<LinkedBody> link_if_too_many(std::vector<FacetSet> sets, const Healing& options, Report& report) {
  const Rounding rounding(sets);
  Looks looks;
  std::vector<Polyhedron> bodies =
      find_bodies(gather(std::move(sets), rounding, looks, report), looks, rounding, options, report);
  if (find_all_flats(bodies, looks, rounding, options)) return {};
  return as_linked(std::move(bodies), looks);
}

}  // namespace tenon::facets
