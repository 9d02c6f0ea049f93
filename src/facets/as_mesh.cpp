#include "facets/as_mesh.hpp"

#include <utility>

namespace tenon::facets {
namespace {

void add_shell(Skin shell, const Looks& looks, const Attributes& body, TriangleMesh& mesh) {
  const auto base = static_cast<Index>(mesh.points.size()), first = static_cast<Index>(mesh.triangles.size());
  if (base == 0) {
    mesh.points = std::move(shell.points);
  } else {
    mesh.points.insert(mesh.points.end(), shell.points.begin(), shell.points.end());
  }
  std::vector<Index> order = parallel_map(shell.triangle_count(), [](Index triangle) { return triangle; });
  const auto look_of = [&](Index triangle) { return shell.origins[triangle].look; };
  if (!std::ranges::is_sorted(shell.origins, {}, &Origin::look)) std::ranges::stable_sort(order, {}, look_of);
  for (auto run = order.begin(), end = run; run != order.end(); run = end) {
    end = std::ranges::upper_bound(run, order.end(), look_of(*run), {}, look_of);
    mesh.patches.push_back({first + static_cast<Index>(run - order.begin()), static_cast<Index>(end - run),
                            looks.of_face(look_of(*run), body)});
  }
  mesh.triangles.resize(first + order.size());
  parallel_blocks(order.size(), kItemsInTask, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Index* const corners = &shell.corners[3 * std::size_t{order[i]}];
      mesh.triangles[first + i] = {base + corners[0], base + corners[1], base + corners[2]};
    }
  });
}

LinkedShell as_linked(Skin shell, const Looks& looks, const Attributes& body) {
  LinkedShell linked{std::move(shell.points), std::move(shell.corners), std::move(shell.mates), {}};
  const auto look_of = [](const Origin& origin) { return origin.look; };
  for_each_run(std::span(shell.origins), look_of, [&](std::span<const Origin> run) {
    linked.runs.push_back({static_cast<Index>(run.data() - shell.origins.data()), looks.of_face(run[0].look, body)});
  });
  return linked;
}

}  // namespace

TriangleMesh as_mesh(std::vector<Polyhedron> bodies, const Looks& looks) {
  std::size_t triangles = 0;
  for (const Polyhedron& body : bodies) {
    for (const Skin& shell : body.shells) triangles += shell.triangle_count();
  }
  TriangleMesh mesh;
  bulk_reserve(mesh.triangles, triangles);
  for (Polyhedron& body : bodies) {
    const auto first = static_cast<Index>(mesh.patches.size());
    for (Skin& shell : body.shells) add_shell(std::move(shell), looks, body.attributes, mesh);
    mesh.bodies.push_back(
        {first, static_cast<Index>(mesh.patches.size() - first), body.solid, std::move(body.attributes)});
  }
  return mesh;
}

std::vector<LinkedBody> as_linked(std::vector<Polyhedron> bodies, const Looks& looks) {
  static_assert(LinkedShell::kFree == kNone);
  std::vector<LinkedBody> linked;
  for (Polyhedron& body : bodies) {
    LinkedBody& own = linked.emplace_back(LinkedBody{body.solid, {}, body.attributes});
    for (Skin& shell : body.shells) own.shells.push_back(as_linked(std::move(shell), looks, body.attributes));
  }
  return linked;
}

}  // namespace tenon::facets
