#include "facets/as_mesh.hpp"

#include <numeric>
#include <utility>

namespace tenon::facets {
namespace {

void add_shell(const Skin& shell, const Looks& looks, const Attributes& body, TriangleMesh& mesh) {
  const auto base = static_cast<Index>(mesh.points.size());
  mesh.points.insert(mesh.points.end(), shell.points.begin(), shell.points.end());
  std::vector<Index> order(shell.triangle_count());
  std::iota(order.begin(), order.end(), 0);
  const auto look_of = [&](Index triangle) { return shell.origins[triangle].look; };
  if (!std::ranges::is_sorted(order, {}, look_of)) std::ranges::stable_sort(order, {}, look_of);
  for_each_run(std::span(order), look_of, [&](std::span<const Index> run) {
    mesh.patches.push_back({static_cast<Index>(mesh.triangles.size()), static_cast<Index>(run.size()),
                            looks.of_face(look_of(run[0]), body)});
    for (const Index triangle : run) {
      const Index side = 3 * triangle;
      mesh.triangles.push_back({base + shell.from(side), base + shell.to(side), base + shell.apex(side)});
    }
  });
}

}  // namespace

TriangleMesh as_mesh(std::vector<Polyhedron> bodies, const Looks& looks) {
  std::size_t triangles = 0;
  for (const Polyhedron& body : bodies) {
    for (const Skin& shell : body.shells) triangles += shell.triangle_count();
  }
  TriangleMesh mesh;
  mesh.triangles.reserve(triangles);
  for (Polyhedron& body : bodies) {
    const auto first = static_cast<Index>(mesh.patches.size());
    for (Skin& shell : body.shells) add_shell(std::exchange(shell, {}), looks, body.attributes, mesh);
    mesh.bodies.push_back(
        {first, static_cast<Index>(mesh.patches.size() - first), body.solid, std::move(body.attributes)});
  }
  return mesh;
}

}  // namespace tenon::facets
