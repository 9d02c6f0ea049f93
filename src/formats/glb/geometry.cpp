#include "glb/geometry.hpp"

#include <algorithm>
#include <utility>

#include "base/parallel_gather.hpp"
#include "geom/box_round.hpp"
#include "model/point_numbers.hpp"
#include "model/used_values.hpp"

namespace tenon::glb {
namespace {

constexpr std::size_t kTrianglesInTask = 4 * kItemsInTask;

Vec3 origin_for(const Box& box) { return length(box.center()) > 16 * box.diagonal() ? box.center() : Vec3{}; }

/// Finds the batch for each kind and colour, of which a painted mesh has very many.
class Batches {
 public:
  Batch& of(Batch::Kind kind, const std::optional<Color>& color) {
    const std::size_t paint = color ? 1 + palette_.index_of(*color) : 0;
    const auto [place, is_new] = places_.try_emplace({kind, paint}, batches_.size());
    return is_new ? batches_.emplace_back(Batch{kind, color}) : batches_[place->second];
  }

  Arrays& only_run_of(Batch::Kind kind, const std::optional<Color>& color) {
    std::vector<Arrays>& runs = of(kind, color).runs;
    return runs.empty() ? runs.emplace_back() : runs.front();
  }

  std::vector<Batch> all() && { return std::move(batches_); }

 private:
  std::vector<Batch> batches_;
  Palette palette_;
  std::map<std::pair<Batch::Kind, std::size_t>, std::size_t> places_;
};

Float3 position_of(const Vec3& offset) { return to_floats(offset * kMetresPerMillimetre); }

std::uint32_t add_position(Arrays& arrays, const Vec3& offset) {
  arrays.positions.push_back(position_of(offset));
  return static_cast<std::uint32_t>(arrays.positions.size() - 1);
}

/// Consecutive patches of one body that are worth a task. A large patch is alone.
struct Stretch {
  std::size_t body;
  std::span<const TriangleMesh::Patch> patches;
};

std::vector<Stretch> stretches_of(const TriangleMesh& mesh) {
  std::vector<Stretch> stretches;
  for (std::size_t body = 0; body < mesh.bodies.size(); ++body) {
    for (std::span rest = patches_of(mesh, mesh.bodies[body]); !rest.empty();) {
      std::size_t size = 1;
      while (size < rest.size() && triangles_of(mesh, rest.first(size + 1)).size() <= kTrianglesInTask) ++size;
      stretches.push_back({body, rest.first(size)});
      rest = rest.subspan(size);
    }
  }
  return stretches;
}

/// The vertex that was last made of a point. It serves again within the patch, as long as the normal is the same.
struct LastVertex {
  std::uint32_t point = kNoNumber, normal = 0, index = 0;
};

/// `table` is scratch space. It is a hash table, since the points of a patch lie all over those of the mesh.
void add_patch(const TriangleMesh& mesh, const TriangleMesh::Patch& patch, const Vec3& origin,
               std::vector<LastVertex>& table, Arrays& arrays) {
  const bool smooth = !mesh.corner_normals.empty();
  table.assign(std::min(3 * std::size_t{patch.count}, mesh.points.size()) * 5 / 4 + 1, {});
  for (std::size_t i = patch.first; i < patch.first + patch.count; ++i) {
    for (int corner = 0; corner < 3; ++corner) {
      const std::uint32_t point = mesh.triangles[i][corner], normal = smooth ? mesh.corner_normals[i][corner] : 0;
      const std::uint32_t hash = point * 0x9E3779B1U;
      std::size_t place = hash * std::uint64_t{table.size()} >> 32;
      while (table[place].point != point && table[place].point != kNoNumber)
        place = place + 1 < table.size() ? place + 1 : 0;
      if (table[place].point != point || table[place].normal != normal) {
        table[place] = {point, normal, add_position(arrays, mesh.points[point] - origin)};
        if (smooth) arrays.normals.push_back(to_floats(mesh.normals[normal]));
      }
      arrays.indices.push_back(table[place].index);
    }
  }
}

/// For a patch that has no normals, as a scan has, and is worth all the threads.
Arrays large_patch(const TriangleMesh& mesh, std::span<const TriangleMesh::Triangle> triangles, const Vec3& origin) {
  Arrays arrays{.indices = parallel_map(3 * triangles.size(), [&](std::size_t i) { return triangles[i / 3][i % 3]; })};
  const std::vector<std::uint32_t> used = Renumbering().in_place(arrays.indices);
  arrays.positions =
      parallel_map(used.size(), [&](std::size_t i) { return position_of(mesh.points[used[i]] - origin); });
  return arrays;
}

/// Each has one run.
std::vector<Batch> batches_of(const TriangleMesh& mesh, const Stretch& stretch, const Vec3& origin) {
  Batches batches;
  std::vector<LastVertex> table;
  const std::span triangles = triangles_of(mesh, stretch.patches);
  for (const TriangleMesh::Patch& patch : stretch.patches) {
    if (patch.count == 0) continue;
    Arrays& arrays = batches.only_run_of(Batch::Kind::triangles, own_color(mesh.bodies[stretch.body], patch));
    if (mesh.corner_normals.empty() && patch.count > std::max(kTrianglesInTask, mesh.points.size() / 8)) {
      arrays = large_patch(mesh, triangles, origin);
    } else {
      if (&patch == stretch.patches.data()) arrays.indices.reserve(3 * triangles.size());
      add_patch(mesh, patch, origin, table, arrays);
    }
  }
  return std::move(batches).all();
}

std::vector<Piece> pieces_of_bodies(const TriangleMesh& mesh) {
  std::vector<Piece> pieces(mesh.bodies.size());
  parallel_for(pieces.size(), [&](std::size_t i) {
    const TriangleMesh::Body& body = mesh.bodies[i];
    const std::span triangles = triangles_of(mesh, patches_of(mesh, body));
    const Box box = box_round(triangles.size(), kTrianglesInTask, [&](std::size_t k) {
      Box own;
      for (const std::uint32_t corner : triangles[k]) own.add(mesh.points[corner]);
      return own;
    });
    pieces[i] = {body.attributes.name, body.solid, origin_for(box)};
  });
  const std::vector<Stretch> stretches = stretches_of(mesh);
  std::vector<std::vector<Batch>> made(stretches.size());
  parallel_for(made.size(),
               [&](std::size_t i) { made[i] = batches_of(mesh, stretches[i], pieces[stretches[i].body].origin); });
  Batches batches;
  for (std::size_t i = 0; i < made.size(); ++i) {
    for (Batch& own : made[i]) batches.of(own.kind, own.color).runs.push_back(std::move(own.runs.front()));
    if (i + 1 == made.size() || stretches[i + 1].body != stretches[i].body) {
      pieces[stretches[i].body].batches = std::exchange(batches, {}).all();
    }
  }
  return pieces;
}

/// Gives each run its box, and makes its indices count from the start of the batch.
void join_runs(std::vector<Piece>& pieces) {
  std::vector<std::pair<Arrays*, std::uint32_t>> runs;
  for (Piece& piece : pieces) {
    for (Batch& batch : piece.batches) {
      for (std::uint32_t before = 0; Arrays & run : batch.runs)
        runs.emplace_back(&run, std::exchange(before, before + run.positions.size()));
    }
  }
  parallel_for(runs.size(), [&](std::size_t i) {
    Arrays& run = *runs[i].first;
    if (const std::uint32_t before = runs[i].second; before > 0) {
      for (std::uint32_t& index : run.indices) index += before;
    }
    run.box = box_round(run.positions.size(), kItemsInTask, [&](std::size_t k) {
      const auto [x, y, z] = run.positions[k];
      return Vec3{x, y, z};
    });
  });
}

Piece piece_of(std::string name, const std::vector<const TriangleMesh::Polyline*>& polylines) {
  Box box;
  for (const TriangleMesh::Polyline* polyline : polylines) {
    for (const Vec3& corner : polyline->corners) box.add(corner);
  }
  Piece piece{std::move(name), false, origin_for(box)};
  Batches batches;
  for (const TriangleMesh::Polyline* polyline : polylines) {
    const std::vector<Vec3>& corners = polyline->corners;
    Arrays& arrays =
        batches.only_run_of(corners.size() == 1 ? Batch::Kind::points : Batch::Kind::lines, polyline->attributes.color);
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const std::uint32_t index = add_position(arrays, corners[i] - piece.origin);
      if (i > 0) arrays.indices.push_back(index - 1);
      if (i > 0 || corners.size() == 1) arrays.indices.push_back(index);
    }
  }
  piece.batches = std::move(batches).all();
  return piece;
}

}  // namespace

std::vector<Piece> pieces_of(const TriangleMesh& mesh) {
  std::vector<Piece> pieces = pieces_of_bodies(mesh);
  std::map<std::string, std::vector<const TriangleMesh::Polyline*>> named;
  for (const TriangleMesh::Polyline& polyline : mesh.polylines) named[polyline.attributes.name].push_back(&polyline);
  for (const auto& [name, polylines] : named) pieces.push_back(piece_of(name, polylines));
  std::erase_if(pieces, [](const Piece& piece) { return piece.batches.empty(); });
  join_runs(pieces);
  return pieces;
}

}  // namespace tenon::glb
